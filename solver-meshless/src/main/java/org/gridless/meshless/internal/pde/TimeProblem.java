package org.gridless.meshless.internal.pde;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Points;
import org.gridless.api.pde.Pde;
import org.gridless.numerics.engine.FirstOrderEvolution;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.engine.SecondOrderEvolution;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.engine.StepHalving;
import org.gridless.numerics.engine.StepTolerance;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.LoadStepLimit;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.NodeRefinement;
import org.gridless.numerics.report.PointHistory;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.time.Esdirk4;
import org.gridless.numerics.time.Suzuki4;
import org.gridless.numerics.time.TimeIntegrator;

/**
 * Follows a problem through its span, on one set of nodes after another. Equations of the first order choose each step by its
 * error; waves take a fixed step, which is halved until two runs agree. Belongs to one solve.
 */
final class TimeProblem {
    /** The documentation of the option {@code stepper}. */
    static final String STEPPER = "For a problem in time; auto is esdirk4, and suzuki4 for undamped waves.";

    /** Newton's method may leave these shares of a step's tolerance, and of the problem's; but never more, or less, than a bound. */
    private static final double OF_STEP = 0.05;

    private static final double OF_PROBLEM = 3e-3;
    private static final double LOOSEST = 3e-7;
    private static final double TIGHTEST = 1e-13;

    private final Model model;
    private final Pde problem;
    private final TimeSpan span;
    private final SolverChoice solvers;
    private final Optional<TimeStepper> named;
    private final Run run;
    private final StepTolerance<Level> stepTolerance;
    private final StepHalving halving;
    private List<double[]> earliest = List.of();

    /** The equations on one set of nodes, a way to those of another form there, and what notices their states. */
    private record Discrete(NodalEquations equations, Function<Form, NodalEquations> others, StateBands bands) {}

    TimeProblem(Model model, TimeSpan span, SolverChoice solvers, Optional<TimeStepper> named, Run run) {
        this.model = model;
        this.span = span;
        this.solvers = solvers;
        this.named = named;
        this.run = run;
        problem = model.problem;
        stepTolerance = new StepTolerance<>(problem.tolerance(), new LevelComparison(model)::fields, run);
        halving = new StepHalving(span, problem.tolerance(), run);
    }

    /** The error that steps of their own choosing leave. */
    double stepError() {
        return stepTolerance.error();
    }

    /** See {@link TimeHistory#earliest}; of the last integration. */
    List<double[]> earliest() {
        return earliest;
    }

    /** Solves; the function gives the equations of another form on the same nodes. */
    NodeRefinement.Round<Level> solve(NodalEquations equations, Function<Form, NodalEquations> others) {
        NodeLayout layout = equations.layout();
        requirePositiveDensities(layout);
        Discrete discrete = new Discrete(equations, others, new StateBands(model.bands(layout), equations));
        DoubleFunction<Level> integration = local -> integrate(discrete, span, local, problem.historyPoints());
        Level level = model.form.timeOrder() == 2
                ? wave(discrete)
                : problem.nodes().isPresent() || span.step().isPresent()
                        ? integration.apply(problem.tolerance())
                        : stepTolerance.solve(integration);
        // More nodes would not bring a step into a band.
        Optional<ResolutionWarning> skipped =
                discrete.bands.skipped().map(reason -> new ResolutionWarning(reason, Double.POSITIVE_INFINITY));
        return new NodeRefinement.Round<>(
                level,
                layout,
                List.of(level.effort().unknowns()),
                new WavelengthCheck(model, layout, level.last().field()).doubt().or(() -> skipped),
                Optional::empty);
    }

    /** Backward in time, diffusion has no solution. */
    private void requirePositiveDensities(NodeLayout layout) {
        Points nodes = layout.cloud().points;
        for (int k = 0; k < 2 * model.form.components; k++) {
            Sampler density = layout.sampler(model.form.density(k / 2, 1 + k % 2));
            for (int p = density.probe(nodes, 0, null, null) ? 0 : nodes.count(); p < nodes.count(); p++) {
                if (density.get(0)[p] < 0
                        && !(layout.outline().revolved() && nodes.axis(0)[p] + layout.origin()[0] <= 0)) {
                    throw new InputException(
                            problem.form().isPresent() ? "form" : k % 2 == 0 ? "capacity" : "inertia",
                            "the factor on a time derivative is negative at " + density.place(p, model.dimension));
                }
            }
        }
    }

