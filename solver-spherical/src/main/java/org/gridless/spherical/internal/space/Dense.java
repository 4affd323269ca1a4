package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.sparse.Memory;

/** Loops on matrices that are arrays of rows. */
public final class Dense {
    private static final int ROWS = 64;

    private Dense() {}

    /** Refuses a dense method whose matrices do not fit. */
    static void requireMemory(double entries) {
        Memory.shortage(8 * entries, "this dense method").ifPresent(reason -> {
            throw new InputException("method", reason + "; use rbf-fd");
        });
    }

    public static double[] filled(int length, double value) {
        double[] array = new double[length];
        Arrays.fill(array, value);
        return array;
    }

    public static double mean(double[] x) {
        return Arrays.stream(x).sum() / x.length;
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

    static double[] times(double[][] a, double[] x, Run run) {
        double[] y = new double[a.length];
        Parallel.loop(run, "iterating", (a.length + ROWS - 1) / ROWS, b -> {
            for (int i = b * ROWS; i < Math.min(a.length, (b + 1) * ROWS); i++) {
                y[i] = Vectors.dot(x, a[i]);
            }
        });
        return y;
    }

    /** Adds A B to a matrix, or at least to its lower triangle. */
    static void addProduct(double[][] a, double[][] b, double[][] out, boolean lower, Run run) {
        int blocks = (out.length + ROWS - 1) / ROWS;
        Parallel.loop(run, "multiplying", blocks, block -> {
            int from = (blocks - 1 - block) * ROWS;
            int to = Math.min(out.length, from + ROWS);
            Kernels.best()
                    .addProduct(
                            1,
                            Arrays.copyOfRange(a, from, to),
                            0,
                            b,
                            Arrays.copyOfRange(out, from, to),
                            0,
                            lower ? to : out[0].length);
        });
    }
}
