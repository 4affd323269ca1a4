package org.gridless.meshless.internal.pde;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;

/** Chooses and prepares the linear solver for a scheme's matrices, and keeps count. Belongs to one thread. */
final class Inverter {
    /** From this many unknowns on, multigrid beats a factorization for one solve of a diffusion problem. */
    private static final int MULTIGRID_PAYS = 3000;

    private final Scheme scheme;
    private final Model model;
    private final Run run;
    private final LinearSolver solver;
    private final double tolerance;
    private int iterations;

    Inverter(Scheme scheme, Model model, Optional<LinearSolver> chosen, Run run) {
        this.scheme = scheme;
        this.model = model;
        this.run = run;
        int n = scheme.positions().count();
        boolean diffusive =
                scheme.isGalerkin() && model.problem.time().isEmpty() && !model.advects && !model.reactsToUnknown;
        int directUpTo = model.dimension == 1
                ? Integer.MAX_VALUE
                : diffusive ? MULTIGRID_PAYS : model.dimension == 2 ? 50_000 : 10_000;
        solver = chosen.orElse(n <= directUpTo ? new LinearSolvers.Direct() : new LinearSolvers.WithMultigrid());
        tolerance = Math.max(1e-13, Math.min(1e-10, 1e-4 * model.problem.tolerance()));
    }

    /** The map from a right-hand side to the solution, by least squares if the matrix is tall. */
    UnaryOperator<double[]> of(Csr matrix) {
        if (scheme.isGalerkin()) {
            return counted(solver.prepare(matrix, scheme.positions(), model.isSymmetric(), run));
        }
        double[] scales = Arrays.stream(matrix.rowSizes())
                .map(size -> size > 0 ? 1 / size : 1)
                .toArray();
        Csr scaled = matrix.scaled(scales);
        UnaryOperator<double[]> scale = b ->
                IntStream.range(0, b.length).mapToDouble(i -> scales[i] * b[i]).toArray();
        if (matrix.rows() == matrix.columns()) {
            UnaryOperator<double[]> inverse = counted(solver.prepare(scaled, scheme.positions(), false, run));
            return b -> inverse.apply(scale.apply(b));
        }
        Csr transposed = scaled.transposed();
        UnaryOperator<double[]> normal =
                counted(solver.prepare(transposed.times(scaled, run), scheme.positions(), true, run));
        return b -> {
            // The normal equations square the condition number; a second pass on the true residual wins the digits
            // back.
            double[] residual = scale.apply(b);
            double[] x = normal.apply(transposed.times(residual));
            Vectors.add(-1, scaled.times(x), residual);
            Vectors.add(1, normal.apply(transposed.times(residual)), x);
            return x;
        };
    }

    /** The most iterations of one solve. */
    int iterations() {
        return iterations;
    }

    private UnaryOperator<double[]> counted(LinearSolver.Prepared prepared) {
        return b -> {
            double[] x = prepared.solve(b, tolerance);
            iterations = Math.max(iterations, prepared.iterations());
            return x;
        };
    }
}
