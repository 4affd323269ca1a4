package org.gridless.meshless.internal.pde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.Maximum;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.cut.WatchedGradients;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.hp.CellErrors;
import org.gridless.numerics.hp.CellRefinement;
import org.gridless.numerics.hp.CellSet;
import org.gridless.numerics.hp.CellSuitability;
import org.gridless.numerics.hp.CutCellMethod;
import org.gridless.numerics.hp.HpEquations;
import org.gridless.numerics.hp.PeakSearch;
import org.gridless.numerics.hp.SaddlePoint;
import org.gridless.numerics.hp.ScalarResult;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.NodeRefinement;
import org.gridless.numerics.region.PeakFinder;
import org.gridless.numerics.region.SingularCorners;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.report.ErrorField;
import org.gridless.numerics.report.FieldReport;
import org.gridless.spi.output.Values;

/** A problem by {@code hp-galerkin}: its rounds, and the results that they aim at. Belongs to one solve. */
final class PdeCells extends CellRefinement<Level> {
    /** What is below this share of the largest value is rounding: in a value, and in a gradient across the domain. */
    private static final double ROUNDING = 1e-11;

    private static final double GRADIENT_ROUNDING = 1e-8;

    /** In time, the error in space is marked as that of a step of this share of the span. */
    private static final double STEP = 0.1;

    private final Model model;
    private final Pde problem;
    private final SolverChoice solvers;
    private final LevelComparison comparison;
    private final EigenProblem spectrum;
    private final SaddlePoint saddle;

    /** For the present degrees, and for those one lower. */
    private final List<TimeProblem> inTime;

    /** Carries the steady solution of the last round to finer cells. */
    private Optional<Function<CellSet, double[]>> coarser = Optional.empty();

    private PdeCells(Model model, CutCellMethod method, Optional<TimeStepper> stepper, Run run) {
        super(
                model.problem,
                model.form,
                boundary -> model.form,
                isSteady(model.problem),
                method,
                watched(model.problem),
                run);
        this.model = model;
        problem = model.problem;
        solvers = new SolverChoice(problem, Optional.empty(), run);
        comparison = new LevelComparison(model);
        spectrum = new EigenProblem(model, solvers, run);
        saddle = new SaddlePoint(problem.mean(), problem.tolerance(), run);
        inTime = problem.time().stream()
                .flatMap(span -> Stream.generate(() -> new TimeProblem(model, span, solvers, stepper, run))
                        .limit(2))
                .toList();
    }

    private static boolean isSteady(Pde problem) {
        return problem.time().isEmpty() && problem.eigenvalues().isEmpty();
    }

    private static WatchedGradients watched(Pde problem) {
        return new WatchedGradients(
                problem.watched()
                        .filter(points -> isSteady(problem))
                        .orElse(new Points(problem.domain().dimension())),
                problem.maximum().isPresent());
    }

    /** Whether this method is the better default for a problem. */
    static boolean isPreferred(Pde problem) {
        if (problem.nodes().isPresent()) {
            return false;
        }
        Model model = new Model(problem);
        // Waves and reaction fronts move through the domain, and cells are refined for the last state.
        return (problem.time().isEmpty() || (model.form.linear && model.form.timeOrder() == 1))
                && CellSuitability.isPreferred(model.form, isSteady(problem), model::peaks);
    }

    static PdeSolution solve(Pde problem, CutCellMethod method, Optional<TimeStepper> stepper, Run run) {
        Model model = new Model(problem);
        InputException.require(
                CellSuitability.diffusesEverywhere(model.form),
                "method",
                "hp-galerkin needs a diffusion in every field and direction; use direct-galerkin with a basis on nodes");
        InputException.require(
                problem.maximum().isEmpty() || isSteady(problem),
                "maximum",
                "is for a steady problem, and not for eigenvalues");
        PdeCells rounds = new PdeCells(model, method, stepper, run);
        Change.warnOfFixedStep(problem.time(), run);
        Round<Level> last = rounds.refined();
        if (isSteady(problem)) {
            String sharp = problem.form()
                    .flatMap(form -> form.multipliers().stream().findFirst())
                    .orElse("gradient");
            problem.watched()
                    .ifPresent(points ->
                            rounds.corners(last.estimate().cells().layout()).warn(sharp, points, run));
        }
        return rounds.finished(last);
    }

