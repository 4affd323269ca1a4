package org.gridless.meshless.internal.pde;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.engine.SteadySolver;
import org.gridless.numerics.form.Coefficients;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.NodeRefinement;
import org.gridless.numerics.report.FieldReport;
import org.gridless.spi.output.Values;

/** Solves a steady problem on one set of nodes. */
record SteadyProblem(Model model, NodalEquations equations, SolverChoice solvers, Run run) {
    /** How near an eigenvalue of the operator may be to zero, relative to the reaction: refused, and warned of. */
    private static final double RESONANT = 1e-5;

    private static final double NEARLY_RESONANT = 1e-3;

    /** The same relative to all terms, for a system that has no unique solution whatever its reaction. */
    private static final double SINGULAR = 1e-10;

    private static final int INVERSE_ITERATIONS = 4;

    /** Solves; the function gives the equations of another form on the same nodes. */
    NodeRefinement.Round<Level> solve(Function<Form, NodalEquations> others) {
        SolverContext solver = solvers.of(equations);
        return round(solver, solve(solver, () -> guess(others)));
    }

    /**
     * The same, starting Newton's method from the solution of the round before. A guess that varies is still used, since it
     * may pick a solution that that round could not hold.
     */
    NodeRefinement.Round<Level> solveAfter(Supplier<double[]> coarser, Function<Form, NodalEquations> others) {
        if (equations.isLinear()
                || !equations.isGalerkin()
                || !equations.form().start(0).stream().allMatch(Expr::isConstant)) {
            return solve(others);
        }
        SolverContext solver = solvers.of(equations);
        Runnable forget = solver.scales().saved();
        SteadySolver.Result result;
        try {
            result = solve(solver, coarser);
        } catch (NotSolvedException | InputException poorStart) {
            if (poorStart instanceof NotSolvedException e && e.shortage() != NotSolvedException.Shortage.NONE) {
                throw e;
            }
            forget.run();
            return solve(others);
        }
        return round(solver, result);
    }

    /** The unknowns that are a field's values at the nodes. */
    double[] sampled(Field field) {
        Values values = FieldReport.sample(field, equations.layout().toUser(equations.positions()));
        int m = equations.components();
        double[][] columns = IntStream.range(0, m).mapToObj(values::re).toArray(double[][]::new);
        return IntStream.range(0, m * values.size())
                .mapToDouble(i -> columns[i % m][i / m])
                .toArray();
    }

    private NodeRefinement.Round<Level> round(SolverContext solver, SteadySolver.Result result) {
        Form form = equations.form();
        double[] u = result.u();
        boolean refined = model.problem.nodes().isEmpty();
        Level level = Level.of(equations, solver, 0, u, result.iterations(), 0)
                .with(
                        refined && form.linear && form.hasTransport() && equations.isGalerkin() ? residence(result) : 0,
                        0);

        WavelengthCheck waves =
                new WavelengthCheck(model, equations.layout(), level.last().field());
        Optional<ResolutionWarning> doubt = waves.doubt();
        if (refined && doubt.isPresent() && !doubt.get().isWithinReach(0)) {
            throw new NotSolvedException(
                    String.format(
                            Locale.ROOT,
                            "%s: even a rough answer needs %.1e",
                            doubt.get().reason(),
                            doubt.get().nodes()),
                    "Give nodes, ten a wave or more; on an interval, linear-ode solves this at any frequency.");
        }
        StateBands bands = new StateBands(model.bands(equations.layout()), equations);
        bands.see(u);
        return new NodeRefinement.Round<>(
                level,
                equations.layout(),
                List.of(u),
                doubt.or(() -> bands.skipped().map(reason -> new ResolutionWarning(reason, 0))),
                () -> waves.resolving(
                        equations.refinement(List.of(solver.scales().normalized(u)))));
    }

    private SteadySolver.Result solve(SolverContext solver, Supplier<double[]> guess) {
        FreeConstants free = new FreeConstants(model.problem, equations, run);
        double[] start = equations.isLinear()
                ? new double[equations.components() * equations.positions().count()]
                : guess.get();
        SteadySolver.Result result;
        try {
            result = new SteadySolver(equations, matrix -> free.inverse(matrix, solver), solver.scales())
                    .solve(free.withMean(start));
        } catch (NotSolvedException e) {
            throw equations.isLinear() && e.shortage() == NotSolvedException.Shortage.NONE ? withLikelyField(e) : e;
        }
        free.requireBalance(result.u());
        if (equations.components() > 1
                || (equations.isLinear() && equations.form().reacts())) {
            requireRegular(result);
        }
        return result;
    }

    /** Names a field that has no diffusion of its own, as the likely cause of a singular matrix. */
    private NotSolvedException withLikelyField(NotSolvedException failure) {
        Form form = equations.form();
        return IntStream.range(0, form.components)
                .filter(c -> !form.flux.slopes.any(
                        entry -> entry.isDiffusion() && entry.equation() == c && entry.unknown() == c))
                .filter(c -> !form.sink.slopes.any(entry -> entry.equation() == c && entry.unknown() == c))
                .mapToObj(c -> new NotSolvedException(
                        failure.reason() + "; the equation of "
                                + model.problem.fields().get(c / form.variables.parts())
                                + " has no diffusion or reaction in that field",
                        "Give it one; state a mixed system in its form of second order."))
                .findFirst()
                .orElse(failure);
    }

