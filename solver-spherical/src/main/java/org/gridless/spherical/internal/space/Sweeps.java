package org.gridless.spherical.internal.space;

import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.sparse.Csr;

/**
 * Gauss-Seidel sweeps for diag(shift) − A. They read whole rows, which cost no more than halves of uneven length. A
 * large matrix is swept in parts side by side, which depend on its size alone and do not see each other's changes.
 */
final class Sweeps {
    /** A part has at least this many rows; with fewer, its rim slows the convergence. */
    private static final int PART = 30_000;

    private static final int MAX_PARTS = 4;

    /** A shift of this share of the diagonal leaves no smooth error for a coarser level to remove. */
    private static final double DOMINANT = 0.5;

    private final Csr matrix;
    private final double[] shift;
    private final double[] scale;
    private final boolean dominated;
    private final Run run;

    Sweeps(Csr matrix, double[] diagonal, double[] shift, Run run) {
        this.matrix = matrix;
        this.shift = shift;
        this.run = run;
        scale = IntStream.range(0, shift.length)
                .mapToDouble(i -> 1 / (shift[i] - diagonal[i]))
                .toArray();
        dominated = IntStream.range(0, shift.length).allMatch(i -> shift[i] > DOMINANT * Math.abs(diagonal[i]));
    }

    boolean isDominated() {
        return dominated;
    }

    /** One sweep from x, as a new array. */
    double[] sweep(double[] b, double[] x, boolean forward) {
        int parts = Math.min(MAX_PARTS, Integer.highestOneBit(Math.max(1, x.length / PART)));
        double[] out = new double[x.length];
        Parallel.loop(run, "iterating", parts, part -> {
            int from = (int) ((long) part * x.length / parts);
            int to = (int) ((part + 1L) * x.length / parts);
            double[] own = x.clone();
            for (int k = from; k < to; k++) {
                int i = forward ? k : from + to - 1 - k;
                own[i] += (b[i] - shift[i] * own[i] + matrix.dot(i, own)) * scale[i];
            }
            System.arraycopy(own, from, out, from, to - from);
        });
        return out;
    }

    double[] residual(double[] b, double[] x) {
        double[] r = matrix.times(x, run);
        for (int i = 0; i < r.length; i++) {
            r[i] += b[i] - shift[i] * x[i];
        }
        return r;
    }
}
