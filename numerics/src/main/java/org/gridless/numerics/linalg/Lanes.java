package org.gridless.numerics.linalg;

/**
 * Loops over eight small problems at once. Entry i of problem k is at {@code 8 i + k}; offsets and lengths count such
 * groups of eight. These defaults are the plain loops; see {@link Kernels#lanes()}.
 */
public interface Lanes {
    /** The number of problems. */
    int WIDTH = 8;

    /** Writes the sums of products of two runs. */
    default void dot(double[] a, int aFrom, double[] b, int bFrom, int length, double[] out, int at) {
        for (int k = 0; k < WIDTH; k += 4) {
            double s0 = 0;
            double s1 = 0;
            double s2 = 0;
            double s3 = 0;
            for (int i = 0; i < length; i++) {
                int p = (aFrom + i) * WIDTH + k;
                int q = (bFrom + i) * WIDTH + k;
                s0 += a[p] * b[q];
                s1 += a[p + 1] * b[q + 1];
                s2 += a[p + 2] * b[q + 2];
                s3 += a[p + 3] * b[q + 3];
            }
            out[at * WIDTH + k] = s0;
            out[at * WIDTH + k + 1] = s1;
            out[at * WIDTH + k + 2] = s2;
            out[at * WIDTH + k + 3] = s3;
        }
    }

    /** Subtracts from a run of y a run of x, times one entry of the factors. */
    default void subtract(double[] factors, int at, double[] x, int xFrom, double[] y, int yFrom, int length) {
        for (int k = 0; k < WIDTH; k += 2) {
            double f0 = factors[at * WIDTH + k];
            double f1 = factors[at * WIDTH + k + 1];
            for (int i = 0; i < length; i++) {
                y[(yFrom + i) * WIDTH + k] -= f0 * x[(xFrom + i) * WIDTH + k];
                y[(yFrom + i) * WIDTH + k + 1] -= f1 * x[(xFrom + i) * WIDTH + k + 1];
            }
        }
    }

    /** Writes sign × r^power, for an odd power of the distance r from the point {@code center} to each of the first ones. */
    default void powers(
            double[] a, double[] b, int center, int length, int power, double sign, double[] out, int from) {
        for (int i = 0; i < length * WIDTH; i++) {
            double da = a[i] - a[center * WIDTH + i % WIDTH];
            double db = b[i] - b[center * WIDTH + i % WIDTH];
            double square = da * da + db * db;
            double value = sign * Math.sqrt(square);
            for (int m = 1; m < power; m += 2) {
                value *= square;
            }
            out[from * WIDTH + i] = value;
        }
    }

    /** Subtracts from entries of y, a stride apart, the inner products of rows of A with one run of x. */
    default void subtractDots(
            double[] a,
            int aFrom,
            int aStride,
            double[] x,
            int xFrom,
            int length,
            double[] y,
            int yFrom,
            int yStride,
            int rows) {
        double[] sums = new double[WIDTH];
        for (int i = 0; i < rows; i++) {
            dot(a, aFrom + i * aStride, x, xFrom, length, sums, 0);
            for (int k = 0; k < WIDTH; k++) {
                y[(yFrom + i * yStride) * WIDTH + k] -= sums[k];
            }
        }
    }
}