    /** The largest response to a unit source. */
    private double residence(SteadySolver.Result result) {
        double[] weights = equations.weights();
        int m = equations.components();
        return model.problem.mean().isPresent()
                ? 0
                : Vectors.largest(result.inverse()
                        .apply(IntStream.range(0, result.u().length)
                                .mapToDouble(i -> weights[i / m])
                                .toArray()));
    }

    /**
     * Newton's start. Zero is a poor one for a diffusion that uses the fields, which may even vanish there; so unless the user
     * gave one, it is the solution with the diffusion taken at the mean of the boundary values.
     */
    private double[] guess(Function<Form, NodalEquations> others) {
        Form form = equations.form();
        boolean usesValues =
                form.flux.slopes.any(entry -> entry.isDiffusion() && form.variables.usesValues(entry.value()));
        if (!usesValues || !form.start(0).stream().allMatch(formula -> formula.is(0))) {
            return equations.start(0, 0);
        }
        try {
            NodalEquations simpler = others.apply(form.withFluxAt(IntStream.range(0, form.components)
                    .mapToDouble(this::meanOnBoundary)
                    .toArray()));
            double[] u = new SteadyProblem(model, simpler, solvers, run)
                    .solve(solvers.of(simpler), () -> simpler.start(0, 0))
                    .u();
            return simpler.positions().count() == equations.positions().count() ? u : equations.start(0, 0);
        } catch (NotSolvedException | InputException noBetterStart) {
            return equations.start(0, 0);
        }
    }

    private double meanOnBoundary(int component) {
        Function<Sampler.Group, Sampler> samplers =
                Sampler.cache(equations.layout().origin());
        double sum = 0;
        double measure = 0;
        for (Facet wall : equations.layout().boundary().facets()) {
            if (model.form.holds(wall.label(), component)) {
                Sampler value = samplers.apply(model.form.conditions.get(wall.label()).values)
                        .run(Points.ofRows(Arrays.copyOf(wall.centroid(), model.dimension)), 0, null, wall.normal());
                sum += wall.measure() * value.get(component)[0];
                measure += wall.measure();
            }
        }
        return measure > 0 ? sum / measure : model.problem.mean().orElse(0);
    }

    /** Refuses an operator with an eigenvalue so near zero that it is the discretization's error alone, or rounding. */
    private void requireRegular(SteadySolver.Result result) {
        int m = equations.components();
        double[] gains = new double[m];
        double[] sizes = new double[m];
        NodeLayout layout = equations.layout();
        Points places = equations.cells().centers();
        double[][] state = equations.isLinear() ? null : Sampler.state(equations.field(result.u()), places);
        for (int c = 0; c < m; c++) {
            Coefficients own = new Coefficients(equations.form(), c, layout.origin());
            for (int p = own.probe(places, 0, state) ? 0 : places.count(); p < places.count(); p++) {
                gains[c] = Math.max(gains[c], own.gain(p));
                sizes[c] += (Math.abs(own.gain(p))
                                + own.leastDiffusion(p)
                                        / Math.pow(layout.boundary().bounds().size(), 2))
                        / places.count();
            }
        }
        if (m > 1 && leastEigenvalue(result, sizes) < SINGULAR) {
            throw new NotSolvedException(
                    "there is no unique solution: the equations are singular, as where they leave a sum of fields or a rigid motion free",
                    "Give a value on part of the boundary, or follow the problem in time.");
        }
        double detuning = equations.isLinear() ? leastEigenvalue(result, gains) : 1;
        if (detuning < RESONANT) {
            throw new NotSolvedException(
                    "there is no unique solution: the reaction is at a resonance of the domain, where the operator is singular",
                    "Change its factor, or damp it.");
        }
        if (detuning < NEARLY_RESONANT && model.problem.nodes().isPresent()) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the reaction is within %.0e of a resonance, which magnifies every error; check with more nodes",
                    detuning));
        }
    }

    /** Its modulus against the mass times a factor for each component, by inverse iteration; infinite if those are all 0. */
    private double leastEigenvalue(SteadySolver.Result result, double[] factors) {
        if (!(Vectors.largest(factors) > 0 && Double.isFinite(Vectors.largest(factors)))) {
            return Double.POSITIVE_INFINITY;
        }
        double[] x = new SplittableRandom(1).doubles(result.u().length, -1, 1).toArray();
        for (int step = 0; step < INVERSE_ITERATIONS; step++) {
            double[] tested = equations.unitMass().times(Vectors.times(1 / Vectors.norm(x), x));
            Arrays.setAll(tested, i -> factors[i % factors.length] * tested[i]);
            x = result.inverse().apply(tested);
        }
        return 1 / Vectors.norm(x);
    }
}
