package org.gridless.levin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gridless.levin.Solving.assertHonest;
import static org.gridless.levin.Solving.file;
import static org.gridless.levin.Solving.number;

import org.gridless.api.oscillatory.Integral;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Textbook integrands that cancel or overflow in doubles, or are singular away from 0. The values are closed forms. */
class AsTypedTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0, inf | x^2*log(1 - exp(-x)) | -pi^4/45
            0, inf | 1/(x^5*(exp(2e-6/x) - 1)) | pi^4/15/2e-6^4
            0, inf | x^4*exp(x)/(exp(x) - 1)^2 | 4*pi^4/15
            0, inf | x^3*(1 - tanh(x)) | 7*pi^4/960
            0, inf | (sqrt(1 + x^2) - x)^2 | 2/3
            0, inf | (pi/2 - atan(x))^2 | pi*log(2)
            0, inf | 1 - erf(x) | 1/sqrt(pi)
            0, inf | (x - sin(x))/x^3 | pi/4
            0, inf | x^200*exp(-x)/gamma(201) | 1
            0, inf | 1000^x*exp(-1000)/gamma(x + 1) | 1
            0, 1 | exp(-740)*exp(740*x) | 1/740
            0, inf | 0.001^200*x^199*exp(-0.001*x)/gamma(200) | 1
            0, inf | besseli(0, x)*exp(-2*x) | 1/sqrt(3)
            0, inf | besselk(0, x)*cos(3*x) | pi/(2*sqrt(10))
            0, inf | expint(1, x)^2 | 2*log(2)
            -inf, inf | sinc(x)^2 | pi
            -inf, inf | sphericalbesselj(3, x)^2 | pi/7
            0, 1e-9 | exp(x) - 1 | 5e-19 + 1e-27/6
            0, 1 | (x^2 - 1)/log(x) | log(3)
            0, 2*pi | (sin(5*x)/sin(x/2))^2 | 20*pi
            0, 3 | (sin(7*pi*x)/sin(pi*x))^2 | 21
            -1, 1 | (1 - x^2)^-0.9 | sqrt(pi)*gamma(0.1)/gamma(0.6)
            0, pi | sin(x)^-0.9 | sqrt(pi)*gamma(0.05)/gamma(0.55)
            0, pi | (1 + cos(x))^-0.3 | 2^-0.3*sqrt(pi)*gamma(0.2)/gamma(0.7)
            0, pi/2 | sqrt(tan(x)) | pi/sqrt(2)
            0, 1 | (-log(x))^-0.8 | gamma(0.2)
            0, 1 | 1/sqrt(acos(x)*(pi - acos(x))*(1 - x^2)) | pi/2
            0, sqrt(2) | 1/sqrt(2 - x^2) | pi/2
            0, 1 | abs(x - 0.3)^-0.9 | 10*(0.3^0.1 + 0.7^0.1)
            0, inf | besseli(0, i*x) | 1
            0, inf | i*besseli(1, -i*x) | 1
            0, inf | im(expint(1, i*x)) | -1
            0, 1000 | bessely(1, x + i) | bessely(0, i) - bessely(0, 1000 + i)
            0, 1000 | hankel2(1, x + i) | hankel2(0, i) - hankel2(0, 1000 + i)
            0, 1000 | sphericalbesselj(1, x + i) | sinc(i) - sinc(1000 + i)
            0, inf | exp(x^2)*(1 - erf(x))*exp(-x) | 0.54363077582794
            0, 1 | (1 + x/1e15)^1e15 | e - 1
            0, 1 | (1 - x)^-0.999 | 1000
            0, 1 | (1 - x + 1e-20)^-0.9 | 9.9
            """)
    void isIntegratedWithoutAWarning(String ends, String amplitude, String exact) {
        Integral integral = file("domain: {interval: [" + ends + "]}, amplitude: '" + amplitude + "'");

        assertHonest(integral, number(exact), 3e-11);
        assertThat(integral.warnings()).isEmpty();
    }

    /** Sondow's integral for Euler's constant is singular along two sides, where no bound closes. */
    @Test
    void aSearchThatFailsLeavesTheSamplesForTheIntegral() {
        Integral integral =
                file("domain: {box: [[0, 1], [0, 1]]}, amplitude: (x - 1)/((1 - x*y)*log(x*y)), tolerance: 1e-6");

        assertHonest(integral, number("0.5772156649015329"), 1e-4);
    }

    @Test
    void anOverflowIsNotCalledAMissingValue() {
        assertThatThrownBy(
                        () -> file("domain: {interval: [1, 2]}, amplitude: 'besselj(0, 1e3*i*x)/besselj(1, 1e3*i*x)'"))
                .hasMessageContaining("besselj overflows");
    }
}
