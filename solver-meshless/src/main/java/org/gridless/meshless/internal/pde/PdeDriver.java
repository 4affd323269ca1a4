package org.gridless.meshless.internal.pde;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Field;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.engine.AdaptiveLoop;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.hp.CutCellMethod;
import org.gridless.numerics.method.ComposedMethod;
import org.gridless.numerics.region.Comparison;
import org.gridless.numerics.region.CurvatureRefinement;
import org.gridless.numerics.region.MicrostructureCheck;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.NodeRefinement;
import org.gridless.numerics.region.Peak;
import org.gridless.numerics.region.PeakFinder;
import org.gridless.numerics.report.Change;

/** What all methods do alike: solve on the given nodes, or refine until the answer stops changing. Belongs to one solve. */
final class PdeDriver extends NodeRefinement<Level> {
    /** In each dimension, the rounds of refinement that earlier times and the flows may add. */
    private static final int[] EXTRA_ROUNDS = {8, 3, 1};

    /** A boundary value that is missed by this share of the solution is worth a warning: on given nodes, and in tolerances. */
    private static final double VISIBLE = 0.05;

    private static final double VISIBLE_TOLERANCES = 30;

    /** A flow traps the solution if the time for which it holds a source changes by this share in one round. */
    private static final double TRAPPED = 0.3;

    private final Model model;
    private final Pde problem;
    private final ComposedMethod method;
    private final SolverChoice solvers;
    private final LevelComparison comparison;
    private final Optional<TimeProblem> inTime;
    private final EigenProblem spectrum;
    private List<Peak> peaks = List.of();

    /** The steady solution of the last round. */
    private Optional<Field> coarser = Optional.empty();

    private PdeDriver(
            Model model, ComposedMethod method, Optional<LinearSolver> solver, Optional<TimeStepper> stepper, Run run) {
        super(model.form.boundary, run);
        this.model = model;
        this.method = method;
        problem = model.problem;
        solvers = new SolverChoice(problem, solver, run);
        comparison = new LevelComparison(model);
        inTime = problem.time().map(span -> new TimeProblem(model, span, solvers, stepper, run));
        spectrum = new EigenProblem(model, solvers, run);
    }

    /** Solves a problem by a method. */
    static PdeSolution solve(
            Pde problem, ComposedMethod method, Optional<LinearSolver> solver, Optional<TimeStepper> stepper, Run run) {
        InputException.require(
                problem.eigenvalues().isEmpty() || method.isGalerkin(),
                "method",
                "its matrices are not symmetric, and some of its eigenvalues are spurious; eigenvalues need direct-galerkin");
        InputException.require(problem.maximum().isEmpty(), "maximum", CutCellMethod.NEEDED);
        PdeDriver driver = new PdeDriver(new Model(problem), method, solver, stepper, run);
        return problem.nodes().map(driver::onGivenNodes).orElseGet(driver::refined);
    }

    private PdeSolution onGivenNodes(NodeSet set) {
        if (model.form.variables.mayJump(model.coefficients)) {
            run.warn(
                    "where the diffusion jumps between fixed nodes, the error can be of first order; leave out nodes to have the jump refined");
        }
        Round<Level> only = solveOn(set);
        new WallChecks(model, only.layout()).warnOfUnmetValues(only.answer(), VISIBLE, run);
        return finished(only.answer(), OptionalDouble.empty());
    }

    private PdeSolution refined() {
        Change.warnOfFixedStep(problem.time(), run);
        AdaptiveLoop.Refined<Round<Level>> refined =
                new AdaptiveLoop(problem.tolerance(), EXTRA_ROUNDS[model.dimension - 1], run).refine(this);
        Round<Level> last = refined.fine();
        if (problem.eigenvalues().isEmpty()) {
            new WallChecks(model, last.layout())
                    .warnOfUnmetValues(last.answer(), VISIBLE_TOLERANCES * problem.tolerance(), run);
            comparison.ringing(refined.coarse().answer(), last.answer()).ifPresent(run::warn);
            problem.watched()
                    .flatMap(points -> new CurvatureRefinement(last.layout(), problem.watched()).warning("gradient"))
                    .ifPresent(run::warn);
        }
        double ofSteps = stepError(last.answer());
        return finished(
                last.answer()
                        .with(new LevelErrors(model, last.answer())
                                .since(refined.coarse().answer(), ofSteps)),
                OptionalDouble.of(refined.change().amount()));
    }