    private SingularCorners corners(NodeLayout layout) {
        return SingularCorners.exact(layout, point -> false);
    }

    private PdeSolution finished(Round<Level> round) {
        double ofSteps =
                inTime.stream().mapToDouble(TimeProblem::stepError).max().orElse(0);
        return new Solved(
                round.answer(),
                model.form.variables.parts() == 2,
                OptionalDouble.of(Math.max(ofSteps, round.estimate().ofAnswer())),
                run);
    }

    @Override
    public Optional<Solution> best(Round<Level> level, OptionalDouble estimate) {
        return Optional.of(level)
                .filter(round -> round.answer().errors().isPresent())
                .map(this::finished);
    }

    @Override
    protected PeakFinder peaks(NodeLayout layout) {
        return model.peaks(layout);
    }

    @Override
    protected Round<Level> solve(HpEquations equations) {
        new WallChecks(model, equations.layout()).requireInflowValues();
        if (problem.eigenvalues().isPresent()) {
            return eigenvalues(equations);
        } else if (!inTime.isEmpty()) {
            return evolution(equations);
        } else if (model.form.isConstrained()) {
            return constrained(equations);
        }
        NodeRefinement.Round<Level> round = steady(equations);
        double[] u = problem.mean().isPresent()
                ? round.states().get(0)
                : equations.smoothed(round.states().get(0));
        Level level = round.answer().with(equations.layout().toUser(equations.field(u)));
        CellErrors estimate = new CellErrors(
                        equations, 0, List.of(u), problem.mean().isPresent() ? equations.smallShift(u) : 0, 0, run)
                .withParts(corners(equations.layout()));
        return estimated(equations, level, u, estimate, round.doubt());
    }

    private NodeRefinement.Round<Level> steady(HpEquations equations) {
        SteadyProblem steady = new SteadyProblem(model, equations, solvers, run);
        CellSet cells = equations.cells();
        NodeRefinement.Round<Level> round = coarser.map(
                        carry -> steady.solveAfter(() -> carry.apply(cells), equations::of))
                .orElseGet(() -> steady.solve(equations::of));
        double[] u = round.states().get(0);
        coarser = Optional.of(finer -> finer.projection(cells, u, run));
        return round;
    }

    private Round<Level> constrained(HpEquations equations) {
        SolverContext solver = solvers.of(equations);
        SaddlePoint.Result result = saddle.solve(equations, solver.scales());
        Level level = Level.of(equations, solver, 0, result.u(), result.iterations(), 0)
                .after(List.of(), equations.cells().largest(result.u(), solver.scales()));
        if (result.reached() < 1) {
            result.estimate().watch("Newton's method", true, 1 / result.reached(), 0, 1);
            return new Round<>(level, result.estimate(), Optional.empty());
        }
        CellErrors estimate = result.estimate().withParts(corners(equations.layout()));
        new ConstrainedGoals(model, estimate).noteRest(level, equations.field(result.u()));
        return estimated(equations, level, result.u(), estimate, Optional.empty());
    }

