package org.gridless.numerics.linalg;

/** Products of small dense matrices. The default is the plain loop; see {@link Kernels#products()}. */
public interface Products {
    /** From this many columns on, the compiler's own vectorization of whole rows beats tiles of scalars. */
    int WIDE = 48;

    /**
     * Adds AᵀB to the first rows of C. The rows of B and C must be {@link Kernels#padded padded}; the padding may be
     * worked on too.
     *
     * @param a holds entry (r, i) at {@code start + r * stride + i}
     * @param depth the number of rows of A and B
     */
    default void add(double[] a, int start, int stride, double[][] b, int depth, double[][] c, int rows, int width) {
        int i = 0;
        for (; i + 1 < rows && width < WIDE; i += 2) {
            addTwoRows(a, start + i, stride, b, depth, c[i], c[i + 1], width);
        }
        for (; i < rows; i++) {
            addRow(a, start + i, stride, b, depth, c[i], width);
        }
    }

    private static void addRow(double[] a, int start, int stride, double[][] b, int depth, double[] row, int width) {
        int r = 0;
        for (int e = start; r + 3 < depth; r += 4, e += 4 * stride) {
            double f0 = a[e];
            double f1 = a[e + stride];
            double f2 = a[e + 2 * stride];
            double f3 = a[e + 3 * stride];
            double[] b0 = b[r];
            double[] b1 = b[r + 1];
            double[] b2 = b[r + 2];
            double[] b3 = b[r + 3];
            if (f0 != 0 || f1 != 0 || f2 != 0 || f3 != 0) {
                for (int j = 0; j < width; j++) {
                    row[j] += f0 * b0[j] + f1 * b1[j] + f2 * b2[j] + f3 * b3[j];
                }
            }
        }
        for (; r < depth; r++) {
            Vectors.add(a[start + r * stride], b[r], row, 0, width);
        }
    }

    /** Four columns at a time: eight independent sums keep the processor's adders busy. */
    private static void addTwoRows(
            double[] a, int start, int stride, double[][] b, int depth, double[] first, double[] second, int width) {
        for (int j = 0; j < width; j += 4) {
            double p0 = first[j];
            double p1 = first[j + 1];
            double p2 = first[j + 2];
            double p3 = first[j + 3];
            double q0 = second[j];
            double q1 = second[j + 1];
            double q2 = second[j + 2];
            double q3 = second[j + 3];
            for (int r = 0, e = start; r < depth; r++, e += stride) {
                double[] row = b[r];
                p0 += a[e] * row[j];
                p1 += a[e] * row[j + 1];
                p2 += a[e] * row[j + 2];
                p3 += a[e] * row[j + 3];
                q0 += a[e + 1] * row[j];
                q1 += a[e + 1] * row[j + 1];
                q2 += a[e + 1] * row[j + 2];
                q3 += a[e + 1] * row[j + 3];
            }
            first[j] = p0;
            first[j + 1] = p1;
            first[j + 2] = p2;
            first[j + 3] = p3;
            second[j] = q0;
            second[j + 1] = q1;
            second[j + 2] = q2;
            second[j + 3] = q3;
        }
    }
}
