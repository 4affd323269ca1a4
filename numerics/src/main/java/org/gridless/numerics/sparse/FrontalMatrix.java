package org.gridless.numerics.sparse;

import org.gridless.api.Run;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.parallel.Parallel;

/** The dense elimination of a front's first unknowns. It works on whole rows, four pivots at a time, so that it vectorizes. */
final class FrontalMatrix {
    private static final int PANEL = 32;

    /** With more rows than this below a panel, they are updated on all threads. */
    private static final int PARALLEL_ROWS = 600;

    private FrontalMatrix() {}

    /**
     * Eliminates in place. LU exchanges rows among the first {@code count}, and keeps its multipliers below the diagonal.
     * The symmetric form reads and writes the upper triangle only: it is Cholesky's without the roots.
     *
     * @param swaps for LU, receives the row that each one was exchanged with
     * @return false at a pivot that is zero, or in the symmetric form not positive
     */
    static boolean eliminate(double[][] rows, int count, boolean symmetric, int[] swaps, Run run) {
        for (int from = 0; from < count; from += PANEL) {
            int to = Math.min(count, from + PANEL);
            if (!(symmetric ? symmetricPanel(rows, from, to) : panel(rows, from, to, count, swaps))) {
                return false;
            }
            int start = from;
            if (rows.length - to > PARALLEL_ROWS) {
                Parallel.loop(run, "factoring", rows.length - to, i -> update(rows, to + i, start, to, symmetric));
            } else {
                for (int i = to; i < rows.length; i++) {
                    update(rows, i, start, to, symmetric);
                }
            }
        }
        return true;
    }

    private static boolean symmetricPanel(double[][] rows, int from, int to) {
        for (int k = from; k < to; k++) {
            update(rows, k, from, k, true);
            if (!(rows[k][k] > 0)) {
                return false;
            }
        }
        return true;
    }

    private static boolean panel(double[][] rows, int from, int to, int count, int[] swaps) {
        for (int k = from; k < to; k++) {
            int best = k;
            for (int i = k + 1; i < count; i++) {
                best = Math.abs(rows[i][k]) > Math.abs(rows[best][k]) ? i : best;
            }
            double[] pivot = rows[best];
            rows[best] = rows[k];
            rows[k] = pivot;
            swaps[k] = best;
            if (!(Math.abs(pivot[k]) > 0)) {
                return false;
            }
            for (int i = k + 1; i < rows.length; i++) {
                double[] row = rows[i];
                row[k] /= pivot[k];
                for (int j = k + 1; j < to; j++) {
                    row[j] -= row[k] * pivot[j];
                }
            }
        }
        for (int k = from + 1; k < to; k++) {
            for (int j = from; j < k; j++) {
                Vectors.add(-rows[k][j], rows[j], rows[k], to, rows.length);
            }
        }
        return true;
    }

    private static void update(double[][] rows, int i, int from, int to, boolean symmetric) {
        double[] row = rows[i];
        int start = symmetric ? i : to;
        int k = from;
        for (; k + 3 < to; k += 4) {
            double a = multiplier(rows, i, k, symmetric);
            double b = multiplier(rows, i, k + 1, symmetric);
            double c = multiplier(rows, i, k + 2, symmetric);
            double d = multiplier(rows, i, k + 3, symmetric);
            if (a != 0 || b != 0 || c != 0 || d != 0) {
                subtract(row, start, a, rows[k], b, rows[k + 1], c, rows[k + 2], d, rows[k + 3]);
            }
        }
        for (; k < to; k++) {
            Vectors.add(-multiplier(rows, i, k, symmetric), rows[k], row, start, row.length);
        }
    }

    private static double multiplier(double[][] rows, int i, int k, boolean symmetric) {
        return symmetric ? rows[k][i] / rows[k][k] : rows[i][k];
    }

    private static void subtract(
            double[] row,
            int start,
            double a,
            double[] p,
            double b,
            double[] q,
            double c,
            double[] r,
            double d,
            double[] s) {
        for (int j = start; j < row.length; j++) {
            row[j] -= a * p[j] + b * q[j] + c * r[j] + d * s[j];
        }
    }
}
