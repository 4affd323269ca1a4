package org.gridless.simd;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The product of matrices, a tile of four rows and three vectors at a time, which stays in the registers. */
final class TiledProduct {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final int WIDTH = 3 * LANES;

    /** A strip of B of this many rows fits in the first-level cache, and as much of this many rows of A in the second. */
    private static final int DEPTH = 128;

    private static final int HEIGHT = 128;

    private TiledProduct() {}

    /** Whether a product is large enough to repay the copies of B. */
    static boolean suits(int rows, int depth, int columns) {
        return rows >= 16 && depth >= 16 && columns >= 2 * WIDTH;
    }

    static void add(double sign, double[][] a, int column, double[][] b, double[][] c, int from, int to) {
        double[] strip = new double[Math.min(DEPTH, b.length) * WIDTH];
        double[][] edge = new double[4][WIDTH];
        for (int first = 0; first < b.length; first += DEPTH) {
            int depth = Math.min(DEPTH, b.length - first);
            for (int top = 0; top < c.length; top += HEIGHT) {
                for (int j = from; j < to; j += WIDTH) {
                    int width = Math.min(WIDTH, to - j);
                    for (int k = 0; k < depth; k++) {
                        System.arraycopy(b[first + k], j, strip, k * WIDTH, width);
                    }
                    for (int i = top; i < Math.min(c.length, top + HEIGHT); i += 4) {
                        if (width == WIDTH && i + 4 <= c.length) {
                            tile(sign, a, i, column + first, depth, strip, c, i, j);
                        } else {
                            tile(sign, a, i, column + first, depth, strip, edge, 0, 0);
                            move(edge, c, i, j, width);
                        }
                    }
                }
            }
        }
    }

    /** Adds the part of a tile that lies within C, and clears the tile. */
    private static void move(double[][] edge, double[][] c, int row, int column, int width) {
        for (int r = 0; r < 4; r++) {
            for (int j = 0; j < width && row + r < c.length; j++) {
                c[row + r][column + j] += edge[r][j];
            }
            Arrays.fill(edge[r], 0);
        }
    }

    private static void tile(
            double sign, double[][] a, int row, int column, int depth, double[] strip, double[][] c, int i, int j) {
        double[] a0 = a[row];
        double[] a1 = a[Math.min(row + 1, a.length - 1)];
        double[] a2 = a[Math.min(row + 2, a.length - 1)];
        double[] a3 = a[Math.min(row + 3, a.length - 1)];
        DoubleVector s00 = DoubleVector.zero(SPECIES);
        DoubleVector s01 = s00;
        DoubleVector s02 = s00;
        DoubleVector s10 = s00;
        DoubleVector s11 = s00;
        DoubleVector s12 = s00;
        DoubleVector s20 = s00;
        DoubleVector s21 = s00;
        DoubleVector s22 = s00;
        DoubleVector s30 = s00;
        DoubleVector s31 = s00;
        DoubleVector s32 = s00;
        for (int k = 0; k < depth; k++) {
            DoubleVector b0 = DoubleVector.fromArray(SPECIES, strip, k * WIDTH);
            DoubleVector b1 = DoubleVector.fromArray(SPECIES, strip, k * WIDTH + LANES);
            DoubleVector b2 = DoubleVector.fromArray(SPECIES, strip, k * WIDTH + 2 * LANES);
            DoubleVector f0 = DoubleVector.broadcast(SPECIES, a0[column + k]);
            s00 = b0.fma(f0, s00);
            s01 = b1.fma(f0, s01);
            s02 = b2.fma(f0, s02);
            DoubleVector f1 = DoubleVector.broadcast(SPECIES, a1[column + k]);
            s10 = b0.fma(f1, s10);
            s11 = b1.fma(f1, s11);
            s12 = b2.fma(f1, s12);
            DoubleVector f2 = DoubleVector.broadcast(SPECIES, a2[column + k]);
            s20 = b0.fma(f2, s20);
            s21 = b1.fma(f2, s21);
            s22 = b2.fma(f2, s22);
            DoubleVector f3 = DoubleVector.broadcast(SPECIES, a3[column + k]);
            s30 = b0.fma(f3, s30);
            s31 = b1.fma(f3, s31);
            s32 = b2.fma(f3, s32);
        }
        DoubleVector by = DoubleVector.broadcast(SPECIES, sign);
        double[] c0 = c[i];
        s00.fma(by, DoubleVector.fromArray(SPECIES, c0, j)).intoArray(c0, j);
        s01.fma(by, DoubleVector.fromArray(SPECIES, c0, j + LANES)).intoArray(c0, j + LANES);
        s02.fma(by, DoubleVector.fromArray(SPECIES, c0, j + 2 * LANES)).intoArray(c0, j + 2 * LANES);
        double[] c1 = c[i + 1];
        s10.fma(by, DoubleVector.fromArray(SPECIES, c1, j)).intoArray(c1, j);
        s11.fma(by, DoubleVector.fromArray(SPECIES, c1, j + LANES)).intoArray(c1, j + LANES);
        s12.fma(by, DoubleVector.fromArray(SPECIES, c1, j + 2 * LANES)).intoArray(c1, j + 2 * LANES);
        double[] c2 = c[i + 2];
        s20.fma(by, DoubleVector.fromArray(SPECIES, c2, j)).intoArray(c2, j);
        s21.fma(by, DoubleVector.fromArray(SPECIES, c2, j + LANES)).intoArray(c2, j + LANES);
        s22.fma(by, DoubleVector.fromArray(SPECIES, c2, j + 2 * LANES)).intoArray(c2, j + 2 * LANES);
        double[] c3 = c[i + 3];
        s30.fma(by, DoubleVector.fromArray(SPECIES, c3, j)).intoArray(c3, j);
        s31.fma(by, DoubleVector.fromArray(SPECIES, c3, j + LANES)).intoArray(c3, j + LANES);
        s32.fma(by, DoubleVector.fromArray(SPECIES, c3, j + 2 * LANES)).intoArray(c3, j + 2 * LANES);
    }
}
