package org.gridless.levin;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gridless.levin.Solving.GRIDLESS;
import static org.gridless.levin.Solving.assertHonest;
import static org.gridless.levin.Solving.file;
import static org.gridless.levin.Solving.number;

import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.ComplexPath;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Principal values, Abel sums, periodic amplitudes, slow beats and complex paths, against closed forms. */
class ImproperTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -1, 5 | 1/(x*(5*x^3 + 6)) | log(125/631)/18 | 1e-11
            0, 3 | tan(x) | -log(abs(cos(3))) | 1e-10
            2, -1 | 1/x^3 | -3/8 | 1e-10
            0, inf | x^(-0.3)/(1 - x) | pi/tan(0.7*pi) | 1e-11
            -inf, inf | exp(1e6*i*x)/(x - 0.3) | i*pi*exp(3e5*i) | 1e-8
            -inf, inf | 1/(x - 1) + exp(-x^2) | sqrt(pi) | 1e-11
            -1, 1 | 1/(x - 0.3) + 1/sqrt(abs(x - 0.3)) | log(7/13) + 2*sqrt(0.7) + 2*sqrt(1.3) | 1e-11
            """)
    void passesPolesAsAPrincipalValue(String ends, String amplitude, String exact, double estimate) {
        assertHonest(file(keys(ends, amplitude) + ", principal-value: true"), number(exact), estimate);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0, inf | x^2*besselj(0, 10*x) | -0.001 | 1e-8
            0, inf | x^3*cos(3*x) + 1/(1 + x^2) | 6/81 + pi/2 | 1e-8
            -inf, inf | x^2*exp(i*(x - 100)^2) | sqrt(pi*i)*(1e4 + i/2) | 1e-11
            0, inf | exp(cos(x))*sin(x) | e - besseli(0, 1) | 1e-10
            """)
    void sumsGrowingWavesInAbelsSense(String ends, String amplitude, String exact, double estimate) {
        assertHonest(file(keys(ends, amplitude) + ", summation: abel"), number(exact), estimate);
    }

    /** The first two are by Lobachevsky's formula. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0, inf | cos(7*cos(x))*sin(x)/x | pi/2*besselj(0, 7)
            0, inf | abs(sin(x))*sin(x)/x | 1
            1, inf | (x - floor(x))/x^2 | 1 - 0.5772156649015329
            -inf, inf | exp(cos(x))*cos(sin(x))/(1 + x^2) | pi*exp(exp(-1))
            """)
    void integratesAPeriodicAmplitudeToInfinity(String ends, String amplitude, String exact) {
        assertHonest(file(keys(ends, amplitude)), number(exact), 1e-10);
    }

    /** Weber and Schafheitlin's integral. */
    @ParameterizedTest
    @CsvSource({"0.9999, 1e-4", "0.99999999, 1e-7"})
    void followsASlowBeatUnderALooseTolerance(String ratio, double tolerance) {
        String amplitude = "besselj(2.5, x)*besselj(2.5, " + ratio + "*x)/x";

        assertHonest(
                file(keys("0, inf", amplitude) + ", tolerance: " + tolerance), number(ratio + "^2.5/5"), tolerance);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [1, i, -1, -i, 1]}, amplitude: cos(x)/x | 2*pi*i
            [{toward: exp(5*pi*i/6)}, 0, {toward: exp(pi*i/6)}]}, phase: x^3/3 - 2*x | 2*pi*airyai(-2)
            [-1, 1]}, amplitude: sqrt(x) | 2/3 + 2/3*i
            [-i, i, 1, -i]}, amplitude: exp(x)/x, principal-value: true | -pi*i
            [{toward: -i}, 1, {toward: i}]}, amplitude: exp(3*x)/(x^2 + 0.25) | 4*pi*i*sin(1.5)
            """)
    void followsAPathInTheComplexPlane(String keys, String exact) {
        assertHonest(file("domain: {path: " + keys), number(exact), 1e-11);
    }

    @Test
    void takesARayFromJava() {
        Integral integral = GRIDLESS.solve(OscillatoryIntegral.over(ComplexPath.ray(Complex.ZERO, new Complex(1, 1)))
                .phase("1e6*x^2")
                .build());

        assertHonest(integral, number("sqrt(pi*i/1e6)/2"), 1e-11);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {interval: [-1, 1]}, amplitude: 1/x^2, principal-value: true | no principal value was found at x = 0
            {interval: [-1, 1]}, amplitude: 1/abs(x - 0.3), principal-value: true | no principal value
            {interval: [0, 1]}, amplitude: 1/x, principal-value: true | diverges at x = 0
            {interval: [0, inf]}, amplitude: sin(x)^2, summation: abel | no Abel sum
            {interval: [0, inf]}, amplitude: exp(0.01*x)*sin(x), summation: abel | grows faster
            {interval: [1, inf]}, amplitude: 1, phase: 100*log(x), summation: abel | no Abel sum
            {interval: [0, inf]}, amplitude: exp(cos(x))*sin(x) | diverges
            {interval: [0, inf]}, amplitude: exp(cos(x))/(1 + x) | diverges
            {path: [-i, i]}, amplitude: 1/x | on the leg of the path from
            """)
    void refusesWhatHasNoValue(String keys, String message) {
        assertThatThrownBy(() -> file("domain: " + keys))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {path: [0]} | needs two points
            {path: [0, {toward: 1}, 2]} | first or last
            {path: [0, inf]} | must be finite
            {interval: [0, inf]}, summation: cesaro | abel
            {box: [[0, 1], [0, 1]]}, principal-value: true | needs an interval or a path
            {interval: [-1, 1]}, principal-value: true, method: levin-tsvd | only adaptive-levin
            """)
    void refusesWrongInput(String keys, String message) {
        assertThatThrownBy(() -> file("domain: " + keys))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private static String keys(String ends, String amplitude) {
        return "domain: {interval: [" + ends + "]}, amplitude: '" + amplitude + "'";
    }
}
