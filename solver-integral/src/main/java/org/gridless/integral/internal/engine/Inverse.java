package org.gridless.integral.internal.engine;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.linalg.Gmres;
import org.gridless.numerics.linalg.Householder;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Solves with a dense matrix: by elimination, by GMRES if it is large, and by least squares if it has more rows than
 * columns. Belongs to one thread.
 */
public final class Inverse {
    /** Beyond this size GMRES is tried first; its count of iterations does not grow with the size. */
    private static final int LARGEST_DIRECT = 1500;

    private static final int KRYLOV_STEPS = 150;

    private final double[][] rows;
    private final double[] rowScales;
    private final double[] columnScales;
    private final Run run;
    private final double norm;
    private @Nullable DenseLu factors;
    private @Nullable Householder leastSquares;
    private double condition = Double.NaN;

    /** Takes over a matrix. A square one is equilibrated, so that units do not count as ill-conditioning. */
    Inverse(double[][] matrix, Run run) {
        rows = matrix;
        this.run = run;
        int n = matrix[0].length;
        rowScales = new double[rows.length];
        columnScales = new double[n];
        for (int i = 0; i < rows.length; i++) {
            double[] row = rows[i];
            double scale = rows.length > n ? 1 : reciprocal(Vectors.sumAbs(row, 0, n));
            rowScales[i] = scale;
            for (int j = 0; j < n; j++) {
                row[j] *= scale;
                columnScales[j] = Math.max(columnScales[j], Math.abs(row[j]));
            }
        }
        Arrays.setAll(columnScales, j -> reciprocal(columnScales[j]));
        double largest = 0;
        for (double[] row : rows) {
            for (int j = 0; j < n; j++) {
                row[j] *= columnScales[j];
            }
            largest = Math.max(largest, Vectors.sumAbs(row, 0, n));
        }
        norm = largest;
        if (rows.length > n) {
            leastSquares = new Householder();
            double[][] columns = leastSquares.reset(rows.length, n);
            for (int k = 0; k < rows.length * n; k++) {
                columns[k % n][k / n] = rows[k / n][k % n];
            }
            leastSquares.factor();
        } else if (n <= LARGEST_DIRECT) {
            factor();
        }
    }

    /** A power of two, so that scaling rounds nothing. */
    private static double reciprocal(double size) {
        return size >= Double.MIN_NORMAL && Double.isFinite(size) ? Math.scalb(1.0, -Math.getExponent(size)) : 1;
    }

    private DenseLu factor() {
        factors = new DenseLu(rows, share -> run.checkpoint("factoring", share));
        return factors;
    }

    /** J⁻¹ r; not finite if J is singular. */
    public double[] solve(double[] r) {
        double[] b = new double[r.length];
        Arrays.setAll(b, i -> r[i] * rowScales[i]);
        if (leastSquares != null) {
            leastSquares.applyTransposed(b);
            leastSquares.solve(b);
        }
        double[] x = leastSquares != null ? Arrays.copyOf(b, columnScales.length) : scaledSolve(b, false, 1e-11);
        Arrays.setAll(x, j -> x[j] * columnScales[j]);
        return x;
    }

    private double[] scaledSolve(double[] b, boolean transposed, double tolerance) {
        DenseLu lu = factors;
        if (lu == null) {
            Gmres.Result result = new Gmres(tolerance, KRYLOV_STEPS, KRYLOV_STEPS).solve(v -> times(v, transposed), b);
            if (result.converged()) {
                return result.solution();
            }
            lu = factor();
        }
        return transposed ? lu.solveTransposed(b) : lu.solve(b);
    }

    private double[] times(double[] v, boolean transposed) {
        run.checkpoint("iterating", Double.NaN);
        double[] product = new double[v.length];
        for (int i = 0; i < v.length; i++) {
            if (transposed) {
                Vectors.add(v[i], rows[i], product);
            } else {
                product[i] = Vectors.dot(rows[i], v);
            }
        }
        return product;
    }

    /** An estimate of the equilibrated matrix's condition number in the maximum norm; infinite if it is singular. */
    public double condition() {
        if (Double.isNaN(condition)) {
            double estimate = leastSquares != null ? 1 / leastSquares.pivotRatio() : norm * inverseNorm();
            condition = Double.isNaN(estimate) ? Double.POSITIVE_INFINITY : estimate;
        }
        return condition;
    }

    /** Hager's estimator (1984), from a start without symmetry, which could hide a null vector. */
    private double inverseNorm() {
        int n = rows.length;
        SplittableRandom random = new SplittableRandom(1);
        double[] x = new double[n];
        Arrays.setAll(x, i -> random.nextDouble() / n);
        double[] signs = scaledSolve(x, true, 1e-4);
        Arrays.setAll(signs, i -> signs[i] < 0 ? -1 : 1);
        double[] z = scaledSolve(signs, false, 1e-4);
        int best = 0;
        for (int i = 0; i < n; i++) {
            best = Math.abs(z[i]) > Math.abs(z[best]) ? i : best;
        }
        Arrays.fill(x, 0);
        x[best] = 1;
        return Math.max(Vectors.largest(z), Vectors.sumAbs(scaledSolve(x, true, 1e-4), 0, n));
    }
}
