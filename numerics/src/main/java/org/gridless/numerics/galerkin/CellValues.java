package org.gridless.numerics.galerkin;

import java.util.Arrays;
import org.gridless.api.field.Points;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** One cell's monomials, and its polynomials if there is a state, at a batch of points. A buffer of one thread. */
public final class CellValues {
    /** The monomials by number and point; those of the fit come first. */
    public double[][] table = new double[0][];

    /** By component and slot, as a {@link Sampler} takes it. */
    double[][] state = new double[0][];

    private final Reconstruction fit;
    private final double[] coefficients;
    private final int d;
    private double[][] local = new double[0][];
    private double scale;
    private int cell;
    private int count;

    CellValues(Reconstruction fit) {
        this.fit = fit;
        d = fit.powers.length;
        coefficients = new double[fit.size];
    }

    /** Tabulates some monomials, which begin with the fit's. */
    void load(int index, Points x, Monomials monomials) {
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

    /** Evaluates all components of some unknowns there, with their gradients; null stands for zero. */
    double[][] take(double @Nullable [] u, int components) {
        return take(u, components, d);
    }

    /** The same with the derivatives along the first few axes only, and 0 for the others. */
    double[][] take(double @Nullable [] u, int components, int axes) {
        state = Vectors.atLeast(state, components * (d + 1), count);
        for (int c = 0; c < components; c++) {
            int first = c * (d + 1);
            for (int slot = 0; slot <= d; slot++) {
                Arrays.fill(state[first + slot], 0, count, 0);
            }
            if (u == null) {
                continue;
            }
            fit.coefficients(cell, u, c, coefficients, 0);
            for (int k = 0; k < fit.size; k++) {
                Vectors.add(coefficients[k], table[k], state[first], 0, count);
            }
            for (int a = 0; a < axes; a++) {
                for (int k : fit.varying[a]) {
                    Vectors.add(
                            coefficients[k] * factor(a, k), table[fit.lowered[a][k]], state[first + 1 + a], 0, count);
                }
            }
        }
        return state;
    }

    /** The derivative of monomial k along an axis is this times the lowered monomial. */
    double factor(int axis, int k) {
        return fit.powers[axis][k] * scale;
    }

    /** Adds, from an offset on, the sum over the points of some weights times one slot of each monomial of the fit. */
    void test(double[] weights, int slot, double[] out, int offset) {
        if (slot == 0) {
            for (int k = 0; k < fit.size; k++) {
                out[offset + k] += Vectors.dot(weights, table[k], 0, count);
            }
            return;
        }
        for (int k : fit.varying[slot - 1]) {
            out[offset + k] += factor(slot - 1, k) * Vectors.dot(weights, table[fit.lowered[slot - 1][k]], 0, count);
        }
    }
}
