package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Points;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.gridless.runtime.Sensitivity;
import org.gridless.spi.Results;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The references are closed forms, differentiated by hand. */
class SensitivityTest {
    private static final Gridless GRIDLESS = Gridless.discover();
    private static final String ROD =
            "problem: pde, domain: {interval: [0, 1]}, boundary: [{value: 0}], evaluate: {at: [0.5]}, ";
    private static final String ODE = "problem: linear-ode, domain: {interval: [0, 1]}, evaluate: {at: [1]}, ";
    private static final String UNIT = "problem: oscillatory-integral, domain: {interval: [0, 1]}, ";

    private static Report solve(double p, String keys) {
        return GRIDLESS.solve(
                ProblemFile.parse("{parameters: {p: " + p + "}, sensitivities: [p], " + keys + "}", Path.of("p.yaml")));
    }

    private static double first(Object result) {
        if (result instanceof Results group) {
            return first(group.entries()
                    .getOrDefault("sensitivities", group.entries().get("p")));
        }
        return result instanceof List<?> list
                ? first(list.get(0))
                : result instanceof Complex z ? z.re() : (Double) result;
    }

    static Stream<Arguments> problems() {
        return Stream.of(
                Arguments.of(2, ROD + "diffusion: p, source: 1", -1.0 / 32),
                Arguments.of(2, ROD + "diffusion: p, source: 1, nodes: {count: 20}", -1.0 / 32),
                Arguments.of(0, ROD + "source: 1 + 1e6*p", 1e6 / 8),
                // These are solved again to a tighter tolerance, since they only just meet their own.
                Arguments.of(2, UNIT + "amplitude: x^(p - 1.7), phase: 0, tolerance: 1e-4", -1 / 1.69),
                Arguments.of(
                        2,
                        "problem: surface-integral, domain: sphere, function: abs(z)^(p + 1), tolerance: 1e-3",
                        -Math.PI / 4),
                Arguments.of(
                        2,
                        "problem: elasticity, domain: {box: [[0, 1], [0, 1]]}, plane: strain, material: {young: 1, poisson: 0.3}, boundary: [{displacement: [exp(p*x)*cos(p*y), -exp(p*x)*sin(p*y)]}], evaluate: {at: [[0.5, 0.25]]}, method: {name: hp-galerkin, degree: 2}",
                        Math.E * (0.5 * Math.cos(0.5) - 0.25 * Math.sin(0.5))),
                Arguments.of(
                        2,
                        ROD + "diffusion: p, initial: sin(pi*x), time: {to: 0.1}",
                        -0.1 * Math.PI * Math.PI * Math.exp(-0.2 * Math.PI * Math.PI)),
                Arguments.of(2, ODE + "coefficients: [p, 1], initial: [1]", -Math.exp(-2)),
                Arguments.of(1e5, ODE + "matrix: [[0, p], [-p, 0]], initial: [1, 0]", -Math.sin(1e5)),
                // The point leaves the disk if that shrinks.
                Arguments.of(
                        1,
                        "problem: pde, domain: {ball: {center: [0, 0], radius: p}}, source: 4, boundary: [{value: 0}], evaluate: {at: [[1, 0]]}",
                        2),
                Arguments.of(
                        0.4,
                        "problem: pde, domain: {box: [[0, 1], [0, 1]]}, diffusion: 'where(x < p, 1, 10)', "
                                + "boundary: [{side: xmin, value: 0}, {side: xmax, value: 1}], evaluate: {at: [[0.2, 0.5]]}",
                        -0.18 / (0.46 * 0.46)),
                // A bar under its own weight; the point follows its end.
                Arguments.of(
                        3,
                        "problem: elasticity, plane: stress, domain: {box: [[0, p], [0, 1]]}, material: {young: 1e3, poisson: 0}, force: [1, 0], "
                                + "boundary: [{side: xmin, displacement: [0, 0]}], evaluate: {at: [[p, 0.5]]}",
                        3e-3),
                // The wave from the end is a thousandth of the integral, and nearly all of its derivative.
                Arguments.of(
                        1e6,
                        UNIT + "amplitude: 1, phase: p*x^2",
                        Math.cos(1e6) / 2e6 - Math.sqrt(Math.PI / 8e6) / 2e6 - Math.sin(1e6) / 4e12),
                Arguments.of(
                        2,
                        "problem: surface-integral, domain: sphere, function: exp(p*z)",
                        2 * Math.PI * Math.cosh(2) - Math.PI * Math.sinh(2)),
                Arguments.of(
                        2,
                        UNIT + "amplitude: T, phase: 0, tolerance: 1e-6, define: {T: {solve: {" + ROD
                                + "diffusion: p, source: 1}}}",
                        -1.0 / 48));
    }

