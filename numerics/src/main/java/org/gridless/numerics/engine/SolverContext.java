package org.gridless.numerics.engine;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.CachedSolvers;
import org.gridless.numerics.sparse.Csr;

/** Prepares the linear solver for a method's matrices, and counts its iterations. Belongs to one thread. */
public final class SolverContext {
    /** The documentation of the option {@code solver}. */
    public static final String SOLVER =
            "For the linear equations; auto is direct for small or indefinite problems, and else multigrid.";

    /** The residual of a solve: a share of the answer's tolerance, within two bounds. */
    private static final double SHARE = 1e-4;

    private static final double LOOSEST = 1e-10;
    private static final double TIGHTEST = 1e-13;

    /** A field's own residual may be this many times the tolerance before it is solved for again. */
    private static final double SLACK = 100;

    private final Points positions;
    private final Matrices matrices;
    private final LinearSolver solver;
    private final FieldScales scales;
    private final double tolerance;
    private final Run run;
    private int iterations;

    /** What a method's matrices are like. */
    public enum Matrices {
        /** Symmetric and well scaled. */
        SYMMETRIC,
        /** Well scaled within each field. */
        GALERKIN,
        /** With rows of any size, and perhaps more of them than columns. */
        LOCAL
    }

    /** A solver that is accurate enough for an answer of this tolerance, in each field. */
    public SolverContext(
            Points positions, Matrices matrices, LinearSolver solver, FieldScales scales, double tolerance, Run run) {
        this.positions = positions;
        this.matrices = matrices;
        this.solver = solver;
        this.scales = scales;
        this.tolerance = Math.max(TIGHTEST, Math.min(LOOSEST, SHARE * tolerance));
        this.run = run;
    }

    public FieldScales scales() {
        return scales;
    }

    boolean isLocal() {
        return matrices == Matrices.LOCAL;
    }

    /** The map from a right-hand side to the solution, by least squares if the matrix is tall. */
    public UnaryOperator<double[]> of(Csr matrix) {
        if (matrices == Matrices.SYMMETRIC || (matrices == Matrices.GALERKIN && scales.count() == 1)) {
            return byFields(
                    matrix,
                    counted(CachedSolvers.prepare(solver, matrix, positions, matrices == Matrices.SYMMETRIC, run)));
        }
        double[] factors = Arrays.stream(matrix.rowSizes())
                .map(size -> size > 0 ? 1 / size : 1)
                .toArray();
        Csr scaled = matrix.scaled(factors);
        if (matrix.rows() == matrix.columns()) {
            UnaryOperator<double[]> inverse =
                    byFields(scaled, counted(CachedSolvers.prepare(solver, scaled, positions, false, run)));
            return b -> inverse.apply(Vectors.times(factors, b));
        }
        Csr transposed = scaled.transposed();
        Csr squared = transposed.times(scaled, run);
        UnaryOperator<double[]> normal =
                byFields(squared, counted(CachedSolvers.prepare(solver, squared, positions, true, run)));
        return b -> {
            // The normal equations square the condition number; a second pass on the true residual wins that back.
            double[] residual = Vectors.times(factors, b);
            double[] x = normal.apply(transposed.times(residual));
            Vectors.add(-1, scaled.times(x), residual);
            Vectors.add(1, normal.apply(transposed.times(residual)), x);
            return x;
        };
    }

    /** A solver stops on the norm of the whole residual, in which a small field is lost. So that one is solved for again. */
    private UnaryOperator<double[]> byFields(Csr matrix, UnaryOperator<double[]> inverse) {
        if (scales.count() == 1) {
            return inverse;
        }
        return b -> {
            double[] x = inverse.apply(b);
            for (int pass = 0; pass < scales.count(); pass++) {
                double[] residual = b.clone();
                Vectors.add(-1, matrix.times(x, run), residual);
                double[] left = scales.sizes(residual);
                double[] given = scales.sizes(b);
                if (IntStream.range(0, left.length).allMatch(f -> left[f] <= SLACK * tolerance * given[f])) {
                    break;
                }
                double[] terms = scales.sizes(matrix.timesModuli(x));
                IntPredicate open = f -> left[f] > SLACK * (tolerance * given[f] + Math.ulp(terms[f]));
                if (IntStream.range(0, left.length).noneMatch(open)) {
                    break;
                }
                Vectors.add(1, inverse.apply(scales.times(f -> open.test(f) ? 1 : 0, residual)), x);
            }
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
