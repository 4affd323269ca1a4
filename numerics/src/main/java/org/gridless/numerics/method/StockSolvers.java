package org.gridless.numerics.method;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.DiscreteEquations;
import org.gridless.api.discretization.DiscreteForm;
import org.gridless.api.discretization.Discretization;
import org.gridless.api.discretization.Eigenpair;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.LinearSystem;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.discretization.MatrixBuilder;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.pde.Pde;
import org.gridless.numerics.assembly.PatchDiscretization;
import org.gridless.numerics.engine.AdaptiveLoop;
import org.gridless.numerics.engine.Eigenpairs;
import org.gridless.numerics.engine.FirstOrderEvolution;
import org.gridless.numerics.engine.SecondOrderEvolution;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.engine.SteadySolver;
import org.gridless.numerics.engine.StepHalving;
import org.gridless.numerics.form.BoundaryEntries;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.PdeForms;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.Comparison;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.NodeRefinement;
import org.gridless.numerics.region.PeakFinder;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.CsrBuilder;
import org.gridless.numerics.sparse.LinearSolvers;
import org.gridless.numerics.sparse.Transversal;
import org.gridless.numerics.time.TimeIntegrator;
import org.gridless.spi.Solvers;
import org.gridless.spi.output.Values;

/** The engine, for plugins. */
public final class StockSolvers implements Solvers {
    /** The tolerance that the linear solves serve, where the caller names none. */
    private static final double TOLERANCE = 1e-6;

    /** Newton's method may leave this share of a time step's tolerance. */
    private static final double NEWTON_SHARE = 3e-3;

    @Override
    public Discretization discretize(Nodes nodes, Basis.Factory basis, TestFunctional.Factory test, Integrator rule) {
        return PatchDiscretization.of(basis, test, rule).on(nodes);
    }

    @Override
    public DiscreteForm equations(
            Pde problem,
            NodeSet nodes,
            Basis.Factory basis,
            TestFunctional.Factory test,
            Integrator.Factory quadrature,
            Run run) {
        Form form = PdeForms.of(problem);
        ComposedMethod method = ComposedMethod.direct(basis, test, quadrature);
        NodeLayout layout = method.arrange(
                NodeLayout.given(form.boundary, nodes, run), nodes, false, form.flux.slopes.formulas(), List.of(), run);
        double time = problem.time().map(TimeSpan::from).orElse(0.0);
        return new InUserCoordinates(method.equations(form, layout, nodes, time, run), time);
    }

    @Override
    public MatrixBuilder matrix() {
        return new CsrBuilder();
    }

    @Override
    public Values solve(LinearSystem system, Points positions, Run run) {
        Matrix matrix = system.matrix();
        int parts = isComplex(matrix) || isComplex(system.source()) ? 2 : 1;
        InputException.require(
                matrix.columns() % positions.count() == 0 && matrix.rows() >= matrix.columns(),
                "",
                "a system needs equally many unknowns at each position, and no fewer equations than unknowns");
        Csr source = real(system.source(), parts);
        Csr left = real(matrix, parts);
        if (matrix.rows() == matrix.columns()) {
            Csr order = Transversal.of(left);
            left = order.times(left, run);
            source = order.times(source, run);
        }
        double[] x = new SolverContext(
                        positions,
                        SolverContext.Matrices.LOCAL,
                        new LinearSolvers.Direct(),
                        FieldScales.single(),
                        TOLERANCE,
                        run)
                .of(left)
                .apply(source.times(IntStream.range(0, source.columns())
                        .mapToDouble(j -> j == 0 ? 1 : 0)
                        .toArray()));
        IntFunction<double[]> part = k -> IntStream.range(0, matrix.columns())
                .mapToDouble(j -> x[parts * j + k])
                .toArray();
        return parts == 1 ? Values.of(x) : Values.of(part.apply(0), part.apply(1));
    }

    private static boolean isComplex(Matrix matrix) {
        return IntStream.range(0, matrix.start(matrix.rows())).anyMatch(e -> matrix.im(e) != 0);
    }

    /** With two parts, each entry becomes a block of 2 by 2. */
    private static Csr real(Matrix matrix, int parts) {
        CsrBuilder blocks = new CsrBuilder();
        for (int row = 0; row < matrix.rows(); row++) {
            for (int e = matrix.start(row); e < matrix.start(row + 1); e++) {
                for (int k = 0; k < parts * parts; k++) {
                    double entry = k == 1 ? -matrix.im(e) : k == 2 ? matrix.im(e) : matrix.re(e);
                    blocks.add(parts * row + k / 2, parts * matrix.column(e) + k % 2, entry);
                }
            }
        }
        return blocks.build(parts * matrix.rows(), parts * matrix.columns());
    }

    private static SolverContext context(
            DiscreteEquations equations,
            SolverContext.Matrices unsymmetric,
            LinearSolver solver,
            double tolerance,
            Run run) {
        return new SolverContext(
                equations.positions(),
                equations.isSymmetric() ? SolverContext.Matrices.SYMMETRIC : unsymmetric,
                solver,
                FieldScales.of(equations, 0),
                tolerance,
                run);
    }

    private static void requireLength(double[] state, DiscreteEquations equations, int copies) {
        int wanted = copies * equations.components() * equations.positions().count();
        InputException.require(state.length == wanted, "", "a state needs " + wanted + " entries, not " + state.length);
    }

