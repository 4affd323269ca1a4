package org.gridless.numerics.linalg;

import java.util.Arrays;
import org.gridless.api.discretization.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * A real or complex matrix that is collected entry by entry, in any order. Immutable, so that a plugin may be given it.
 * Solvers work on a {@link org.gridless.numerics.sparse.Csr}, which is real, is built row by row, and has open arrays.
 */
public final class SparseMatrix implements Matrix {
    private final int columns;
    private final int[] starts;
    private final int[] indices;
    private final double[] re;
    private final double @Nullable [] im;

    private SparseMatrix(int columns, int[] starts, int[] indices, double[] re, double @Nullable [] im) {
        this.columns = columns;
        this.starts = starts;
        this.indices = indices;
        this.re = re;
        this.im = im;
    }

    @Override
    public int rows() {
        return starts.length - 1;
    }

    @Override
    public int columns() {
        return columns;
    }

    @Override
    public int start(int row) {
        return starts[row];
    }

    @Override
    public int column(int entry) {
        return indices[entry];
    }

    @Override
    public double re(int entry) {
        return re[entry];
    }

    @Override
    public double im(int entry) {
        return im == null ? 0 : im[entry];
    }

    /** Collects entries in any order; those at one place add. Belongs to one thread. */
    public static final class Builder {
        private int[] rows = new int[64];
        private int[] columns = new int[64];
        private double[] re = new double[64];
        private double @Nullable [] im;
        private int count;

        public void add(int row, int column, double addRe, double addIm) {
            if (count == rows.length) {
                rows = Arrays.copyOf(rows, 2 * count);
                columns = Arrays.copyOf(columns, 2 * count);
                re = Arrays.copyOf(re, 2 * count);
                im = im == null ? null : Arrays.copyOf(im, 2 * count);
            }
            if (addIm != 0) {
                im = im == null ? new double[rows.length] : im;
                im[count] = addIm;
            }
            rows[count] = row;
            columns[count] = column;
            re[count++] = addRe;
        }

        /** The matrix of this shape. */
        public SparseMatrix build(int rowCount, int columnCount) {
            int[] ends = new int[rowCount + 1];
            for (int e = 0; e < count; e++) {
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
            double[] sumIm = new double[im == null ? 0 : count];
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
                    if (im != null) {
                        sumIm[slot[columns[e]]] += im[e];
                    }
                }
            }
            return new SparseMatrix(
                    columnCount,
                    starts,
                    Arrays.copyOf(indices, used),
                    Arrays.copyOf(sumRe, used),
                    im == null ? null : Arrays.copyOf(sumIm, used));
        }
    }
}
