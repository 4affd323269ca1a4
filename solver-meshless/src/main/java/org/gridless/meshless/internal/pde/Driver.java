package org.gridless.meshless.internal.pde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Points;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.meshless.internal.space.Inverter;
import org.gridless.meshless.internal.space.Layout;
import org.gridless.meshless.internal.space.Refinement;
import org.gridless.meshless.internal.space.Sampler;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.sparse.LinearSolvers;
import org.gridless.numerics.sparse.Memory;
import org.gridless.numerics.time.March;

/**
 * What all methods do alike: solve on the given nodes, or refine until the answer stops changing.
 *
 * @param collocates whether the method needs nodes on all of the boundary, even where the user placed none
 * @param schemes the method, on a layout
 */
public record Driver(
        Model model,
        boolean collocates,
        BiFunction<Model, Layout, Scheme> schemes,
        Optional<LinearSolver> solver,
        TimeStepper stepper,
        Run run) {
    /** The documentation of the option {@code stepper}. */
    public static final String STEPPER = "For a problem in time.";

    /** In each dimension, from this many unknowns on multigrid beats a factorization: for one solve of a diffusion problem, and for others. */
    private static final int[] MULTIGRID_PAYS = {Integer.MAX_VALUE, 30_000, 3000};

    private static final int[] MULTIGRID_PAYS_AT_LAST = {Integer.MAX_VALUE, 50_000, 10_000};

    /** On given nodes, a boundary value that is missed by this share of the solution is worth a warning. */
    private static final double VISIBLE = 0.05;

    public PdeSolution solve() {
        Pde problem = model.problem;
        if (problem.nodes().isPresent()) {
            if (model.diffusionMayJump()) {
                run.warn(
                        "where the diffusion jumps between fixed nodes, the error can be of first order; leave out nodes to have the jump refined");
            }
            Refinement.Round<Solved> only = round(problem.nodes().get());
            model.spots(only.layout()).warn(run);
            new WallChecks(model, only.layout()).warnOfUnmetValues(only.answer(), VISIBLE, run);
            return only.answer().finished(OptionalDouble.empty(), run);
        }
        Refinement.Round<Solved> last = new Refinement<Solved>(
                        this::round,
                        (coarse, fine) -> Refinement.Change.of(
                                coarse,
                                fine,
                                problem.watched().orElseGet(coarse.nodes()::points),
                                fine.nodes().points()),
                        (answer, change) -> answer.finished(OptionalDouble.of(change), run))
                .until(problem.tolerance(), model.dimension, model::spots, run);
        new WallChecks(model, last.layout()).warnOfUnmetValues(last.answer(), 30 * problem.tolerance(), run);
        return last.answer().finished(last.answer().errorEstimate(), run);
    }

    private Inverter inverter(Scheme scheme, Model posed) {
        boolean diffusive =
                scheme.isGalerkin() && posed.problem.time().isEmpty() && !posed.advects && !posed.reactsToUnknown;
        int directUpTo = (diffusive ? MULTIGRID_PAYS : MULTIGRID_PAYS_AT_LAST)[posed.dimension - 1];
        return new Inverter(
                scheme.positions(),
                !scheme.isGalerkin()
                        ? Inverter.Matrices.LOCAL
                        : posed.isSymmetric() ? Inverter.Matrices.SYMMETRIC : Inverter.Matrices.GALERKIN,
                solver.orElse(
                        scheme.positions().count() <= directUpTo
                                ? new LinearSolvers.Direct()
                                : new LinearSolvers.WithMultigrid()),
                posed.problem.tolerance(),
                run);
    }

    private Refinement.Round<Solved> round(NodeSet set) {
        Scheme scheme =
                schemes.apply(model, Layout.of(model.outline, set, run).suited(collocates, model.diffusion, set, run));
        Layout layout = scheme.layout();
        new WallChecks(model, layout).requireInflowValues();
        Inverter inverter = inverter(scheme, model);
        List<PdeSolution.Snapshot> history = new ArrayList<>();
        double[] u;
        int iterations = 0;
        int steps = 0;
        if (model.problem.time().isPresent()) {
            TimeSpan span = model.problem.time().get();
            // Errors of steps add up, and refinement in space does not see them.
            double tolerance =
                    model.problem.tolerance() * (model.problem.nodes().isPresent() ? 1 : 0.02);
            March.Result result = new March(stepper, span, tolerance, model.pulses(layout, span), run)
                    .integrate(
                            new Transient(scheme, model, inverter, run).splitBy(() -> {
                                Model rest = model.withoutReaction();
                                Scheme plain = schemes.apply(rest, layout);
                                return new Transient(plain, rest, inverter(plain, rest), run);
                            }),
                            scheme.start(span.from()),
                            (time, state, kept) -> {
                                if (kept) {
                                    Memory.require(
                                            16.0 * state.length * history.size(), "the history", "Keep fewer times.");
                                    history.add(new PdeSolution.Snapshot(
                                            time,
                                            layout.toUser(scheme.field(state)),
                                            Vectors.dot(scheme.weights(), state)));
                                }
                            });
            u = result.state();
            steps = result.steps();
        } else {
            Steady.Result result = new Steady(scheme, model, inverter, run).solve(() -> guess(scheme));
            u = result.u();
            iterations = result.iterations();
        }
        Solved solved = new Solved(
                layout.toUser(scheme.field(u)),
                Vectors.dot(scheme.weights(), u),
                layout.userNodes(),
                u.length,
                iterations,
                inverter.iterations(),
                steps,
                OptionalDouble.empty(),
                List.copyOf(history),
                List.of());
        boolean local = model.problem.nodes().isEmpty() && model.problem.time().isEmpty();
        double[] state = u;
        return new Refinement.Round<>(
                solved, layout, scheme.followsJumps(), () -> local ? scheme.refinement(state) : Optional.empty());
    }

    /**
     * Newton's start. Zero is a poor one for a diffusion that uses u, which may even vanish there; so unless the user
     * gave one, it is the solution with the diffusion taken at the mean of the boundary values.
     */
    private double[] guess(Scheme scheme) {
        if (!model.diffusionUsesUnknown || !model.startsFromZero()) {
            return scheme.start(0);
        }
        double sum = 0;
        double measure = 0;
        for (Facet wall : scheme.layout().boundary().facets()) {
            if (model.isValue(wall.label())) {
                Sampler value = new Sampler(
                        model.conditions.get(wall.label()), scheme.layout().origin());
                value.run(Points.ofRows(Arrays.copyOf(wall.centroid(), model.dimension)), 0, null, wall.normal());
                sum += wall.measure() * value.get(0)[0];
                measure += wall.measure();
            }
        }
        try {
            Model frozen = model.frozenAt(
                    measure > 0 ? sum / measure : model.problem.mean().orElse(0));
            Scheme simpler = schemes.apply(frozen, scheme.layout());
            double[] u = new Steady(simpler, frozen, inverter(simpler, frozen), run)
                    .solve(() -> simpler.start(0))
                    .u();
            return u.length == scheme.positions().count() ? u : scheme.start(0);
        } catch (NotSolvedException | InputException noBetterStart) {
            return scheme.start(0);
        }
    }
}
