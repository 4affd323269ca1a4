package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.elasticity.ElasticSolution.Snapshot;
import org.gridless.api.field.Points;
import org.gridless.numerics.engine.SecondOrderEvolution;
import org.gridless.numerics.engine.StepHalving;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.PowerMethod;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.LoadStepLimit;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.report.PointHistory;
import org.gridless.numerics.time.TimeIntegrator;
import org.jspecify.annotations.Nullable;

/** Steps a body through its time span, with the given step or one that is halved until two runs agree. Belongs to one thread. */
final class Dynamics {
    private static final int STEPS_IN_A_PERIOD = 40;

    /** A motion has blown up once its energy is this many times the work done; that of a local method is a rough sum. */
    private static final double EXCESS = 10;

    private static final double LOCAL_EXCESS = 100;

    private final ElasticScheme scheme;
    private final NodalEquations equations;
    private final Body body;
    private final TimeStepper stepper;
    private final Run run;
    private final TimeSpan span;
    private final SecondOrderEvolution evolution;
    private final double[] initial;

    /**
     * One run.
     *
     * @param states by their places in the history, those that are kept whole
     * @param peak the largest displacement at any time
     * @param drift the largest product of the velocity and the time since the start: how far the displacements move for
     *     each relative change of the frequencies
     */
    record Motion(
            ElasticScheme.State last,
            List<Snapshot> history,
            Map<Integer, ElasticScheme.State> states,
            int steps,
            double peak,
            double drift) {
        /** A body at rest in a state. */
        static Motion still(ElasticScheme.State state) {
            return new Motion(state, List.of(), Map.of(), 0, Vectors.largest(state.u()), 0);
        }
    }

    Dynamics(ElasticScheme scheme, Body body, TimeStepper stepper, Run run) {
        this.scheme = scheme;
        this.body = body;
        this.stepper = stepper;
        this.run = run;
        equations = scheme.equations();
        span = body.problem.time().orElseThrow();
        initial = Vectors.joined(equations.start(0, span.from()), equations.start(1, span.from()));
        evolution = new SecondOrderEvolution(scheme, scheme.solver(), span.from(), initial, run);
    }

    /**
     * Solves.
     *
     * @throws NotSolvedException if the motion blows up, or halving does not reach the tolerance
     */
    StepHalving.Halved<Motion> solve(StepHalving halving) {
        return halving.solve(
                () -> {
                    double longest = Math.min(
                            2 * Math.PI / (STEPS_IN_A_PERIOD * lowestFrequency()),
                            0.9 * stepper.start(evolution).limit(span.from(), initial));
                    return LoadStepLimit.step(
                            equations.form(), equations.layout(), span, halving.dividing(longest), run);
                },
                steps -> integrate(steps, body.problem.historyPoints()),
                (coarse, fine) -> new Change(change(coarse, fine), fine.peak()));
    }

    /** The angular one, roughly; 0 if the body is free. */
    private double lowestFrequency() {
        if (!Supports.freeMotions(equations.cells()).isEmpty()) {
            return 0;
        }
        UnaryOperator<double[]> inverse = scheme.shifted().inverse();
        return Math.sqrt(1
                / PowerMethod.spectralRadius(x -> inverse.apply(scheme.mass().times(x, run)), initial.length / 2, 5));
    }

    private double change(Motion coarse, Motion fine) {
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
                                    fine.history().get(k).displacement(),
                                    c -> true));
        }
        return change;
    }

    private static double distance(ElasticScheme.State first, ElasticScheme.State second) {
        double[] difference = first.u().clone();
        Vectors.add(-1, second.u(), difference);
        return Vectors.largest(difference);
    }

    private Motion integrate(TimeSpan steps, Optional<Points> historyPoints) {
        Recorder recorder = new Recorder(new PointHistory<>(
                historyPoints, span, () -> integrate(steps, Optional.empty()).history()));
        int count = new TimeIntegrator(stepper, steps, body.problem.tolerance(), run)
                .integrate(evolution, initial, recorder)
                .steps();
        return new Motion(
                Objects.requireNonNull(recorder.last),
                recorder.history,
                recorder.states,
                count,
                recorder.peak,
                recorder.drift);
    }

    /** Keeps the history, and stops a run whose energy comes from nowhere. */
    private final class Recorder implements TimeIntegrator.Observer {
        private final boolean guarded = !(equations.isGalerkin() && stepper.boundsEnergy());
        private final List<Snapshot> history = new ArrayList<>();
        private final Map<Integer, ElasticScheme.State> states = new HashMap<>();
        private final PointHistory<Snapshot> keeping;
        private ElasticScheme.@Nullable State last;
        private double peak;
        private double drift;
        private double supplied;
        private double allowed;

        Recorder(PointHistory<Snapshot> keeping) {
            this.keeping = keeping;
        }

        @Override
        public void accept(double time, double[] both, boolean kept) {
            ElasticScheme.State state = scheme.state(time, SecondOrderEvolution.displacements(both));
            double energy = kept || guarded ? scheme.energy(state, SecondOrderEvolution.velocities(both)) : 0;
            if (guarded) {
                supplied += last == null ? energy : scheme.work(last, state);
                allowed = Math.max(allowed, Math.abs(supplied));
                if (!(energy <= (equations.isGalerkin() ? EXCESS : LOCAL_EXCESS) * allowed)) {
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
            drift = Math.max(drift, (time - span.from()) * Vectors.largest(both, both.length / 2, both.length));
            last = state;
        }

        private void keep(ElasticScheme.State state, double energy) {
            int index = history.size();
            keeping.requireMemory(index, 16.0 * state.u().length);
            if (keeping.isWhole(index)) {
                states.put(index, state);
            }
            NodeLayout layout = equations.layout();
            Stresses stress = scheme.stress(state);
            history.add(new Snapshot(
                    state.time(),
                    keeping.keep(index, layout.toUser(stress.displacement()), Snapshot::displacement),
                    keeping.keep(index, layout.toUser(stress), Snapshot::stress),
                    body.problem.thickness() * energy));
        }
    }
}
