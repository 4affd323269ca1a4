package org.gridless.levin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gridless.levin.Solving.GRIDLESS;
import static org.gridless.levin.Solving.assertHonest;
import static org.gridless.levin.Solving.file;
import static org.gridless.levin.Solving.fresnel;
import static org.gridless.levin.Solving.number;

import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Domain;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The default method in the plane, against closed forms. */
class PlaneTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # domain | amplitude | phase | exact | bound on the estimate
            box: [[-100, 100], [0, 1]] | 1 | 4096*(x + y) | 2*sin(409600)*(exp(4096*i) - 1)/(i*4096^2) | 1e-8
            box: [[0, 1], [0, 1]] | 1/sqrt(x^2 + y^2) | 0 | 2*asinh(1) | 1e-11
            box: [[0, 1], [0, 1]] | 1 + exp(-1e6*((x - 0.3)^2 + (y - 0.42)^2)) | 0 | 1 + pi/1e6 | 1e-11
            box: [[0, 1], [0, 1]] | where(x < 0.3, 1, 2)*abs(y - 0.5) | 0 | 1.7/4 | 1e-11
            box: [[0, 1], [0, 1]] | 1 | 1e4*(x + y) + where(x < 0.3, 0, 1) | (1 - exp(1e4*i))*(exp(3e3*i) - 1 + exp(i)*(exp(1e4*i) - exp(3e3*i)))/1e8 | 1e-8
            ball: {center: [0, 0], radius: 1} | 2 - x^2 - y^2 | 50*x | 2*pi*besselj(1, 50)/50 + 4*pi*besselj(2, 50)/2500 | 1e-9
            ball: {center: [0, 0], radius: 1} | 1 | 1e5*(0.6*x + 0.8*y) | 2*pi*besselj(1, 1e5)/1e5 | 1e-6
            ball: {center: [0, 0], radius: 1} | hankel1(0, 100*sqrt(x^2 + y^2)) | 0 | 2*pi*(hankel1(1, 100)/100 + 2*i/pi/1e4) | 1e-10
            curve: {x: 2*cos(s), y: -sin(s), s: [0, 2*pi]} | 1 | 1e3*x | 4*pi*besselj(1, 2e3)/2e3 | 1e-8
            between: {y: [-1, 1], x: [-sqrt(1 - y^2), sqrt(1 - y^2)]} | 1 | 1e3*x | 2*pi*besselj(1, 1e3)/1e3 | 1e-9
            between: {x: [-1, 1], y: [abs(x), 1]} | 1 | 50*y | 2*(exp(50*i)*(1 - 50*i) - 1)/2500 | 1e-11
            polygon: [[0, 0], [0, 3], [3, 3], [3, 2], [1, 2], [1, 1], [3, 1], [3, 0]] | 1 | 99*x | (2*exp(297*i) + exp(99*i) - 3)/(99*i) | 1e-11
            """)
    void matchesClosedForms(String domain, String amplitude, String phase, String exact, double bound) {
        assertHonest(
                file("domain: {" + domain + "}, amplitude: " + amplitude + ", phase: " + phase), number(exact), bound);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # a feature whose integral is 1
            where(x > 0.776 and x < 0.777, 1e3, 0)
            where(x > 0.26 and x < 0.261 and y > 0.43 and y < 0.431, 1e6, 0)
            1e4*max(0, 1 - 1e4*abs(x - 0.645))
            1e6*max(0, 1 - 1e3*abs(0.8*x + 0.6*y - 0.7))*max(0, 1 - 1e3*abs(0.8*y - 0.6*x - 0.1))
            sqrt(2)/pi*1e5/(1 + (1e5*(x - 0.61))^4)
            where(sqrt((x - 0.3)^2 + (y - 0.4)^2) < 1e-4, 1e8/pi, 0)
            exp(-1e5*sqrt((x - 0.53)^2 + (y - 0.46)^2))*1e10/(2*pi)
            where(sin(40*x) > 0.99999, 20/7/acos(0.99999), 0)
            where(x > 0.77, 1e5*exp(-1e5*(x - 0.77)), 0)*exp(-(1e5*(y - 0.23))^2)*1e5/sqrt(pi)
            """)
    void whatLiesBetweenTheNodesIsFound(String feature) {
        assertHonest(
                file("domain: {box: [[0, 1], [0, 1]]}, amplitude: '1 + " + feature + "', phase: 0, tolerance: 1e-4"),
                number("2"),
                2e-2);
    }

    /** Integral I4 of Aubry, Serkh and Bremer; the reference is a product of error functions, at 40 digits. */
    @ParameterizedTest
    @CsvSource({"2^5, 0.09411785181410148", "2^12, 0.0007464952441594879"})
    void solvesTheSaddle(String omega, double exact) {
        Integral integral =
                file("domain: {box: [[-1, 1], [-1, 1]]}, amplitude: exp(x + y), phase: " + omega + "*(x^2 - y^2)");

        assertHonest(integral, Complex.of(exact), 1e-9);
        assertThat(integral.evaluations()).isLessThan(40_000);
    }

    @Test
    void findsAnOffCenterStationaryPointOfALambda() {
        OscillatoryIntegral problem = OscillatoryIntegral.over(Domain.box(0, 1, 0, 1))
                .amplitude((x, y) -> 2)
                .phase((x, y) -> 1e6 * ((x - 0.3) * (x - 0.3) + (y - 0.6) * (y - 0.6)))
                .build();

        assertHonest(
                GRIDLESS.solve(problem),
                number("2*" + fresnel("1e6", "-0.3", "0.7") + "*" + fresnel("1e6", "-0.6", "0.4")),
                1e-7);
    }

    @Test
    void refusesASingularityThatIsNotIntegrable() {
        assertThatThrownBy(() -> file("domain: {box: [[0, 1], [0, 1]]}, amplitude: 1/(x - 0.3)"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("could not be resolved near (0.3");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            domain: {polygon: [[0, 0], [1, 1], [1, 0], [0, 1]]} | crosses itself
            domain: {curve: {x: cos(s), y: sin(s), s: [0, 6]}} | not closed
            domain: {curve: {x: cos(s), y: sin(2*s), s: [0, 2*pi]}} | crosses itself
            domain: {between: {x: [0, 2], y: [x, 1]}} | lower limit lies above
            domain: {inside: x < y, box: [[0, 1], [0, 1]]} | whose boundary is known
            domain: {box: [[0, 1], [0, 1]]}, amplitude: sqrt(x - 0.5) | amplitude: is not a number
            domain: {box: [[0, 1], [0, 1]]}, breakpoints: [0.5] | only an interval
            domain: {interval: [0, 1]}, breakpoints: [2] | outside
            domain: {interval: [0, 1]}, tolerance: 0 | must be positive
            """)
    void refusesWrongInput(String keys, String message) {
        assertThatThrownBy(() -> file(keys)).isInstanceOf(InputException.class).hasMessageContaining(message);
    }
}
