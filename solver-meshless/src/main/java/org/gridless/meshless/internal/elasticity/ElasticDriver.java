package org.gridless.meshless.internal.elasticity;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.field.Points;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.region.CurvatureRefinement;
import org.gridless.numerics.region.MicrostructureCheck;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.NodeRefinement;
import org.gridless.numerics.region.ResolutionWarning;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.report.PointHistory;
import org.gridless.numerics.time.Newmark;

/**
 * What all methods do alike: statics, motion or modes, on the given nodes or refined until the answer stops changing.
 *
 * @param collocates whether the method needs nodes on all of the boundary, even where the user placed none
 * @param schemes the method, on a layout
 */
public record ElasticDriver(
        Body body, boolean collocates, Function<NodeLayout, ElasticScheme> schemes, TimeStepper stepper, Run run) {
    /** The documentation of the option {@code stepper}. */
    public static final String STEPPER = "For a problem in time.";

    /** Where a wave's front passes a point, the history converges too slowly to refine for; it is only checked. */
    private static final int HISTORY_ROUNDS = 0;

    private static final double SMALL_STRAIN = 0.05;

    /** Static forces that miss their balance by this share are worth a warning: by rounding, and by a local method. */
    private static final double ROUNDED_BALANCE = 1e-3;

    private static final double LOCAL_BALANCE = 0.1;

    public ElasticSolution solve() {
        Elasticity problem = body.problem;
        if (problem.time().isPresent() && stepper instanceof Newmark newmark && !newmark.isStable()) {
            run.warn("newmark with 2*beta below gamma is stable only for small steps");
        }
        if (problem.nodes().isPresent() && body.outline.formulas().mayJump(body.material.subList(0, 2))) {
            run.warn(
                    "where the material jumps between fixed nodes, the error can be of first order; leave out nodes to have the jump refined");
        }
        if (problem.nodes().isEmpty()) {
            Change.warnOfFixedStep(problem.time(), run);
        }
        NodeRefinement.Round<Deformed> last = problem.nodes()
                .map(this::round)
                .orElseGet(() -> new NodeRefinement<Deformed>(
                                this::round,
                                this::change,
                                (answer, change) ->
                                        answer.finished(OptionalDouble.of(Math.max(change, answer.stepError())), run),
                                HISTORY_ROUNDS,
                                (coarse, fine, negligible, spots) -> doubt(coarse, fine, negligible))
                        .until(problem.tolerance(), body.dimension, body::spots, run));
        if (problem.nodes().isPresent()) {
            body.spots(last.layout()).warn(run);
            last.doubt().map(ResolutionWarning::reason).ifPresent(run::warn);
        }
        Deformed answer = last.answer();
        if (problem.modes().isEmpty()) {
            warn(answer, last.layout());
        } else if (problem.nodes().isPresent()
                && answer.unknowns()
                        < 15 * body.dimension * body.dimension * answer.modes().size()) {
            run.warn(
                    "the nodes are few for this many modes, so the higher frequencies are rough; add nodes, or leave them out");
        }
        return answer.finished(answer.errorEstimate(), run);
    }

    private Optional<ResolutionWarning> doubt(NodeRefinement.Round<Deformed> coarse, Deformed fine, double negligible) {
        return body.problem
                .time()
                .flatMap(span ->
                        ResolutionWarning.ofWaves(coarse.answer(), fine, coarse.layout(), node -> true, negligible));
    }

    private void warn(Deformed answer, NodeLayout layout) {
        new SingularCorners(body, layout).warn(body.problem.watched().orElseGet(answer.nodes()::points), run);
        new CurvatureRefinement(layout, body.problem.watched())
                .warning("stress")
                .ifPresent(run::warn);
        double strain = Arrays.stream(Stresses.strain(answer, answer.nodes().points()))
                .mapToDouble(Vectors::largest)
                .max()
                .orElseThrow();
        if (strain > SMALL_STRAIN) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the strain reaches %.2g; linear elasticity describes a real body only up to about 5 %%",
                    strain));
        }
        // In a body that its supports only move, all forces are rounding.
        boolean strained = strain * layout.boundary().bounds().size() > 1e-6 * answer.peak();
        if (strained && answer.imbalance() > (collocates ? LOCAL_BALANCE : ROUNDED_BALANCE)) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the reactions miss the loads by %.2g %% of their size, and the displacements may be as far off: %s",
                    100 * answer.imbalance(),
                    collocates
                            ? "this method does not balance forces, as direct-galerkin does"
                            : "the body is too slender or too uneven for double precision"));
        }
    }

    private Change change(Deformed coarse, Deformed fine) {
        if (fine.modes().isEmpty()) {
            Points watched = body.problem.watched().orElseGet(coarse.nodes()::points);
            Change last = new Change(
                    NodeRefinement.change(coarse, fine, watched, watched).amount(), fine.peak());
            return PointHistory.change(
                    last,
                    NodeRefinement.watchedTimes(body.problem),
                    k -> coarse.history().get(k).displacement(),
                    k -> fine.history().get(k).displacement(),
                    (before, after) -> NodeRefinement.change(before, after, watched, watched));
        }
        double worst = 0;
        double highest = 0;
        for (int k = 0; k < fine.modes().size(); k++) {
            highest = fine.modes().get(k).frequency();
            worst = Math.max(worst, highest > 0 ? Math.abs(coarse.modes().get(k).frequency() / highest - 1) : 0);
        }
        return new Change(worst * highest, highest);
    }

    private NodeRefinement.Round<Deformed> round(NodeSet set) {
        ElasticScheme scheme = schemes.apply(NodeLayout.of(body.outline, set, run)
                .alongJumps(collocates || body.problem.nodes().isPresent() ? List.of() : body.data, run)
                .suited(collocates, body.material, set, run));
        NodeLayout layout = scheme.cells().layout();
        Optional<ResolutionWarning> layers = ResolutionWarning.ofLayers(scheme.followsJumps(), layout)
                .or(() -> MicrostructureCheck.of(body.material.subList(0, 1), layout, 0, body.problem.tolerance()));
        if (body.problem.time().isPresent()) {
            return new NodeRefinement.Round<>(
                    answer(scheme, new Dynamics(scheme, body, stepper, run).solve(), List.of()),
                    layout,
                    layers,
                    Optional::empty);
        }
        if (body.problem.isStatic()) {
            ElasticScheme.State state = scheme.equilibrium();
            return new NodeRefinement.Round<>(
                    answer(scheme, still(state), List.of()),
                    layout,
                    layers,
                    () -> scheme.refinement(List.of(state.u())));
        }
        List<Modes.Pair> pairs = new Modes(scheme, run)
                .lowest(
                        body.problem.modes().orElseThrow(),
                        Supports.freeMotions(scheme.cells()).size());
        List<double[]> shapes = pairs.stream()
                .map(pair -> Vectors.times(1 / Math.sqrt(body.problem.thickness()), pair.shape()))
                .toList();
        List<ElasticSolution.Mode> modes = IntStream.range(0, pairs.size())
                .mapToObj(k -> new ElasticSolution.Mode(
                        Math.sqrt(pairs.get(k).square()) / (2 * Math.PI), layout.toUser(scheme.field(shapes.get(k)))))
                .toList();
        // At equal strain energy, each mode's roughness stands for the relative error of its frequency.
        List<double[]> strained = pairs.stream()
                .filter(pair -> pair.square() > 0)
                .map(pair -> Vectors.times(1 / Math.sqrt(pair.square()), pair.shape()))
                .toList();
        return new NodeRefinement.Round<>(
                answer(scheme, still(scheme.state(Double.NaN, shapes.get(0))), modes),
                layout,
                layers,
                () -> scheme.refinement(strained));
    }

    private static Dynamics.Course still(ElasticScheme.State state) {
        return new Dynamics.Course(state, List.of(), Map.of(), 0, Vectors.largest(state.u()), 0);
    }

    private Deformed answer(ElasticScheme scheme, Dynamics.Course course, List<ElasticSolution.Mode> modes) {
        NodeLayout layout = scheme.cells().layout();
        double thickness = body.problem.thickness();
        Stresses stress = scheme.stress(course.last());
        ElasticScheme.Forces forces = modes.isEmpty() ? scheme.forces(course.last()) : new ElasticScheme.Forces(body);
        return new Deformed(
                layout.toUser(stress.displacement()),
                layout.toUser(stress),
                layout.toUser(stress.vonMises()),
                modes.isEmpty() ? thickness * scheme.compliance(course.last()) : 0,
                Arrays.stream(forces.totals)
                        .limit(modes.isEmpty() ? body.problem.boundary().size() : 0)
                        .map(total -> Arrays.stream(Vectors.times(thickness, total))
                                .boxed()
                                .toList())
                        .toList(),
                modes,
                List.copyOf(course.history()),
                layout.userNodes(),
                scheme.inverter().iterations(),
                course.steps(),
                course.peak(),
                course.change(),
                body.problem.isStatic() ? forces.imbalance() : 0,
                OptionalDouble.empty(),
                List.of());
    }
}
