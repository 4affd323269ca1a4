package org.gridless.meshless.internal.pde.galerkin;

import java.util.Arrays;
import org.gridless.api.field.Points;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.fit.Monomials;
import org.jspecify.annotations.Nullable;

/** One cell's monomials, and its polynomial if there is a state, at a batch of points. A buffer of one thread. */
final class Trace {
    /** The monomials by number and point; those of the fit come first. */
    double[][] table = new double[0][];

    /** The polynomial, and its gradient by axis. */
    double[] value = new double[0];

    double[][] gradient = new double[0][];

    private final Reconstruction fit;
    private final double[] coefficients;
    private double[][] local = new double[0][];
    private double scale;

    Trace(Reconstruction fit) {
        this.fit = fit;
        coefficients = new double[fit.size];
    }

    /** Tabulates some monomials, which begin with the fit's; without a state, the polynomial is zero. */
    void load(int cell, Points x, Monomials monomials, double @Nullable [] u) {
        int n = x.count();
        int d = x.dimension();
        scale = 1 / fit.radii[cell];
        local = Vectors.atLeast(local, 3, n);
        table = Vectors.atLeast(table, monomials.size(), n);
        gradient = Vectors.atLeast(gradient, d, n);
        value = Vectors.atLeast(value, n);
        for (int a = 0; a < d; a++) {
            double center = fit.cloud.points.axis(a)[cell];
            double[] axis = x.axis(a);
            for (int p = 0; p < n; p++) {
                local[a][p] = (axis[p] - center) * scale;
            }
            Arrays.fill(gradient[a], 0, n, 0);
        }
        monomials.tabulate(local, n, table);
        Arrays.fill(value, 0, n, 0);
        if (u != null) {
            fit.coefficients(cell, u, coefficients);
            for (int k = 0; k < fit.size; k++) {
                Vectors.add(coefficients[k], table[k], value, 0, n);
                for (int a = 0; a < d; a++) {
                    if (fit.powers[a][k] > 0) {
                        Vectors.add(coefficients[k] * factor(a, k), table[fit.lowered[a][k]], gradient[a], 0, n);
                    }
                }
            }
        }
    }

    /** The derivative of monomial k along an axis is this times the lowered monomial. */
    double factor(int axis, int k) {
        return fit.powers[axis][k] * scale;
    }

    /** Writes each monomial at one point, and its derivative along a vector. */
    void at(int point, double[] direction, double[] values, double[] slopes) {
        for (int k = 0; k < fit.size; k++) {
            values[k] = table[k][point];
        }
        Arrays.fill(slopes, 0);
        for (int a = 0; a < fit.powers.length; a++) {
            double component = direction[a] * scale;
            double[] powers = fit.powers[a];
            int[] lowered = fit.lowered[a];
            for (int k = 1; k < slopes.length; k++) {
                slopes[k] += component * powers[k] * values[lowered[k]];
            }
        }
    }

    /** The polynomial's derivative along a vector, at one point. */
    double slope(int point, double[] direction) {
        double slope = 0;
        for (int a = 0; a < fit.powers.length; a++) {
            slope += direction[a] * gradient[a][point];
        }
        return slope;
    }
}
