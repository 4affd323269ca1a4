package org.gridless.numerics.galerkin;

import java.util.Arrays;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Products;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The integrals over a face of a coefficient times the products of two monomials, one of the cell that tests and one of
 * either side. Every entry of a face's blocks is read from those. The terms of one coefficient are collected first, so
 * that each block is written once for all of them. Belongs to one thread.
 */
final class FaceOverlaps {
    /** A term has a factor for the values, three for the derivatives of the tests, and three for those of the trials. */
    private static final int FACTORS = 7;

    private final Products products = Kernels.best().products();
    private final Reconstruction fit;
    private final FaceValues faces;
    private final int size;
    private final int components;
    private final double[] zeros;
    private final Side inner;
    private final Side outer;

    /** By axis and monomial, as in the fit; an axis that the domain lacks has zeros. */
    private final int[][] lowered;

    private final double[][] slopes;
    private double[][] tests = new double[0][];
    private int count;
    private boolean twoSides;

    /** One side's monomials, point after point, and their integrals by trial and test monomial. */
    private final class Side {
        final CellValues values;
        final double[][] integrals = new double[size][Kernels.padded(size)];

        /** By equation and unknown, the factors that are not yet in the block. */
        final double[][] pending = new double[components * components][FACTORS];

        double[] trials = new double[0];
        double[][] block = new double[0][];

        Side(CellValues values) {
            this.values = values;
        }

        void load(double[][] target) {
            block = target;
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

        void add(int equation, int test, int unknown, int trial, double factor) {
            pending[equation * components + unknown][trial > 0 ? 3 + trial : test] += factor;
        }

        void flush() {
            for (int pair = 0; pair < pending.length; pair++) {
                double[] f = pending[pair];
                if (f[0] != 0 || f[1] != 0 || f[2] != 0 || f[3] != 0 || f[4] != 0 || f[5] != 0 || f[6] != 0) {
                    write(f, pair / components * size, pair % components * size);
                    Arrays.fill(f, 0);
                }
            }
        }

        private void write(double[] f, int firstTest, int firstTrial) {
            int d = fit.powers.length;
            for (int a = 0; a < d; a++) {
                for (int k = 0; k < size; k++) {
                    slopes[a][k] = f[1 + a] * faces.inner.factor(a, k);
                    slopes[3 + a][k] = f[4 + a] * values.factor(a, k);
                }
            }
            for (int l = 0; l < size; l++) {
                writeRow(f[0], l, block[firstTrial + l], firstTest, d == 3);
            }
        }

        private void writeRow(double onValues, int l, double[] row, int offset, boolean solid) {
            double[] own = integrals[l];
            double[] byX = integrals[lowered[0][l]];
            double[] byY = integrals[lowered[1][l]];
            double fx = slopes[3][l];
            double fy = slopes[4][l];
            double[] sx = slopes[0];
            double[] sy = slopes[1];
            int[] lx = lowered[0];
            int[] ly = lowered[1];
            for (int k = 0; k < size; k++) {
                row[offset + k] +=
                        onValues * own[k] + (fx * byX[k] + fy * byY[k]) + (sx[k] * own[lx[k]] + sy[k] * own[ly[k]]);
            }
            if (solid) {
                double[] byZ = integrals[lowered[2][l]];
                double fz = slopes[5][l];
                double[] sz = slopes[2];
                int[] lz = lowered[2];
                for (int k = 0; k < size; k++) {
                    row[offset + k] += fz * byZ[k] + sz[k] * own[lz[k]];
                }
            }
        }
    }

    FaceOverlaps(Reconstruction fit, FaceValues faces, int components) {
        this.fit = fit;
        this.faces = faces;
        this.components = components;
        size = fit.size;
        zeros = new double[Kernels.padded(size)];
        slopes = new double[FACTORS - 1][size];
        lowered = new int[3][size];
        System.arraycopy(fit.lowered, 0, lowered, 0, fit.lowered.length);
        inner = new Side(faces.inner);
        outer = new Side(faces.outer);
    }

    /** Takes the face that the values are at, and the blocks of its two sides; a wall has no outer one. */
    void load(double[][] own, double @Nullable [][] other) {
        twoSides = other != null;
        count = faces.rule.points().count();
        tests = Vectors.atLeast(tests, count, Kernels.padded(size));
        inner.load(own);
        if (other != null) {
            outer.load(other);
        }
    }

    /** Integrates a coefficient, given at the points; null stands for 1. */
    void take(double @Nullable [] coefficient) {
        flush();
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

    /** Adds a multiple of the integrals of a slot of the tests times a slot of the cell's own functions. One slot is 0. */
    void addInner(int equation, int test, int unknown, int trial, double factor) {
        inner.add(equation, test, unknown, trial, factor);
    }

    /** The same for the neighbor's functions. */
    void addOuter(int equation, int test, int unknown, int trial, double factor) {
        outer.add(equation, test, unknown, trial, factor);
    }

    /** Writes what was added into the blocks. It is due before the values leave the face. */
    void flush() {
        inner.flush();
        outer.flush();
    }
}
