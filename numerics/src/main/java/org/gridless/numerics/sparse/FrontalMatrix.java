package org.gridless.numerics.sparse;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Products;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;

/**
 * The dense elimination of a front's own unknowns. They stand last and are eliminated backwards, so that what is left
 * for the parent is the leading block, and a symmetric front needs the rows of its lower triangle only.
 */
final class FrontalMatrix {
    private static final int PANEL = 32;
    private static final int GROUP = Kernels.PADDING;

    /** With more rows than this before a panel, they are updated on all threads. */
    private static final int PARALLEL_ROWS = 200;

    /** The entries; after LU, the multipliers stand to the right of the diagonal. */
    private final double[][] rows;

    /** After LU, the row that each own one was exchanged with. */
    final int[] swaps;

    /** The row of the last pivot that was tried. */
    int current;

    private final Products products = Kernels.best().products();
    private final int border;
    private final boolean symmetric;

    /** A front with these rows, whose first {@code border} unknowns are not eliminated. */
    FrontalMatrix(double[][] rows, int border, boolean symmetric) {
        this.rows = rows;
        this.border = border;
        this.symmetric = symmetric;
        swaps = new int[symmetric ? 0 : rows.length];
    }

    /**
     * Eliminates in place. The symmetric form is Cholesky's without the roots.
     *
     * @return false at a pivot that is zero, or in the symmetric form not positive
     */
    boolean eliminate(Run run) {
        int size = rows.length;
        double[] factors = new double[Math.min(PANEL, size - border) * size];
        double[][] pivots = new double[PANEL][];
        for (int to = size; to > border; to -= PANEL) {
            int from = Math.max(border, to - PANEL);
            if (!(symmetric ? symmetricPanel(from, to, factors, pivots) : panel(from, to, factors, pivots))) {
                return false;
            }
            int depth = to - from;
            IntConsumer update = group -> {
                double[][] some = Arrays.copyOfRange(rows, group * GROUP, Math.min(from, (group + 1) * GROUP));
                int width = symmetric ? group * GROUP + some.length : from;
                products.add(factors, group * GROUP, size, pivots, depth, some, some.length, width);
            };
            if (from > PARALLEL_ROWS) {
                Parallel.loop(run, "factoring", Kernels.padded(from) / GROUP, update);
            } else {
                IntStream.range(0, Kernels.padded(from) / GROUP).forEach(update);
            }
        }
        return true;
    }

    /** Finishes some pivot rows, and writes them and their negated multipliers, the last row first. */
    private boolean symmetricPanel(int from, int to, double[] factors, double[][] pivots) {
        for (int k = to - 1, done = 0; k >= from; k--, done++) {
            double[] row = rows[k];
            products.add(factors, k, rows.length, pivots, done, new double[][] {row}, 1, k + 1);
            current = k;
            if (!(row[k] > 0)) {
                return false;
            }
            pivots[done] = row;
            double scale = -1 / row[k];
            for (int i = 0; i < k; i++) {
                factors[done * rows.length + i] = scale * row[i];
            }
        }
        return true;
    }

    /** The same for LU, which pivots among the front's own rows. It works on a copy of the panel by columns. */
    private boolean panel(int from, int to, double[] factors, double[][] pivots) {
        int size = rows.length;
        int depth = to - from;
        double[][] columns = new double[depth][Kernels.padded(to)];
        for (int i = 0; i < to; i++) {
            for (int r = 0; r < depth; r++) {
                columns[r][i] = rows[i][to - 1 - r];
            }
        }
        for (int r = 0, k = to - 1; r < depth; r++, k--) {
            double[] column = columns[r];
            current = k;
            exchange(k, column, columns);
            if (!(Math.abs(column[k]) > 0)) {
                return false;
            }
            double scale = 1 / column[k];
            for (int i = 0; i < k; i++) {
                column[i] *= scale;
            }
            for (int later = r + 1; later < depth; later++) {
                Vectors.add(-columns[later][k], column, columns[later], 0, k);
            }
        }
        for (int i = 0; i < to; i++) {
            for (int r = 0; r < depth; r++) {
                rows[i][to - 1 - r] = columns[r][i];
                factors[r * size + i] = -columns[r][i];
            }
        }
        for (int r = 0, k = to - 1; r < depth; r++, k--) {
            // A copy with zeros in its padding leaves the multipliers of the rows that it updates as they are.
            double[] copy = new double[Kernels.padded(from)];
            System.arraycopy(rows[k], 0, copy, 0, from);
            products.add(factors, k, size, pivots, r, new double[][] {copy}, 1, from);
            System.arraycopy(copy, 0, rows[k], 0, from);
            pivots[r] = copy;
        }
        return true;
    }

    private void exchange(int k, double[] column, double[][] columns) {
        int best = k;
        for (int i = border; i < k; i++) {
            best = Math.abs(column[i]) > Math.abs(column[best]) ? i : best;
        }
        swaps[k] = best;
        double[] pivot = rows[best];
        rows[best] = rows[k];
        rows[k] = pivot;
        for (double[] each : columns) {
            double entry = each[best];
            each[best] = each[k];
            each[k] = entry;
        }
    }
}
