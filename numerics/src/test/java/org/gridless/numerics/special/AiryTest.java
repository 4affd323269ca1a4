package org.gridless.numerics.special;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class AiryTest {
    /** The documented accuracy. */
    private static final double TOLERANCE = 1e-14;

    @ParameterizedTest
    @CsvFileSource(resources = "airy.csv")
    void matchesHighPrecisionValues(double x, double ai, double bi, double aiPrime, double biPrime) {
        assertClose(x, Airy.ai(x), ai, bi);
        assertClose(x, Airy.bi(x), bi, ai);
        assertClose(x, Airy.aiPrime(x), aiPrime, biPrime);
        assertClose(x, Airy.biPrime(x), biPrime, aiPrime);
    }

    @Test
    void wronskianIsOneOverPi() {
        Random random = new Random(2);
        for (int i = 0; i < 5000; i++) {
            double x = random.nextDouble(-30, 30);

            assertThat(Airy.ai(x) * Airy.biPrime(x) - Airy.aiPrime(x) * Airy.bi(x))
                    .as("at %s", x)
                    .isCloseTo(1 / Math.PI, within(TOLERANCE));
        }
    }

    @Test
    void extremeArgumentsGiveLimitsOrNaN() {
        assertThat(Airy.ai(Double.POSITIVE_INFINITY)).isZero();
        assertThat(Airy.bi(200)).isEqualTo(Double.POSITIVE_INFINITY);
        assertThat(Airy.bi(Double.NEGATIVE_INFINITY)).isZero();
        assertThat(Airy.aiPrime(Double.NEGATIVE_INFINITY)).isNaN();
        assertThat(Airy.ai(-1e201)).isNaN();
        assertThat(Airy.ai(Double.NaN)).isNaN();
    }

    private static void assertClose(double x, double actual, double expected, double partner) {
        double scale = x < 0 ? Math.hypot(expected, partner) : Math.abs(expected);
        assertThat(actual).isCloseTo(expected, within(TOLERANCE * scale));
    }
}
