package org.gridless.numerics.linalg;

import java.util.Arrays;

/** Householder's QR factorization of eight tall matrices at once, laid out as for {@link Lanes}. Belongs to one thread. */
public final class LaneQr {
    private static final int W = Lanes.WIDTH;

    private final Lanes lanes = Kernels.best().lanes();
    private final int width;
    private final double[] diagonal;
    private final double[] norms;
    private final double[] sum = new double[W];
    private final double[] scales = new double[W];

    /** By columns; once factored, R above the diagonal, and from there on the vector v of each reflection I − v vᵀ. */
    private double[] entries = new double[0];

    private double[] inverse = new double[0];
    private int height;

    /** A workspace for matrices of this many columns. */
    public LaneQr(int columns) {
        width = columns;
        diagonal = new double[columns * W];
        norms = new double[columns * W];
    }

    /** Sets the number of rows, and returns the array to write: entry (i, j) of a lane is at 8 (j rows + i) + lane. */
    public double[] reset(int rows) {
        height = rows;
        entries = Vectors.atLeast(entries, width * rows * W);
        return entries;
    }

    /** Factors. A lane whose matrix is singular may come out as NaN. */
    public void factor() {
        for (int j = 0; j < width; j++) {
            int head = j * height + j;
            lanes.dot(entries, j * height, entries, j * height, height, norms, j);
            lanes.dot(entries, head, entries, head, height - j, sum, 0);
            for (int lane = 0; lane < W; lane++) {
                double norm = Math.sqrt(sum[lane]);
                double first = entries[head * W + lane];
                diagonal[j * W + lane] = first > 0 ? -norm : norm;
                entries[head * W + lane] -= diagonal[j * W + lane];
                scales[lane] = 1 / Math.sqrt(norm * (norm + Math.abs(first)));
            }
            scale(entries, head, height - j);
            for (int column = j + 1; column < width; column++) {
                reflect(j, entries, column * height);
            }
        }
    }

    /** Applies reflection j to the vectors that start at an offset. */
    public void reflect(int j, double[] x, int from) {
        lanes.dot(entries, j * height + j, x, from + j, height - j, sum, 0);
        lanes.subtract(sum, 0, entries, j * height + j, x, from + j, height - j);
    }

    /** The diagonal entry j of a lane's R. */
    public double pivot(int j, int lane) {
        return diagonal[j * W + lane];
    }

    /**
     * R⁻¹Qᵀ, laid out as the transpose of the matrix; valid until the next call.
     *
     * @param conditions receives its Frobenius norm for unit columns: the condition, within the root of their number
     */
    public double[] pseudoInverse(double[] conditions) {
        inverse = Vectors.atLeast(inverse, width * height * W);
        Arrays.fill(inverse, 0, width * height * W, 0);
        Arrays.fill(conditions, 0);
        for (int k = width - 1; k >= 0; k--) {
            Arrays.fill(inverse, (k * height + k) * W, (k * height + k + 1) * W, 1);
            for (int j = k; j >= 0; j--) {
                reflect(j, inverse, k * height);
            }
            for (int later = k + 1; later < width; later++) {
                lanes.subtract(entries, later * height + k, inverse, later * height, inverse, k * height, height);
            }
            for (int lane = 0; lane < W; lane++) {
                scales[lane] = 1 / pivot(k, lane);
            }
            scale(inverse, k * height, height);
            lanes.dot(inverse, k * height, inverse, k * height, height, sum, 0);
            for (int lane = 0; lane < W; lane++) {
                conditions[lane] += sum[lane] * norms[k * W + lane];
            }
        }
        Arrays.setAll(conditions, lane -> Math.sqrt(conditions[lane]));
        return inverse;
    }

    private void scale(double[] x, int from, int length) {
        for (int e = from * W; e < (from + length) * W; e += W) {
            for (int lane = 0; lane < W; lane++) {
                x[e + lane] *= scales[lane];
            }
        }
    }
}
