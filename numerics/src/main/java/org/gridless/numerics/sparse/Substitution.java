package org.gridless.numerics.sparse;

import org.gridless.numerics.linalg.Vectors;

/**
 * Substitution with the pivot rows of one front, four rows at a time, so that each entry of a right-hand side is loaded
 * once for all four. Pivot row i has its pivot in column {@code border + i}, and its other entries before that. A side's
 * result does not depend on the others.
 */
final class Substitution {
    private static final int ROWS = 4;

    private Substitution() {}

    /** Solves with the transposed rows, from the last pivot to the first. */
    static void transposed(double[][] rows, int border, double[][] sides) {
        int i = rows.length;
        for (; i >= ROWS; i -= ROWS) {
            for (double[] side : sides) {
                subtractFour(rows, i - ROWS, border + i - ROWS, side);
            }
        }
        for (i--; i >= 0; i--) {
            for (double[] side : sides) {
                Vectors.add(-side[border + i] / rows[i][border + i], rows[i], side, 0, border + i);
            }
        }
    }

    private static void subtractFour(double[][] rows, int first, int column, double[] side) {
        for (int r = ROWS - 1; r > 0; r--) {
            double[] row = rows[first + r];
            Vectors.add(-side[column + r] / row[column + r], row, side, column, column + r);
        }
        double a = -side[column] / rows[first][column];
        double b = -side[column + 1] / rows[first + 1][column + 1];
        double c = -side[column + 2] / rows[first + 2][column + 2];
        double d = -side[column + 3] / rows[first + 3][column + 3];
        Vectors.addFour(a, b, c, d, rows, first, side, 0, column);
    }

    /** Solves with the rows, from the first pivot to the last. */
    static void plain(double[][] rows, int border, double[][] sides) {
        int i = 0;
        for (; i + ROWS <= rows.length; i += ROWS) {
            for (int s = 0; s + 1 < sides.length; s += 2) {
                subtractProducts(rows, i, border + i, sides[s], sides[s + 1]);
            }
            if (sides.length % 2 == 1) {
                double[] last = sides[sides.length - 1];
                Vectors.subtractFourProducts(rows, i, last, border + i, last, border + i);
            }
            finish(rows, i, i + ROWS, border, border + i, sides);
        }
        finish(rows, i, rows.length, border, 0, sides);
    }

    /** For some rows, of which the columns before one are already subtracted. */
    private static void finish(double[][] rows, int from, int to, int border, int column, double[][] sides) {
        for (int i = from; i < to; i++) {
            int k = border + i;
            for (double[] side : sides) {
                side[k] = (side[k] - Vectors.dot(rows[i], side, column, k)) / rows[i][k];
            }
        }
    }

    /** Two sides share each load of the rows, which takes a third less time than one after the other. */
    private static void subtractProducts(double[][] rows, int first, int column, double[] x, double[] y) {
        double[] a = rows[first];
        double[] b = rows[first + 1];
        double[] c = rows[first + 2];
        double[] d = rows[first + 3];
        double ax = 0;
        double bx = 0;
        double cx = 0;
        double dx = 0;
        double ay = 0;
        double by = 0;
        double cy = 0;
        double dy = 0;
        for (int j = 0; j < column; j++) {
            ax += a[j] * x[j];
            bx += b[j] * x[j];
            cx += c[j] * x[j];
            dx += d[j] * x[j];
            ay += a[j] * y[j];
            by += b[j] * y[j];
            cy += c[j] * y[j];
            dy += d[j] * y[j];
        }
        subtract(x, column, ax, bx, cx, dx);
        subtract(y, column, ay, by, cy, dy);
    }

    private static void subtract(double[] side, int column, double a, double b, double c, double d) {
        side[column] -= a;
        side[column + 1] -= b;
        side[column + 2] -= c;
        side[column + 3] -= d;
    }
}
