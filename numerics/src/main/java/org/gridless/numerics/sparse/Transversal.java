package org.gridless.numerics.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;

/**
 * An order of the rows that puts large entries on the diagonal (Duff and Koster, 1999). The sparse LU pivots within a
 * front only, so a matrix with zeros there, as from constraints, needs it first.
 */
public final class Transversal {
    /** In turn, the least share of its row's sum that an entry needs to be taken. */
    private static final double[] SHARES = {0.1, 1e-2, 1e-4, 1e-8, 0};

    private final Csr matrix;
    private final double[] sizes;
    private final int[] rowOf;
    private final int[] columnOf;

    /** For each column, the row from which the last search reached it, and that search's number. */
    private final int[] reachedFrom;

    private final int[] reachedIn;
    private final int[] queue;
    private int searches;

    private Transversal(Csr matrix) {
        this.matrix = matrix;
        int n = matrix.rows();
        sizes = matrix.rowSizes();
        rowOf = new int[n];
        columnOf = new int[n];
        reachedFrom = new int[n];
        reachedIn = new int[n];
        queue = new int[n];
        double[] diagonal = matrix.diagonal();
        Arrays.setAll(rowOf, i -> Math.abs(diagonal[i]) > SHARES[0] * sizes[i] ? i : -1);
        System.arraycopy(rowOf, 0, columnOf, 0, n);
    }

    /**
     * The permutation matrix to multiply a square system by.
     *
     * @throws NotSolvedException if every order leaves a zero on the diagonal
     */
    public static Csr of(Csr matrix) {
        Transversal matching = new Transversal(matrix);
        int n = matrix.rows();
        for (double share : SHARES) {
            for (int row = 0; row < n; row++) {
                if (matching.columnOf[row] < 0 && !matching.augment(row, share) && share == 0) {
                    throw LinearSolvers.singular();
                }
            }
        }
        double[] ones = new double[n];
        Arrays.fill(ones, 1);
        return new Csr(n, IntStream.rangeClosed(0, n).toArray(), matching.rowOf, ones);
    }

    /** Searches breadth first for a free column, and moves each row on the way to it to the next column. */
    private boolean augment(int first, double share) {
        searches++;
        queue[0] = first;
        int end = 1;
        for (int next = 0; next < end; next++) {
            int row = queue[next];
            for (int e = matrix.start(row); e < matrix.start(row + 1); e++) {
                int column = matrix.column(e);
                if (reachedIn[column] == searches || !(Math.abs(matrix.re(e)) > share * sizes[row])) {
                    continue;
                }
                reachedIn[column] = searches;
                reachedFrom[column] = row;
                if (rowOf[column] < 0) {
                    shift(column);
                    return true;
                }
                queue[end++] = rowOf[column];
            }
        }
        return false;
    }

    private void shift(int free) {
        for (int column = free; column >= 0; ) {
            int row = reachedFrom[column];
            int left = columnOf[row];
            rowOf[column] = row;
            columnOf[row] = column;
            column = left;
        }
    }
}