    @Override
    public double[] steady(DiscreteEquations equations, double[] guess, LinearSolver solver, Run run) {
        requireLength(guess, equations, 1);
        SolverContext context = context(equations, SolverContext.Matrices.LOCAL, solver, TOLERANCE, run);
        return new SteadySolver(equations, context::of, context.scales())
                .solve(guess)
                .u();
    }

    @Override
    public double[] evolve(
            DiscreteEquations equations,
            double[] start,
            TimeSpan span,
            TimeStepper stepper,
            LinearSolver solver,
            double tolerance,
            ObjDoubleConsumer<double[]> observer,
            Run run) {
        boolean wave = equations.mass(2).isPresent();
        requireLength(start, equations, wave ? 2 : 1);
        SolverContext context = context(equations, SolverContext.Matrices.GALERKIN, solver, tolerance, run);
        FieldScales scales = context.scales();
        Evolution evolution = wave
                ? new SecondOrderEvolution(equations, context, span.from(), start, run)
                : new FirstOrderEvolution(equations, context, NEWTON_SHARE * tolerance, Optional::empty, run);
        BiFunction<TimeSpan, ObjDoubleConsumer<double[]>, double[]> integration =
                (steps, kept) -> new TimeIntegrator(stepper, steps, tolerance, TimeIntegrator.Traits.of(scales), run)
                        .integrate(evolution, start, (time, state, isKept) -> {
                            if (isKept) {
                                kept.accept(state.clone(), time);
                            }
                        })
                        .state();
        if (!wave || span.step().isPresent()) {
            return integration.apply(span, observer);
        }
        double[] moved = SecondOrderEvolution.displacements(start);
        StepHalving halving = new StepHalving(span, tolerance, run);
        TimeSpan enough = halving.solve(
                        () -> halving.dividing(Math.min(
                                1 / ((SecondOrderEvolution) evolution).mainFrequency(start),
                                0.9 * stepper.start(evolution).limit(span.from(), start))),
                        steps -> Map.entry(
                                steps,
                                SecondOrderEvolution.displacements(integration.apply(steps, (state, time) -> {}))),
                        (coarse, fine) -> change(scales, moved, coarse.getValue(), fine.getValue()))
                .result()
                .getKey();
        return integration.apply(enough, observer);
    }

    private static Change change(FieldScales scales, double[] start, double[] coarse, double[] fine) {
        double[] difference = fine.clone();
        Vectors.add(-1, coarse, difference);
        return Change.worst(IntStream.range(0, scales.count())
                .mapToObj(f -> new Change(
                        scales.sizes(difference)[f], Math.max(scales.sizes(start)[f], scales.sizes(fine)[f])))
                .toList());
    }

    @Override
    public List<Eigenpair> eigenpairs(
            DiscreteEquations equations, int count, double below, LinearSolver solver, Run run) {
        InputException.require(count > 0, "eigenvalues", "must be positive, not " + count);
        Csr mass = Csr.of(equations
                .mass(2)
                .or(() -> equations.mass(1))
                .orElseThrow(() -> new InputException("eigenvalues", "the equations have no mass")));
        Csr shifted = Csr.of(equations.jacobian(0, new double[mass.columns()])).plus(-below, mass, run);
        if (equations.isSymmetric()
                && LinearSolvers.ifDefinite(shifted, equations.positions(), run).isEmpty()) {
            throw new NotSolvedException(
                    "there is an eigenvalue at or below " + below, "Give a lower bound that is clear of the spectrum.");
        }
        SolverContext context = context(equations, SolverContext.Matrices.LOCAL, solver, TOLERANCE, run);
        return List.copyOf((equations.isSymmetric()
                        ? Eigenpairs.ofSymmetric(context.of(shifted), mass, -below, run)
                        : Eigenpairs.of(shifted, context, mass, -below, run))
                .lowest(count));
    }

    @Override
    public <F extends Field, S extends Solution> S refine(
            Domain domain, double tolerance, Function<Nodes, F> solve, BiFunction<F, Double, S> finish, Run run) {
        NodeRefinement<F> levels = new NodeRefinement<>(BoundaryEntries.none(domain), run) {
            @Override
            protected Round<F> solve(NodeLayout layout, NodeSet set) {
                return new Round<>(
                        solve.apply(StockGeometry.withNormals(layout)),
                        layout,
                        List.of(),
                        Optional.empty(),
                        Optional::empty);
            }

            @Override
            protected Optional<PeakFinder> peaks(NodeLayout layout) {
                return Optional.empty();
            }

            @Override
            public Change change(Round<F> coarse, Round<F> fine) {
                Points nodes = coarse.layout().userNodes().points();
                return Change.worst(IntStream.range(0, fine.answer().components())
                        .mapToObj(own -> Comparison.change(coarse.answer(), fine.answer(), c -> c == own, nodes, nodes))
                        .toList());
            }

            @Override
            public Optional<Solution> best(Round<F> level, OptionalDouble estimate) {
                return Optional.of(finish.apply(level.answer(), estimate.orElse(Double.POSITIVE_INFINITY)));
            }
        };
        AdaptiveLoop.Refined<NodeRefinement.Round<F>> refined = new AdaptiveLoop(tolerance, 0, run).refine(levels);
        return finish.apply(refined.fine().answer(), refined.change().amount());
    }
}
