package org.gridless.numerics.galerkin;

import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Points;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.fit.Monomials;
import org.jspecify.annotations.Nullable;

/** The moments of a coefficient over one cell after another; every integral over a cell combines them. Belongs to one thread. */
public final class Moments {
    /** In place of an axis: no derivative. */
    public static final int PLAIN = -1;

    public final CellValues trace;

    /** The integrals of the coefficient that was taken last, times each monomial. */
    public final double[] values;

    private final AssemblyContext setting;
    private final Rule rule;
    private final int size;
    private double[] weighted = new double[0];
    private int monomials;

    public Moments(AssemblyContext setting) {
        this.setting = setting;
        trace = new CellValues(setting.fit());
        rule = new Rule(setting.dimension());
        size = setting.fit().size;
        values = new double[setting.products().size()];
    }

    /** Moves to a cell, for the moments of some monomials, and returns the points of its rule. */
    public Points place(int cell, Monomials wanted) {
        setting.bodies().rule(setting.cell(cell).body(), rule);
        weighted = Vectors.atLeast(weighted, rule.points().count());
        trace.load(cell, rule.points(), wanted);
        monomials = wanted.size();
        return rule.points();
    }

    /** Takes the moments of a coefficient, given at those points; null stands for 1. */
    public void take(double @Nullable [] coefficient) {
        double[] weights = rule.weights();
        int count = rule.points().count();
        for (int p = 0; p < count; p++) {
            weighted[p] = coefficient == null ? weights[p] : weights[p] * coefficient[p];
        }
        for (int k = 0; k < monomials; k++) {
            values[k] = Vectors.dot(weighted, trace.table[k], 0, count);
        }
    }

    /** Adds to a block, for one component of the test and one of the trial function, a product of two derivatives. */
    public void add(int test, int testAxis, int trial, int trialAxis, double factor, double[][] out) {
        int[][] lowered = setting.fit().lowered;
        for (int l = 0; l < size; l++) {
            double scale = trialAxis == PLAIN ? factor : factor * trace.factor(trialAxis, l);
            int[] product = setting.product()[trialAxis == PLAIN ? l : lowered[trialAxis][l]];
            double[] row = out[trial * size + l];
            for (int k = 0; k < size && scale != 0; k++) {
                row[test * size + k] += testAxis == PLAIN
                        ? scale * values[product[k]]
                        : scale * trace.factor(testAxis, k) * values[product[lowered[testAxis][k]]];
            }
        }
    }
}
