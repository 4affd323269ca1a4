package org.gridless.numerics.sparse;

import java.util.Arrays;
import org.gridless.api.discretization.MatrixBuilder;

/** Collects the entries of a {@link Csr} in any order; those at one place add. Belongs to one thread. */
public final class CsrBuilder implements MatrixBuilder {
    private int[] rows = new int[64];
    private int[] columns = new int[64];
    private double[] re = new double[64];
    private double[] im = new double[0];
    private int count;

    @Override
    public void add(int row, int column, double addRe, double addIm) {
        if (count == rows.length) {
            rows = Arrays.copyOf(rows, 2 * count);
            columns = Arrays.copyOf(columns, 2 * count);
            re = Arrays.copyOf(re, 2 * count);
        }
        if (addIm != 0 || im.length > 0) {
            im = im.length < rows.length ? Arrays.copyOf(im, rows.length) : im;
            im[count] = addIm;
        }
        rows[count] = row;
        columns[count] = column;
        re[count++] = addRe;
    }

    @Override
    public Csr build(int rowCount, int columnCount) {
        int[] ends = new int[rowCount + 1];
        for (int e = 0; e < count; e++) {
            if (rows[e] < 0 || rows[e] >= rowCount || columns[e] < 0 || columns[e] >= columnCount) {
                throw new IllegalArgumentException("the entry (" + rows[e] + ", " + columns[e]
                        + ") lies outside a matrix of " + rowCount + " by " + columnCount);
            }
            ends[rows[e] + 1]++;
        }
        for (int k = 1; k < ends.length; k++) {
            ends[k] += ends[k - 1];
        }
        int[] byRow = new int[count];
        for (int e = 0; e < count; e++) {
            byRow[ends[rows[e]]++] = e;
        }

        int[] starts = new int[rowCount + 1];
        int[] indices = new int[count];
        double[] sumRe = new double[count];
        double[] sumIm = new double[im.length == 0 ? 0 : count];
        int[] slot = new int[columnCount];
        Arrays.fill(slot, -1);
        int used = 0;
        for (int row = 0, next = 0; row < rowCount; starts[++row] = used) {
            for (; next < ends[row]; next++) {
                int e = byRow[next];
                if (slot[columns[e]] < starts[row]) {
                    indices[used] = columns[e];
                    slot[columns[e]] = used++;
                }
                sumRe[slot[columns[e]]] += re[e];
                if (im.length > 0) {
                    sumIm[slot[columns[e]]] += im[e];
                }
            }
        }
        return new Csr(
                columnCount,
                starts,
                Arrays.copyOf(indices, used),
                Arrays.copyOf(sumRe, used),
                Arrays.copyOf(sumIm, Math.min(used, sumIm.length)));
    }
}
