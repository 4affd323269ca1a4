package org.gridless.integral.internal.engine;

import org.gridless.api.discretization.Matrix;

/**
 * A real matrix whose rows each have one run of entries, all of the same length. Immutable.
 *
 * @param firsts the first column of each row
 */
public record DenseRows(int columns, int width, int[] firsts, double[] entries) implements Matrix {
    @Override
    public int rows() {
        return firsts.length;
    }

    @Override
    public int start(int row) {
        return row * width;
    }

    @Override
    public int column(int entry) {
        return firsts[entry / width] + entry % width;
    }

    @Override
    public double re(int entry) {
        return entries[entry];
    }
}
