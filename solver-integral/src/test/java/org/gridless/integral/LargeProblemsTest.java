package org.gridless.integral;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.gridless.api.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Many eigenvalues, and long memories. */
class LargeProblemsTest {
    @Test
    void oscillatingKernelNeedsFewPoints() {
        Solved laser = Solved.of("domain: {interval: [-1, 1]}, eigenvalues: 20, tolerance: 1e-10,"
                + " terms: [{kernel: sqrt(64*i)*exp(-64*pi*i*(x - xi)^2)}]");

        // Gauss-Nyström in NumPy, on 640 and 800 points.
        assertThat(laser.solution()
                        .eigenvalues()
                        .get(19)
                        .minus(new Complex(0.3605572086912119, 0.8803545582537856))
                        .abs())
                .isLessThan(1e-10);
        assertThat(laser.number("unknowns")).isLessThan(1400);
    }

    @Test
    void eigenvalueOfHighMultiplicityIsListedThatOften() {
        // The projector on the 9 lowest Fourier modes, beside small modes that force a large matrix.
        List<Complex> values = Solved.of(
                        "domain: {interval: [0, 2*pi]}, eigenvalues: 10, define: {d: x - xi}, terms: [{kernel:"
                                + " (0.5 + cos(d) + cos(2*d) + cos(3*d) + cos(4*d) + 0.1*cos(50*d))/pi}]")
                .solution()
                .eigenvalues();

        assertThat(values.subList(0, 9))
                .allSatisfy(value -> assertThat(value.re()).isCloseTo(1, within(1e-13)));
        assertThat(values.get(9).re()).isCloseTo(0.1, within(1e-13));
    }

    @Test
    void smallKernelKeepsItsDigits() {
        Solved solved = Solved.of("domain: {interval: [0, 1]}, eigenvalues: 1, terms: [{kernel: '1e-20*min(x, xi)'}]");

        assertThat(solved.solution().eigenvalues().get(0).re()).isCloseTo(4e-20 / (Math.PI * Math.PI), within(1e-33));
    }

    @Test
    void narrowPeakOfAKernelCountsInItsEigenvalue() {
        Solved solved = Solved.of(
                "domain: {interval: [0, 1]}, eigenvalues: 1, terms: [{kernel: 1 + 1e4*exp(-((xi - 0.3)/1e-4)^2)/sqrt(pi)}]");

        assertThat(solved.solution().eigenvalues().get(0).re()).isCloseTo(2, within(1e-12));
    }

    /** The kernel has rank 2: the eigenvalues are those of the Gram matrix of x and the bell. */
    @Test
    void peakBetweenTheProbesOfARuleIsResolvedOnPanels() {
        Solved solved = Solved.of("domain: {interval: [0, 1]}, eigenvalues: 1,"
                + " terms: [{kernel: x*xi + 1e3*exp(-1e6*((x - 0.3)^2 + (xi - 0.3)^2))}]");
        double bell = Math.sqrt(Math.PI / 2);
        double mixed = 0.3 * Math.sqrt(1e-3 * Math.PI);

        assertThat(solved.solution().eigenvalues().get(0).re())
                .isCloseTo((bell + 1 / 3.0) / 2 + Math.hypot((bell - 1 / 3.0) / 2, mixed), within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "domain: {interval: [0, 2000]}, left: ux, conditions: [{at: 0, value: 1}], exact: 'besselj(0, x)',"
                        + " terms: [{kernel: '-besselj(1, x - xi)/(x - xi)', to: x}]",
                "domain: {interval: [0, 600]}, exact: cos(x), terms: [{kernel: -0.2*exp(xi - x), integrand: u^2, to: x}],"
                        + " source: cos(x) + 0.1*(1 - exp(-x)) + 0.02*(cos(2*x) + 2*sin(2*x) - exp(-x))"
            })
    void longMemoryIsRightWithinItsEstimate(String keys) {
        Solved solved = Solved.of(keys + ", tolerance: 1e-8");

        assertThat(solved.error()).isLessThanOrEqualTo(solved.number("error_estimate"));
        assertThat(solved.number("error_estimate")).isLessThan(1e-8);
    }

    @Test
    void singularMemoryKeepsItsStart() {
        Solved basset =
                Solved.of("domain: {interval: [0, 1000]}, left: uxx + u, tolerance: 1e-8, evaluate: {at: [1000]},"
                        + " conditions: [{at: 0, value: 1}, {at: 0, of: ux, value: 0}],"
                        + " terms: [{kernel: -0.002/sqrt(x - xi), integrand: ux, to: x}]");

        // The poles and the branch cut of its Laplace transform, by mpmath.
        assertThat(basset.solution().value(1000))
                .isCloseTo(-0.17337333591882415, within(basset.number("error_estimate")));
    }
}
