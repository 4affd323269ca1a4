package org.gridless.spherical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gridless.spherical.Cases.GRIDLESS;
import static org.gridless.spherical.Cases.SPHERE;
import static org.gridless.spherical.Cases.error;
import static org.gridless.spherical.Cases.nodes;
import static org.gridless.spherical.Cases.number;
import static org.gridless.spherical.Cases.pde;

import org.gridless.api.InputException;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.surface.SurfacePde;
import org.gridless.api.surface.SurfaceSolution;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Steady problems with known solutions. On the sphere, Δ exp(x) = (1 − 2x − x²) exp(x). */
class SteadyTest {
    private static final String HELMHOLTZ =
            "reaction: -u\nsource: exp(x)*(x^2 + 2*x)\nexact: exp(x)\nevaluate: {fibonacci: 100}";

    /** The orders in the spacing are the degree less one for stencils, and the kernel's smoothness less two. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "rbf-fd | 500 | 5",
                "{name: rbf-fd, basis: {degree: 4}} | 500 | 3",
                "{name: gmls, basis: {degree: 2}} | 200 | 1.5",
                "{name: gmls, overtest: 2} | 200 | 3",
                "{name: collocation, basis: {shape: 4}} | 60 | 5",
                "{name: petrov-galerkin, basis: {shape: 4}} | 60 | 5",
                "{name: rbf-projection, basis: {shape: 4}} | 60 | 5",
                "{name: galerkin, quadrature: {count: 16000}} | 50 | 3"
            })
    void eachMethodConvergesAtItsOrder(String method, int count, double order) {
        double coarse = error(pde(SPHERE, HELMHOLTZ, nodes(count), "method: " + method));
        double fine = error(pde(SPHERE, HELMHOLTZ, nodes(4 * count), "method: " + method));

        assertThat(Math.log(coarse / fine) / Math.log(2)).isGreaterThan(order);
    }

    @ParameterizedTest
    @CsvSource({"rbf-fd, 1e-6", "spherical-harmonics, 1e-12"})
    void theEstimateCoversTheError(String method, double tolerance) {
        Report report = pde(SPHERE, HELMHOLTZ, "method: " + method, "tolerance: " + tolerance);

        assertThat(number(report, "error_estimate")).isLessThan(tolerance * Math.E);
        assertThat(error(report)).isLessThan(number(report, "error_estimate") + 1e-13);
    }

    /** With the matrix I + e_y e_yᵀ, div(a∇x) = 4xy² − 3x. */
    @ParameterizedTest
    @CsvSource({
        "rbf-fd, 1000, 1e-5",
        "spherical-harmonics, 100, 1e-9",
        "galerkin, 200, 2e-3",
        "rbf-projection, 400, 2e-3"
    })
    void diffusionMayBeAMatrix(String method, int count, double bound) {
        assertThat(error(pde(
                        SPHERE,
                        nodes(count),
                        "method: " + method,
                        "diffusion: [[1, 0, 0], [0, 2, 0], [0, 0, 1]]",
                        "reaction: -u",
                        "source: 4*x - 4*x*y^2",
                        "exact: x")))
                .isLessThan(bound);
    }

    /** div((2 + z)∇x) = −4x − 3xz, and the rotation (−y, x, 0) carries x to −y. */
    @ParameterizedTest
    @CsvSource({
        "rbf-fd, 1000, 1e-5",
        "spherical-harmonics, 100, 1e-9",
        "gmls, 400, 1e-8",
        "collocation, 300, 0.02",
        "petrov-galerkin, 60, 0.02",
        "galerkin, 150, 2e-3",
        "rbf-projection, 300, 0.02"
    })
    void everyMethodTakesVariableCoefficientsAndNewton(String method, int count, double bound) {
        String shape = method.startsWith("co") || method.startsWith("pe") || method.endsWith("projection")
                ? ", basis: {shape: 3}"
                : "";

        assertThat(error(pde(
                        SPHERE,
                        nodes(count),
                        "method: {name: " + method + shape + "}",
                        "diffusion: 2 + z",
                        "velocity: [-y, x, 0]",
                        "reaction: -u - u^3",
                        "source: 5*x + 3*x*z - y + x^3",
                        "exact: x")))
                .isLessThan(bound);
    }

