package org.gridless.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.gridless.numerics.linalg.Products;
import org.gridless.numerics.linalg.ScalarTiles;

/** Matrix products in tiles that stay in registers. */
final class VectorProducts implements Products {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int STEP = SPECIES.length();

    private final ScalarStart scalars;

    VectorProducts(ScalarStart scalars) {
        this.scalars = scalars;
    }

    @Override
    public void add(double[] a, int start, int stride, double[][] b, int depth, double[][] c, int rows, int width) {
        if (scalars.takes(rows, depth, width)) {
            ScalarTiles.add(true, a, start, stride, b, depth, c, rows, width);
            return;
        }
        int i = 0;
        for (; i + 3 < rows; i += 4) {
            int j = 0;
            for (; j + STEP < width; j += 2 * STEP) {
                fourByTwo(a, start + i, stride, b, depth, c, i, j);
            }
            if (j < width) {
                fourByOne(a, start + i, stride, b, depth, c, i, j);
            }
        }
        for (; i < rows; i++) {
            oneRow(a, start + i, stride, b, depth, c[i], width);
        }
    }

    private static void fourByTwo(
            double[] a, int start, int stride, double[][] b, int depth, double[][] c, int i, int j) {
        DoubleVector p0 = DoubleVector.fromArray(SPECIES, c[i], j);
        DoubleVector p1 = DoubleVector.fromArray(SPECIES, c[i + 1], j);
        DoubleVector p2 = DoubleVector.fromArray(SPECIES, c[i + 2], j);
        DoubleVector p3 = DoubleVector.fromArray(SPECIES, c[i + 3], j);
        DoubleVector q0 = DoubleVector.fromArray(SPECIES, c[i], j + STEP);
        DoubleVector q1 = DoubleVector.fromArray(SPECIES, c[i + 1], j + STEP);
        DoubleVector q2 = DoubleVector.fromArray(SPECIES, c[i + 2], j + STEP);
        DoubleVector q3 = DoubleVector.fromArray(SPECIES, c[i + 3], j + STEP);
        for (int r = 0, e = start; r < depth; r++, e += stride) {
            DoubleVector left = DoubleVector.fromArray(SPECIES, b[r], j);
            DoubleVector right = DoubleVector.fromArray(SPECIES, b[r], j + STEP);
            DoubleVector f0 = DoubleVector.broadcast(SPECIES, a[e]);
            DoubleVector f1 = DoubleVector.broadcast(SPECIES, a[e + 1]);
            DoubleVector f2 = DoubleVector.broadcast(SPECIES, a[e + 2]);
            DoubleVector f3 = DoubleVector.broadcast(SPECIES, a[e + 3]);
            p0 = left.fma(f0, p0);
            q0 = right.fma(f0, q0);
            p1 = left.fma(f1, p1);
            q1 = right.fma(f1, q1);
            p2 = left.fma(f2, p2);
            q2 = right.fma(f2, q2);
            p3 = left.fma(f3, p3);
            q3 = right.fma(f3, q3);
        }
        p0.intoArray(c[i], j);
        p1.intoArray(c[i + 1], j);
        p2.intoArray(c[i + 2], j);
        p3.intoArray(c[i + 3], j);
        q0.intoArray(c[i], j + STEP);
        q1.intoArray(c[i + 1], j + STEP);
        q2.intoArray(c[i + 2], j + STEP);
        q3.intoArray(c[i + 3], j + STEP);
    }

    private static void fourByOne(
            double[] a, int start, int stride, double[][] b, int depth, double[][] c, int i, int j) {
        DoubleVector p0 = DoubleVector.fromArray(SPECIES, c[i], j);
        DoubleVector p1 = DoubleVector.fromArray(SPECIES, c[i + 1], j);
        DoubleVector p2 = DoubleVector.fromArray(SPECIES, c[i + 2], j);
        DoubleVector p3 = DoubleVector.fromArray(SPECIES, c[i + 3], j);
        for (int r = 0, e = start; r < depth; r++, e += stride) {
            DoubleVector row = DoubleVector.fromArray(SPECIES, b[r], j);
            p0 = row.fma(DoubleVector.broadcast(SPECIES, a[e]), p0);
            p1 = row.fma(DoubleVector.broadcast(SPECIES, a[e + 1]), p1);
            p2 = row.fma(DoubleVector.broadcast(SPECIES, a[e + 2]), p2);
            p3 = row.fma(DoubleVector.broadcast(SPECIES, a[e + 3]), p3);
        }
        p0.intoArray(c[i], j);
        p1.intoArray(c[i + 1], j);
        p2.intoArray(c[i + 2], j);
        p3.intoArray(c[i + 3], j);
    }

    private static void oneRow(double[] a, int start, int stride, double[][] b, int depth, double[] row, int width) {
        int j = 0;
        for (; j + 2 * STEP < width; j += 3 * STEP) {
            DoubleVector p = DoubleVector.fromArray(SPECIES, row, j);
            DoubleVector q = DoubleVector.fromArray(SPECIES, row, j + STEP);
            DoubleVector s = DoubleVector.fromArray(SPECIES, row, j + 2 * STEP);
            for (int r = 0, e = start; r < depth; r++, e += stride) {
                DoubleVector factor = DoubleVector.broadcast(SPECIES, a[e]);
                p = DoubleVector.fromArray(SPECIES, b[r], j).fma(factor, p);
                q = DoubleVector.fromArray(SPECIES, b[r], j + STEP).fma(factor, q);
                s = DoubleVector.fromArray(SPECIES, b[r], j + 2 * STEP).fma(factor, s);
            }
            p.intoArray(row, j);
            q.intoArray(row, j + STEP);
            s.intoArray(row, j + 2 * STEP);
        }
        for (; j < width; j += STEP) {
            DoubleVector sum = DoubleVector.fromArray(SPECIES, row, j);
            for (int r = 0, e = start; r < depth; r++, e += stride) {
                sum = DoubleVector.fromArray(SPECIES, b[r], j).fma(DoubleVector.broadcast(SPECIES, a[e]), sum);
            }
            sum.intoArray(row, j);
        }
    }
}
