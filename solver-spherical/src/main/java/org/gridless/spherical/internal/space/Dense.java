package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.dense.Cholesky;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.parallel.Parallel;

/** Loops on matrices that are arrays of rows. */
public final class Dense {
    /** This many rows of the right factor stay in the cache while the left one streams past. */
    private static final int BLOCK = 32;

    private static final int ROWS = 64;

    private Dense() {}

    /** Refuses a dense method whose matrices do not fit. */
    static void requireMemory(double entries) {
        double limit = (double) Runtime.getRuntime().maxMemory();
        if (8 * entries > 0.8 * limit) {
            throw new InputException(
                    "method",
                    String.format(
                            Locale.ROOT,
                            "this dense method would need about %.1f GB of memory, and the JVM has %.1f GB; use rbf-fd",
                            8e-9 * entries,
                            limit / 1e9));
        }
    }

    public static double[] filled(int length, double value) {
        double[] array = new double[length];
        Arrays.fill(array, value);
        return array;
    }

    public static double mean(double[] x) {
        return Arrays.stream(x).sum() / x.length;
    }

    /** The entrywise product, as a new array. */
    public static double[] product(double[] a, double[] b) {
        double[] product = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            product[i] = a[i] * b[i];
        }
        return product;
    }

    /** diag(shift) − A, as a new matrix; one shift serves all rows. */
    static double[][] shifted(double[][] a, double[] shift) {
        double[][] out = new double[a.length][];
        for (int i = 0; i < a.length; i++) {
            out[i] = Vectors.times(-1, a[i]);
            out[i][i] += shift[i % shift.length];
        }
        return out;
    }

    /** shift × M − A, as a new matrix. */
    static double[][] shifted(double[][] a, double shift, double[][] m) {
        double[][] out = new double[a.length][];
        for (int i = 0; i < a.length; i++) {
            out[i] = Vectors.times(shift, m[i]);
            Vectors.add(-1, a[i], out[i]);
        }
        return out;
    }

    static DenseLu factor(double[][] a, Run run) {
        DenseLu lu = new DenseLu(a, share -> run.checkpoint("factoring", share));
        if (lu.isSingular()) {
            throw new NotSolvedException(
                    "the kernel's equations are singular", "Raise the shape, use fewer nodes, or use rbf-fd.");
        }
        return lu;
    }

    static double[][] copy(double[][] a) {
        return Stream.of(a).map(double[]::clone).toArray(double[][]::new);
    }

    static double[][] transposed(double[][] a) {
        double[][] out = new double[a[0].length][a.length];
        for (int first = 0; first < a.length; first += 8) {
            for (int j = 0; j < out.length; j++) {
                for (int i = first; i < Math.min(a.length, first + 8); i++) {
                    out[j][i] = a[i][j];
                }
            }
        }
        return out;
    }

    static double[] times(double[][] a, double[] x, Run run) {
        double[] y = new double[a.length];
        Parallel.loop(run, "iterating", (a.length + ROWS - 1) / ROWS, b -> {
            for (int i = b * ROWS; i < Math.min(a.length, (b + 1) * ROWS); i++) {
                y[i] = Vectors.dot(x, a[i]);
            }
        });
        return y;
    }

    /** Adds sign × weights[k] × rows[k] over a range of k to the first entries of a row. Zero weights cost nothing. */
    static void combine(double sign, double[] weights, double[][] rows, int from, int to, double[] out, int length) {
        int k = from;
        for (; k < to - 3; k += 4) {
            if (weights[k] != 0 || weights[k + 1] != 0 || weights[k + 2] != 0 || weights[k + 3] != 0) {
                addFour(
                        sign * weights[k],
                        sign * weights[k + 1],
                        sign * weights[k + 2],
                        sign * weights[k + 3],
                        rows,
                        k,
                        out,
                        length);
            }
        }
        for (; k < to; k++) {
            Vectors.add(sign * weights[k], rows[k], out, 0, length);
        }
    }

    private static void addFour(
            double p, double q, double r, double s, double[][] rows, int k, double[] out, int length) {
        double[] a = rows[k];
        double[] b = rows[k + 1];
        double[] c = rows[k + 2];
        double[] d = rows[k + 3];
        for (int j = 0; j < length; j++) {
            out[j] += p * a[j] + q * b[j] + r * c[j] + s * d[j];
        }
    }

    /** Adds A B to a matrix, or only to its lower triangle. */
    static void addProduct(double[][] a, double[][] b, double[][] out, boolean lower, Run run) {
        Parallel.loop(run, "multiplying", (out.length + ROWS - 1) / ROWS, block -> {
            for (int k = 0; k < b.length; k += BLOCK) {
                for (int i = block * ROWS; i < Math.min(out.length, (block + 1) * ROWS); i++) {
                    combine(1, a[i], b, k, Math.min(b.length, k + BLOCK), out[i], lower ? i + 1 : out[i].length);
                }
            }
        });
    }

    /** Replaces the columns of X by their solutions with L Lᵀ, for the factor that {@link Cholesky} leaves. */
    static void solveCholesky(double[][] factor, double[][] x) {
        int n = factor.length;
        int width = x[0].length;
        for (int from = 0; from < n; from += BLOCK) {
            int to = Math.min(n, from + BLOCK);
            for (int i = from; i < n; i++) {
                combine(-1, factor[i], x, from, Math.min(i, to), x[i], width);
                x[i] = i < to ? Vectors.times(factor[i][i], x[i]) : x[i];
            }
        }
        double[] column = new double[n];
        for (int to = n; to > 0; to -= BLOCK) {
            int from = Math.max(0, to - BLOCK);
            for (int i = to - 1; i >= 0; i--) {
                for (int k = Math.max(from, i + 1); k < to; k++) {
                    column[k] = factor[k][i];
                }
                combine(-1, column, x, Math.max(from, i + 1), to, x[i], width);
                x[i] = i >= from ? Vectors.times(factor[i][i], x[i]) : x[i];
            }
        }
    }

    /** By the power method. */
    public static double spectralRadius(UnaryOperator<double[]> operator, int size, int steps) {
        double[] x = new SplittableRandom(1).doubles(size, -1, 1).toArray();
        for (int step = 0; step < steps && Vectors.norm(x) > 0; step++) {
            x = operator.apply(Vectors.times(1 / Vectors.norm(x), x));
        }
        return Vectors.norm(x);
    }
}