    /** Aims at the results of a steady solution. */
    private Round<Level> estimated(
            HpEquations equations, Level level, double[] u, CellErrors estimate, Optional<ResolutionWarning> doubt) {
        double[][][] slopes = equations.flowSlopes(0, u);
        // The level of a pressure must not loosen the tolerance of the forces.
        Level centered = model.form.isConstrained() ? level.with(equations.centeredFlows(u)) : level;
        double[] integrals = new double[model.form.components];
        double[][] flows = new double[slopes.length][integrals.length];
        for (int f = 0; f < level.scales().count(); f++) {
            double size = watchValues(estimate, level, equations.field(u), f);
            // What a constraint lets through is made of the other fields.
            boolean carriesNothing = model.fields()
                    .allMatch(c -> model.form.isMultiplier(c)
                            || LevelComparison.isZero(level, level.scales().ofComponent(c)));
            double ofFlows = LevelComparison.isZero(level, f) || carriesNothing
                    ? Double.POSITIVE_INFINITY
                    : comparison.flows(centered, centered, f).size();
            for (int c = 0; c < integrals.length; c++) {
                if (level.scales().ofComponent(c) == f) {
                    double volume = equations.layout().boundary().volume();
                    integrals[c] = estimate.watch(
                            "integral", equations.integral(c), level.last().integrals()[c], size * volume);
                    for (int label = 0; label < slopes.length; label++) {
                        flows[label][c] = estimate.watchFlow(
                                model.flowsName(c),
                                label,
                                c,
                                slopes[label][c],
                                centered.flows().orElseThrow().total(label, c),
                                ofFlows);
                    }
                }
            }
        }

        Level known = level.with(new LevelErrors(model, level)
                .of((kind, error) -> equations.layout().toUser(estimate.of(kind, error)), 0, integrals, flows));
        return new Round<>(
                problem.maximum()
                        .map(wanted -> known.with(maximum(wanted, estimate, level, equations.field(u))))
                        .orElse(known),
                estimate,
                doubt);
    }

    private Maximum.Found maximum(Maximum wanted, CellErrors estimate, Level level, Field solution) {
        ScalarResult result = new LevelErrors(model, level).scalar(wanted.of(), solution);
        return new PeakSearch(
                        wanted,
                        model.form.variables,
                        estimate,
                        result,
                        corners(estimate.cells().layout()),
                        run)
                .find();
    }

    /** Aims at one field's values, and at its gradient where points were asked for. Returns its mean size. Beside a multiplier, that takes the gradient's place, and integrals are not aimed at. */
    private double watchValues(CellErrors estimate, Level level, Field solution, int field) {
        if (LevelComparison.isZero(level, field)) {
            return Double.POSITIVE_INFINITY;
        }
        CellSet cells = estimate.cells();
        IntPredicate own = LevelComparison.components(level, field);
        Points nodes = cells.layout().cloud().points;
        Values all = FieldReport.sample(solution, nodes);
        double[] means = IntStream.range(0, solution.components())
                .mapToDouble(c -> cells.mean(all.re(c)))
                .toArray();
        ToDoubleFunction<double[]> length = ErrorField.length(own);
        // A constant that is added to the solution must not loosen the tolerance.
        Field sizes = new ErrorField(List.of(solution), List.of(length, values -> {
            double[] apart = values.clone();
            Vectors.add(-1, means, apart);
            return length.applyAsDouble(apart);
        }));
        Values everywhere = FieldReport.sample(sizes, nodes);
        double largest = Vectors.largest(everywhere.re(0));
        int first = model.fields().filter(own).findFirst().orElseThrow();
        boolean multiplier = model.form.isMultiplier(first);
        double least =
                Math.max(ROUNDING * largest / problem.tolerance(), multiplier ? cells.sizeBeside(first, solution) : 0);
        double[] typical = {cells.mean(everywhere.re(0)), cells.mean(everywhere.re(1))};
        ConstrainedGoals constrained = new ConstrainedGoals(model, estimate);
        boolean watched = problem.watched().isPresent();
        Points points = problem.watched()
                .map(this::shifted)
                .map(asked -> multiplier ? corners(cells.layout()).without(asked) : asked)
                .orElseGet(constrained::regularNodes);
        Values there = FieldReport.sample(sizes, points);
        double[] allowed = new double[points.count()];
        double[] plain = there.re(0);
        double[] apart = there.re(1);
        double widest = Math.min(largest, 2 * Vectors.largest(everywhere.re(1)));
        Arrays.setAll(
                allowed,
                p -> Math.max(
                        least,
                        watched ? Math.min(Math.max(plain[p], typical[0]), Math.max(apart[p], typical[1])) : widest));
        Map<Boolean, List<Integer>> byBinding = IntStream.range(0, allowed.length)
                .boxed()
                .collect(Collectors.partitioningBy(p -> !multiplier && !constrained.isSingular(points, p)));
        byBinding.forEach((binding, some) -> {
            Points chosen = new Points(points.dimension());
            some.forEach(p -> chosen.add(points.point(p)));
            estimate.watch(
                    multiplier ? problem.fields().get(first) : binding ? "values" : "a value beside a corner or a jump",
                    binding,
                    multiplier ? CellErrors.Kind.GRADIENT : CellErrors.Kind.VALUE,
                    own,
                    chosen,
                    parts -> new ErrorField(parts, List.of(length)),
                    some.stream().mapToDouble(p -> allowed[p]).toArray());
        });
        if (watched && !model.form.isConstrained()) {
            Function<List<Field>, Field> slope = parts -> LevelErrors.gradients(parts, List.of(own));
            Points regular = corners(cells.layout()).without(points);
            double floor = GRADIENT_ROUNDING
                    * largest
                    / (cells.layout().boundary().bounds().size() * problem.tolerance());
            estimate.watch(
                    "gradient",
                    false,
                    CellErrors.Kind.GRADIENT,
                    own,
                    regular,
                    slope,
                    cells.sizes(slope.apply(List.of(solution)), regular, floor));
        }
        double mean = Math.max(least, Math.min(typical[0], typical[1]));
        return !watched || model.form.isConstrained() ? Double.POSITIVE_INFINITY : mean;
    }

