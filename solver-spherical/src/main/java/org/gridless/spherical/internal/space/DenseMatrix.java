package org.gridless.spherical.internal.space;

import org.gridless.api.discretization.Matrix;

/** A real matrix that is an array of rows. */
record DenseMatrix(double[][] entries) implements Matrix {
    @Override
    public int rows() {
        return entries.length;
    }

    @Override
    public int columns() {
        return entries[0].length;
    }

    @Override
    public int start(int row) {
        return Math.multiplyExact(row, columns());
    }

    @Override
    public int column(int entry) {
        return entry % columns();
    }

    @Override
    public double re(int entry) {
        return entries[entry / columns()][entry % columns()];
    }

    @Override
    public double[][] toArray() {
        return Dense.copy(entries);
    }
}
