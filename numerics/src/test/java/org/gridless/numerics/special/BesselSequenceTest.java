package org.gridless.numerics.special;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BesselSequenceTest {
    @Test
    void agreesWithSingleEvaluations() {
        Random random = new Random(3);
        for (int i = 0; i < 1000; i++) {
            double first = random.nextInt(40) / 8.0;
            double x = Math.pow(10, random.nextDouble(-2, 3));
            int steps = random.nextInt(50);
            BesselSequence sequence = BesselSequence.of(first, steps, x);
            int k = random.nextInt(steps + 1);
            double order = first + k;
            double j = Bessel.j(order, x);
            double y = Bessel.y(order, x);
            double yBound = 1e-13 * Math.hypot(j, y);
            double jBound = x > order ? yBound : 1e-13 * j;
            double jPrime = order / x * j - Bessel.j(order + 1, x);
            double yPrime = order / x * y - Bessel.y(order + 1, x);

            assertThat(Math.scalb(sequence.jMantissa(k), sequence.jExponent(k))).isCloseTo(j, within(jBound));
            assertThat(Math.scalb(sequence.yMantissa(k), sequence.yExponent(k))).isCloseTo(y, within(yBound));
            assertThat(Math.scalb(sequence.jPrimeMantissa(k), sequence.jExponent(k)))
                    .isCloseTo(jPrime, within(jBound * (1 + (order + 1) / x)));
            assertThat(Math.scalb(sequence.yPrimeMantissa(k), sequence.yExponent(k)))
                    .isCloseTo(yPrime, within(yBound * (1 + (order + 1) / x)));
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 1000, 1e-100", "0.75, 1000, 1e-100", "0.5, 5000, 3", "0.3, 1100000, 1e6", "7, 100, 1e300"})
    void wronskianHoldsBeyondTheRangeOfDoubles(double order, int steps, double x) {
        BesselSequence s = BesselSequence.of(order, steps, x);
        double worst = 0;
        for (int k = 0; k <= steps; k++) {
            double mantissa = s.jMantissa(k) * s.yPrimeMantissa(k) - s.jPrimeMantissa(k) * s.yMantissa(k);
            double wronskian = Math.scalb(mantissa, s.jExponent(k) + s.yExponent(k));
            worst = Math.max(worst, Math.abs(wronskian * Math.PI * x / 2 - 1));
        }

        // Rounding errors add up like a random walk.
        assertThat(worst).isLessThan(2e-15 * Math.sqrt(steps));
    }

    @Test
    void refusesWhatItCannotCompute() {
        assertThatIllegalArgumentException().isThrownBy(() -> BesselSequence.of(-1, 3, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> BesselSequence.of(0, 3_000_000, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> BesselSequence.of(0, 3, 0));
        assertThatIllegalArgumentException().isThrownBy(() -> BesselSequence.of(0, 3, Double.NaN));
    }
}
