package org.gridless.meshless.internal.pde;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.field.Points;
import org.gridless.numerics.engine.Eigenpairs;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.form.Coefficients;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.NodeRefinement;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;

/** Finds the lowest eigenvalues of a problem, on one set of nodes after another. Belongs to one solve. */
final class EigenProblem {
    /** The shift keeps this share of the width of the wanted eigenvalues below the lowest. */
    private static final double GAP = 0.25;

    /** The most times that the shift is moved down, by four times as far each time, until no eigenvalue is below it. */
    private static final int MAX_MOVES = 20;

    /** An eigenvalue, or its imaginary part, below this share of the highest is 0. */
    private static final double ROUNDING = 1e-9;

    private final Model model;
    private final Form form;
    private final SolverChoice solvers;
    private final Run run;

    /** Those of the last nodes. */
    private List<Complex> known = List.of();

    EigenProblem(Model model, SolverChoice solvers, Run run) {
        this.model = model;
        this.solvers = solvers;
        this.run = run;
        form = model.form;
    }

    NodeRefinement.Round<Level> solve(NodalEquations equations) {
        requireHomogeneous();
        int count = model.problem.eigenvalues().orElseThrow();
        SolverContext solver = solvers.of(equations);
        double[] bounds = bounds(equations.layout());
        double unit = bounds[0];
        double gap = known.isEmpty()
                ? unit
                : unit + GAP * (known.get(count - 1).re() - known.get(0).re());
        double shift = gap + (known.isEmpty() ? bounds[1] : -known.get(0).re());
        List<Eigenpairs.Pair> pairs;
        for (int moves = 0; ; moves++) {
            Eigenpairs search = shifted(equations, solver, shift, gap);
            pairs = form.variables.parts() == 2 ? search.lowestOfComplex(count) : search.lowest(count);
            shift = search.shift();
            double below = -shift - pairs.get(0).value().re();
            if (below <= 0) {
                break;
            } else if (moves == MAX_MOVES) {
                throw unbounded();
            }
            // Only unsymmetric matrices get here.
            run.warn(
                    "the coupling lowers the eigenvalues far, and the search followed them down; one that lies well below the rest may be missed");
            shift += below + gap * Math.pow(4, moves);
        }
        double rounding = ROUNDING * (Math.abs(pairs.get(count - 1).value().re()) + Math.abs(shift));
        DoubleUnaryOperator cleaned = part -> Math.abs(part) <= rounding ? 0 : part;
        known = pairs.stream()
                .map(pair -> new Complex(
                        cleaned.applyAsDouble(pair.value().re()),
                        cleaned.applyAsDouble(pair.value().im())))
                .toList();
        List<double[]> shapes = pairs.stream().map(Eigenpairs.Pair::re).toList();
        Level level = Level.of(equations, solver, 0, shapes.get(0), 0, 0)
                .with(new Level.Spectrum(
                        known,
                        shapes.stream()
                                .map(shape -> equations.layout().toUser(equations.field(shape)))
                                .toList(),
                        unit));
        // At equal energy, each mode's jumps stand for the relative error of its eigenvalue.
        List<double[]> scaled = IntStream.range(0, count)
                .mapToObj(k -> Vectors.times(1 / Math.sqrt(known.get(k).abs() + unit), shapes.get(k)))
                .toList();
        return new NodeRefinement.Round<>(
                level, equations.layout(), shapes, Optional.empty(), () -> equations.refinement(scaled));
    }

    private void requireHomogeneous() {
        String key = model.problem.form().isPresent() ? "form" : "reaction";
        InputException.require(
                !form.hasNonlinearDiffusion(), form.fluxKey(), "cannot depend on the fields beside eigenvalues");
        InputException.require(
                form.sink.homogeneous && form.flux.homogeneous,
                form.sourceTerms().anyMatch(term -> !term.is(0) && !form.variables.usesState(term)) ? "source" : key,
                "beside eigenvalues, every term must be a multiple of a field");
        for (int label = 0; label < form.conditions.size(); label++) {
            InputException.require(
                    form.conditions.get(label).homogeneous,
                    "boundary." + label,
                    "beside eigenvalues, a value must be 0, and a flux a multiple of a field");
        }
    }

    /** The size of the lowest eigenvalues of the diffusion alone, and the most that the reaction lowers one by. */
    private double[] bounds(NodeLayout layout) {
        Points nodes = layout.cloud().points;
        DoubleStream.Builder diffusivities = DoubleStream.builder();
        double lowering = Double.NEGATIVE_INFINITY;
        for (int c : model.fields().toArray()) {
            Coefficients own = new Coefficients(form, c, layout.origin());
            Sampler density = layout.sampler(form.density(c, form.timeOrder()));
            boolean sampled = own.probe(nodes, 0, null) && density.probe(nodes, 0, null, null);
            for (int p = 0; sampled && p < nodes.count(); p++) {
                double weight = form.timeOrder() == 1 ? own.capacity(p) : density.get(0)[p];
                InputException.require(!(density.get(0)[p] < 0), "capacity", "must not be negative beside eigenvalues");
                diffusivities.add(own.greatestDiffusion(p) / weight);
                lowering = Double.isFinite(own.gain(p) / weight) ? Math.max(lowering, own.gain(p) / weight) : lowering;
            }
        }
        double[] sorted = diffusivities
                .build()
                .filter(value -> value > 0 && Double.isFinite(value))
                .sorted()
                .toArray();
        InputException.require(
                sorted.length > 0,
                form.fluxKey(),
                "eigenvalues need a field whose own equation has a positive diffusion and a positive factor on its time derivative");
        return new double[] {
            sorted[sorted.length / 2] / Math.pow(layout.boundary().bounds().size(), 2),
            Double.isFinite(lowering) ? lowering : 0
        };
    }

    /** For symmetric matrices, Cholesky's factorization proves that no eigenvalue lies below the shift. */
    private Eigenpairs shifted(NodalEquations equations, SolverContext solver, double first, double gap) {
        Csr mass = Csr.of(equations.mass(form.timeOrder()).orElseThrow());
        Csr stiffness = equations.jacobian(0, new double[mass.columns()]);
        if (!equations.isSymmetric()) {
            return Eigenpairs.of(stiffness.plus(first, mass, run), solver, mass, first, run);
        }
        for (int moves = 0; moves < MAX_MOVES; moves++) {
            double shift = first + gap * (Math.pow(4, moves) - 1);
            Csr matrix = stiffness.plus(shift, mass, run);
            Optional<LinearSolver.Prepared> factors = LinearSolvers.ifDefinite(matrix, equations.positions(), run);
            if (factors.isPresent()) {
                boolean direct = solvers.named().map(LinearSolver::isDirect).orElse(true);
                return Eigenpairs.ofSymmetric(
                        direct ? solver.counted(factors.get()) : solver.of(matrix), mass, shift, run);
            }
        }
        throw unbounded();
    }

    private static NotSolvedException unbounded() {
        return new NotSolvedException(
                "the eigenvalues have no lower bound on these nodes",
                "Check the signs of the reaction and of the fluxes.");
    }
}