    private Level wave(Discrete discrete) {
        StepHalving.Halved<Level> halved = halving.solve(
                () -> {
                    SolverContext solver = solvers.of(discrete.equations);
                    double[] start = start(discrete.equations);
                    double stable = stepper(discrete.equations)
                            .start(new SecondOrderEvolution(discrete.equations, solver, span.from(), start, run))
                            .limit(span.from(), start);
                    double longest = Math.min(0.9 * stable, WaveStepLimit.of(discrete.equations, span.from(), start));
                    return LoadStepLimit.step(
                            model.form, discrete.equations.layout(), span, halving.dividing(longest), run);
                },
                fixed -> integrate(discrete, fixed, problem.tolerance(), problem.historyPoints()),
                new LevelComparison(model)::halving);
        return halved.result().with(0, halved.change());
    }

    private TimeStepper stepper(NodalEquations equations) {
        Form form = model.form;
        boolean undamped = equations.isGalerkin()
                && form.mass(1).isZero()
                && equations
                        .mass(2)
                        .filter(mass -> Arrays.stream(Csr.of(mass).rowSizes()).allMatch(size -> size > 0))
                        .isPresent();
        return named.orElse(undamped ? new Suzuki4() : new Esdirk4());
    }

    private double[] start(NodalEquations equations) {
        double[] u = equations.start(0, span.from());
        return model.form.timeOrder() == 2 ? Vectors.joined(u, equations.start(1, span.from())) : u;
    }

    private Level integrate(Discrete discrete, TimeSpan steps, double tolerance, Optional<Points> historyPoints) {
        NodalEquations equations = discrete.equations;
        SolverContext solver = solvers.of(equations);
        double[] start = start(equations);
        Evolution evolution = model.form.timeOrder() == 2
                ? new SecondOrderEvolution(equations, solver, span.from(), start, run)
                : firstOrder(equations, solver, tolerance, discrete.others);
        TimeIntegrator.Traits traits = new TimeIntegrator.Traits(
                solver.scales(),
                model.pulses(equations.layout(), span, run::warn),
                model.regrows(),
                equations.isGalerkin() && model.mayBeUnstable());
        TimeHistory history = new TimeHistory(
                equations,
                solver.scales(),
                discrete.bands,
                new PointHistory<>(
                        historyPoints,
                        span,
                        () -> integrate(discrete, steps, tolerance, Optional.empty())
                                .history()));
        try {
            TimeIntegrator.Result result = new TimeIntegrator(stepper(equations), steps, tolerance, traits, run)
                    .integrate(evolution, start, history);
            double[] u = history.unknowns(result.state());
            earliest = history.earliest();
            // A field that only cancellation keeps at zero has the rounding of one step, times at most their number.
            double step = (span.to() - span.from()) / result.steps();
            solver.scales()
                    .measureRounding(
                            u,
                            state -> equations.residual(span.to(), state),
                            terms -> evolution instanceof SecondOrderEvolution wave
                                    ? Vectors.times(step * step, wave.response(terms))
                                    : Vectors.times(step, evolution.filter(terms)));
            return Level.of(equations, solver, span.to(), u, 0, result.steps())
                    .after(history.states(), history.peaks());
        } catch (NotSolvedException e) {
            if (model.form.linear || !history.hasUndershot() || e.shortage() != NotSolvedException.Shortage.NONE) {
                throw e;
            }
            throw new NotSolvedException(
                    NotSolvedException.Shortage.NODES,
                    e.reason(),
                    "Add nodes, if it grew from an undershoot of the wrong sign. " + e.advice());
        }
    }

    private Evolution firstOrder(
            NodalEquations equations, SolverContext solver, double tolerance, Function<Form, NodalEquations> others) {
        double newton =
                Math.max(TIGHTEST, Math.min(Math.min(OF_STEP * tolerance, OF_PROBLEM * problem.tolerance()), LOOSEST));
        return new FirstOrderEvolution(
                equations,
                solver,
                newton,
                () -> Optional.of(equations.form()).filter(Form::reacts).map(form -> {
                    NodalEquations rest = others.apply(form.withoutReaction());
                    return new FirstOrderEvolution(rest, solvers.of(rest), newton, Optional::empty, run);
                }),
                run);
    }
}
