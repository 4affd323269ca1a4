package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.elasticity.ElasticSolution.Snapshot;
import org.gridless.api.field.Points;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.report.PointHistory;
import org.gridless.numerics.time.Newmark;
import org.gridless.numerics.time.TimeIntegrator;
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

    /**
     * One run.
     *
     * @param states by their places in the history, those that are kept whole
     * @param peak the largest displacement at any time
     * @param change from the run with twice the step; 0 if the step was given
     */
    record Course(
            ElasticScheme.State last,
            List<Snapshot> history,
            Map<Integer, ElasticScheme.State> states,
            int steps,
            double peak,
            double change) {}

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
        double step = LoadStepLimit.step(
                body, scheme.cells().layout(), total / Math.ceil(total / longest), total / MAX_STEPS, run);
        Course coarse = null;
        for (; total / step <= MAX_STEPS / (coarse == null ? 2.0 : 1); step /= 2) {
            Course fine = march(step);
            double change = coarse == null ? Double.POSITIVE_INFINITY : change(coarse, fine);
            if (change <= body.problem.tolerance() * fine.peak()) {
                return new Course(fine.last(), fine.history(), fine.states(), fine.steps(), fine.peak(), change);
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
            ElasticScheme.State before = coarse.states().get(k);
            ElasticScheme.State after = fine.states().get(k);
            change = Math.max(
                    change,
                    before != null && after != null
                            ? distance(before, after)
                            : PointHistory.distance(
                                    coarse.history().get(k).displacement(),
                                    fine.history().get(k).displacement()));
        }
        return change;
    }

    private static double distance(ElasticScheme.State first, ElasticScheme.State second) {
        double[] difference = first.u().clone();
        Vectors.add(-1, second.u(), difference);
        return Vectors.largest(difference);
    }

    private Course march(double step) {
        return march(step, body.problem.historyPoints());
    }

    private Course march(double step, Optional<Points> historyPoints) {
        Watch watch = new Watch(new PointHistory<>(
                historyPoints, span, () -> march(step, Optional.empty()).history()));
        int steps = new TimeIntegrator(stepper, span.withStep(step), body.problem.tolerance(), run)
                .integrate(equations, initial, watch)
                .steps();
        return new Course(Objects.requireNonNull(watch.last), watch.history, watch.states, steps, watch.peak, 0);
    }

    /** Keeps the history, and stops a run whose energy comes from nowhere. */
    private final class Watch implements TimeIntegrator.Observer {
        private final boolean guarded =
                !(scheme.isGalerkin() && stepper instanceof Newmark newmark && newmark.isStable());
        private final List<Snapshot> history = new ArrayList<>();
        private final Map<Integer, ElasticScheme.State> states = new HashMap<>();
        private final PointHistory<Snapshot> keeping;
        private ElasticScheme.@Nullable State last;
        private double peak;
        private double supplied;
        private double allowed;

        Watch(PointHistory<Snapshot> keeping) {
            this.keeping = keeping;
        }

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
                keep(state, energy);
            }
            peak = Math.max(peak, Vectors.largest(state.u()));
            last = state;
        }

        private void keep(ElasticScheme.State state, double energy) {
            int index = history.size();
            keeping.requireMemory(index, 16.0 * state.u().length);
            if (keeping.isWhole(index)) {
                states.put(index, state);
            }
            NodeLayout layout = scheme.cells().layout();
            Stresses stress = scheme.stress(state);
            history.add(new Snapshot(
                    state.time(),
                    keeping.keep(index, layout.toUser(stress.displacement()), Snapshot::displacement),
                    keeping.keep(index, layout.toUser(stress), Snapshot::stress),
                    body.problem.thickness() * energy));
        }
    }
}
