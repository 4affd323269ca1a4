package org.gridless.api.discretization;

/** Collects the entries of a sparse {@link Matrix} in any order; those at one place add. Belongs to one thread. */
public interface MatrixBuilder {
    /** Adds a complex entry. */
    void add(int row, int column, double re, double im);

    /** Adds a real entry. */
    default void add(int row, int column, double value) {
        add(row, column, value, 0);
    }

    /** Adds a multiple of a functional to a row. */
    default void add(int row, double factor, Row functional) {
        for (int e = 0; e < functional.size(); e++) {
            add(row, functional.column(e), factor * functional.value(e));
        }
    }

    /**
     * The matrix of this shape.
     *
     * @throws IllegalArgumentException if an entry lies outside it
     */
    Matrix build(int rows, int columns);
}
