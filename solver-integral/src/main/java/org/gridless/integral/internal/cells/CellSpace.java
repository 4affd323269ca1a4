package org.gridless.integral.internal.cells;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.engine.Sites;
import org.gridless.integral.internal.engine.Space;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.CsrBuilder;

/**
 * Tensor polynomials on cells, by their values at the Gauss points. When marching in time, those of the first cells are
 * known. Immutable.
 *
 * @param history the known values of each field
 */
record CellSpace(List<Cell> cells, double[][] history, int size) implements Space {
    /** A point within this share of a cell's size lies in it. */
    private static final double INSIDE = 1e-14;

    CellSpace(List<Cell> cells, double[][] history) {
        this(cells, history, Cell.size(cells));
    }

    int known() {
        return history[0].length;
    }

    @Override
    public int unknowns() {
        return history.length * (size - known());
    }

    @Override
    public double[][] expand(double[] unknowns) {
        double[][] fields = new double[history.length][];
        for (int f = 0; f < fields.length; f++) {
            fields[f] = Arrays.copyOf(history[f], size);
            System.arraycopy(unknowns, f * (size - known()), fields[f], known(), size - known());
        }
        return fields;
    }

    @Override
    public void pull(int state, double[] onCoefficients, double[] out) {
        System.arraycopy(onCoefficients, known(), out, state * (size - known()), size - known());
    }

    /** The number of the cell nearest to a point, whose shares there it writes. */
    static int locate(List<Cell> cells, double[] point, double[] shares) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int c = cells.size() - 1;
                c >= 0 && least > INSIDE * cells.get(best).bounds.size();
                c--) {
            double distance = cells.get(c).locate(point, shares);
            if (distance < least) {
                least = distance;
                best = c;
            }
        }
        cells.get(best).locate(point, shares);
        return best;
    }

    /** A functional's first column, and then its entries. */
    private int cardinal(double[] point, double[][] out) {
        double[] shares = new double[point.length];
        int c = locate(cells, point, shares);
        double[] product = {1};
        for (int l = 0; l < shares.length; l++) {
            double[] outer = product;
            double[] line = cells.get(c).rules[l].cardinal(shares[l]);
            product = new double[outer.length * line.length];
            for (int k = 0; k < product.length; k++) {
                product[k] = outer[k / line.length] * line[k % line.length];
            }
        }
        out[0] = product;
        return Cell.size(cells.subList(0, c));
    }

    @Override
    public Sites at(Points points) {
        CsrBuilder matrix = new CsrBuilder();
        double[][] entries = new double[1][];
        for (int p = 0; p < points.count(); p++) {
            int first = cardinal(points.point(p), entries);
            for (int k = 0; k < entries[0].length; k++) {
                matrix.add(p, first + k, entries[0][k], 0);
            }
        }
        return new Sites(points, Collections.nCopies(history.length, matrix.build(points.count(), size)), 0);
    }

    /** The polynomials' values at some points, one field after another. */
    double[] interpolate(double[][] fields, Points points) {
        double[] values = new double[fields.length * points.count()];
        double[][] entries = new double[1][];
        for (int p = 0; p < points.count(); p++) {
            int first = cardinal(points.point(p), entries);
            for (int f = 0; f < fields.length; f++) {
                values[f * points.count() + p] =
                        Vectors.dot(entries[0], Arrays.copyOfRange(fields[f], first, first + entries[0].length));
            }
        }
        return values;
    }
}
