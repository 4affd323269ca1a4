package org.gridless.numerics.galerkin;

import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Products;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The integrals over a face of a coefficient times the products of two monomials, one of the cell that tests and one of
 * either side. Every entry of a face's blocks is read from those. Belongs to one thread.
 */
final class FaceOverlaps {
    private final Products products = Kernels.best().products();
    private final Reconstruction fit;
    private final FaceValues faces;
    private final int size;
    private final double[] zeros;
    private final Side inner;
    private final Side outer;

    /** By axis: the factors in the derivatives of the tests. */
    private final double[][] slopes;

    private double[][] tests = new double[0][];
    private int count;
    private boolean twoSides;

    /** One side's monomials, point after point, and their integrals by trial and test monomial. */
    private final class Side {
        final CellValues values;
        final double[][] integrals = new double[size][Kernels.padded(size)];
        double[] trials = new double[0];

        Side(CellValues values) {
            this.values = values;
        }

        void load() {
            trials = Vectors.atLeast(trials, count * size);
            for (int k = 0; k < size; k++) {
                double[] column = values.table[k];
                for (int p = 0, e = k; p < count; p++, e += size) {
                    trials[e] = column[p];
                }
            }
        }

        void integrate() {
            for (double[] row : integrals) {
                System.arraycopy(zeros, 0, row, 0, zeros.length);
            }
            products.add(trials, 0, size, tests, count, integrals, size, size);
        }

        void add(int equation, int test, int unknown, int trial, double factor, double[][] out) {
            int offset = equation * size;
            int[] lowered = fit.lowered[Math.max(0, test - 1)];
            for (int l : trial == 0 ? fit.all : fit.varying[trial - 1]) {
                double scale = trial == 0 ? factor : factor * values.factor(trial - 1, l);
                double[] from = integrals[trial == 0 ? l : fit.lowered[trial - 1][l]];
                double[] row = out[unknown * size + l];
                if (test == 0) {
                    for (int k = 0; k < size; k++) {
                        row[offset + k] += scale * from[k];
                    }
                } else {
                    for (int k : fit.varying[test - 1]) {
                        row[offset + k] += scale * slopes[test - 1][k] * from[lowered[k]];
                    }
                }
            }
        }
    }

    FaceOverlaps(Reconstruction fit, FaceValues faces) {
        this.fit = fit;
        this.faces = faces;
        size = fit.size;
        zeros = new double[Kernels.padded(size)];
        slopes = new double[fit.powers.length][size];
        inner = new Side(faces.inner);
        outer = new Side(faces.outer);
    }

    /** Takes the face that the values are at; a wall has no outer side. */
    void load(boolean withOuter) {
        twoSides = withOuter;
        count = faces.rule.points().count();
        tests = Vectors.atLeast(tests, count, Kernels.padded(size));
        for (int a = 0; a < slopes.length; a++) {
            for (int k = 0; k < size; k++) {
                slopes[a][k] = faces.inner.factor(a, k);
            }
        }
        inner.load();
        if (twoSides) {
            outer.load();
        }
    }

    /** Integrates a coefficient, given at the points; null stands for 1. */
    void take(double @Nullable [] coefficient) {
        for (int p = 0; p < count; p++) {
            double weight = faces.rule.weights()[p] * (coefficient == null ? 1 : coefficient[p]);
            double[] row = tests[p];
            for (int k = 0, e = p * size; k < size; k++, e++) {
                row[k] = weight * inner.trials[e];
            }
        }
        inner.integrate();
        if (twoSides) {
            outer.integrate();
        }
    }

    /** Adds to the cell's own block a multiple of the integrals of a slot of the tests times a slot of its own functions. */
    void addInner(int equation, int test, int unknown, int trial, double factor, double[][] out) {
        if (factor != 0) {
            inner.add(equation, test, unknown, trial, factor, out);
        }
    }

    /** The same for the neighbor's functions. */
    void addOuter(int equation, int test, int unknown, int trial, double factor, double[][] out) {
        if (factor != 0) {
            outer.add(equation, test, unknown, trial, factor, out);
        }
    }
}
