package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.sparse.Csr;

/**
 * Gauss-Seidel sweeps for diag(shift) − A, where A = L + D + U has sorted rows. A sweep from zero reads only L, and
 * leaves the residual U x, so that a whole cycle reads each entry twice.
 */
final class Sweeps {
    private static final int BLOCK = 4096;

    /** A shift of this share of the diagonal leaves no smooth error for a coarser level to remove. */
    private static final double DOMINANT = 0.5;

    private final Csr matrix;
    private final double[] diagonal;
    private final Run run;

    /** For each row, the end of L and the start of U. */
    private final int[] before;

    private final int[] after;

    Sweeps(Csr matrix, Run run) {
        this.matrix = matrix;
        this.run = run;
        diagonal = new double[matrix.rows()];
        before = new int[diagonal.length];
        after = new int[diagonal.length];
        for (int i = 0; i < diagonal.length; i++) {
            int at = Arrays.binarySearch(matrix.indices(), matrix.start(i), matrix.start(i + 1), i);
            diagonal[i] = at < 0 ? 0 : matrix.re(at);
            before[i] = at < 0 ? -at - 1 : at;
            after[i] = at < 0 ? before[i] : at + 1;
        }
    }

    double[] inverseDiagonal(double[] shift) {
        return IntStream.range(0, shift.length)
                .mapToDouble(i -> 1 / (shift[i] - diagonal[i]))
                .toArray();
    }

    boolean isDominated(double[] shift) {
        return IntStream.range(0, shift.length).allMatch(i -> shift[i] > DOMINANT * Math.abs(diagonal[i]));
    }

    /** The x with x = scale (b + L x). */
    double[] forward(double[] b, double[] scale) {
        double[] x = new double[b.length];
        for (int i = 0; i < x.length; i++) {
            x[i] = (b[i] + dot(matrix.start(i), before[i], x)) * scale[i];
        }
        return x;
    }

    /** Replaces y by the x with x = y + scale U x. */
    double[] backward(double[] y, double[] scale) {
        for (int i = y.length - 1; i >= 0; i--) {
            y[i] += dot(after[i], matrix.start(i + 1), y) * scale[i];
        }
        return y;
    }

    double[] lower(double[] x) {
        return times(matrix.starts(), before, 0, x);
    }

    double[] upper(double[] x) {
        return times(after, matrix.starts(), 1, x);
    }

    private double[] times(int[] from, int[] to, int offset, double[] x) {
        double[] y = new double[x.length];
        Parallel.loop(run, "iterating", (y.length + BLOCK - 1) / BLOCK, block -> {
            for (int i = block * BLOCK; i < Math.min(y.length, (block + 1) * BLOCK); i++) {
                y[i] = dot(from[i], to[i + offset], x);
            }
        });
        return y;
    }

    private double dot(int from, int to, double[] x) {
        int[] columns = matrix.indices();
        double[] values = matrix.values();
        double even = 0;
        double odd = 0;
        int e = from;
        for (; e < to - 1; e += 2) {
            even += values[e] * x[columns[e]];
            odd += values[e + 1] * x[columns[e + 1]];
        }
        return even + odd + (e < to ? values[e] * x[columns[e]] : 0);
    }
}
