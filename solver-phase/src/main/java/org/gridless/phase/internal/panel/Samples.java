package org.gridless.phase.internal.panel;

import java.util.Arrays;

/** A square matrix at a batch of points: entry (i, j) has the arrays {@code re[i * n + j]} and {@code im[i * n + j]}. */
public record Samples(int n, double[][] re, double[][] im) {
    /** Zeros, at the points of a grid. */
    public static Samples on(Grid grid, int n) {
        return new Samples(n, new double[n * n][grid.zeros.length], new double[n * n][grid.zeros.length]);
    }

    /** From one matrix a point. */
    public static Samples of(Grid grid, Mat[] matrices) {
        Samples samples = on(grid, matrices[0].rows);
        for (int p = 0; p < grid.k; p++) {
            for (int e = 0; e < samples.re.length; e++) {
                samples.re[e][p] = matrices[p].re[e];
                samples.im[e][p] = matrices[p].im[e];
            }
        }
        return samples;
    }

    public Mat at(int point) {
        Mat matrix = new Mat(n, n);
        for (int e = 0; e < re.length; e++) {
            matrix.re[e] = re[e][point];
            matrix.im[e] = im[e][point];
        }
        return matrix;
    }

    /** One matrix for each of the first points. */
    public Mat[] matrices(int count) {
        Mat[] matrices = new Mat[count];
        Arrays.setAll(matrices, this::at);
        return matrices;
    }

    /** The derivative on a panel of half-width h. */
    public Samples derivative(Grid grid, double h) {
        Samples slopes = on(grid, n);
        double[] shiftedRe = grid.vector();
        double[] shiftedIm = grid.vector();
        for (int e = 0; e < re.length; e++) {
            // Without its constant part, an entry leaves less rounding in the derivative.
            for (int p = 0; p < grid.k; p++) {
                shiftedRe[p] = (re[e][p] - re[e][grid.k / 2]) / h;
                shiftedIm[p] = (im[e][p] - im[e][grid.k / 2]) / h;
            }
            grid.multiply(grid.derivative, shiftedRe, shiftedIm, slopes.re[e], slopes.im[e]);
        }
        return slopes;
    }

    /** The tail of each entry. */
    public double[] tails(Grid grid) {
        double[] tails = new double[re.length];
        Arrays.setAll(tails, e -> grid.tail(re[e], im[e]));
        return tails;
    }

    /** The largest tail; NaN if any is. */
    public double tail(Grid grid) {
        double tail = 0;
        for (int e = 0; e < re.length; e++) {
            tail = Math.max(tail, grid.tail(re[e], im[e]));
        }
        return tail;
    }

    /** The largest entry; NaN if any is. */
    public double norm(Grid grid) {
        double norm = 0;
        for (int e = 0; e < re.length; e++) {
            norm = Math.max(norm, grid.size(re[e], im[e]));
        }
        return norm;
    }
}
