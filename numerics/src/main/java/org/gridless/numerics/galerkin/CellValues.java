package org.gridless.numerics.galerkin;

import java.util.Arrays;
import org.gridless.api.field.Points;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.fit.Monomials;
import org.jspecify.annotations.Nullable;

/** One cell's monomials, and its polynomial if there is a state, at a batch of points. A buffer of one thread. */
public final class CellValues {
    /** The monomials by number and point; those of the fit come first. */
    public double[][] table = new double[0][];

    /** The polynomial, and its gradient by axis. */
    public double[] value = new double[0];

    public double[][] gradient = new double[0][];

    private final Reconstruction fit;
    private final double[] coefficients;
    private double[][] local = new double[0][];
    private double scale;
    private int cell;
    private int count;

    public CellValues(Reconstruction fit) {
        this.fit = fit;
        coefficients = new double[fit.size];
    }

    /** Tabulates some monomials, which begin with the fit's. */
    public void load(int index, Points x, Monomials monomials) {
        cell = index;
        count = x.count();
        scale = 1 / fit.radii[cell];
        local = Vectors.atLeast(local, 3, count);
        table = Vectors.atLeast(table, monomials.size(), count);
        for (int a = 0; a < x.dimension(); a++) {
            double center = fit.cloud.points.axis(a)[cell];
            double[] axis = x.axis(a);
            for (int p = 0; p < count; p++) {
                local[a][p] = (axis[p] - center) * scale;
            }
        }
        monomials.tabulate(local, count, table);
    }

    /** Evaluates one component of a state there; null stands for zero. */
    public void take(double @Nullable [] u, int component) {
        int d = fit.powers.length;
        gradient = Vectors.atLeast(gradient, d, count);
        value = Vectors.atLeast(value, count);
        Arrays.fill(value, 0, count, 0);
        for (int a = 0; a < d; a++) {
            Arrays.fill(gradient[a], 0, count, 0);
        }
        if (u != null) {
            fit.coefficients(cell, u, component, coefficients, 0);
            for (int k = 0; k < fit.size; k++) {
                Vectors.add(coefficients[k], table[k], value, 0, count);
                for (int a = 0; a < d; a++) {
                    if (fit.powers[a][k] > 0) {
                        Vectors.add(coefficients[k] * factor(a, k), table[fit.lowered[a][k]], gradient[a], 0, count);
                    }
                }
            }
        }
    }

    /** The derivative of monomial k along an axis is this times the lowered monomial. */
    public double factor(int axis, int k) {
        return fit.powers[axis][k] * scale;
    }

    /** Writes, from an offset on, each of the fit's monomials at one point, and then their derivatives along a vector. */
    public void at(int point, double[] direction, double[] out, int offset) {
        int size = fit.size;
        for (int k = 0; k < size; k++) {
            out[offset + k] = table[k][point];
            out[offset + size + k] = 0;
        }
        for (int a = 0; a < fit.powers.length; a++) {
            double component = direction[a] * scale;
            double[] powers = fit.powers[a];
            int[] lowered = fit.lowered[a];
            for (int k = 1; k < size; k++) {
                out[offset + size + k] += component * powers[k] * out[offset + lowered[k]];
            }
        }
    }

    /** The polynomial's derivative along a vector, at one point. */
    public double slope(int point, double[] direction) {
        double slope = 0;
        for (int a = 0; a < fit.powers.length; a++) {
            slope += direction[a] * gradient[a][point];
        }
        return slope;
    }
}
