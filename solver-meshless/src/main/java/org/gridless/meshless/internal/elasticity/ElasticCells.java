package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.WatchedGradients;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.hp.CellErrors;
import org.gridless.numerics.hp.CellRefinement;
import org.gridless.numerics.hp.CellSuitability;
import org.gridless.numerics.hp.CutCellMethod;
import org.gridless.numerics.hp.HpEquations;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.NodeRefinement;
import org.gridless.numerics.region.PeakFinder;
import org.gridless.numerics.region.SingularCorners;
import org.gridless.numerics.report.Change;

/** A body by {@code hp-galerkin}: its rounds, and the results that they aim at. Belongs to one solve. */
public final class ElasticCells extends CellRefinement<List<Deformed>> {
    /** Beyond this ratio of Lamé's constants the displacements alone give too poor a pressure: it refuses, and it is not the default. */
    private static final double MAX_RATIO = 1e4;

    private static final double DEFAULT_RATIO = 30;

    /** In time, the error in space is marked as that of a step of this share of the span. */
    private static final double STEP = 0.02;

    private final Body body;
    private final Elasticity problem;
    private final ElasticSolver solver;
    private final TimeStepper stepper;

    /** The warnings of the last round about rigid motions. */
    private List<String> ofFreeBody = List.of();

    public ElasticCells(Body body, CutCellMethod method, TimeStepper stepper, Run run) {
        super(
                body.problem,
                body.plain,
                boundary -> body.form(boundary, Materials.INCOMPRESSIBLE),
                // A shape that buckles is no solution of the static equation.
                body.problem.isStatic() && body.problem.buckling().isEmpty(),
                method,
                watched(body.problem),
                run);
        InputException.require(
                body.problem.maximum().isEmpty() || body.problem.isStatic(),
                "maximum",
                "is for a static body, and not for modes");
        this.body = body;
        this.stepper = stepper;
        problem = body.problem;
        solver = new ElasticSolver(body, stepper, run);
    }

    private static WatchedGradients watched(Elasticity problem) {
        return new WatchedGradients(
                problem.watched()
                        .filter(points -> problem.isStatic())
                        .orElse(new Points(problem.domain().dimension())),
                problem.maximum().isPresent());
    }

    /** Whether this method is the better default for a problem. */
    static boolean isPreferred(Elasticity problem) {
        if (problem.nodes().isPresent() || problem.time().isPresent()) {
            return false;
        }
        List<Body> bodies = problem.loadCases().isEmpty()
                ? List.of(new Body(problem))
                : problem.loadCases().stream()
                        .map(each -> new Body(problem, each))
                        .toList();
        Body body = bodies.get(0);
        boolean plate = problem.plane().equals(Optional.of(Elasticity.Plane.STRESS));
        boolean heated = MethodKeys.temperature(problem).isPresent();
        boolean compressible = plate
                || heated
                || problem.material().isOrthotropic()
                || body.outline.variables().graph().below(body.given.poisson).stream()
                        .filter(Expr::isConstant)
                        .mapToDouble(node -> node.value().re())
                        .noneMatch(value -> value <= 0.5 && 2 * value > DEFAULT_RATIO * (1 - 2 * value));
        // A temperature is mostly the solution of a diffusion, and smooth; and its stress is what is wanted.
        return compressible
                && (heated
                        || bodies.stream()
                                .allMatch(each ->
                                        CellSuitability.isPreferred(each.plain, problem.isStatic(), each::peaks)));
    }

    /** Refines until the results meet the tolerance. */
    public ElasticSolution solve() {
        Change.warnOfFixedStep(problem.time(), run);
        warnOfLoads();
        Round<List<Deformed>> last = refined();
        NodeLayout layout = last.estimate().cells().layout();
        for (int k = 0; k < last.answer().size() && problem.modes().isEmpty(); k++) {
            Body each = body.cases().get(k);
            problem.watched()
                    .ifPresent(points -> SingularCorners.exact(layout, each.contracts(layout))
                            .warn("stress", points, run));
            new ElasticSolver(each, stepper, run).warn(last.answer().get(k), layout, true);
        }
        return finished(last);
    }

    private void warnOfLoads() {
        if (problem.buckling().isPresent()
                && body.cases().stream().flatMap(each -> each.entries.stream()).anyMatch(BoundaryEntry::isPressure)) {
            run.warn(
                    "for buckling, a pressure keeps its direction; one that follows the surface, as a fluid's does, may buckle a ring or a shell at a factor that is a quarter lower");
        }
        body.warnOfLaterPeaks(run);
    }

