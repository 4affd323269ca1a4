package org.gridless.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.gridless.numerics.linalg.Lanes;

/** Eight small problems at once, one in each lane of a vector. */
final class VectorLanes implements Lanes {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int STEP = SPECIES.length();

    /** The offset of a second vector of lanes; 0 where one holds them all. */
    private static final int NEXT = STEP % WIDTH;

    @Override
    public void dot(double[] a, int aFrom, double[] b, int bFrom, int length, double[] out, int at) {
        int shift = (bFrom - aFrom) * WIDTH;
        for (int k = 0; k < WIDTH; k += STEP) {
            DoubleVector even = DoubleVector.zero(SPECIES);
            DoubleVector odd = DoubleVector.zero(SPECIES);
            int p = aFrom * WIDTH + k;
            for (int i = 1; i < length; i += 2, p += 2 * WIDTH) {
                even = DoubleVector.fromArray(SPECIES, a, p).fma(DoubleVector.fromArray(SPECIES, b, p + shift), even);
                odd = DoubleVector.fromArray(SPECIES, a, p + WIDTH)
                        .fma(DoubleVector.fromArray(SPECIES, b, p + shift + WIDTH), odd);
            }
            if (length % 2 == 1) {
                DoubleVector.fromArray(SPECIES, a, p)
                        .fma(DoubleVector.fromArray(SPECIES, b, p + shift), even.add(odd))
                        .intoArray(out, at * WIDTH + k);
            } else {
                even.add(odd).intoArray(out, at * WIDTH + k);
            }
        }
    }

    @Override
    public void subtract(double[] factors, int at, double[] x, int xFrom, double[] y, int yFrom, int length) {
        int shift = (xFrom - yFrom) * WIDTH;
        for (int k = 0; k < WIDTH; k += STEP) {
            DoubleVector factor =
                    DoubleVector.fromArray(SPECIES, factors, at * WIDTH + k).neg();
            for (int i = 0, p = yFrom * WIDTH + k; i < length; i++, p += WIDTH) {
                DoubleVector.fromArray(SPECIES, x, p + shift)
                        .fma(factor, DoubleVector.fromArray(SPECIES, y, p))
                        .intoArray(y, p);
            }
        }
    }

    @Override
    public void powers(double[] a, double[] b, int center, int length, int power, double sign, double[] out, int from) {
        if (power != 7 && power != 5) {
            Lanes.super.powers(a, b, center, length, power, sign, out, from);
            return;
        }
        double seventh = power == 7 ? sign : 0;
        double fifth = sign - seventh;
        for (int k = 0; k < WIDTH; k += STEP) {
            DoubleVector a0 = DoubleVector.fromArray(SPECIES, a, center * WIDTH + k);
            DoubleVector b0 = DoubleVector.fromArray(SPECIES, b, center * WIDTH + k);
            for (int p = k; p < length * WIDTH; p += WIDTH) {
                DoubleVector da = DoubleVector.fromArray(SPECIES, a, p).sub(a0);
                DoubleVector db = DoubleVector.fromArray(SPECIES, b, p).sub(b0);
                DoubleVector square = da.fma(da, db.mul(db));
                square.sqrt()
                        .mul(square.mul(square))
                        .mul(square.mul(seventh).add(fifth))
                        .intoArray(out, from * WIDTH + p);
            }
        }
    }

    @Override
    public void subtractDots(
            double[] a,
            int aFrom,
            int aStride,
            double[] x,
            int xFrom,
            int length,
            double[] y,
            int yFrom,
            int yStride,
            int rows) {
        for (int i = 0; i < rows; i += 4) {
            for (int k = 0; k < WIDTH; k += 2 * STEP) {
                subtractFour(
                        a,
                        (aFrom + i * aStride) * WIDTH + k,
                        aStride * WIDTH,
                        x,
                        xFrom * WIDTH + k,
                        length,
                        y,
                        (yFrom + i * yStride) * WIDTH + k,
                        yStride * WIDTH,
                        rows - i);
            }
        }
    }

    /** Where fewer rows are left, the last one is summed again, and written again with the same value. */
    private static void subtractFour(
            double[] a,
            int at,
            int aStride,
            double[] x,
            int xAt,
            int length,
            double[] y,
            int yAt,
            int yStride,
            int rows) {
        int second = Math.min(1, rows - 1);
        int third = Math.min(2, rows - 1);
        int fourth = Math.min(3, rows - 1);
        DoubleVector s0 = DoubleVector.fromArray(SPECIES, y, yAt);
        DoubleVector t0 = DoubleVector.fromArray(SPECIES, y, yAt + NEXT);
        DoubleVector s1 = DoubleVector.fromArray(SPECIES, y, yAt + second * yStride);
        DoubleVector t1 = DoubleVector.fromArray(SPECIES, y, yAt + second * yStride + NEXT);
        DoubleVector s2 = DoubleVector.fromArray(SPECIES, y, yAt + third * yStride);
        DoubleVector t2 = DoubleVector.fromArray(SPECIES, y, yAt + third * yStride + NEXT);
        DoubleVector s3 = DoubleVector.fromArray(SPECIES, y, yAt + fourth * yStride);
        DoubleVector t3 = DoubleVector.fromArray(SPECIES, y, yAt + fourth * yStride + NEXT);
        for (int e = 0; e < length * WIDTH; e += WIDTH) {
            DoubleVector f = DoubleVector.fromArray(SPECIES, x, xAt + e).neg();
            DoubleVector g = DoubleVector.fromArray(SPECIES, x, xAt + NEXT + e).neg();
            s0 = DoubleVector.fromArray(SPECIES, a, at + e).fma(f, s0);
            t0 = DoubleVector.fromArray(SPECIES, a, at + NEXT + e).fma(g, t0);
            s1 = DoubleVector.fromArray(SPECIES, a, at + second * aStride + e).fma(f, s1);
            t1 = DoubleVector.fromArray(SPECIES, a, at + second * aStride + NEXT + e)
                    .fma(g, t1);
            s2 = DoubleVector.fromArray(SPECIES, a, at + third * aStride + e).fma(f, s2);
            t2 = DoubleVector.fromArray(SPECIES, a, at + third * aStride + NEXT + e)
                    .fma(g, t2);
            s3 = DoubleVector.fromArray(SPECIES, a, at + fourth * aStride + e).fma(f, s3);
            t3 = DoubleVector.fromArray(SPECIES, a, at + fourth * aStride + NEXT + e)
                    .fma(g, t3);
        }
        s0.intoArray(y, yAt);
        t0.intoArray(y, yAt + NEXT);
        s1.intoArray(y, yAt + second * yStride);
        t1.intoArray(y, yAt + second * yStride + NEXT);
        s2.intoArray(y, yAt + third * yStride);
        t2.intoArray(y, yAt + third * yStride + NEXT);
        s3.intoArray(y, yAt + fourth * yStride);
        t3.intoArray(y, yAt + fourth * yStride + NEXT);
    }
}
