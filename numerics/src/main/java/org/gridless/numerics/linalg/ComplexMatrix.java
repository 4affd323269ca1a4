package org.gridless.numerics.linalg;

import org.gridless.api.Complex;

/** A dense complex matrix, one array a column. Mutable, and owned by one thread. */
public final class ComplexMatrix {
    final double[][] re;
    final double[][] im;
    private final int rows;

    /** A matrix of zeros. */
    public ComplexMatrix(int rows, int columns) {
        this.rows = rows;
        re = new double[columns][rows];
        im = new double[columns][rows];
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return re.length;
    }

    /** The real parts of a column, to read or write. */
    public double[] re(int column) {
        return re[column];
    }

    /** The imaginary parts of a column, to read or write. */
    public double[] im(int column) {
        return im[column];
    }

    public Complex get(int row, int column) {
        return new Complex(re[column][row], im[column][row]);
    }

    public void set(int row, int column, Complex value) {
        re[column][row] = value.re();
        im[column][row] = value.im();
    }

    /** Adds to one entry. */
    public void add(int row, int column, Complex value) {
        re[column][row] += value.re();
        im[column][row] += value.im();
    }
}