    private ElasticSolution finished(Round<List<Deformed>> round) {
        ofFreeBody.forEach(run::warn);
        OptionalDouble estimate = OptionalDouble.of(round.estimate().ofAnswer());
        return CaseSolutions.of(
                problem,
                round.answer().stream()
                        .map(each -> each.finished(problem.isStatic() ? each.errorEstimate() : estimate, run))
                        .toList(),
                run);
    }

    @Override
    public Optional<Solution> best(Round<List<Deformed>> level, OptionalDouble estimate) {
        return Optional.of(finished(level));
    }

    @Override
    protected PeakFinder peaks(NodeLayout layout) {
        return body.peaks(layout);
    }

    @Override
    protected void inspect(Points points, double[] origin) {
        InputException.require(
                new Materials(body, origin).greatestRatio(points) <= MAX_RATIO,
                "method",
                "hp-galerkin cannot solve a nearly incompressible material; "
                        + MethodKeys.needingCells(problem)
                                .or(() -> MethodKeys.temperature(problem))
                                .map(key -> "since no other method serves the key " + key
                                        + " there, lower poisson to 0.4999")
                                .orElse("use direct-galerkin with a basis on nodes"));
    }

    @Override
    protected Round<List<Deformed>> solve(HpEquations equations) {
        if (problem.isStatic()) {
            return statics(equations);
        }
        CellBody scheme = new CellBody(body, equations, run);
        Optional<Deformed> rough = problem.time()
                .map(span -> solver.solve(new CellBody(body, lower(), run), Optional.empty())
                        .answer());
        NodeRefinement.Round<Deformed> round = solver.solve(scheme, Optional.empty());
        Deformed answer = round.answer();
        if (rough.isPresent()) {
            TimeSpan span = problem.time().orElseThrow();
            CellErrors estimate = new CellErrors(
                    equations, span.to(), round.states(), Math.pow(STEP * (span.to() - span.from()), -2), 2, run);
            Change change = solver.change(rough.get(), answer);
            // Both degrees see the same facets, so their change does not show what those cost.
            double ofFacets = solver.effectOf(estimate.facetShare(0), estimate.ofFacets(0, 1) / 2);
            double ofRules = Vectors.largest(estimate.ofQuadrature(span, 2));
            estimate.watch("values", true, change.amount() + ofRules, ofFacets * change.size(), change.size());
            ElasticSolution.Errors errors = ElasticSolver.raised(
                    solver.errors(rough.get(), answer), answer, ofFacets + (ofRules > 0 ? ofRules / change.size() : 0));
            return new Round<>(List.of(answer.with(errors)), estimate, round.doubt());
        }
        return modes(scheme, equations, round);
    }

    private Round<List<Deformed>> modes(CellBody scheme, HpEquations equations, NodeRefinement.Round<Deformed> round) {
        CellErrors estimate = new CellErrors(equations, 0, round.states(), scheme.shift(), 2, run);
        List<Double> errors = new ArrayList<>();
        for (int k = 0; k < round.states().size(); k++) {
            double frequency = round.answer().modes().get(k).frequency();
            double square = Math.pow(2 * Math.PI * frequency, 2);
            double factor = frequency > 0 ? frequency / (2 * square) : 0;
            double ofFacets = factor * estimate.ofFacets(k, square);
            double error = factor * estimate.ofEigenvalue(k, square);
            estimate.watch("frequencies", true, error, ofFacets, frequency);
            errors.add(error + ofFacets);
        }
        return new Round<>(List.of(round.answer().with(ElasticSolver.errors(errors))), estimate, round.doubt());
    }

    private Round<List<Deformed>> statics(HpEquations first) {
        Optional<FreeBody> free = problem.removesRigidMotion() ? Optional.of(new FreeBody(first)) : Optional.empty();
        if (free.isEmpty()) {
            Supports.requireHeld(first.cells());
        }
        List<HpEquations> equations = first.cases();
        List<Body> bodies = body.cases();
        ofFreeBody = free.stream()
                .flatMap(own -> Stream.concat(
                        IntStream.range(0, bodies.size())
                                .boxed()
                                .flatMap(k -> own.requireBalance(bodies.get(k), equations.get(k)).stream()),
                        own.mayTip().filter(warning -> problem.buckling().isPresent()).stream()))
                .toList();
        // All are solved before any search moves the watched peaks.
        List<StaticCase> solved = IntStream.range(0, bodies.size())
                .mapToObj(k -> new StaticCase(
                        bodies.get(k), equations.get(k), new ElasticSolver(bodies.get(k), stepper, run), run))
                .toList();
        List<CellErrors> estimates = new ArrayList<>();
        Optional<Points> watched = problem.watched().map(this::shifted);
        List<Deformed> answers =
                solved.stream().map(each -> each.estimated(watched, estimates)).toList();
        return new Round<>(answers, new CellErrors(estimates), Optional.empty());
    }
}