    @ParameterizedTest
    @MethodSource("problems")
    void theEstimateCoversTheErrorAndIsSmall(double p, String keys, double exact) {
        Report report = solve(p, keys);

        double estimate = first(report.results().entries().get("errors"));
        assertThat(first(report.results())).isCloseTo(exact, within(estimate + 1e-12 * Math.abs(exact)));
        assertThat(estimate).isLessThan(2e-3 * Math.abs(exact));
    }

    @Test
    void aKinkIsAWarning() {
        assertThat(solve(0, UNIT + "amplitude: 1 + abs(p), phase: x").warnings())
                .anyMatch(warning -> warning.startsWith("sensitivities.p: ") && warning.contains("kink"));
    }

    @Test
    void whatHasNoDerivativeIsRefused() {
        assertThatThrownBy(() -> solve(1, ROD + "eigenvalues: 1")).hasMessageContaining("not for modes");
        assertThatThrownBy(() -> solve(1, "problem: interpolation"))
                .hasMessageContainingAll("pde", "not for interpolation");
        assertThatThrownBy(() -> solve(
                        3,
                        ODE + "coefficients: [p^2, 0, 1], conditions: [{at: 0}, {at: 1}], eigenvalue: {parameter: p}"))
                .hasMessageContaining("eigenvalues are not differentiated");
        assertThatThrownBy(() -> solve(
                        1,
                        "problem: elasticity, domain: {box: [[0, 9], [0, 1]]}, plane: stress, buckling: 1, "
                                + "material: {young: p, poisson: 0}, "
                                + "boundary: [{side: xmin, displacement: [0, 0]}, {side: xmax, traction: [-1, 0]}]"))
                .hasMessageContaining("not of buckling factors");
        assertThatThrownBy(() -> solve(20, ROD + "source: 1, nodes: {count: p}"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContainingAll("whole number", "The answer itself: points [[0.5]]; values [0.12");
        assertThatThrownBy(() -> GRIDLESS.solve(ProblemFile.parse(
                        "{" + ROD + "parameters: {rate: 1}, sensitivities: [rat]}", Path.of("p.yaml"))))
                .hasMessageContainingAll("p.yaml:1", "sensitivities.0", "rate");
        assertThatThrownBy(() -> GRIDLESS.sensitivity(p -> rod(p).build(), 1)).hasMessageContaining("watch(points)");
    }

    private static Pde.Builder rod(double length) {
        return Pde.on(Domain.interval(0, length)).source("2").boundary(BoundaryCondition.value("0"));
    }

    /** u = x (L - x). */
    @Test
    void aProgramDifferentiatesByALength() {
        Sensitivity slope = GRIDLESS.sensitivity(
                length -> rod(length).watch(Points.of(new double[] {0.25, 0.5})).build(), 1);

        assertThat(slope.count()).isEqualTo(2);
        assertThat(slope.value(1)).isCloseTo(0.5, within(1e-6));
        assertThat(slope.warnings()).isEmpty();
    }

    /** y = exp(-rate t). */
    @Test
    void aProgramDifferentiatesAnOde() {
        Sensitivity slope = GRIDLESS.sensitivity(
                rate -> LinearOde.on(Domain.interval(0, 1))
                        .coefficients(t -> rate, t -> 1)
                        .initial(1)
                        .watch(0.5)
                        .build(),
                2);

        assertThat(slope.value(0)).isCloseTo(-0.5 / Math.E, within(1e-6));
    }

    @Test
    void theExampleFindsTheConductivity() throws IOException, InterruptedException {
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "../examples/FitConductivity.java")
                .redirectErrorStream(true)
                .start();

        assertThat(new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains("conductivity: 52.0 W");
        assertThat(java.waitFor()).isZero();
    }
}
