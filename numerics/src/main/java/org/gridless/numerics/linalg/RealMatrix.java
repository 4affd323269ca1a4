package org.gridless.numerics.linalg;

import java.util.Arrays;

/** A small dense matrix by padded columns, as the {@link Kernels} take it. Immutable. */
public final class RealMatrix {
    private final int rows;
    private final int columns;
    private final int stride;
    private final double[] entries;

    /** A copy of an array of rows. */
    public RealMatrix(double[][] byRows) {
        rows = byRows.length;
        columns = byRows[0].length;
        stride = Kernels.padded(rows);
        entries = new double[stride * columns];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                entries[j * stride + i] = byRows[i][j];
            }
        }
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    /** The distance between columns in {@link #entries()}. */
    public int stride() {
        return stride;
    }

    /** The storage, to read only; the padding is zero. */
    public double[] entries() {
        return entries;
    }

    public double get(int row, int column) {
        return entries[column * stride + row];
    }

    public RealMatrix transposed() {
        double[][] byColumns = new double[columns][];
        Arrays.setAll(byColumns, j -> Arrays.copyOfRange(entries, j * stride, j * stride + rows));
        return new RealMatrix(byColumns);
    }
}
