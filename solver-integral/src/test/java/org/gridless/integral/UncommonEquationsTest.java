package org.gridless.integral;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.integral.IntegralSolution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Forms of equations and choices of parts that take paths of their own. Each source is made from its exact solution. */
class UncommonEquationsTest {
    private static final String CIRCLE = "domain: {boundary: {ball: {center: [0, 0], radius: 1}}}, ";
    private static final String UNIT = "domain: {interval: [0, 1]}, ";

    @Test
    void aDifferenceOfPowersUnderARootLosesNoDigits() {
        assertThat(Solved.of(
                                "domain: {interval: [1, 2]}, source: 1 - 2*sqrt(x^3 - 1)/3, terms: [{kernel: xi^2/sqrt(x^3 - xi^3), to: x}], exact: 1")
                        .error())
                .isLessThan(1e-13);
    }

    @Test
    void aCurveIsCutWhereAFormulaOfTheNormalHasAKink() {
        assertThat(Solved.of(CIRCLE + "source: abs(nx - 0.5), terms: [{kernel: 1/(4*pi)}], tolerance: 1e-6,"
                                + " exact: abs(x - 0.5) + sqrt(3)/pi + 1/6, evaluate: {at: [[1, 0], [0, 1]]}")
                        .error())
                .isLessThan(1e-6);
    }

    @Test
    void aTinyFieldIsSolvedToItsOwnSize() {
        IntegralSolution u = Solved.of(UNIT
                        + "fields: [a, b], tolerance: 1e-8, equations: [{source: 1, terms: [{integrand: a, to: x}]},"
                        + " {source: 1e-20, terms: [{integrand: -20*b*sin(20*xi), to: x}]}]")
                .solution();

        assertThat(1e20 * u.component(1).value(0.7)).isCloseTo(Math.exp(Math.cos(14) - 1), within(1e-7));
    }

    @Test
    void aGradedRuleServesASmoothKernelInThePlane() {
        assertThat(Solved.of(
                                "domain: {box: [[0, 1], [0, 1]]}, source: x - 1/3, terms: [{kernel: xi}], exact: x, nodes: {grid: [4, 4]},"
                                        + " method: {name: collocation, quadrature: graded-gauss}")
                        .error())
                .isLessThan(1e-13);
    }

    /** Ten flat kernels give the integral of x exp(x) to about five digits. */
    @ParameterizedTest
    @ValueSource(strings = {"inverse-multiquadric", "inverse-quadratic"})
    void flatInverseKernelsAreAccurate(String kernel) {
        assertThat(Solved.of(UNIT + "source: exp(x) - x, terms: [{kernel: x*xi}], exact: exp(x), nodes: {grid: [10]},"
                                + " method: {name: rbf-collocation, basis: {name: rbf, degree: -1, kernel: "
                                + kernel + "}}")
                        .error())
                .isLessThan(1e-4);
    }

    @Test
    void unevenNodesFromAFileReproduceALine(@TempDir Path folder) throws IOException {
        Path nodes = Files.writeString(folder.resolve("nodes.csv"), "0\n0.05\n0.15\n0.3\n0.45\n0.6\n0.8\n1\n");

        assertThat(Solved.of(UNIT
                                + "source: 2*x/3, terms: [{kernel: x*xi}], exact: x, method: imls-collocation, nodes: {file: '"
                                + nodes + "'}")
                        .error())
                .isLessThan(1e-13);
    }

    /** A constant c would need c = 1 + 2πc², which has no real root. */
    @Test
    void anEquationOnACurveWithNoRealSolutionIsRefused() {
        assertThatThrownBy(() -> Solved.of(CIRCLE + "source: 1, terms: [{integrand: u^2}]"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("Newton");
    }

    @Test
    void aSolidThatProductRulesCannotCoverIsRefusedWithTheRemedy() {
        assertThatThrownBy(
                        () -> Solved.of(
                                "domain: {union: [{ball: {center: [0, 0, 0], radius: 1}}, {ball: {center: [1, 0, 0], radius: 1}}]}, source: 1, terms: [{kernel: 0.01}]"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("monte-carlo");
    }
}
