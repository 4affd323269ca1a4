package org.gridless.numerics.time;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.TimeSpan;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.geometry.PointFunction;

/**
 * Steps through a time span, landing exactly on its kept times.
 *
 * @param tolerance the local error of a step, relative to the largest value so far
 */
public record TimeIntegrator(TimeStepper stepper, TimeSpan span, double tolerance, Traits traits, Run run) {
    /** A step is changed only by more than this factor, since a new length needs a new factorization. */
    private static final double INERTIA = 1.5;

    /** A solution that may grow again is followed down to this share of its greatest size. */
    private static final double DEEPEST = 1e-100;

    /**
     * What adaptive steps must know of the equations.
     *
     * @param pulses further times, ascending, to land on; see {@link Pulses}
     * @param ghosts how many of the last unknowns are no values of the solution. At a jump they grow as the step shrinks, so they do not count
     * @param regrows whether a solution that has died away may grow again, so that its errors count against its present size
     * @param reacting the number of fields, if a reaction may make them unstable and the steps are implicit; else 0. See {@link Growth}
     */
    public record Traits(List<Double> pulses, int ghosts, boolean regrows, int reacting) {}

    /** For equations with none of those traits. */
    public TimeIntegrator(TimeStepper stepper, TimeSpan span, double tolerance, Run run) {
        this(stepper, span, tolerance, new Traits(List.of(), 0, false, 0), run);
    }

    /** Hears of the state at the start and after each step. */
    public interface Observer {
        /**
         * Takes a state, which is not changed afterwards.
         *
         * @param kept whether the span asks for this time
         */
        void accept(double time, double[] state, boolean kept);
    }

    /** The state at the end, and the steps that were accepted. */
    public record Result(double[] state, int steps) {}

    /**
     * Integrates from an initial state.
     *
     * @throws NotSolvedException if the solution blows up, or a fixed step cannot be taken
     */
    public Result integrate(Evolution equations, double[] initial, Observer observer) {
        if (stepper.needsFixedStep() && span.step().isEmpty()) {
            throw new InputException("time", "this stepper cannot choose its steps: give time.step");
        }
        TimeStepper.Stepping stepping = stepper.start(equations);
        TreeSet<Double> stops = new TreeSet<>(span.kept());
        observer.accept(span.from(), initial, stops.remove(span.from() + 0.0) || span.everyStep());
        boolean endKept = !stops.add(span.to() + 0.0);
        double total = span.to() - span.from();
        Set<Double> unkept = new HashSet<>();
        for (double pulse : span.step().isEmpty() ? traits.pulses() : List.<Double>of()) {
            double margin = Pulses.gap(pulse, span) / 2;
            if (pulse > span.from() + margin
                    && stops.subSet(pulse - margin, true, pulse + margin, true).isEmpty()) {
                stops.add(pulse);
                unkept.add(pulse);
            }
        }
        double wanted = span.step().orElse(total / 1024);
        double time = span.from();
        double[] u = initial;
        double size = largest(u) > 0 || span.step().isPresent()
                ? largest(u)
                : foreseen(equations, u, stops, !unkept.isEmpty() && stops.size() > 1);
        double peak = largest(u);
        int steps = 0;
        for (double stop : stops) {
            // What a stepper remembers does not hold across a switch.
            stepping = unkept.contains(time) ? stepper.start(equations) : stepping;
            boolean jumps = !unkept.isEmpty() && stop - time < 3 * Pulses.gap(time, span);
            while (time < stop) {
                run.checkpoint("stepping in time", (time - span.from()) / total);
                double limit = stepping.limit(time, u);
                wanted = span.step().isEmpty() ? Math.min(wanted, 0.9 * limit) : wanted;
                double left = Math.max(1, Math.ceil((stop - time) / wanted - 1e-6));
                double length = (stop - time) / left;
                if (length > limit) {
                    throw new NotSolvedException(
                            String.format(
                                    Locale.ROOT,
                                    "the step %.3g is not stable: this explicit stepper's limit is %.3g",
                                    length,
                                    limit),
                            "Shorten time.step, or use an implicit stepper such as sdirk4.");
                }
                Optional<TimeStepper.Step> tried =
                        jumps ? across(stepping, time, u, length) : attempt(stepping, time, u, length);
                if (span.step().isEmpty()) {
                    // Where a source switches on from rest, no step is short enough for a relative error.
                    boolean fromRest =
                            size == 0 && tried.isPresent() && length < Math.max(1e-18 * total, 1e-9 * Math.abs(time));
                    double excess = fromRest ? 0 : excess(tried, size);
                    excess = excess > 1
                            ? excess
                            : Math.max(excess, outpacing(equations, time, length, u, tried.orElseThrow()));
                    double factor =
                            Math.max(0.1, Math.min(4, 0.85 * Math.pow(excess, -1.0 / Math.max(2, stepper.order()))));
                    wanted = excess > 1
                            ? length * Math.min(factor, 1 / INERTIA)
                            : factor > INERTIA ? Math.max(wanted, length * factor) : wanted;
                    if (wanted < 1e-13 * Math.max(1e-7 * total, Math.abs(time)) || steps == TimeSpan.MAX_STEPS) {
                        throw failure(time, "Check the reaction and the fluxes, or end earlier.");
                    }
                    if (excess > 1) {
                        continue;
                    }
                } else if (tried.isEmpty()) {
                    throw failure(time, "Shorten time.step, or leave it out.");
                }
                u = tried.orElseThrow().state();
                // A step across a jump leaves a state at rest, but for rounding.
                peak = peak == 0 && jumps ? 0 : Math.max(peak, largest(u));
                size = traits.regrows() && peak > 0 && peak >= size
                        ? Math.max(largest(u), DEEPEST * peak)
                        : Math.max(size, peak);
                time = left == 1 ? stop : time + length;
                steps++;
                observer.accept(
                        time,
                        u,
                        span.everyStep() || (left == 1 && !unkept.contains(stop) && (endKept || stop < span.to())));
            }
        }
        return new Result(u, steps);
    }

