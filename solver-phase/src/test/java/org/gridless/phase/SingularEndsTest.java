package org.gridless.phase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.gridless.api.NotSolvedException;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.api.ode.Spectrum;
import org.gridless.numerics.formula.Graph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Singular ends away from 0, conditions on the flux there, and coefficients that cancel. All references are closed forms. */
class SingularEndsTest {
    private static Spectrum spectrum(String ends, String p, String q, String w, String boundary) {
        return (Spectrum) Problems.solve(
                        "sturm-liouville",
                        "domain: {interval: [" + ends + "]}; p: " + p + "; q: " + q + "; w: " + w + "; boundary: [{"
                                + boundary + "}]; eigenvalues: 3")
                .solution();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        -1, 1 | 1 - x^2 | 0.05^2/(1 - x^2) | 1 | regular: true | (n + 0.05)*(n + 1.05)
        0, pi | sin(x) | 0.004^2/sin(x) | sin(x) | regular: true | (n + 0.004)*(n + 1.004)
        0, pi | 1 | -0.24/sin(x)^2 | 1 | regular: true | (n + 0.6)^2
        0, pi | 1 | -0.25/sin(x)^2 | 1 | regular: true | (n + 0.5)^2
        -pi/2, pi/2 | 1 | 2*tan(x)^2 | 1 | regular: true | (n + 2)^2 - 2
        3, inf | 1 | -2/(x - 3) | 1 | side: xmin, regular: true | -1/(n + 1)^2
        0, inf | 1 | -20*exp(-x)/(1 - exp(-x)) | 1 | side: xmin, regular: true | -((20 - (n + 1)^2)/(2*n + 2))^2
        -1, 1 | (1 - x^2)^1.501 | 0 | (1 - x^2)^0.501 | regular: true | n*(n + 2.002)
        -9, 9 | 1 | 2e16*(cosh(1e-8*x) - 1) | 1 | value: 0 | 2*n + 1
        -1, 1 | sqrt(1 - x^2) | 0 | 1/sqrt(1 - x^2) | flux: 0 | n^2
        -1, 1 | sqrt(1 - x^2) | 0 | 1/sqrt(1 - x^2) | value: 0 | (n + 1)^2
        -1, 1 | (1 - x^2)^0.1 | 0 | (1 - x^2)^-0.9 | flux: 0 | n*(n - 0.8)
        -1, 1 | (1 - x^2)^0.9 | 0 | (1 - x^2)^-0.1 | flux: 0 | n*(n + 0.8)
        -1, 1 | sqrt(1 - x^2) | 0 | 1/sqrt(1 - x^2) | flux: 3*u*sign(x) | where(n < 1, -9, n^2)
        0, inf | sqrt(x)*exp(-x) | 0 | exp(-x)/sqrt(x) | side: xmin, flux: 0 | n
        0, pi | sin(x) | 0 | sin(x) | flux: 0 | n*(n + 1)
        -1, 1 | 1 - x^2 | 1/(1 - x^2) | 1 | flux: 0 | (n + 1)*(n + 2)
        """)
    void meetsClosedForms(String ends, String p, String q, String w, String boundary, String formula) {
        Spectrum spectrum = spectrum(ends, p, q, w, boundary);

        for (int n = 0; n < 3; n++) {
            double exact = Graph.valueOf(Formula.of(formula).in(Scope.EMPTY.with("n", n)), "")
                    .re();
            assertThat(spectrum.eigenvalues().get(n))
                    .isCloseTo(exact, within(1e-10))
                    .isCloseTo(exact, within(2 * spectrum.errorEstimate().orElseThrow()));
        }
        assertThat(spectrum.warnings()).isEmpty();
    }

    @Test
    void theNormOfAModeCountsTheWeightBesideAnEnd() {
        Spectrum chebyshev = spectrum("-1, 1", "sqrt(1 - x^2)", "0", "1/sqrt(1 - x^2)", "flux: 0");

        for (double x : new double[] {-1, 0.3, 1}) {
            assertThat(chebyshev.eigenfunction(2).at(x).re())
                    .isCloseTo(Math.sqrt(2 / Math.PI) * (2 * x * x - 1), within(1e-10));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        1 | -1/x | flux: 0 | no solution has p u' tending to 0
        x | 0 | flux: 2*u | has no meaning at x = 0
        """)
    void refusesAFluxThatNoSolutionHas(String p, String q, String boundary, String cause) {
        assertThatThrownBy(() -> spectrum("0, 1", p, q, "1", "side: xmin, " + boundary))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aCoefficientThatCancelsEverywhereKeepsItsDigits() {
        String decay = "domain: {interval: [0, 1]}; coefficients: [1e8*(1 - cos(1e-4*t)), 1]; initial: [1];"
                + " evaluate: {at: [1]}; exact: exp(-t^3/6 + 1e-8*t^5/120)";

        assertThat(Problems.number(Problems.solve("linear-ode", decay), "error_max"))
                .isLessThan(1e-12);
    }

    @Test
    void anEquationKeepsTheWeakerOfTwoClosePowers() {
        String legendre = "domain: {interval: [0, 1]}; coefficients: [0.0525 - 0.0025/(1 - t^2), -2*t, 1 - t^2];"
                + " conditions: [{at: 1, regular: 1}, {at: 0, value: 1}]; evaluate: {at: [0.3, 0.999]};"
                + " exact: (1 - t^2)^0.025";

        assertThat(Problems.number(Problems.solve("linear-ode", legendre), "error_max"))
                .isLessThan(1e-11);
    }
}
