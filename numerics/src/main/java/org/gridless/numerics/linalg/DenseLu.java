package org.gridless.numerics.linalg;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.gridless.numerics.dense.Factorizations;

/**
 * Gaussian elimination with partial pivoting on a real square matrix. Rows are updated several pivots at a time, by
 * loops with one index for all arrays, which the JIT compiler vectorizes. Immutable once built.
 */
public final class DenseLu {
    /** The pivot rows of a block stay in the second-level cache while the rest streams past. */
    private static final int BLOCK = 32;

    private final double[][] rows;
    private final int[] order;
    private boolean singular;

    /** Factors an array of rows, and keeps it as its storage. */
    public DenseLu(double[][] matrix) {
        this(matrix, fraction -> {});
    }

    /** The same, reporting the share of the work done after each block. */
    public DenseLu(double[][] matrix, DoubleConsumer progress) {
        rows = matrix;
        int n = rows.length;
        Optional<int[]> offered = Factorizations.of(n, Factorizations.LARGE_LU).flatMap(service -> service.lu(matrix));
        order = offered.orElseGet(() -> IntStream.range(0, n).toArray());
        if (offered.isPresent()) {
            singular = !IntStream.range(0, n).allMatch(k -> Double.isFinite(matrix[k][k]));
            progress.accept(1);
            return;
        }
        double[][] columns = new double[Math.min(BLOCK, n)][n];
        for (int from = 0; from < n; from += BLOCK) {
            int to = Math.min(n, from + BLOCK);
            factorColumns(from, to, columns);
            for (int i = from + 1; i < to; i++) {
                update(rows[i], from, i, to);
            }
            subtract(rows, from, to, to, n, to);
            progress.accept(1 - Math.pow(1 - (double) to / n, 3));
        }
    }

    /** Whether a pivot was zero or not finite; solutions then mean nothing. */
    public boolean isSingular() {
        return singular;
    }

    /** The x with A x = b. */
    public double[] solve(double[] b) {
        int n = rows.length;
        double[] x = new double[n];
        for (int i = 0; i < n; i++) {
            x[i] = b[order[i]] - Vectors.dot(rows[i], x, 0, i);
        }
        for (int i = n - 1; i >= 0; i--) {
            x[i] = (x[i] - Vectors.dot(rows[i], x, i + 1, n)) / rows[i][i];
        }
        return x;
    }

    /** The X with A X = B, as arrays of rows. Destroys B. */
    public double[][] solve(double[][] b) {
        int n = rows.length;
        double[][] x = Arrays.stream(order).mapToObj(i -> b[i]).toArray(double[][]::new);
        for (int from = 0; from < n; from += BLOCK) {
            int to = Math.min(n, from + BLOCK);
            subtract(x, 0, from, from, to, 0);
            for (int i = from + 1; i < to; i++) {
                subtract(x, from, i, i, i + 1, 0);
            }
        }
        for (int to = n; to > 0; to -= BLOCK) {
            int from = Math.max(0, to - BLOCK);
            subtract(x, to, n, from, to, 0);
            for (int i = to - 1; i >= from; i--) {
                subtract(x, i + 1, to, i, i + 1, 0);
                x[i] = Vectors.times(1 / rows[i][i], x[i]);
            }
        }
        return x;
    }

    /** The x with Aᵀ x = b. */
    public double[] solveTransposed(double[] b) {
        int n = rows.length;
        double[] y = b.clone();
        for (int i = 0; i < n; i++) {
            y[i] /= rows[i][i];
            Vectors.add(-y[i], rows[i], y, i + 1, n);
        }
        double[] x = new double[n];
        for (int i = n - 1; i >= 0; i--) {
            Vectors.add(-y[i], rows[i], y, 0, i);
            x[order[i]] = y[i];
        }
        return x;
    }

    /** Eliminates within a block of columns, on a transposed copy so that the loops are long. */
    private void factorColumns(int from, int to, double[][] columns) {
        int n = rows.length;
        for (int i = from; i < n; i++) {
            for (int k = from; k < to; k++) {
                columns[k - from][i] = rows[i][k];
            }
        }
        for (int k = from; k < to; k++) {
            double[] column = columns[k - from];
            int pivot = k;
            double largest = Math.abs(column[k]);
            for (int i = k + 1; i < n; i++) {
                if (Math.abs(column[i]) > largest) {
                    largest = Math.abs(column[i]);
                    pivot = i;
                }
            }
            swap(k, pivot, columns);
            singular |= !(largest > 0 && largest < Double.POSITIVE_INFINITY);
            double inverse = 1 / column[k];
            for (int i = k + 1; i < n; i++) {
                column[i] *= inverse;
            }
            for (int j = k + 1; j < to; j++) {
                Vectors.add(-columns[j - from][k], column, columns[j - from], k + 1, n);
            }
        }
        for (int i = from; i < n; i++) {
            for (int k = from; k < to; k++) {
                rows[i][k] = columns[k - from][i];
            }
        }
    }

    private void swap(int a, int b, double[][] columns) {
        double[] row = rows[a];
        rows[a] = rows[b];
        rows[b] = row;
        int place = order[a];
        order[a] = order[b];
        order[b] = place;
        for (double[] column : columns) {
            double entry = column[a];
            column[a] = column[b];
            column[b] = entry;
        }
    }

    private void update(double[] row, int firstPivot, int endPivot, int start) {
        for (int k = firstPivot; k < endPivot; k++) {
            Vectors.add(-row[k], rows[k], row, start, rows.length);
        }
    }

    /** Subtracts from some rows of X, from a column on, their multiples of its pivot rows. */
    private void subtract(double[][] x, int firstPivot, int endPivot, int from, int to, int start) {
        if (from < to) {
            Kernels.best()
                    .addProduct(
                            -1,
                            Arrays.copyOfRange(rows, from, to),
                            firstPivot,
                            Arrays.copyOfRange(x, firstPivot, endPivot),
                            Arrays.copyOfRange(x, from, to),
                            start,
                            x[0].length);
        }
    }
}
