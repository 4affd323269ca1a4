package org.gridless.spherical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gridless.spherical.Cases.SPHERE;
import static org.gridless.spherical.Cases.TORUS;
import static org.gridless.spherical.Cases.error;
import static org.gridless.spherical.Cases.nodes;
import static org.gridless.spherical.Cases.number;
import static org.gridless.spherical.Cases.pde;

import org.gridless.api.surface.SurfaceSolution;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Problems in time. */
class TimeTest {
    /** u = z cos(t)/2 + 1/5 under the Allen-Cahn reaction, which harmonics hold exactly. */
    private static final String FORCED =
            "define: {w: z*cos(t)/2 + 0.2}\ndiffusion: 0.1\nreaction: u - u^3\nsource: -z*sin(t)/2 + 0.1*z*cos(t) - w + w^3\ninitial: w\nexact: w";

    @ParameterizedTest
    @CsvSource({
        "splitting, 1",
        "backward-euler, 1",
        "crank-nicolson, 2",
        "linearized-crank-nicolson, 2",
        "bdf4, 4",
        "rk4, 4",
        "sdirk4, 4"
    })
    void eachStepperHasItsOrder(String stepper, double order) {
        String method = "method: {name: spherical-harmonics, degree: 4, stepper: " + stepper + "}\ntolerance: 1e-11";

        double ratio = error(pde(SPHERE, FORCED, method, "time: {to: 1, step: 0.04}"))
                / error(pde(SPHERE, FORCED, method, "time: {to: 1, step: 0.02}"));

        assertThat(Math.log(ratio) / Math.log(2)).isCloseTo(order, within(0.3));
    }

    @Test
    void refinementMeetsTheToleranceInSpaceAndTime() {
        Report report = pde(SPHERE, FORCED, "time: {to: 1}", "tolerance: 1e-8", "history: 3");

        assertThat(error(report)).isLessThan(1e-8 * 0.47);
        assertThat(((SurfaceSolution) report.solution()).history())
                .extracting(SurfaceSolution.Snapshot::time)
                .containsExactly(0.0, 0.5, 1.0);
    }

    @Test
    void transportTurnsAHillWithNoDiffusion() {
        assertThat(error(pde(
                        SPHERE,
                        nodes(1000),
                        "diffusion: 0",
                        "velocity: [sqrt(x^2 + y^2), 0]",
                        "initial: exp(x)",
                        "time: {to: pi/2}",
                        "exact: exp(y)")))
                .isLessThan(1e-4);
    }

    @Test
    void aLatePulseIsNotSteppedOver() {
        assertThat(error(pde(
                        SPHERE,
                        nodes(300),
                        "diffusion: 0.001",
                        "source: \"where(abs(t - 0.8) < 0.01, 50, 0)\"",
                        "time: {to: 1}",
                        "exact: 1")))
                .isLessThan(1e-3);
    }

    @ParameterizedTest
    @CsvSource({
        "rk4, direct-galerkin",
        "splitting, direct-galerkin",
        "bdf4, rbf-fd",
        "linearized-crank-nicolson, direct-galerkin"
    })
    void theSteppersServeTheKindPde(String stepper, String method) {
        Report report = Cases.solve(
                "pde",
                "define: {w: (1 + x)*exp(-t)}",
                "domain: {box: [[0, 1], [0, 1]]}",
                nodes(60),
                "diffusion: 0.01",
                "reaction: -u^2",
                "source: w^2 - w",
                "initial: w",
                "boundary: [{value: w}]",
                "time: {to: 0.05, step: 0.002}",
                "exact: w",
                "method: {name: " + method + ", stepper: " + stepper + "}");

        assertThat(error(report)).isLessThan(stepper.equals("splitting") ? 2e-3 : 1e-4);
    }