    /** A size well below what the data will first make from rest, so that their faint start is not resolved to every digit. */
    private double foreseen(Evolution equations, double[] rest, TreeSet<Double> stops, boolean pulsed) {
        TimeStepper.Stepping stepping = stepper.start(equations);
        double[] times = DoubleStream.concat(
                        DoubleStream.of(span.from()), stops.stream().limit(12).mapToDouble(Double::doubleValue))
                .toArray();
        // Up to the flank and the top of a pulse.
        double size = pulsed
                ? Math.min(reached(stepping, rest, times[0], times[1]), reached(stepping, rest, times[1], times[2]))
                : 0;
        // Else within the first stretch that does anything: at its ends the data may be singular.
        for (int k = 1; k < times.length && size == 0; k++) {
            double quarter = (times[k] - times[k - 1]) / 4;
            size = quarter > Pulses.gap(times[k], span)
                    ? reached(stepping, rest, times[k - 1] + quarter, times[k] - quarter)
                    : 0;
        }
        return 1e-3 * size;
    }

    /** The size after one step from rest, over as much of the end of a stretch as is stable. */
    private double reached(TimeStepper.Stepping stepping, double[] rest, double from, double to) {
        double length = Math.min(to - from, stepping.limit(from, rest));
        return finite(stepping, to - length, rest, length)
                .map(step -> largest(step.state()))
                .orElse(0.0);
    }

    /** The tiny step across a jump is taken on its far side, where the data are smooth. Ghosts would not bear it, and stand still. */
    private Optional<TimeStepper.Step> across(TimeStepper.Stepping stepping, double time, double[] u, double length) {
        return traits.ghosts() > 0
                ? Optional.of(new TimeStepper.Step(u, Optional.of(new double[u.length])))
                : attempt(stepping, time + 2 * Pulses.gap(time, span), u, length);
    }

    private Optional<TimeStepper.Step> attempt(TimeStepper.Stepping stepping, double time, double[] u, double length) {
        return span.step().isPresent() ? finite(stepping, time, u, length) : estimated(stepping, time, u, length);
    }

    private static Optional<TimeStepper.Step> finite(
            TimeStepper.Stepping stepping, double time, double[] u, double length) {
        return stepping.step(time, u, length).filter(step -> Vectors.largest(step.state()) < 1e150);
    }

    /** A step with its error; where the stepper has no estimate of its own, two half steps give one. */
    public static Optional<TimeStepper.Step> estimated(
            TimeStepper.Stepping stepping, double time, double[] u, double length) {
        Optional<TimeStepper.Step> whole = finite(stepping, time, u, length);
        if (whole.isEmpty() || whole.get().error().isPresent()) {
            return whole;
        }
        return stepping.step(time, u, length / 2)
                .flatMap(half -> stepping.step(time + length / 2, half.state(), length / 2))
                .map(halves -> {
                    double[] difference = halves.state().clone();
                    Vectors.add(-1, whole.get().state(), difference);
                    return new TimeStepper.Step(halves.state(), Optional.of(difference));
                });
    }

    /** The error of a step over the error allowed. */
    private double excess(Optional<TimeStepper.Step> tried, double size) {
        if (tried.isEmpty()) {
            return 1e3;
        }
        double error = largest(tried.get().error().orElseThrow());
        double excess = error == 0
                ? 0
                : error / (tolerance * Math.max(size, largest(tried.get().state())));
        return Double.isNaN(excess) ? 1e3 : excess;
    }

    /** The same for a disturbance too small for the estimate to show. Each e-fold of it errs by about 1e-3 (rate × length)⁴. */
    private double outpacing(Evolution equations, double time, double length, double[] u, TimeStepper.Step step) {
        if (traits.reacting() == 0) {
            return 0;
        }
        double folds = length * Growth.rate(equations, traits.reacting(), time + length, u, step.state());
        return Math.pow(folds / Math.min(1, 5 * Math.pow(tolerance, 0.25)), Math.max(2, stepper.order()));
    }

    private double largest(double[] state) {
        return Vectors.largest(state, 0, state.length - traits.ghosts());
    }

    private static NotSolvedException failure(double time, String advice) {
        return new NotSolvedException(
                "the solution blows up, or a step's equations cannot be solved, at t = "
                        + PointFunction.show(time).replaceAll("[()]", ""),
                advice);
    }
}
