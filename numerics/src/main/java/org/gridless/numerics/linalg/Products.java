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
        int paired = width < WIDE ? rows - rows % 2 : 0;
        ScalarTiles.add(false, a, start, stride, b, depth, c, paired, width);
        for (int i = paired; i < rows; i++) {
            addRow(a, start + i, stride, b, depth, c[i], width);
        }
    }

    private static void addRow(double[] a, int start, int stride, double[][] b, int depth, double[] row, int width) {
        int r = 0;
        for (int e = start; r + 3 < depth; r += 4, e += 4 * stride) {
            Vectors.addFour(a[e], a[e + stride], a[e + 2 * stride], a[e + 3 * stride], b, r, row, 0, width);
        }
        for (; r < depth; r++) {
            Vectors.add(a[start + r * stride], b[r], row, 0, width);
        }
    }
}
