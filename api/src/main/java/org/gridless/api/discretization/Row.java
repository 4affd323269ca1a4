package org.gridless.api.discretization;

import java.util.Arrays;

/** A sparse functional on the unknowns; entries of one column add. A buffer: it belongs to one thread. */
public final class Row {
    private int[] columns = new int[16];
    private double[] values = new double[16];
    private int size;

    /** Removes all entries. */
    public void clear() {
        size = 0;
    }

    /** Appends an entry. */
    public void add(int column, double value) {
        if (size == columns.length) {
            columns = Arrays.copyOf(columns, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
        }
        columns[size] = column;
        values[size++] = value;
    }

    /** The number of entries. */
    public int size() {
        return size;
    }

    /** The column of an entry. */
    public int column(int entry) {
        return columns[entry];
    }

    /** The value of an entry. */
    public double value(int entry) {
        return values[entry];
    }
}
