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
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Vectors;

/**
 * Steps through a time span, landing exactly on its kept times.
 *
 * @param tolerance the local error of a step, relative to the largest value of each field so far
 */
public record TimeIntegrator(TimeStepper stepper, TimeSpan span, double tolerance, Traits traits, Run run) {
    /** A state beyond this size has blown up. */
    private static final double HUGE = 1e150;

    /**
     * What adaptive steps must know of the equations.
     *
     * @param pulses further times, ascending, to land on; see {@link Pulses}
     * @param regrows whether a solution that has died away may grow again, so that its errors count against its present size
     * @param unstable whether a reaction may amplify a small disturbance; see {@link Growth}
     */
    public record Traits(FieldScales scales, List<Double> pulses, boolean regrows, boolean unstable) {
        /** Of equations with nothing special but their fields. */
        public static Traits of(FieldScales scales) {
            return new Traits(scales, List.of(), false, false);
        }
    }

    /** For equations of one field with none of those traits. */
    public TimeIntegrator(TimeStepper stepper, TimeSpan span, double tolerance, Run run) {
        this(stepper, span, tolerance, Traits.of(FieldScales.single()), run);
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
        Set<Double> pulses = addPulses(stops);
        Optional<StepControl> control = span.step().isPresent()
                ? Optional.empty()
                : Optional.of(new StepControl(this, equations, initial, stops, !pulses.isEmpty()));
        double time = span.from();
        double[] u = initial;
        int steps = 0;
        for (double stop : stops) {
            // What a stepper remembers does not hold across a switch.
            stepping = pulses.contains(time) ? stepper.start(equations) : stepping;
            boolean jumps = !pulses.isEmpty() && stop - time < 3 * Pulses.gap(time, span);
            while (time < stop) {
                run.checkpoint("stepping in time", (time - span.from()) / (span.to() - span.from()));
                double limit = stepping.limit(time, u);
                double wanted = control.isPresent()
                        ? control.get().wanted(limit)
                        : span.step().orElseThrow();
                double left = Math.max(1, Math.ceil((stop - time) / wanted - 1e-6));
                double length = requireStable((stop - time) / left, limit);
                Optional<TimeStepper.Step> tried =
                        jumps ? across(stepping, time, u, length) : attempt(stepping, time, u, length);
                if (control.isEmpty() ? tried.isEmpty() : steps == TimeSpan.MAX_STEPS) {
                    throw failure(time, control.isEmpty() ? "Shorten time.step, or leave it out." : "End earlier.");
                }
                if (control.isPresent() && !control.get().accepts(time, length, u, tried, jumps)) {
                    continue;
                }
                u = tried.orElseThrow().state();
                time = left == 1 ? stop : time + length;
                steps++;
                boolean kept = left == 1 && !pulses.contains(stop) && (endKept || stop < span.to());
                observer.accept(time, u, kept || span.everyStep());
            }
        }
        return new Result(u, steps);
    }

    /** Adds those that no stop is near yet, and returns them. */
    private Set<Double> addPulses(TreeSet<Double> stops) {
        Set<Double> added = new HashSet<>();
        for (double pulse : span.step().isEmpty() ? traits.pulses() : List.<Double>of()) {
            double margin = Pulses.gap(pulse, span) / 2;
            if (pulse > span.from() + margin
                    && stops.subSet(pulse - margin, true, pulse + margin, true).isEmpty()) {
                stops.add(pulse);
                added.add(pulse);
            }
        }
        return added;
    }

    private static double requireStable(double length, double limit) {
        if (length > limit) {
            throw new NotSolvedException(
                    String.format(
                            Locale.ROOT,
                            "the step %.3g is not stable: this explicit stepper's limit is %.3g",
                            length,
                            limit),
                    "Shorten time.step, or use an implicit stepper such as sdirk4.");
        }
        return length;
    }

    /**
     * The tiny step across a jump is taken on its far side, where the data are smooth. With ghost nodes it is skipped: their
     * values would blow up.
     */
    private Optional<TimeStepper.Step> across(TimeStepper.Stepping stepping, double time, double[] u, double length) {
        return traits.scales().hasGhosts()
                ? Optional.of(new TimeStepper.Step(u, Optional.of(new double[u.length])))
                : attempt(stepping, time + 2 * Pulses.gap(time, span), u, length);
    }

    private Optional<TimeStepper.Step> attempt(TimeStepper.Stepping stepping, double time, double[] u, double length) {
        return span.step().isPresent() ? finite(stepping, time, u, length) : estimated(stepping, time, u, length);
    }

    static Optional<TimeStepper.Step> finite(TimeStepper.Stepping stepping, double time, double[] u, double length) {
        return stepping.step(time, u, length).filter(step -> Vectors.largest(step.state()) < HUGE);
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

    static NotSolvedException failure(double time, String advice) {
        return new NotSolvedException(
                "the solution blows up, or a step's equations cannot be solved, at t = "
                        + PointFunction.show(time).replaceAll("[()]", ""),
                advice);
    }
}