    private Round<Level> eigenvalues(HpEquations equations) {
        NodeRefinement.Round<Level> round = spectrum.solve(equations);
        Level.Spectrum found = round.answer().spectrum();
        CellErrors estimate = new CellErrors(
                equations,
                0,
                round.states(),
                found.unit() - found.values().get(0).re(),
                model.form.timeOrder(),
                run);
        List<Double> errors = new ArrayList<>();
        for (int k = 0; k < found.values().size(); k++) {
            Complex value = found.values().get(k);
            double ofFacets = estimate.ofFacets(k, value.re());
            double error = estimate.ofEigenvalue(k, value.re());
            estimate.watch("eigenvalues", true, error, ofFacets, LevelComparison.size(value, found));
            errors.add(error + ofFacets);
        }
        return new Round<>(
                round.answer().with(new LevelErrors(model, round.answer()).of(errors)), estimate, round.doubt());
    }

    /** The errors of earlier times are carried along, so the lower degree is followed through time too. */
    private Round<Level> evolution(HpEquations equations) {
        HpEquations lower = lower();
        Level rough = inTime.get(1).solve(lower, lower::of).answer();
        NodeRefinement.Round<Level> round = inTime.get(0).solve(equations, equations::of);
        Level level = round.answer();
        int order = model.form.timeOrder();
        double step = STEP * (model.endTime() - model.startTime());
        List<Change> changes = comparison.fields(rough, level);
        List<double[]> marked = new ArrayList<>(round.states());
        if (changes.stream().anyMatch(change -> change.earlier() > problem.tolerance())) {
            marked.addAll(0, inTime.get(0).earliest());
        }
        CellErrors estimate = new CellErrors(equations, model.endTime(), marked, Math.pow(step, -order), order, run);
        // Both degrees see the same facets, so their change does not show what those cost.
        double ofFacets = estimate.facetShare(marked.size() - 1);
        double ofRules =
                LevelComparison.relative(estimate.ofQuadrature(problem.time().orElseThrow(), order), level, changes);
        for (Change change : changes) {
            estimate.watch(
                    "values", true, change.amount() + ofRules * change.size(), ofFacets * change.size(), change.size());
            problem.watched()
                    .ifPresentOrElse(
                            points -> estimate.watch("history", change.earlier(), shifted(points)),
                            () -> estimate.watch("history", false, change.earlier(), 0, 1));
        }
        double ofSteps = Math.max(level.checks().stepError(), inTime.get(0).stepError());
        LevelErrors errors = new LevelErrors(model, level);
        return new Round<>(
                level.with(errors.raised(errors.since(rough, ofSteps), ofFacets + ofRules)), estimate, round.doubt());
    }
}
