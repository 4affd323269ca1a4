package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.hp.CellErrors;
import org.gridless.numerics.hp.CellRefinement;
import org.gridless.numerics.hp.CellSet;
import org.gridless.numerics.hp.CellSuitability;
import org.gridless.numerics.hp.HpEquations;
import org.gridless.numerics.hp.PeakSearch;
import org.gridless.numerics.hp.ScalarResult;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.NodeRefinement;
import org.gridless.numerics.region.PeakFinder;
import org.gridless.numerics.region.SingularCorners;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.report.ErrorField;
import org.gridless.numerics.report.FieldReport;
import org.gridless.spi.Spelling;
import org.jspecify.annotations.Nullable;

/** A body by {@code hp-galerkin}: its rounds, and the results that they aim at. Belongs to one solve. */
public final class ElasticCells extends CellRefinement<Deformed> {
    /** Beyond this ratio of Lamé's constants the displacements alone give too poor a pressure: it refuses, and it is not the default. */
    private static final double MAX_RATIO = 1e4;

    private static final double DEFAULT_RATIO = 30;

    /** A strain below this share of the largest displacement, over the body's size, is rounding. */
    private static final double ROUNDING = 1e-9;

    /** The von Mises stress is held to the tolerance of at least this share of the whole stress. */
    private static final double LEAST_DEVIATOR = 0.1;

    /** In time, the error in space is marked as that of a step of this share of the span. */
    private static final double STEP = 0.02;

    private final Body body;
    private final Elasticity problem;
    private final ElasticSolver solver;

    public ElasticCells(Body body, OptionalInt degree, TimeStepper stepper, Run run) {
        super(
                body.problem,
                body.plain,
                boundary -> body.form(boundary, Materials.INCOMPRESSIBLE),
                body.problem.isStatic(),
                degree,
                sharp(body.problem),
                run);
        InputException.require(
                body.problem.maximum().isEmpty() || body.problem.isStatic(),
                "maximum",
                "is for a static body, and not for modes");
        this.body = body;
        problem = body.problem;
        solver = new ElasticSolver(body, stepper, run);
    }

    private static @Nullable Points sharp(Elasticity problem) {
        return problem.maximum().isPresent()
                ? null
                : problem.watched()
                        .filter(points -> problem.isStatic())
                        .orElse(new Points(problem.domain().dimension()));
    }

    /** Whether this method is the better default for a problem. */
    static boolean isPreferred(Elasticity problem) {
        if (problem.nodes().isPresent() || problem.time().isPresent()) {
            return false;
        }
        Body body = new Body(problem);
        boolean plate = problem.plane().equals(Optional.of(Elasticity.Plane.STRESS));
        Expr nu = body.material.get(1);
        return (plate
                        || body.outline.variables().graph().below(List.of(nu)).stream()
                                .filter(Expr::isConstant)
                                .mapToDouble(node -> node.value().re())
                                .noneMatch(value -> value <= 0.5 && 2 * value > DEFAULT_RATIO * (1 - 2 * value)))
                && CellSuitability.isPreferred(body.plain, body::peaks);
    }

    /** Refines until the results meet the tolerance. */
    public ElasticSolution solve() {
        Change.warnOfFixedStep(problem.time(), run);
        Round<Deformed> last = refined();
        NodeLayout layout = last.estimate().cells().layout();
        if (problem.modes().isEmpty()) {
            problem.watched().ifPresent(points -> corners(layout).warn("stress", points, run));
            solver.warn(last.answer(), layout, true);
        }
        return last.answer().finished(OptionalDouble.of(last.estimate().ofAnswer()), run);
    }

    private SingularCorners corners(NodeLayout layout) {
        return SingularCorners.exact(layout, body.contracts(layout));
    }

