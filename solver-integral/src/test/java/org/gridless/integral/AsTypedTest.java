package org.gridless.integral;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Kernels and sources that cancel or underflow in doubles, or are singular away from 0. Solutions are closed forms. */
class AsTypedTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0, 2*pi | 1 | ((cos(xi) - cos(x))*cos(xi) + (sin(xi) - sin(x))*sin(xi))/((cos(x) - cos(xi))^2 + (sin(x) - sin(xi))^2)/(2*pi) | 2
            0, 2*pi | cos(3*x) | log(abs(2*sin((x - xi)/2)))/pi | 0.75*cos(3*x)
            -1, 1 | x^2 - x*pi/8 | x*(1 - xi^2)^-0.5/4 | x^2
            0, pi | 1 - x*sqrt(pi)*gamma(0.05)/gamma(0.55)/100 | x*sin(xi)^-0.9/100 | 1
            """)
    void reachesFullAccuracy(String ends, String source, String kernel, String exact) {
        Solved solved = Solved.of("domain: {interval: [" + ends + "]}, source: '" + source + "', terms: [{kernel: '"
                + kernel + "'}], evaluate: {grid: 3}, exact: '" + exact + "'");

        assertThat(solved.error()).isLessThan(2e-12);
    }

    @ParameterizedTest
    @CsvSource({"1", "1e-9"})
    void aSolutionMayStartFlatterThanAnyPower(double size) {
        Solved solved = Solved.of("domain: {interval: [0, 2]}, left: 0, tolerance: 1e-6, parameters: {m: " + size
                + "}, source: -m*exp(-1/(2*x))/sqrt(x), terms: [{kernel: 1/sqrt(x - xi), to: x}],"
                + " evaluate: {at: [0.5, 2]}, exact: m*exp(-1/(2*x))/sqrt(2*pi*x^3)");

        assertThat(solved.error()).isLessThan(1e-6 * size);
    }
}
