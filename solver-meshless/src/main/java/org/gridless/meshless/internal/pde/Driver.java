package org.gridless.meshless.internal.pde;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.formula.Bands;
import org.gridless.numerics.region.CurvatureRefinement;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.NodeRefinement;
import org.gridless.numerics.region.PeakFinder;
import org.gridless.numerics.region.ResolutionWarning;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.report.PointHistory;
import org.gridless.numerics.sparse.LinearSolvers;
import org.gridless.numerics.time.StepTolerance;
import org.gridless.numerics.time.TimeIntegrator;

/**
 * What all methods do alike: solve on the given nodes, or refine until the answer stops changing.
 *
 * @param collocates whether the method needs nodes on all of the boundary, even where the user placed none
 * @param schemes the method, on a layout
 */
public record Driver(
        Model model,
        boolean collocates,
        BiFunction<Model, NodeLayout, Scheme> schemes,
        Optional<LinearSolver> solver,
        TimeStepper stepper,
        Run run) {
    /** The documentation of the option {@code stepper}. */
    public static final String STEPPER = "For a problem in time.";

    /** In each dimension, from this many unknowns on multigrid beats a factorization: for one solve of a diffusion problem, and for others. */
    private static final int[] MULTIGRID_PAYS = {Integer.MAX_VALUE, 30_000, 3000};

    private static final int[] MULTIGRID_PAYS_AT_LAST = {Integer.MAX_VALUE, 50_000, 10_000};

    /** In each dimension, the rounds of refinement that earlier times may add to those of the end. */
    private static final int[] HISTORY_ROUNDS = {8, 3, 1};

    /** On given nodes, a boundary value that is missed by this share of the solution is worth a warning. */
    private static final double VISIBLE = 0.05;

    public PdeSolution solve() {
        Pde problem = model.problem;
        if (problem.nodes().isPresent()) {
            if (model.diffusionMayJump()) {
                run.warn(
                        "where the diffusion jumps between fixed nodes, the error can be of first order; leave out nodes to have the jump refined");
            }
            NodeRefinement.Round<Solved> only = round(problem.nodes().get(), march -> march.apply(problem.tolerance()));
            model.spots(only.layout()).warn(run);
            only.doubt().map(ResolutionWarning::reason).ifPresent(run::warn);
            new WallChecks(model, only.layout()).warnOfUnmetValues(only.answer(), VISIBLE, run);
            return only.answer().finished(OptionalDouble.empty(), run);
        }
        StepTolerance<Solved> steps = new StepTolerance<>(problem.tolerance(), this::change);
        boolean fixedStep = Change.warnOfFixedStep(problem.time(), run);

        NodeRefinement.Round<Solved> last = new NodeRefinement<Solved>(
                        set -> round(set, fixedStep ? march -> march.apply(problem.tolerance()) : steps::solve),
                        this::change,
                        (answer, change) -> answer.finished(OptionalDouble.of(Math.max(change, steps.error())), run),
                        HISTORY_ROUNDS[model.dimension - 1],
                        this::doubt)
                .until(problem.tolerance(), model.dimension, model::spots, run);
        new WallChecks(model, last.layout()).warnOfUnmetValues(last.answer(), 30 * problem.tolerance(), run);
        if (problem.watched().isPresent()) {
            new CurvatureRefinement(last.layout(), problem.watched())
                    .warning("gradient")
                    .ifPresent(run::warn);
        }
        return last.answer().finished(last.answer().errorEstimate(), run);
    }

    private Optional<ResolutionWarning> doubt(
            NodeRefinement.Round<Solved> coarse, Solved fine, double negligible, PeakFinder spots) {
        if (Math.abs(fine.residence() - coarse.answer().residence()) > 0.3 * fine.residence()) {
            return Optional.of(new ResolutionWarning(
                    "the flow traps the solution, so that the errors of the nodes outweigh the diffusion that should decide it",
                    0));
        }
        BitSet counted = new WallChecks(model, coarse.layout()).outsideLayers();
        return ResolutionWarning.ofWaves(coarse.answer(), fine, coarse.layout(), counted::get, negligible)
                .or(() -> model.advects
                        ? new NumericalDiffusionCheck(model, coarse.layout(), spots.all()).doubt()
                        : Optional.empty());
    }

    /** At the end, and at each earlier time that is watched. */
    private Change change(Solved coarse, Solved fine) {
        Points watched = model.problem.watched().orElseGet(coarse.nodes()::points);
        Points nodes = fine.nodes().points();
        BiFunction<Field, Field, Change> measure =
                (before, after) -> NodeRefinement.change(before, after, watched, nodes);
        return PointHistory.change(
                measure.apply(coarse, fine),
                NodeRefinement.watchedTimes(model.problem),
                k -> coarse.history().get(k).field(),
                k -> fine.history().get(k).field(),
                measure);
    }

    private SolverContext inverter(Scheme scheme, Model posed) {
        boolean diffusive =
                scheme.isGalerkin() && posed.problem.time().isEmpty() && !posed.advects && !posed.reactsToUnknown;
        int directUpTo = (diffusive ? MULTIGRID_PAYS : MULTIGRID_PAYS_AT_LAST)[posed.dimension - 1];
        return new SolverContext(
                scheme.positions(),
                !scheme.isGalerkin()
                        ? SolverContext.Matrices.LOCAL
                        : posed.isSymmetric() ? SolverContext.Matrices.SYMMETRIC : SolverContext.Matrices.GALERKIN,
                solver.orElse(
                        scheme.positions().count() <= directUpTo
                                ? new LinearSolvers.Direct()
                                : new LinearSolvers.WithMultigrid()),
                posed.problem.tolerance(),
                run);
    }

    /** The pace takes the march in time, for any tolerance of its steps, and gives the one that counts. */
    private NodeRefinement.Round<Solved> round(NodeSet set, Function<DoubleFunction<Solved>, Solved> pace) {
        Scheme scheme = schemes.apply(
                model,
                NodeLayout.of(model.outline, set, run)
                        .alongJumps(collocates || model.problem.nodes().isPresent() ? List.of() : model.data, run)
                        .suited(collocates, model.diffusion, set, run));
        NodeLayout layout = scheme.layout();
        new WallChecks(model, layout).requireInflowValues();
        Optional<ResolutionWarning> layers =
                ResolutionWarning.ofLayers(scheme.followsJumps(), layout).or(() -> model.grain(layout));
        if (model.problem.time().isPresent()) {
            Bands bands = model.bands(layout);
            Solved solved = pace.apply(tolerance -> marched(scheme, tolerance, bands, model.problem.historyPoints()));
            // More nodes would not bring a step into a band.
            Optional<ResolutionWarning> skipped =
                    bands.skipped().map(reason -> new ResolutionWarning(reason, Double.POSITIVE_INFINITY));
            return new NodeRefinement.Round<>(
                    solved,
                    layout,
                    layers.or(new WavelengthCheck(model, layout, solved)::doubt).or(() -> skipped),
                    Optional::empty);
        }
        SolverContext inverter = inverter(scheme, model);
        Steady.Result result = new Steady(scheme, model, inverter, run).solve(() -> guess(scheme));
        Solved solved = Solved.of(scheme, result, inverter.iterations());
        Bands bands = model.bands(layout);
        bands.see(result.u());
        WavelengthCheck waves = new WavelengthCheck(model, layout, solved);
        Optional<ResolutionWarning> doubt = waves.doubt();
        if (model.problem.nodes().isEmpty() && doubt.isPresent() && !doubt.get().isWithinReach(0)) {
            throw new NotSolvedException(
                    String.format(
                            Locale.ROOT,
                            "%s: even a rough answer needs %.1e",
                            doubt.get().reason(),
                            doubt.get().nodes()),
                    "Give nodes, ten a wave or more; on an interval, linear-ode solves this at any frequency.");
        }
        return new NodeRefinement.Round<>(
                solved,
                layout,
                layers.or(() -> doubt).or(() -> bands.skipped().map(reason -> new ResolutionWarning(reason, 0))),
                () -> waves.resolving(scheme.refinement(result.u())));
    }

    private Solved marched(Scheme scheme, double tolerance, Bands bands, Optional<Points> historyPoints) {
        NodeLayout layout = scheme.layout();
        TimeSpan span = model.problem.time().orElseThrow();
        SolverContext inverter = inverter(scheme, model);
        Evolution equations = new Transient(scheme, model, inverter, tolerance, run).splitBy(() -> {
            Model rest = model.withoutReaction();
            Scheme plain = schemes.apply(rest, layout);
            return new Transient(plain, rest, inverter(plain, rest), tolerance, run);
        });
        TimeIntegrator.Traits traits = new TimeIntegrator.Traits(
                model.pulses(layout, span, run::warn),
                scheme.ghosts(),
                model.regrows,
                model.mayIgnite && scheme.isGalerkin() ? 1 : 0);
        Course course = new Course(
                scheme,
                bands,
                new PointHistory<>(
                        historyPoints,
                        span,
                        () -> marched(scheme, tolerance, bands, Optional.empty())
                                .history()));
        try {
            TimeIntegrator.Result result = new TimeIntegrator(stepper, span, tolerance, traits, run)
                    .integrate(equations, scheme.start(span.from()), course);
            return Solved.of(scheme, result, inverter.iterations(), course);
        } catch (NotSolvedException e) {
            if (model.linear || !course.hasUndershot()) {
                throw e;
            }
            throw new NotSolvedException(
                    e.reason(), NodeLayout.MORE_NODES + ", if it grew from a ripple of the wrong sign. " + e.advice());
        }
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
