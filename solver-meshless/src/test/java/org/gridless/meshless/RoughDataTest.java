package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.gridless.api.NotSolvedException;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.pde.PdeSolution;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Data that the first cells of {@code hp-galerkin} cannot integrate, since they ripple or are singular on the boundary. */
class RoughDataTest {
    private static final Gridless GRIDLESS = Gridless.discover().withExecutor(Runnable::run);
    private static final String SQUARE = "domain: {box: [[0, 1], [0, 1]]}, ";
    private static final String PUNCH = "1/sqrt(x*(1 - x))";

    private static Object solve(String keys) {
        return GRIDLESS.solve(ProblemFile.parse("{" + keys + ", method: hp-galerkin}", Path.of("rough.yaml")))
                .solution();
    }

    /** A ripple on a wall dies out within a few of its wavelengths. The rest depend on x alone, or are the angle itself. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            boundary: [{side: ymin, flux: 1 + cos(80*pi*x)}, {side: ymax, value: 0}]                | 0.5
            boundary: [{side: ymin, value: 1 + cos(60*pi*x)}, {side: ymax, value: 0}]               | 0.5
            boundary: [{side: ymin, flux: 1 + cos(80*pi*x)}, {side: ymax, flux: -1}], mean: 2       | 2
            boundary: [{side: xmax, value: 0}], source: 1/sqrt(x)                                   | 1.1142443
            boundary: [{side: xmax, value: 0}], source: 2 + 10*cos(40*pi*x)                         | 0.91
            boundary: [{value: "atan2(y, x - 0.55)"}]                                               | 2.0344439
            """)
    void theEstimateCoversTheErrorOfTheQuadrature(String keys, double exact) {
        PdeSolution u = (PdeSolution)
                solve("problem: pde, " + SQUARE + keys + ", tolerance: 1e-3, evaluate: {at: [[0.3, 0.5]]}");

        double estimate = u.errorEstimate().orElseThrow();
        assertThat(u.value(0.3, 0.5)).isCloseTo(exact, within(estimate + 1e-7));
        assertThat(estimate).isLessThan(1e-3 * exact);
    }

    /** Layers conduct by their harmonic mean. The estimate may be a little short here, and the tolerance holds. */
    @Test
    void aDiffusionThatRipplesIsResolved() {
        PdeSolution u =
                (PdeSolution) solve("problem: pde, " + SQUARE + "diffusion: 1/(2 + cos(40*pi*x)), tolerance: 1e-3, "
                        + "boundary: [{side: xmin, flux: 1}, {side: xmax, value: 0}], evaluate: {at: [[0.3, 0.5]]}");

        assertThat(u.value(0.3, 0.5)).isCloseTo(1.4, within(1.4e-3));
    }

    @Test
    void aRippleOnAFaceOfACubeIsResolved() {
        PdeSolution u = (PdeSolution)
                solve(
                        "problem: pde, domain: {box: [[0, 1], [0, 1], [0, 1]]}, "
                                + "boundary: [{side: ymin, flux: sin(12*pi*x)^2}, {side: ymax, value: 0}], evaluate: {at: [[0.3, 0.5, 0.5]]}");

        assertThat(u.value(0.3, 0.5, 0.5))
                .isCloseTo(0.25, within(u.errorEstimate().orElseThrow()));
    }

    /** The pressure under a flat punch adds up to π. */
    @Test
    void aPunchExertsItsWholeForce() {
        ElasticSolution body = (ElasticSolution)
                solve("problem: elasticity, " + SQUARE + "plane: strain, material: {young: 1000, poisson: 0.3}, "
                        + "boundary: [{side: ymin, displacement: [0, 0]}, {side: ymax, pressure: " + PUNCH
                        + "}], evaluate: {at: [[0.5, 0.5]]}");

        assertThat(body.reactions().get(0).get(1)).isCloseTo(Math.PI, within(1e-3 * Math.PI));
    }

    @Test
    void anInsulatedPlateStoresAllThatFlowsIn() {
        PdeSolution u = (PdeSolution)
                solve("problem: pde, " + SQUARE + "initial: 0, time: {to: 1}, boundary: [{side: ymin, flux: " + PUNCH
                        + "}], " + "tolerance: 3e-3, evaluate: {at: [[0.3, 0.5]]}");

        assertThat(u.integral()).isCloseTo(Math.PI, within(3e-3 * Math.PI));
    }

    /** In the first order of perturbation a fast ripple shifts nothing, and in the second less than 2e-3. */
    @ParameterizedTest
    @CsvSource({"capacity: 1 + 0.5*cos(50*pi*x)", "reaction: 8*cos(50*pi*x)*u"})
    void aRippleLeavesTheLowestEigenvalue(String keys) {
        PdeSolution modes = (PdeSolution)
                solve("problem: pde, " + SQUARE + keys + ", eigenvalues: 1, boundary: [{value: 0}], tolerance: 1e-3");

        assertThat(modes.eigenvalues().get(0).re()).isCloseTo(2 * Math.PI * Math.PI, within(0.02));
    }

    @Test
    void aFluxThatIsBarelyIntegrableIsRefused() {
        assertThatThrownBy(
                        () -> solve(
                                "problem: pde, " + SQUARE
                                        + "boundary: [{side: ymin, flux: x^(-0.9)}, {side: ymax, value: 0}], evaluate: {at: [[0.5, 0.5]]}"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("the tolerance was not reached");
    }
}