    @Override
    public Optional<Solution> best(Round<Deformed> level, OptionalDouble estimate) {
        return Optional.of(
                level.answer().finished(OptionalDouble.of(level.estimate().ofAnswer()), run));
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
                "hp-galerkin cannot solve a nearly incompressible material; use direct-galerkin");
    }

    @Override
    protected Round<Deformed> solve(HpEquations equations) {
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
            estimate.watch("values", true, change.amount(), 0, change.size());
            return new Round<>(answer.with(solver.errors(rough.get(), answer)), estimate, round.doubt());
        }
        return problem.isStatic() ? statics(scheme, equations, round) : modes(scheme, equations, round);
    }

    private Round<Deformed> modes(CellBody scheme, HpEquations equations, NodeRefinement.Round<Deformed> round) {
        CellErrors estimate = new CellErrors(equations, 0, round.states(), scheme.shift(), 2, run);
        List<Double> errors = new ArrayList<>();
        for (int k = 0; k < round.states().size(); k++) {
            double frequency = round.answer().modes().get(k).frequency();
            double square = Math.pow(2 * Math.PI * frequency, 2);
            double factor = frequency > 0 ? frequency / (2 * square) : 0;
            double ofFacets = factor * estimate.ofFacets(k, square);
            estimate.watch("frequencies", true, factor * estimate.ofEigenvalue(k), ofFacets, frequency);
            errors.add(factor * estimate.ofEigenvalue(k) + ofFacets);
        }
        return new Round<>(round.answer().with(ElasticSolver.errors(errors)), estimate, round.doubt());
    }

    private Round<Deformed> statics(CellBody scheme, HpEquations equations, NodeRefinement.Round<Deformed> round) {
        CellErrors estimate =
                new CellErrors(equations, 0, round.states(), 0, 0, run).withParts(corners(equations.layout()));
        CellSet cells = equations.cells();
        NodeLayout layout = cells.layout();
        Points nodes = layout.cloud().points;
        Field displacement = equations.field(round.states().get(0));
        Function<List<Field>, Field> length =
                parts -> new ErrorField(parts, List.of(ErrorField.length(component -> true)));
        Function<List<Field>, Field> stress =
                parts -> length.apply(parts.stream().<Field>map(scheme::stress).toList());
        Function<List<Field>, Field> vonMises = parts ->
                Stresses.vonMisesError(parts.stream().<Field>map(scheme::stress).toList());
        double largest = Vectors.largest(
                FieldReport.sample(length.apply(List.of(displacement)), nodes).re(0));
        Points points = problem.watched().map(this::shifted).orElse(nodes);
        double[] sizes = cells.sizes(length.apply(List.of(displacement)), points, points == nodes ? largest : 0);
        estimate.watch("values", true, CellErrors.Kind.VALUE, component -> true, points, length, sizes);
        if (points != nodes) {
            Materials materials = new Materials(body, layout.origin());
            materials.run(nodes);
            double floor = ROUNDING
                    * largest
                    * Vectors.largest(materials.mu, 0, nodes.count())
                    / (layout.boundary().bounds().size() * problem.tolerance());
            Points regular = corners(layout).without(points);
            double[] whole = cells.sizes(stress.apply(List.of(displacement)), regular, floor);
            double[] deviators = cells.sizes(scheme.stress(displacement).vonMises(), regular, floor);
            Arrays.setAll(deviators, p -> Math.max(deviators[p], LEAST_DEVIATOR * whole[p]));
            estimate.watch("stress", false, CellErrors.Kind.GRADIENT, component -> true, regular, stress, whole);
            estimate.watch(
                    "von_mises", false, CellErrors.Kind.GRADIENT, component -> true, regular, vonMises, deviators);
        }

        double[] forces = equations.loads(0).forces();
        double compliance = estimate.watch(
                "compliance",
                forces,
                Vectors.dot(forces, round.states().get(0)),
                points == nodes
                        ? Double.POSITIVE_INFINITY
                        : Math.max(
                                Math.abs(Vectors.dot(forces, round.states().get(0))),
                                ROUNDING
                                        * Vectors.norm(cells.testedWithConstants(forces))
                                        * largest
                                        / problem.tolerance()));
        Deformed answer = round.answer()
                .with(new ElasticSolution.Errors(
                        layout.toUser(estimate.of(CellErrors.Kind.VALUE, length)),
                        layout.toUser(estimate.of(CellErrors.Kind.GRADIENT, stress)),
                        layout.toUser(estimate.of(CellErrors.Kind.GRADIENT, vonMises)),
                        problem.thickness() * compliance,
                        List.of()));
        return new Round<>(
                problem.maximum()
                        .map(wanted -> {
                            ScalarResult result = scalar(wanted.of(), displacement, scheme, length, stress, vonMises);
                            return answer.with(new PeakSearch(
                                            wanted, body.outline.variables(), estimate, result, corners(layout), run)
                                    .find());
                        })
                        .orElse(answer),
                estimate,
                round.doubt());
    }

    /** {@code von_mises}; {@code values} for the length of the displacement; or one component, as {@code stress.0}. */
    private ScalarResult scalar(
            String name,
            Field displacement,
            CellBody scheme,
            Function<List<Field>, Field> length,
            Function<List<Field>, Field> stress,
            Function<List<Field>, Field> vonMises) {
        Stresses stresses = scheme.stress(displacement);
        Map<String, ScalarResult> results = new LinkedHashMap<>();
        results.put(
                "von_mises",
                new ScalarResult(stresses.vonMises(), vonMises, CellErrors.Kind.GRADIENT, component -> true));
        results.put(
                "values",
                new ScalarResult(
                        length.apply(List.of(displacement)), length, CellErrors.Kind.VALUE, component -> true));
        for (int c = 0; c < body.dimension; c++) {
            results.put(
                    "values." + c,
                    new ScalarResult(displacement.component(c), length, CellErrors.Kind.VALUE, component -> true));
        }
        for (int c = 0; c < stresses.components(); c++) {
            results.put(
                    "stress." + c,
                    new ScalarResult(stresses.component(c), stress, CellErrors.Kind.GRADIENT, component -> true));
        }
        ScalarResult result = results.get(name);
        if (result == null) {
            throw new InputException("maximum.of", Spelling.unknown("result", name, results.keySet()));
        }
        return result;
    }
}
