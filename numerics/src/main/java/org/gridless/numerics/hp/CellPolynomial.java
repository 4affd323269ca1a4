package org.gridless.numerics.hp;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.Vectors;

/**
 * A polynomial in the coordinates of a cell: those along its own axes, scaled to its box.
 *
 * @param slopes the derivative of each of those coordinates along each axis of the domain
 * @param coefficients those of one monomial stand together, one for each component
 */
record CellPolynomial(Powers powers, double[] center, double[][] slopes, double[] coefficients) {
    static CellPolynomial on(LocalSpace space, double[] coefficients) {
        int d = space.powers.dimension;
        double[][] slopes = new double[d][d];
        for (int k = 0; k < d * d; k++) {
            slopes[k / d][k % d] = space.slope(1 + k / d, 1 + k % d);
        }
        return new CellPolynomial(space.powers, space.cell.frame.center(), slopes, coefficients);
    }

    /** Writes its derivatives up to an order at some of the points, into their places. */
    void evaluate(Points x, int[] places, int order, Jets out) {
        int d = slopes.length;
        int m = coefficients.length / powers.size;
        List<Partial> partials = Partial.upTo(order, d);
        double[][] columns = new double[partials.size() * m][];
        Arrays.setAll(columns, k -> derivative(k % m, partials.get(k / m)));
        double[][] local = new double[d][1];
        double[] monomials = new double[powers.size];
        for (int p : places) {
            for (int a = 0; a < d; a++) {
                local[a][0] = 0;
                for (int b = 0; b < d; b++) {
                    local[a][0] += slopes[a][b] * (x.axis(b)[p] - center[b]);
                }
            }
            powers.evaluate(local, 0, monomials);
            for (int k = 0; k < columns.length; k++) {
                out.re(partials.get(k / m))[k % m * out.count() + p] =
                        Vectors.dot(columns[k], monomials, 0, columns[k].length);
            }
        }
    }

    /** The coefficients of a derivative of one component. */
    private double[] derivative(int component, Partial partial) {
        int m = coefficients.length / powers.size;
        double[] own = new double[powers.size];
        Arrays.setAll(own, k -> coefficients[k * m + component]);
        int[] times = {partial.x(), partial.y(), partial.z()};
        int degree = powers.degree;
        for (int axis = 0; axis < slopes.length; axis++) {
            for (int n = 0; n < times[axis]; n++) {
                double[] lower = new double[Math.max(1, powers.count(--degree))];
                for (int k = 0; k < own.length; k++) {
                    for (int a = 0; a < slopes.length; a++) {
                        lower[powers.lowered[a][k]] += own[k] * powers.exponents[a][k] * slopes[a][axis];
                    }
                }
                own = lower;
            }
        }
        return own;
    }
}
