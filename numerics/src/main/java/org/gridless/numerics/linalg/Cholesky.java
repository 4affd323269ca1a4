package org.gridless.numerics.linalg;

import java.util.Arrays;
import java.util.function.DoubleConsumer;
import org.gridless.numerics.dense.Factorizations;

/**
 * A = L Lᵀ in place, for the block of rows and columns {@code from} to {@code to - 1} of a symmetric matrix that is
 * given by the rows of its lower triangle. The diagonal then holds the reciprocals of that of L.
 */
public final class Cholesky {
    /** From this many vectors on, a loop across them is long enough for the compiler to vectorize with profit. */
    private static final int MANY = 96;

    /** The rows of a block, in a solve for many columns. */
    private static final int ROWS = 64;

    private Cholesky() {}

    /**
     * Factors the block; false if it is not positive definite.
     *
     * @param progress told the share that is done, now and then
     */
    public static boolean factor(double[][] rows, int from, int to, DoubleConsumer progress) {
        if (Factorizations.of(to - from, Factorizations.LARGE_CHOLESKY)
                .filter(service -> service.cholesky(rows, from, to))
                .isPresent()) {
            return true;
        }
        for (int start = from; start < to; start += 4) {
            int solved = from;
            if (start + 4 <= to) {
                forwardFour(rows, from, start, rows, start);
                solved = start;
            }
            for (int i = start; i < Math.min(start + 4, to); i++) {
                double[] row = rows[i];
                for (int j = solved; j < i; j++) {
                    row[j] = (row[j] - Vectors.dot(row, rows[j], from, j)) * rows[j][j];
                }
                double pivot = row[i] - Vectors.dot(row, row, from, i);
                if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
                    return false;
                }
                row[i] = 1 / Math.sqrt(pivot);
            }
            if (start > 256) {
                progress.accept(Math.pow((double) start / to, 3));
            }
        }
        return true;
    }

    /** Replaces x by L⁻¹x. */
    public static void forward(double[][] rows, int from, int to, double[] x) {
        for (int i = from; i < to; i++) {
            x[i] = (x[i] - Vectors.dot(rows[i], x, from, i)) * rows[i][i];
        }
    }

    /** Replaces each of the first vectors x by L⁻¹x. */
    public static void forward(double[][] rows, int from, int to, double[][] vectors, int count) {
        if (count >= MANY) {
            forwardAcross(rows, from, to, vectors, count);
            return;
        }
        int k = 0;
        for (; k + 4 <= count; k += 4) {
            forwardFour(rows, from, to, vectors, k);
        }
        for (; k < count; k++) {
            forward(rows, from, to, vectors[k]);
        }
    }

    /** Replaces x by L⁻ᵀx. */
    public static void backward(double[][] rows, int from, int to, double[] x) {
        for (int i = to - 1; i >= from; i--) {
            x[i] *= rows[i][i];
            Vectors.add(-x[i], rows[i], x, from, i);
        }
    }

    /** Four vectors share each load of L, and their sums do not wait for each other. */
    private static void forwardFour(double[][] rows, int from, int to, double[][] vectors, int first) {
        double[] a = vectors[first];
        double[] b = vectors[first + 1];
        double[] c = vectors[first + 2];
        double[] d = vectors[first + 3];
        for (int i = from; i < to; i++) {
            double[] row = rows[i];
            double sa = a[i];
            double sb = b[i];
            double sc = c[i];
            double sd = d[i];
            for (int j = from; j < i; j++) {
                double entry = row[j];
                sa -= entry * a[j];
                sb -= entry * b[j];
                sc -= entry * c[j];
                sd -= entry * d[j];
            }
            a[i] = sa * row[i];
            b[i] = sb * row[i];
            c[i] = sc * row[i];
            d[i] = sd * row[i];
        }
    }

    /** The operations of {@link #forwardFour}, in their order, with the inner loop across the vectors. */
    private static void forwardAcross(double[][] rows, int from, int to, double[][] vectors, int count) {
        double[][] solved = new double[to][];
        for (int i = from; i < to; i++) {
            solved[i] = solvedEntries(rows[i], from, i, solved, vectors, count);
        }
    }

    /** Solves for entry i of each vector, and returns those entries. */
    private static double[] solvedEntries(
            double[] row, int from, int i, double[][] solved, double[][] vectors, int count) {
        double[] sums = new double[count];
        for (int k = 0; k < count; k++) {
            sums[k] = vectors[k][i];
        }
        int j = from;
        for (; j + 4 <= i; j += 4) {
            subtractFour(row, solved, j, sums);
        }
        for (; j < i; j++) {
            Vectors.add(-row[j], solved[j], sums);
        }
        for (int k = 0; k < count; k++) {
            sums[k] *= row[i];
            vectors[k][i] = sums[k];
        }
        return sums;
    }

    private static void subtractFour(double[] row, double[][] solved, int j, double[] sums) {
        double fa = row[j];
        double fb = row[j + 1];
        double fc = row[j + 2];
        double fd = row[j + 3];
        double[] a = solved[j];
        double[] b = solved[j + 1];
        double[] c = solved[j + 2];
        double[] d = solved[j + 3];
        for (int k = 0; k < sums.length; k++) {
            sums[k] = sums[k] - fa * a[k] - fb * b[k] - fc * c[k] - fd * d[k];
        }
    }

    /** Replaces the columns of X by their solutions with L Lᵀ, for a factor of the whole matrix. X is given by rows, so that blocks of them go to the kernels. */
    public static void solve(double[][] factor, double[][] x) {
        int n = factor.length;
        for (int from = 0; from < n; from += ROWS) {
            int to = Math.min(n, from + ROWS);
            double[][] rows = Arrays.copyOfRange(factor, from, to);
            subtract(rows, x, 0, from, from);
            for (int i = from; i < to; i++) {
                subtract(new double[][] {factor[i]}, x, from, i, i);
                x[i] = Vectors.times(factor[i][i], x[i]);
            }
        }
        for (int to = n; to > 0; to -= ROWS) {
            int from = Math.max(0, to - ROWS);
            double[][] columns = new double[to - from][n];
            for (int k = from + 1; k < n; k++) {
                for (int i = from; i < Math.min(k, to); i++) {
                    columns[i - from][k] = factor[k][i];
                }
            }
            subtract(columns, x, to, n, from);
            for (int i = to - 1; i >= from; i--) {
                subtract(new double[][] {columns[i - from]}, x, i + 1, to, i);
                x[i] = Vectors.times(factor[i][i], x[i]);
            }
        }
    }

    /** Subtracts from the rows of X, from the first on, their multiples of a range of its rows. */
    private static void subtract(double[][] factors, double[][] x, int from, int to, int first) {
        Kernels.best()
                .addProduct(
                        -1,
                        factors,
                        from,
                        Arrays.copyOfRange(x, from, to),
                        Arrays.copyOfRange(x, first, first + factors.length),
                        0,
                        x[0].length);
    }
}
