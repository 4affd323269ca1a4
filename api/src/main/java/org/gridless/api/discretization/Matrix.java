package org.gridless.api.discretization;

/**
 * A real or complex matrix in compressed rows. The entries of row i are numbered from {@code start(i)} to {@code
 * start(i + 1) - 1}, each column at most once. Immutable.
 */
public interface Matrix {
    /** The number of rows. */
    int rows();

    /** The number of columns. */
    int columns();

    /** The number of a row's first entry; for {@code rows()}, the number of entries. */
    int start(int row);

    /** The column of a stored entry. */
    int column(int entry);

    /** The real part of a stored entry. */
    double re(int entry);

    /** 0 throughout a real matrix. */
    default double im(int entry) {
        return 0;
    }

    /** The real parts as a new array of rows. */
    default double[][] toArray() {
        double[][] dense = new double[rows()][columns()];
        for (int i = 0; i < rows(); i++) {
            for (int e = start(i); e < start(i + 1); e++) {
                dense[i][column(e)] = re(e);
            }
        }
        return dense;
    }
}
