package org.gridless.numerics.engine;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.field.Points;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.sparse.Csr;

/** Prepares the linear solver for a method's matrices, and keeps count. Belongs to one thread. */
public final class SolverContext {
    /** The documentation of the option {@code solver}. */
    public static final String SOLVER =
            "For the linear equations; auto is direct for small or indefinite problems, and else multigrid.";

    private final Points positions;
    private final Matrices matrices;
    private final LinearSolver solver;
    private final double tolerance;
    private final Run run;
    private int iterations;

    /** What a method's matrices are like. */
    public enum Matrices {
        /** Symmetric and well scaled. */
        SYMMETRIC,
        /** Well scaled. */
        GALERKIN,
        /** With rows of any size, and perhaps more of them than columns. */
        LOCAL
    }

    /** A solver that is accurate enough for an answer of this tolerance. */
    public SolverContext(Points positions, Matrices matrices, LinearSolver solver, double tolerance, Run run) {
        this.positions = positions;
        this.matrices = matrices;
        this.solver = solver;
        this.tolerance = Math.max(1e-13, Math.min(1e-10, 1e-4 * tolerance));
        this.run = run;
    }

    /** The map from a right-hand side to the solution, by least squares if the matrix is tall. */
    public UnaryOperator<double[]> of(Csr matrix) {
        if (matrices != Matrices.LOCAL) {
            return counted(solver.prepare(matrix, positions, matrices == Matrices.SYMMETRIC, run));
        }
        double[] scales = Arrays.stream(matrix.rowSizes())
                .map(size -> size > 0 ? 1 / size : 1)
                .toArray();
        Csr scaled = matrix.scaled(scales);
        UnaryOperator<double[]> scale = b ->
                IntStream.range(0, b.length).mapToDouble(i -> scales[i] * b[i]).toArray();
        if (matrix.rows() == matrix.columns()) {
            UnaryOperator<double[]> inverse = counted(solver.prepare(scaled, positions, false, run));
            return b -> inverse.apply(scale.apply(b));
        }
        Csr transposed = scaled.transposed();
        UnaryOperator<double[]> normal = counted(solver.prepare(transposed.times(scaled, run), positions, true, run));
        return b -> {
            // The normal equations square the condition number; a second pass on the true residual wins that back.
            double[] residual = scale.apply(b);
            double[] x = normal.apply(transposed.times(residual));
            Vectors.add(-1, scaled.times(x), residual);
            Vectors.add(1, normal.apply(transposed.times(residual)), x);
            return x;
        };
    }

    /** The most iterations of one solve. */
    public int iterations() {
        return iterations;
    }

    /** Notes the iterations of a solve. */
    public void count(int taken) {
        iterations = Math.max(iterations, taken);
    }

    /** A solver that is already prepared, at this tolerance and counted with the others. */
    public UnaryOperator<double[]> counted(LinearSolver.Prepared prepared) {
        return b -> {
            double[] x = prepared.solve(b, tolerance);
            count(prepared.iterations());
            return x;
        };
    }
}
