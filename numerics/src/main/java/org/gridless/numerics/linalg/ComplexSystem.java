package org.gridless.numerics.linalg;

/**
 * A small square complex system and its right-hand sides, by padded columns in two flat arrays. {@link Kernels#solve}
 * destroys the matrix and leaves the solutions in place of the right-hand sides. A buffer of one thread.
 */
public final class ComplexSystem {
    private final int size;
    private final int width;
    private final int stride;
    private final double[] re;
    private final double[] im;
    private final int[] pivots;
    private final double[] scratch;

    /** A system of zeros. */
    public ComplexSystem(int size, int rightSides) {
        this.size = size;
        width = size + rightSides;
        stride = Kernels.padded(size);
        re = new double[stride * width];
        im = new double[stride * width];
        pivots = new int[size];
        scratch = new double[2 * stride];
    }

    /** The number of unknowns. */
    public int size() {
        return size;
    }

    /** The number of columns: right-hand side r is column {@code size() + r}. */
    public int width() {
        return width;
    }

    /** Entry (i, j) has the index {@code j * stride() + i}. */
    public int stride() {
        return stride;
    }

    public double[] re() {
        return re;
    }

    public double[] im() {
        return im;
    }

    /** Room for a kernel: one index a row. */
    public int[] pivots() {
        return pivots;
    }

    /** Room for a kernel: two padded columns. */
    public double[] scratch() {
        return scratch;
    }
}
