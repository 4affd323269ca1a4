package org.gridless.numerics.time;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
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
 * @param pulses further times, ascending, that adaptive steps land on; see {@link Pulses}
 * @param constrained whether some equations have no rate. If the start breaks one, the first steps err however short they are
 */
public record March(
        TimeStepper stepper, TimeSpan span, double tolerance, List<Double> pulses, boolean constrained, Run run) {
    /** A step is changed only by more than this factor, since a new length needs a new factorization. */
    private static final double INERTIA = 1.5;

    /** For equations with no pulse and no constraint. */
    public March(TimeStepper stepper, TimeSpan span, double tolerance, Run run) {
        this(stepper, span, tolerance, List.of(), false, run);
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
        for (double pulse : span.step().isEmpty() ? pulses : List.<Double>of()) {
            double margin = 1e-11 * Math.max(total, Math.abs(pulse));
            if (pulse > span.from() + margin
                    && stops.subSet(pulse - margin, pulse + margin).isEmpty()) {
                stops.add(pulse);
                unkept.add(pulse);
            }
        }
        double wanted = span.step().orElse(total / 1024);
        double time = span.from();
        double[] u = initial;
        double size = Vectors.largest(u) > 0 || unkept.isEmpty() ? Vectors.largest(u) : foreseen(equations, u, stops);
        int steps = 0;
        for (double stop : stops) {
            // What a stepper remembers does not hold across a switch.
            stepping = unkept.contains(time) ? stepper.start(equations) : stepping;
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
                Optional<TimeStepper.Step> tried = attempt(stepping, time, u, length);
                if (span.step().isEmpty()) {
                    // Where a source switches on from rest, no step is short enough for a relative error.
                    boolean fromRest = size == 0 && tried.isPresent() && length < 1e-9 * total;
                    double excess = fromRest ? 0 : excess(tried, size, time - span.from() + length);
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
                size = Math.max(size, Vectors.largest(u));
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

    /** A size well below what the first pulse will make from rest, so that its far tail is not resolved to every digit. */
    private double foreseen(Evolution equations, double[] rest, TreeSet<Double> stops) {
        double time = span.from();
        double least = Double.POSITIVE_INFINITY;
        TimeStepper.Stepping stepping = stepper.start(equations);
        for (double stop : stops.stream().limit(2).toList()) {
            double length = Math.min(stop - time, stepping.limit(time, rest));
            double size = finite(stepping, stop - length, rest, length)
                    .map(step -> Vectors.largest(step.state()))
                    .orElse(0.0);
            least = Math.min(least, size);
            time = stop;
        }
        return 1e-3 * least;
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

    /** The factor on the tolerance. What a broken constraint spoils has decayed by the first stop; what a pulse brings in has not. */
    private double room(double elapsed) {
        double early = 1e-3
                * (span.kept().stream()
                                .filter(time -> time > span.from())
                                .findFirst()
                                .orElse(span.to())
                        - span.from());
        return constrained && (pulses.isEmpty() || pulses.get(0) - span.from() > early)
                ? Math.max(1, early / elapsed)
                : 1;
    }

    /** The error of a step over the error allowed. */
    private double excess(Optional<TimeStepper.Step> tried, double size, double elapsed) {
        if (tried.isEmpty()) {
            return 1e3;
        }
        double error = Vectors.largest(tried.get().error().orElseThrow());
        double excess = error == 0
                ? 0
                : error
                        / (room(elapsed)
                                * tolerance
                                * Math.max(size, Vectors.largest(tried.get().state())));
        return Double.isNaN(excess) ? 1e3 : excess;
    }

    private static NotSolvedException failure(double time, String advice) {
        return new NotSolvedException(
                "the solution blows up, or a step's equations cannot be solved, at t = "
                        + PointFunction.show(time).replaceAll("[()]", ""),
                advice);
    }
}
