package org.gridless.meshless.internal.pde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.geometry.KdTree;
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
    /** The documentation of the options that every method has. */
    public static final String SOLVER =
            "For the linear equations; auto is direct for small or indefinite problems, and else multigrid.";

    public static final String STEPPER = "For a problem in time.";

    private static final int[] FIRST_NODES = {50, 500, 1000};
    private static final int[] MAX_NODES = {100_000, 2_000_000, 300_000};

    /** Refinement gives up after this many rounds without a new least change. */
    private static final int PATIENCE = 4;

    /** The spacing may grow by this much for each unit of distance. */
    private static final double GRADING = 0.25;

    /** On given nodes, a boundary value that is missed by this share of the solution is worth a warning. */
    private static final double VISIBLE = 0.05;

    private record Round(Solved solved, Optional<double[]> refinement, Layout layout) {}

    public PdeSolution solve() {
        Pde problem = model.problem;
        if (problem.nodes().isPresent()) {
            if (model.diffusionMayJump()) {
                run.warn(
                        "where the diffusion jumps between fixed nodes, the error is of first order; leave out nodes to have the jump refined");
            }
            Round only = round(problem.nodes().get());
            new WallChecks(model, only.layout()).warnOfUnmetValues(only.solved(), VISIBLE, run);
            return only.solved().finished(OptionalDouble.empty(), run);
        }
        Round coarse = round(NodeSet.count(FIRST_NODES[model.dimension - 1]));
        double least = Double.POSITIVE_INFINITY;
        for (int stalled = 0; ; ) {
            Round fine = round(refined(coarse));
            Points watched = problem.watched().orElseGet(coarse.solved().nodes()::points);
            double[] difference = values(fine.solved(), watched);
            Vectors.add(-1, values(coarse.solved(), watched), difference);
            double change = Vectors.largest(difference);
            double size =
                    Vectors.largest(values(fine.solved(), fine.solved().nodes().points()));
            Solved answer = fine.solved().finished(OptionalDouble.of(change), run);
            if (change <= problem.tolerance() * size) {
                new WallChecks(model, fine.layout()).warnOfUnmetValues(answer, 30 * problem.tolerance(), run);
                return answer.finished(answer.errorEstimate(), run);
            }
            stalled = change < 0.9 * least ? 0 : stalled + 1;
            least = Math.min(least, change);
            if (stalled == PATIENCE || 2 * answer.unknowns() > MAX_NODES[model.dimension - 1]) {
                throw notReached(answer, change / size);
            }
            coarse = fine;
        }
    }

    private static NotSolvedException notReached(Solved best, double change) {
        return new NotSolvedException(
                String.format(
                        Locale.ROOT,
                        "the tolerance was not reached: with %d nodes the solution still changes by %.1e of its size",
                        best.unknowns(),
                        change),
                "Loosen it, raise the degree, or evaluate away from singular points and jumps of the boundary values.",
                best);
    }

    private Round round(NodeSet set) {
        Layout placed = Layout.of(model, set, run);
        Scheme scheme =
                schemes.apply(model, collocates && set instanceof NodeSet.Given ? placed.withBoundaryNodes() : placed);
        Layout layout = scheme.layout();
        new WallChecks(model, layout).requireInflowValues();
        Inverter inverter = new Inverter(scheme, model, solver, run);
        List<PdeSolution.Snapshot> history = new ArrayList<>();
        double[] u;
        int iterations = 0;
        int steps = 0;
        if (model.problem.time().isPresent()) {
            TimeSpan span = model.problem.time().get();
            // Errors of steps add up, and refinement in space does not see them.
            double tolerance =
                    model.problem.tolerance() * (model.problem.nodes().isPresent() ? 1 : 0.02);
            March.Result result = new March(stepper, span, tolerance, run)
                    .integrate(
                            new Transient(scheme, model, inverter, run).splitBy(() -> {
                                Model rest = model.withoutReaction();
                                Scheme plain = schemes.apply(rest, layout);
                                return new Transient(plain, rest, new Inverter(plain, rest, solver, run), run);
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
                Nodes.of(model.problem.domain(), layout.toUser(layout.cloud().points)),
                u.length,
                iterations,
                inverter.iterations(),
                steps,
                OptionalDouble.empty(),
                List.copyOf(history),
                List.of());
        boolean local = model.problem.nodes().isEmpty() && model.problem.time().isEmpty();
        return new Round(solved, local ? scheme.refinement(u) : Optional.empty(), layout);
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
            double[] u = new Steady(simpler, frozen, new Inverter(simpler, frozen, solver, run), run)
                    .solve(() -> simpler.start(0))
                    .u();
            return u.length == scheme.positions().count() ? u : scheme.start(0);
        } catch (NotSolvedException | InputException noBetterStart) {
            return scheme.start(0);
        }
    }

    /** Twice the nodes; or a finer spacing at each node, with its slope bounded between them. */
    private NodeSet refined(Round round) {
        if (round.refinement().isEmpty()) {
            return NodeSet.count(2 * round.solved().unknowns());
        }
        Cloud cloud = round.layout().cloud();
        double[] wanted = new double[cloud.count()];
        Arrays.setAll(
                wanted,
                i -> round.refinement().get()[i] * round.layout().spacing().applyAsDouble(cloud.at(i)));
        double finest = 1e-7 * round.layout().boundary().bounds().size();
        KdTree tree = cloud.tree;
        int d = model.dimension;
        Field spacing = round.layout().toUser(new Field() {
            @Override
            public int dimension() {
                return d;
            }

            @Override
            public void evaluate(Points x, int order, Jets out) {
                out.resize(1, x.count());
                KdTree.Search search = tree.search();
                for (int p = 0; p < x.count(); p++) {
                    double h = Double.POSITIVE_INFINITY;
                    for (int k = search.nearest(x.point(p), 12) - 1; k >= 0; k--) {
                        h = Math.min(h, wanted[search.index(k)] + GRADING * (search.distance(k) - search.distance(0)));
                    }
                    out.re(Partial.VALUE)[p] = Math.max(h, finest);
                }
            }
        });
        return NodeSet.spacing(Formula.of(spacing));
    }

    private static double[] values(Field field, Points points) {
        Jets jets = new Jets();
        field.evaluate(points, 0, jets);
        return Arrays.copyOf(jets.re(Partial.VALUE), points.count());
    }
}
