package org.gridless.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.gridless.numerics.linalg.Lanes;

/** Eight small problems at once, one in each lane of a vector. */
final class VectorLanes implements Lanes {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int STEP = SPECIES.length();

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
}