    private double stepError(Level level) {
        return Math.max(
                level.checks().stepError(), inTime.map(TimeProblem::stepError).orElse(0.0));
    }

    private PdeSolution finished(Level level, OptionalDouble change) {
        double ofSteps = stepError(level);
        return new Solved(
                level,
                model.form.variables.parts() == 2,
                change.stream().map(amount -> Math.max(amount, ofSteps)).findFirst(),
                run);
    }

    @Override
    public Optional<Solution> best(Round<Level> level, OptionalDouble estimate) {
        return Optional.of(finished(level.answer(), estimate));
    }

    @Override
    public Change change(Round<Level> coarse, Round<Level> fine) {
        return comparison.whole(coarse.answer(), fine.answer());
    }

    @Override
    protected Optional<PeakFinder> peaks(NodeLayout layout) {
        PeakFinder found = model.peaks(layout);
        peaks = found.all();
        return Optional.of(found);
    }

    @Override
    protected Optional<ResolutionWarning> suspect(Round<Level> coarse, Round<Level> fine) {
        Level before = coarse.answer();
        Level after = fine.answer();
        if (Math.abs(after.checks().residence() - before.checks().residence())
                > TRAPPED * after.checks().residence()) {
            return Optional.of(new ResolutionWarning(
                    "the flow traps the solution, so that the errors of the nodes outweigh the diffusion that should decide it",
                    0));
        }
        WallChecks walls = new WallChecks(model, coarse.layout());
        List<Change> changes = problem.eigenvalues().isPresent() ? List.of() : comparison.fields(before, after);
        return IntStream.range(0, changes.size())
                .filter(f -> !LevelComparison.isZero(after, f))
                .mapToObj(f -> Comparison.unsettled(
                        before.last().field(),
                        after.last().field(),
                        LevelComparison.components(after, f),
                        coarse.layout(),
                        walls.outsideLayers(LevelComparison.components(after, f)),
                        3 * problem.tolerance() * changes.get(f).size()))
                .flatMap(Optional::stream)
                .findFirst()
                .or(() -> NumericalDiffusionCheck.of(model, coarse.layout(), peaks));
    }

    @Override
    protected Round<Level> solve(NodeLayout placed, NodeSet set) {
        NodeLayout arranged =
                method.arrange(placed, set, problem.nodes().isEmpty(), model.coefficients, model.data, run);
        NodalEquations equations = method.equations(model.form, arranged, set, model.startTime(), run);
        NodeLayout layout = equations.layout();
        Function<Form, NodalEquations> others = form -> method.equations(form, layout, set, model.startTime(), run);
        new WallChecks(model, layout).requireInflowValues();
        Round<Level> round = problem.eigenvalues().isPresent()
                ? spectrum.solve(equations)
                : inTime.map(time -> time.solve(equations, others)).orElseGet(() -> steady(equations, others));
        Optional<ResolutionWarning> layers = equations.followsJumps()
                ? model.microstructure(layout)
                : Optional.of(MicrostructureCheck.unresolved(layout));
        return new Round<>(round.answer(), layout, round.states(), layers.or(round::doubt), round.factors());
    }

    private Round<Level> steady(NodalEquations equations, Function<Form, NodalEquations> others) {
        SteadyProblem steady = new SteadyProblem(model, equations, solvers, run);
        Round<Level> round = coarser.map(field -> steady.solveAfter(() -> steady.sampled(field), others))
                .orElseGet(() -> steady.solve(others));
        coarser = Optional.of(round.answer().last().field());
        return round;
    }
}
