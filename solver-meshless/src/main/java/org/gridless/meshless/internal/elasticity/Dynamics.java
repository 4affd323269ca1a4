package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.TimeSpan;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.sparse.Memory;
import org.gridless.numerics.time.March;
import org.gridless.numerics.time.Newmark;
import org.jspecify.annotations.Nullable;

/** Steps a body through its time span, with the given step or one that is halved until two runs agree. Belongs to one thread. */
final class Dynamics {
    private static final int MAX_STEPS = 200_000;
    private static final int STEPS_IN_A_PERIOD = 40;

    private final ElasticScheme scheme;
    private final Body body;
    private final TimeStepper stepper;
    private final Run run;
    private final TimeSpan span;
    private final Vibration equations;
    private final double[] initial;

    /** A kept state, with its energy. */
    record Kept(ElasticScheme.State state, double energy) {}

    /**
     * One run.
     *
     * @param peak the largest displacement at any time
     * @param change from the run with twice the step; 0 if the step was given
     */
    record Course(ElasticScheme.State last, List<Kept> history, int steps, double peak, double change) {}

    Dynamics(ElasticScheme scheme, Body body, TimeStepper stepper, Run run) {
        this.scheme = scheme;
        this.body = body;
        this.stepper = stepper;
        this.run = run;
        span = body.problem.time().orElseThrow();
        equations = new Vibration(scheme, body, run);
        initial = Vectors.joined(
                scheme.start(body.initialDisplacement, span.from()), scheme.start(body.initialVelocity, span.from()));
    }

    /**
     * Solves.
     *
     * @throws NotSolvedException if the motion blows up, or halving does not reach the tolerance
     */
    Course solve() {
        if (span.step().isPresent()) {
            return march(span.step().getAsDouble());
        }
        double total = span.to() - span.from();
        double longest = Math.min(
                2 * Math.PI / (STEPS_IN_A_PERIOD * equations.slowest()),
                0.9 * stepper.start(equations).limit(span.from(), initial));
        // Steps land on the kept times; if those were closer than a step, halving it would change nothing.
        longest = Math.min(longest, total / Math.max(16, span.kept().size() + 1));
        double step = LoadPace.step(
                body, scheme.cells().layout(), total / Math.ceil(total / longest), total / MAX_STEPS, run);
        Course coarse = null;
        for (; total / step <= MAX_STEPS / (coarse == null ? 2.0 : 1); step /= 2) {
            Course fine = march(step);
            double change = coarse == null ? Double.POSITIVE_INFINITY : change(coarse, fine);
            if (change <= body.problem.tolerance() * fine.peak()) {
                return new Course(fine.last(), fine.history(), fine.steps(), fine.peak(), change);
            }
            coarse = fine;
        }
        throw new NotSolvedException(
                "the tolerance was not reached within " + MAX_STEPS + " time steps",
                "Loosen it, end earlier, or give time.step.");
    }

    private double change(Course coarse, Course fine) {
        double change = distance(coarse.last(), fine.last());
        for (int k = 0; k < coarse.history().size() && !span.everyStep(); k++) {
            change = Math.max(
                    change,
                    distance(
                            coarse.history().get(k).state(),
                            fine.history().get(k).state()));
        }
        return change;
    }

    private static double distance(ElasticScheme.State first, ElasticScheme.State second) {
        double[] difference = first.u().clone();
        Vectors.add(-1, second.u(), difference);
        return Vectors.largest(difference);
    }

    private Course march(double step) {
        Watch watch = new Watch();
        int steps = new March(stepper, span.withStep(step), body.problem.tolerance(), run)
                .integrate(equations, initial, watch)
                .steps();
        return new Course(Objects.requireNonNull(watch.last), watch.history, steps, watch.peak, 0);
    }

    /** Keeps the history, and stops a run whose energy comes from nowhere. */
    private final class Watch implements March.Observer {
        private final boolean guarded =
                !(scheme.isGalerkin() && stepper instanceof Newmark newmark && newmark.isStable());
        private final List<Kept> history = new ArrayList<>();
        private ElasticScheme.@Nullable State last;
        private double peak;
        private double supplied;
        private double allowed;

        @Override
        public void accept(double time, double[] both, boolean kept) {
            ElasticScheme.State state = scheme.state(time, Vibration.displacements(both));
            double energy = kept || guarded ? scheme.energy(state, Vibration.velocities(both)) : 0;
            if (guarded) {
                supplied += last == null ? energy : scheme.work(last, state);
                allowed = Math.max(allowed, Math.abs(supplied));
                // The energy of a local method is a rough sum over its nodes.
                if (!(energy <= (scheme.isGalerkin() ? 10 : 100) * allowed)) {
                    throw new NotSolvedException(
                            "the motion blows up at t = "
                                    + PointFunction.show(time).replaceAll("[()]", "")
                                    + ": its energy is far above the work done",
                            "Use the method direct-galerkin with the stepper newmark, which keeps the energy.");
                }
            }
            if (kept) {
                Memory.require(8.0 * both.length * history.size(), "the history", "Keep fewer times.");
                history.add(new Kept(state, energy));
            }
            peak = Math.max(peak, Vectors.largest(state.u()));
            last = state;
        }
    }
}