    @ParameterizedTest
    @CsvSource({
        "spherical-harmonics, 1e-12",
        "gmls, 1e-8",
        "galerkin, 2e-3",
        "collocation, 2e-2",
        "rbf-projection, 2e-2"
    })
    void everyMethodFixesTheMean(String method, double bound) {
        String shape = method.startsWith("co") || method.endsWith("projection") ? ", basis: {shape: 3}" : "";

        assertThat(error(pde(
                        SPHERE,
                        nodes(150),
                        "method: {name: " + method + shape + "}",
                        "source: 2*z",
                        "mean: 3",
                        "exact: z + 3")))
                .isLessThan(bound);
    }

    @Test
    void theStabilityConstantIsThatOfTheOperator() {
        // The least singular value of 2 − Δ is 2, for the constants.
        assertThat(number(pde(SPHERE, nodes(400), "method: gmls", "reaction: -2*u", "source: z"), "stability"))
                .isCloseTo(0.5, within(0.02));
    }

    @Test
    void eachPieceHasItsOwnConstantAtAnyScaleAndPlace() {
        Report report = pde(
                "parameters: {R: 6e6}",
                "define: {a: x/R - 100, s: \"where(a > 0, a - 1.5, a + 1.5)\"}",
                "domain: {surface: s^2 + (y/R)^2 + (z/R)^2 - 1, box: [[97*R, 103*R], [-1.1*R, 1.1*R], [-1.1*R, 1.1*R]]}",
                nodes(2000),
                "source: 2*z/R^3",
                "mean: 3",
                "exact: z/R + 3");

        assertThat(error(report)).isLessThan(1e-4);
        assertThat(number(report, "area")).isCloseTo(8 * Math.PI * 36e12, withinPercentage(1e-3));
    }

    @Test
    void aNarrowSourceIsNotMissedByTwoCoarseLevels() {
        // The integral of u is that of the source, 4π + 2π/1500.
        Report report = pde(
                SPHERE,
                "reaction: -u",
                "source: 1 + exp(-1500*(1 - z))",
                "tolerance: 1e-4",
                "evaluate: {lonlat: [[0, 0]]}");

        assertThat(number(report, "integral")).isCloseTo(4 * Math.PI + 2 * Math.PI / 1500, within(1e-5));
    }

    @Test
    void javaTakesLambdasAndThreadsDoNotMatter() {
        SurfacePde problem = SurfacePde.on(ClosedSurface.implicit(
                        Formula.of(Field.of((x, y, z) -> x * x + y * y + z * z - 1)), Domain.box(-2, 2, -2, 2, -2, 2)))
                .nodes(NodeSet.count(800))
                .reaction("-u")
                .source(Formula.of(Field.of((x, y, z) -> 3 * z)))
                .build();

        SurfaceSolution u = GRIDLESS.solve(problem);

        assertThat(u.value(0.6, 0, 0.8)).isCloseTo(0.8, within(1e-4));
        assertThat(GRIDLESS.withExecutor(Runnable::run).solve(problem).value(0.6, 0, 0.8))
                .isEqualTo(u.value(0.6, 0, 0.8));
        assertThatThrownBy(() -> u.value(0.5, 0, 0))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("off the surface");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e-12", "1e12"})
    void newtonStartsFromZeroAtAnyScale(String size) {
        Report report = pde(
                SPHERE,
                "parameters: {A: " + size + "}",
                "reaction: -u - u^3/A^2",
                "source: A*(3*x + x^3)",
                "exact: A*x");

        assertThat(error(report)).isLessThan(1e-9 * Double.parseDouble(size));
    }
}
