package org.gridless.numerics.linalg;

import org.gridless.api.discretization.Matrix;

/**
 * A real matrix whose rows each have one run of entries, all of the same length. Immutable.
 *
 * @param firsts the first column of each row
 */
public record DenseRows(int columns, int[] firsts, double[][] entries) implements Matrix {
    /** A full matrix. */
    public static DenseRows of(double[][] rows) {
        return new DenseRows(rows[0].length, new int[rows.length], rows);
    }

    private int width() {
        return entries.length == 0 ? 0 : entries[0].length;
    }

    @Override
    public int rows() {
        return entries.length;
    }

    @Override
    public int start(int row) {
        return Math.multiplyExact(row, width());
    }

    @Override
    public int column(int entry) {
        return firsts[entry / width()] + entry % width();
    }

    @Override
    public double re(int entry) {
        return entries[entry / width()][entry % width()];
    }

    @Override
    public double[][] toArray() {
        double[][] full = new double[rows()][columns];
        for (int row = 0; row < full.length; row++) {
            System.arraycopy(entries[row], 0, full[row], firsts[row], width());
        }
        return full;
    }
}
