package org.gridless.numerics.special;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class BesselTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    @ParameterizedTest
    @CsvFileSource(resources = "bessel.csv")
    void matchesHighPrecisionValues(double order, double x, double j, double y) {
        // Rounding errors grow with the number of recurrence steps.
        double tolerance = Math.abs(order) <= 500 ? 1e-13 : 1e-12;
        boolean oscillates = x > Math.abs(order);
        double jBound = tolerance * (oscillates ? Math.hypot(j, y) : Math.abs(j));
        double yBound = tolerance * (oscillates ? Math.hypot(j, y) : Math.abs(y));
        double[] both = new double[2];
        Bessel.hankel(order, x, both);

        assertClose(Bessel.j(order, x), j, jBound);
        assertClose(Bessel.y(order, x), y, yBound);
        assertClose(both[0], j, jBound);
        assertClose(both[1], y, yBound);
    }

    @ParameterizedTest
    @CsvFileSource(resources = "scaled-hankel.csv")
    void scaledHankelIsRightToAFewRoundings(double order, double x, double re, double im) {
        double[] out = new double[2];
        Bessel.scaledHankel(order, x, out);

        assertThat(Math.hypot(out[0] - re, out[1] - im)).isLessThan(2e-15 * Math.hypot(re, im));
    }

    @Test
    void scaledHankelHoldsAtSmallArguments() {
        double[] out = new double[2];
        Bessel.scaledHankel(0.5, 0.25, out); // -i sqrt(2/(pi x))

        assertThat(out).containsExactly(new double[] {0, -Math.sqrt(8 / Math.PI)}, within(2e-15));
    }

    @Test
    void neighbouringOrdersHaveTheRightWronskian() {
        Random random = new Random(1);
        for (int i = 0; i < 5000; i++) {
            double order = (random.nextInt(64 * 50) - 64 * 10) / 64.0;
            double x = Math.pow(10, random.nextDouble(-2, 4));
            double left = Bessel.j(order + 1, x) * Bessel.y(order, x);
            double right = Bessel.j(order, x) * Bessel.y(order + 1, x);
            double exact = 2 / (Math.PI * x);

            assertThat(left - right)
                    .as("order %s at %s", order, x)
                    .isCloseTo(exact, within(1e-13 * Math.max(exact, Math.abs(left))));
        }
    }

    @Test
    void endsOfTheRangeGiveLimits() {
        assertThat(Bessel.j(0, 0)).isEqualTo(1);
        assertThat(Bessel.j(2.5, 0)).isZero();
        assertThat(Bessel.j(-0.5, 0)).isEqualTo(INFINITY);
        assertThat(Bessel.j(-1.5, 0)).isEqualTo(-INFINITY);
        assertThat(Bessel.y(0, 0)).isEqualTo(-INFINITY);
        assertThat(Bessel.y(-1, 0)).isEqualTo(INFINITY);
        assertThat(Bessel.y(-0.5, 0)).isZero();
        assertThat(Bessel.j(3, INFINITY)).isZero();
        assertThat(Bessel.y(3, INFINITY)).isZero();
        assertThat(Bessel.j(1e6, 5)).isZero();
        assertThat(Bessel.y(1e6, Double.MIN_VALUE)).isEqualTo(-INFINITY);
    }

    @Test
    void integerOrdersExtendToNegativeArguments() {
        assertThat(Bessel.j(3, -7)).isEqualTo(-Bessel.j(3, 7));
        assertThat(Bessel.j(-3, -7)).isEqualTo(Bessel.j(3, 7));
        assertThat(Bessel.j(2, -1)).isEqualTo(Bessel.j(2, 1));
    }

    @Test
    void outsideTheDomainIsNaN() {
        assertThat(Bessel.j(0.5, -1)).isNaN();
        assertThat(Bessel.y(1, -1)).isNaN();
        assertThat(Bessel.j(1, Double.NaN)).isNaN();
        assertThat(Bessel.j(Double.NaN, 1)).isNaN();
        assertThat(Bessel.j(Bessel.MAX_ORDER + 1, 1)).isNaN();
    }

    private static void assertClose(double actual, double expected, double bound) {
        if (Double.isInfinite(expected)) {
            assertThat(actual).isEqualTo(expected);
        } else {
            assertThat(Math.abs(actual - expected)).isLessThanOrEqualTo(bound + Double.MIN_VALUE);
        }
    }
}