    @Test
    void aStiffSystemIsSteppedImplicitly() {
        Report report = pde(
                SPHERE,
                nodes(500),
                "fields: [a, b]",
                "diffusion: [0.5, 0.5]",
                "reaction: [1e5*(b - a), 1e5*(a - b)]",
                "initial: [2*z, 0]",
                "time: {to: 1}",
                "exact: [z*exp(-t), z*exp(-t)]");

        assertThat(error(report)).isLessThan(2e-5);
        assertThat(number(report, "steps")).isLessThan(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "sdirk4", "splitting"})
    void theIntegralIsConserved(String stepper) {
        Report report = pde(
                SPHERE,
                nodes(400),
                "reaction: 10*(u - u^3)",
                "conserve: true",
                "initial: 0.3 + z*x",
                "time: {to: 0.02" + (stepper.equals("splitting") ? ", step: 0.001}" : "}"),
                "method: {stepper: " + stepper + "}");

        assertThat(number(report, "drift")).isLessThan(1e-13);
        assertThat(number(report, "integral")).isCloseTo(1.2 * Math.PI, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                TORUS,
                "define: {q: (x^2 + y^2)*(3.39/3.91)^2, m: \"min(q, 1.5)\"}\ndomain: {surface: 4*z^2 - (1 - q)*((0.81 + 7.83*m - 4.39*m^2)/3.39)^2, box: [[-1.2, 1.2], [-1.2, 1.2], [-0.5, 0.5]]}"
            })
    void noiseOrdersIntoTwoPhasesByProjection(String surface) {
        Report report = pde(
                surface,
                nodes(700),
                "reaction: (u - u^3)/0.1^2",
                "initial: {random: [-0.1, 0.1], seed: 1}",
                "time: {to: 0.15, step: 5e-4}",
                "method: {name: rbf-projection, stepper: splitting}");

        assertThat(number(report, "max")).isCloseTo(1, within(0.05));
        assertThat(number(report, "min")).isCloseTo(-1, within(0.05));
    }

    @Test
    void theSpectralRadiusOfTheProjectionIsThePublishedOne() {
        // Mohammadi, Mirzaei and Dehghan (2018), table 1.
        assertThat(number(
                        pde(SPHERE, nodes(484), "initial: z", "time: {to: 0.001}", "method: rbf-projection"),
                        "spectral_radius"))
                .isCloseTo(256, withinPercentage(3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"exp(-((t - 0.6137)/1e-5)^2)/(1e-5*sqrt(pi))", "where(abs(t - 0.6137) < 1e-5, 5e4, 0)"})
    void aPulseFarShorterThanAnyStepDeliversItsHeat(String source) {
        assertThat(error(pde(
                        SPHERE,
                        "source: " + source,
                        "time: {to: 1}",
                        "tolerance: 1e-4",
                        "method: {name: spherical-harmonics, degree: 2}",
                        "exact: 1")))
                .isLessThan(1e-3);
    }

    @Test
    void anEarlyTimeOfTheHistoryIsRefinedToo() {
        Report report = pde(
                SPHERE,
                "initial: exp(200*(z - 1))",
                "time: {to: 0.5}",
                "history: [1e-3]",
                "tolerance: 1e-4",
                "method: spherical-harmonics");

        // The sum of (2l + 1) exp(-l(l + 1)/1000) exp(-200) i_l(200), with the modified spherical Bessel functions.
        assertThat(((SurfaceSolution) report.solution())
                        .history()
                        .get(0)
                        .field()
                        .at(0, 0, 1)
                        .re())
                .isCloseTo(0.714451, within(1e-4));
    }

    /** The second field is spent within 1e-6, and takes the first to 1/e. */
    @Test
    void aFastReactionAtTheStartIsFollowedOnGivenNodes() {
        assertThat(error(pde(
                        SPHERE,
                        nodes(300),
                        "fields: [u, v]",
                        "diffusion: [1, 1]",
                        "reaction: [-1e7*u*v, -1e7*v]",
                        "initial: [1, 1]",
                        "time: {to: 1}",
                        "exact: [1/e, 0]")))
                .isLessThan(1e-6);
    }

    /** The space holds each solution exactly, so that all the error is that of the steps. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            source: 1e9*exp(-1e9*t) | 2
            source: where(t < 0.3, 1, 0) | 1.3
            reaction: 0.999*u^2 | 1000
            reaction: 160*(t - 0.5)*u | 1
            """)
    void theEstimateCoversTheErrorOfTheSteps(String term, double exact) {
        Report report = pde(SPHERE, term, "initial: 1", "time: {to: 1}", "exact: " + exact);

        assertThat(report.method()).isEqualTo("spherical-harmonics");
        assertThat(error(report)).isLessThan(Math.min(1e-6 * exact, number(report, "error_estimate") + 1e-10));
    }

    /** An implicit step of the first length would damp the second field, unseen beside the first. */
    @Test
    void aTinySeedOfOneFieldSpreads() {
        assertThat(error(pde(
                        SPHERE,
                        "fields: [u, v]",
                        "diffusion: [1, 1]",
                        "reaction: [-u*v, u*v]",
                        "initial: [1, 1e-12]",
                        "time: {to: 1e4}",
                        "tolerance: 1e-3",
                        "method: {name: spherical-harmonics, degree: 4}",
                        "exact: [0, 1]")))
                .isLessThan(1e-3);
    }
}
