package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.numerics.cut.FacetLayer;
import org.gridless.numerics.engine.AdaptiveLoop;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.method.ComposedMethod;
import org.gridless.numerics.region.Comparison;
import org.gridless.numerics.region.CurvatureRefinement;
import org.gridless.numerics.region.MicrostructureCheck;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.NodeRefinement;
import org.gridless.numerics.region.PeakFinder;
import org.gridless.numerics.region.SingularCorners;
import org.gridless.numerics.report.Change;
import org.jspecify.annotations.Nullable;

/** What all methods do alike: statics, motion or modes, on the given nodes or refined until the answer stops changing. Belongs to one solve. */
public final class ElasticDriver extends NodeRefinement<Deformed> {
    /** Where a wave's front passes a point, the history converges too slowly to refine for; it is only checked. */
    private static final int HISTORY_ROUNDS = 0;

    private final Body body;
    private final Elasticity problem;
    private final ComposedMethod method;
    private final Function<NodeLayout, ElasticScheme> schemes;
    private final TimeStepper stepper;
    private final ElasticSolver solver;

    /** The scheme of the first load case, where others are to follow. */
    private @Nullable ElasticScheme last;

    public ElasticDriver(
            Body body,
            ComposedMethod method,
            Function<NodeLayout, ElasticScheme> schemes,
            TimeStepper stepper,
            Run run) {
        super(body.outline, run);
        this.body = body;
        this.method = method;
        this.schemes = schemes;
        this.stepper = stepper;
        problem = body.problem;
        solver = new ElasticSolver(body, stepper, run);
    }

    /** Solves a problem with the driver that a function gives for a body. On given nodes, Galerkin's method takes all load
     * cases together; else each is solved by itself.
     */
    public static ElasticSolution solve(
            Elasticity problem, boolean galerkin, Function<Body, ElasticDriver> drivers, Run run) {
        if (galerkin && problem.nodes().isPresent() && problem.loadCases().size() > 1) {
            return drivers.apply(new Body(problem)).solveTogether();
        }
        List<Body> bodies = problem.loadCases().isEmpty()
                ? List.of(new Body(problem))
                : problem.loadCases().stream()
                        .map(each -> new Body(problem, each))
                        .toList();
        List<ElasticSolution> solved = new ArrayList<>();
        for (Body body : bodies) {
            try {
                solved.add(drivers.apply(body).solve());
            } catch (NotSolvedException e) {
                // The best answer of one case is no answer to the problem.
                throw body.name
                        .map(name -> new NotSolvedException(
                                e.shortage(), "in the case " + name + ", " + e.reason(), e.advice()))
                        .orElse(e);
            }
        }
        return CaseSolutions.of(problem, solved, run);
    }

    private ElasticSolution solveTogether() {
        List<ElasticSolution> solved = new ArrayList<>(List.of(solve()));
        body.warnOfLaterPeaks(run);
        ElasticScheme first = Objects.requireNonNull(last);
        for (int k = 1; k < body.cases().size(); k++) {
            ElasticSolver own = new ElasticSolver(body.cases().get(k), stepper, run);
            Deformed answer = own.solve(first.ofCase(k), Optional.empty()).answer();
            own.warn(answer, first.equations().layout(), true);
            solved.add(answer.finished(OptionalDouble.empty(), run));
        }
        return CaseSolutions.of(problem, solved, run);
    }

    private ElasticSolution solve() {
        if (problem.time().isPresent() && stepper.isExplicit() && stepper.needsFixedStep()) {
            run.warn("this stepper, like newmark with 2*beta below gamma, is stable only for small steps");
        }
        if (problem.nodes().isEmpty()) {
            Change.warnOfFixedStep(problem.time(), run);
            AdaptiveLoop.Refined<Round<Deformed>> refined =
                    new AdaptiveLoop(problem.tolerance(), HISTORY_ROUNDS, run).refine(this);
            Deformed fine = refined.fine().answer();
            warnOfFacets();
            return checked(
                    fine.with(solver.errors(refined.coarse().answer(), fine)),
                    refined.fine().layout(),
                    OptionalDouble.of(refined.change().amount()));
        }
        if (body.outline.variables().mayJump(body.given.elastic())) {
            run.warn(
                    "where the material jumps between fixed nodes, the error can be of first order; leave out nodes to have the jump refined");
        }
        Round<Deformed> only = solveOn(problem.nodes().get());
        if (only.answer().unknowns()
                < 15 * body.dimension * body.dimension * only.answer().modes().size()) {
            run.warn(
                    "the nodes are few for this many modes, so the higher frequencies are rough; add nodes, or leave them out");
        }
        if (problem.time().isPresent()) {
            warnOfFacets();
        }
        return checked(only.answer(), only.layout(), OptionalDouble.empty());
    }

    /** All rounds see the same facets. A round bar that lacks a share of its section lacks twice that of its bending stiffness, and half of it of its frequency. */
    private void warnOfFacets() {
        double missing = FacetLayer.share(problem.domain(), run);
        double error = solver.effectOf(2 * missing, missing / 2);
        if (error > problem.tolerance()) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the facets of the round faces may cause an error of about %.2g %%, which no estimate includes; export the part more finely",
                    100 * error));
        }
    }

    private ElasticSolution checked(Deformed answer, NodeLayout layout, OptionalDouble change) {
        if (problem.modes().isEmpty()) {
            warn(answer, layout);
        }
        return answer.finished(change, run);
    }

    @Override
    public Optional<Solution> best(Round<Deformed> level, OptionalDouble estimate) {
        return Optional.of(level.answer().finished(estimate, run));
    }

    @Override
    protected Optional<PeakFinder> peaks(NodeLayout layout) {
        return Optional.of(body.peaks(layout));
    }

    @Override
    protected Optional<ResolutionWarning> suspect(Round<Deformed> coarse, Round<Deformed> fine) {
        double negligible = 3 * problem.tolerance() * fine.answer().peak();
        return problem.time()
                .flatMap(span -> Comparison.unsettled(
                        coarse.answer(), fine.answer(), c -> true, coarse.layout(), node -> true, negligible));
    }

    private void warn(Deformed answer, NodeLayout layout) {
        SingularCorners.near(layout, body.contracts(layout))
                .warn("stress", problem.watched().orElseGet(answer.nodes()::points), run);
        new CurvatureRefinement(layout, problem.watched()).warning("stress").ifPresent(run::warn);
        solver.warn(answer, layout, method.isGalerkin());
    }

    @Override
    public Change change(Round<Deformed> before, Round<Deformed> after) {
        return solver.change(before.answer(), after.answer());
    }

    @Override
    protected Round<Deformed> solve(NodeLayout placed, NodeSet set) {
        ElasticScheme scheme =
                schemes.apply(method.arrange(placed, set, problem.nodes().isEmpty(), body.material, body.data, run));
        last = body.cases().size() > 1 ? scheme : null;
        NodalEquations equations = scheme.equations();
        NodeLayout layout = equations.layout();
        Optional<ResolutionWarning> layers = equations.followsJumps()
                ? MicrostructureCheck.of(body.moduli(), layout, 0, problem.tolerance())
                : Optional.of(MicrostructureCheck.unresolved(layout));
        return solver.solve(scheme, layers);
    }
}
