package org.gridless.levin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gridless.levin.Solving.assertHonest;
import static org.gridless.levin.Solving.file;
import static org.gridless.levin.Solving.number;

import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.oscillatory.Integral;
import org.gridless.numerics.special.Airy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Oscillators that are given by a differential equation. */
class SystemTest {
    private static final String BESSEL =
            "amplitude: [x, 0], oscillator: {values: [besselj(0, w*x), besselj(1, w*x)], matrix: [[0, -w], [w, -1/x]]}";

    @ParameterizedTest
    @CsvSource({
        "0.5, 1, adaptive-levin",
        "1e6, 1, adaptive-levin",
        "1e4, 0, adaptive-levin",
        "1e4, 1, levin-clenshaw-curtis"
    })
    void integratesABesselFunctionFromItsEquation(String w, String from, String method) {
        Integral integral = file(
                "parameters: {w: " + w + "}, domain: {interval: [" + from + ", 2]}, method: " + method + ", " + BESSEL);

        assertHonest(
                integral,
                number("(2*besselj(1, 2*W) - A*besselj(1, W*A))/W"
                        .replace("W", w)
                        .replace("A", from)),
                1e-8);
        assertThat(integral.evaluations()).isLessThan(3000);
    }

    /** With w = (y, y') and y'' = -k² x y, the integral of x y is -y'/k² at the ends. */
    @ParameterizedTest
    @CsvSource({"3, 1, 2", "1e5, 1, 2", "1e3, 2, -0.01"})
    void solvesForTheOscillatorFromItsInitialValues(String k, String from, String to) {
        Integral integral = file("parameters: {k: K, c: k^(2/3),  a: A}, domain: {interval: [a, B]}, amplitude: [x, 0],"
                        .replace("K", k)
                        .replace("A", from)
                        .replace("B", to)
                + " oscillator: {matrix: [[0, 1], [-k^2*x, 0]], initial: [airyai(-c*a), "
                + slope(k, from).re() + "]}");

        assertHonest(
                integral,
                slope(k, from).minus(slope(k, to)).times(Math.pow(number(k).re(), -2)),
                1e-7);
    }

    private static Complex slope(String k, String x) {
        double c = Math.pow(number(k).re(), 2.0 / 3);
        return Complex.of(-c * Airy.aiPrime(-c * number(x).re()));
    }

    @Test
    void thePhaseJoinsTheSystemAndMayResonateWithIt() {
        Integral integral = file("domain: {interval: [0, 1]}, amplitude: [1, 0], phase: 1e5*x,"
                + " oscillator: {values: [cos(1e5*x), sin(1e5*x)], matrix: [[0, -1e5], [1e5, 0]]}");

        assertHonest(integral, number("0.5 + (exp(2e5*i) - 1)/(4e5*i)"), 1e-9);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [1, 0] | {values: [cos(9*x), sin(9*x)], matrix: [[0, 9], [-9, 0]]} | oscillator.matrix.0: the derivative
            [1, 0] | {values: [cos(9*x), sin(9*x)], matrix: [[0, -9], [9.000001, 0]]} | oscillator.matrix.1: the derivative
            [1] | {values: [cos(x), sin(x)], matrix: [[0, -1], [1, 0]]} | matrix's 2 rows
            [1, 0] | {values: [cos(x), sin(x)], matrix: [[0, -1], [1]]} | must be square
            [1, 0] | {matrix: [[0, -1], [1, 0]]} | either values or initial
            [1, 0] | cos(x) | a list needs an oscillator with a matrix
            """)
    void refusesASystemThatDoesNotFit(String amplitude, String oscillator, String message) {
        assertThatThrownBy(() ->
                        file("domain: {interval: [0, 1]}, amplitude: " + amplitude + ", oscillator: " + oscillator))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
