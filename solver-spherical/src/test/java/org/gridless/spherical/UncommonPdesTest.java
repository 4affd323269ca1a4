package org.gridless.spherical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.gridless.api.NotSolvedException;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Formulas and choices of parts that take paths of their own. On the sphere, the Laplacian of z is −2z. */
class UncommonPdesTest {
    private static double error(String... lines) {
        return Cases.error(Cases.pde(Cases.SPHERE, String.join("\n", lines)));
    }

    /** The derivative of the root is infinite at Newton's start. */
    @Test
    void aReactionWithAnInfiniteSlopeIsDifferenced() {
        assertThat(error(
                        "reaction: 2 + z - u - sqrt(u)", "source: sqrt(2 + z) + 2*z", "exact: 2 + z", Cases.nodes(200)))
                .isLessThan(1e-2);
    }

    @Test
    void aLogarithmOfAPositiveFormulaIsSmoothEnoughForHarmonics() {
        assertThat(error("reaction: -u", "source: log(2 + z) + (1 + 4*z + z^2)/(2 + z)^2", "exact: log(2 + z)"))
                .isLessThan(1e-12);
    }

    /** A constant state does not diffuse, so that splitting is exact. */
    @Test
    void splittingFollowsALogisticReaction() {
        assertThat(error(
                        "reaction: u*(1 - u)",
                        "diffusion: 0.01",
                        "initial: 0.5",
                        "time: {to: 1, step: 0.05}",
                        "exact: 1/(1 + exp(-t))",
                        Cases.nodes(200),
                        "method: {name: rbf-fd, stepper: splitting}"))
                .isLessThan(1e-7);
    }

    @Test
    void collocationTakesAKernelWithPolynomials() {
        assertThat(error(
                        "reaction: -u",
                        "source: 3*z",
                        "exact: z",
                        Cases.nodes(50),
                        "method: {name: collocation, basis: {name: rbf, kernel: quintic}}"))
                .isLessThan(1e-12);
    }

    /** The flux of z/k is continuous across the equator. The kink there leaves an error of the order of the spacing. */
    @ParameterizedTest
    @ValueSource(
            strings = {"method: finite-elements\nnodes: {count: 300}", "method: {name: spherical-harmonics, degree: 16}"
            })
    void weakFormsTakeAJumpOfTheDiffusionWithoutAWarning(String method) {
        Report report = Cases.pde(
                Cases.SPHERE,
                "define: {k: 'where(z > 0, 1, 2)'}",
                "diffusion: k",
                "reaction: -u",
                "source: z*(2 + 1/k)",
                "exact: z/k",
                method);

        assertThat(Cases.error(report)).isLessThan(0.03);
        assertThat(report.solution().warnings()).isEmpty();
    }

    @Test
    void aReactionNearResonanceIsSolvedWhereASecondSpaceConfirmsIt() {
        assertThat(error(
                        "reaction: 2.001*u",
                        "source: z",
                        "exact: -1000*z",
                        "method: {name: spherical-harmonics, degree: 4}"))
                .isLessThan(1e-8);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "finite-elements",
                "{name: collocation, basis: {name: rbf, kernel: matern, shape: 3}}",
                "{name: rbf-fd, basis: {name: rbf, kernel: {name: polyharmonic, power: 6}, degree: 5}}"
            })
    void aResonanceThatTheDiscretizationHidesIsRefused(String method) {
        assertThatThrownBy(() -> error("reaction: 2*u", "source: z", Cases.nodes(200), "method: " + method))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("resonance");
    }
}
