package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gridless.meshless.ElasticFiles.at;
import static org.gridless.meshless.ElasticFiles.solve;

import java.util.Map;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Domain;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.LoadCase;
import org.gridless.api.elasticity.Material;
import org.gridless.api.pde.PdeSolution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Thermal stress, bodies of revolution and orthotropic materials, against closed forms. */
class ThermalStressTest {
    private static final String HALF_DISK =
            "domain: {intersection: [{ball: {center: [0, 0], radius: 1}}, {box: [[0, 2], [-2, 2]]}]}, ";
    private static final String STEEL = "material: {young: 2e5, poisson: 0.3, expansion: 1e-5}, ";

    @Test
    void aBodyThatCannotExpandHasTheStressOfItsBulkModulusAndNoLoadDoesWork() {
        ElasticSolution u = solve(
                STEEL
                        + "domain: {box: [[0, 1], [0, 1], [0, 1]]}, temperature: 100, boundary: [{displacement: [0, 0, 0]}], evaluate: {at: [[0.5, 0.5, 0.3]]}");

        assertThat(at(u.stress(), 2, 0.5, 0.5, 0.3)).isCloseTo(-2e5 * 1e-3 / 0.4, within(1e-6));
        assertThat(u.compliance()).isZero();
        assertThat(u.warnings()).isEmpty();
    }

    /** Timoshenko and Goodier: a free ball at the temperature 1 - r² has the stress -4/5 α E / (2 - 2ν) at its center. */
    @Test
    void theHeatOfABallGivesItsStressWithinTheEstimate() {
        ElasticSolution u = solve("define: {T: {solve: {problem: pde, axisymmetric: true, " + HALF_DISK
                + "source: 600, boundary: [{value: 0}]}}}, " + HALF_DISK + STEEL
                + "plane: axisymmetric, temperature: T, rigid-motion: remove, evaluate: {at: [[0, 0], [0.6, 0]]}");

        double unit = 100 * 2 / 0.7;
        double estimate = at(u.errors().orElseThrow().stress(), 0, 0.6, 0);
        assertThat(at(u.stress(), 3, 0, 0)).isCloseTo(-0.4 * unit, withinPercentage(0.1));
        assertThat(at(u.stress(), 3, 0.6, 0)).isCloseTo(0.4 * unit * (2 * 0.36 - 1), within(estimate));
        assertThat(estimate).isLessThan(0.2);
        assertThat(u.reactionMoments()).isEmpty();
        assertThat(u.compliance()).isZero();
    }

    @Test
    void aRoughTemperatureIsCountedInTheEstimateOfTheStress() {
        String square = "domain: {box: [[0, 1], [0, 1]]}, ";
        ElasticSolution u = solve("define: {T: {solve: {problem: pde, " + square
                + "boundary: [{value: 100*exp(6*x - 6)*cos(6*y)}], tolerance: 0.05, method: {name: hp-galerkin, degree: 2}}}}, "
                + square + STEEL + "plane: stress, temperature: T, rigid-motion: remove, evaluate: {at: [[0.9, 0.5]]}");

        // A harmonic temperature leaves a free plate without stress.
        assertThat(at(u.vonMises(), 0, 0.9, 0.5))
                .isLessThan(at(u.errors().orElseThrow().vonMises(), 0, 0.9, 0.5));
        assertThat(u.warnings()).anyMatch(warning -> warning.contains("the error of the temperature"));
    }

    /** Each cell has many facets, so the temperature is fitted there. */
    @Test
    void aLinearTemperatureBendsAFreeSolidWithoutStress() {
        ElasticSolution u = solve(
                STEEL
                        + "domain: {extrude: {base: {ball: {center: [0, 0], radius: 1}}, z: [0, 2]}}, temperature: 100*x, rigid-motion: remove, maximum: {of: von_mises}");

        assertThat(u.maximum().orElseThrow().value()).isLessThan(1e-6);
        assertThat(u.warnings()).isEmpty();
        assertThat(at(u, 2, 0.5, 0, 2) - at(u, 2, 0.5, 0, 0)).isCloseTo(1e-3, within(1e-10));
    }

    @Test
    void theMethodOnNodesConvergesToAThermalStressAtItsOrder() {
        String keys =
                "domain: {box: [[0, 1], [0, 1]]}, plane: stress, material: {young: 1, poisson: 0.25, expansion: 0.8}, "
                        + "temperature: 2e-3*exp(x + y), boundary: [{displacement: [1e-3*exp(x + y), 1e-3*exp(x + y)]}], exact: [1e-3*exp(x + y), 1e-3*exp(x + y)], "
                        + "method: {name: direct-galerkin, degree: 2}, nodes: {grid: ";

        assertThat(ElasticFiles.error(keys + "[9, 9]}") / ElasticFiles.error(keys + "[17, 17]}"))
                .isGreaterThan(5);
    }

    /** Lamb's equations for a ball of Poisson's ratio 1/4 have the roots 2.640 and 3.424, in units of the shear wave. */
    @Test
    void aBallVibratesAtLambsFrequencies() {
        ElasticSolution u =
                solve(HALF_DISK + "plane: axisymmetric, material: {young: 2.5, poisson: 0.25, density: 1}, modes: 3");

        assertThat(u.modes().get(0).frequency()).isZero();
        assertThat(2 * Math.PI * u.modes().get(1).frequency()).isCloseTo(2.640, within(1e-3));
        assertThat(2 * Math.PI * u.modes().get(2).frequency()).isCloseTo(3.424, within(2e-3));
    }

    @Test
    void aTotalLoadOnABodyOfRevolutionIsThatOnTheWholeRing() {
        ElasticSolution u = solve(
                STEEL
                        + "domain: {box: [[0, 2], [0, 3]]}, plane: axisymmetric, boundary: [{side: xmin, displacement: [0, free]}, {side: ymin, displacement: [free, 0]}, {side: ymax, load: [0, 4*pi]}]");

        assertThat(at(u.stress(), 1, 0, 1)).isCloseTo(1, within(1e-8));
        assertThat(at(u.stress(), 3, 0, 1)).isCloseTo(0, within(1e-8));
        assertThat(u.reactions().get(1).get(1)).isCloseTo(-4 * Math.PI, within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"method: hp-galerkin", "nodes: {count: 200}"})
    void theFlowsAndTheIntegralOfAnAxisymmetricPdeAreThoseOfTheWholeBody(String method) {
        PdeSolution u = (PdeSolution)
                PdeFiles.solve(HALF_DISK + "axisymmetric: true, source: 1, boundary: [{value: 0}], " + method)
                        .solution();

        assertThat(u.value(0, 0)).isCloseTo(1.0 / 6, withinPercentage(0.2));
        assertThat(u.integral()).isCloseTo(4 * Math.PI / 45, withinPercentage(0.5));
        assertThat(u.flows().get(0).get(0).re()).isCloseTo(-4 * Math.PI / 3, withinPercentage(0.5));
    }

    @Test
    void anOrthotropicCubeStrainsAsItsConstantsSay() {
        Material wood = Material.orthotropic(
                        new double[] {100, 20, 10}, new double[] {0.3, 0.2, 0.4}, new double[] {5, 4, 3})
                .withExpansion(1e-3, 2e-3, 3e-3);
        Map<String, ElasticSolution> cases = PdeFiles.GRIDLESS
                .solve(Elasticity.on(Domain.box(-1, 1, -1, 1, -1, 1))
                        .material(wood)
                        .removeRigidMotion()
                        .loadCases(
                                LoadCase.named("x").withBoundary(ElasticCondition.traction("nx", "0", "0")),
                                LoadCase.named("y").withBoundary(ElasticCondition.traction("0", "ny/10", "0")),
                                LoadCase.named("xz").withBoundary(ElasticCondition.traction("nz/10", "0", "nx/10")),
                                LoadCase.named("warm").withTemperature("1"))
                        .build())
                .loadCases();

        Map<String, double[]> corner = Map.of(
                "x",
                new double[] {0.01, -0.003, -0.002},
                "y",
                new double[] {-3e-4, 5e-3, -2e-3},
                "xz",
                new double[] {0.0125, 0, 0.0125},
                "warm",
                new double[] {1e-3, 2e-3, 3e-3});
        corner.forEach((name, expected) -> assertThat(IntStream.range(0, 3)
                        .mapToDouble(c -> at(cases.get(name), c, 1, 1, 1))
                        .toArray())
                .as(name)
                .containsExactly(expected, within(1e-10)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "plane: stress, material: {young: 1, poisson: 0}, temperature: 1 | temperature: needs an expansion",
                "plane: stress, material: {young: 1, poisson: 0, expansion: 1, density: 1}, temperature: 1, modes: 1 | temperature: is for a static body",
                "plane: stress, material: {young: 1, poisson: 0, expansion: [1, 2]} | material.expansion: is one number",
                "plane: stress, material: {young: 1, poisson: 0, shear: 1} | material.shear: is for an orthotropic material",
                "plane: strain, material: {young: [2, 1], poisson: 0, shear: 1} | material.young: needs three moduli",
                "plane: stress, material: {young: [1, 4], poisson: 0.6, shear: 1} | material.poisson: must be below 0.5000",
                "plane: stress, material: {young: [1, 4], poisson: 0, shear: -1} | material.shear: must be positive",
                "plane: strain, material: {young: [1, 1, 1], poisson: {xy: 0.6, xz: 0.6, yz: 0.6}, shear: 1} | make the material unstable",
                "plane: stress, material: {young: [2, 1], poisson: 0, shear: 1}, method: dmlpg5 | material.young: an orthotropic material needs",
                "plane: stress, material: {young: 1, poisson: 0, expansion: 1}, temperature: 1, method: mlpg1 | temperature: needs the test galerkin",
                "plane: strain, material: {young: 1, poisson: 0.49, expansion: 1}, temperature: 1, nodes: {count: 50} | temperature: needs the method hp-galerkin",
                "plane: axisymmetric, material: {young: 1, poisson: 0}, method: direct-galerkin | plane: axisymmetric needs the method hp-galerkin",
                "plane: axisymmetric, material: {young: 1, poisson: 0}, thickness: 2 | thickness: has no meaning",
                "plane: axisymmetric, material: {young: 1, poisson: 0}, buckling: 1 | buckling: needs the body in three dimensions"
            })
    void wrongKeysAreRefusedByName(String keys, String message) {
        assertThatThrownBy(() -> solve(
                        "domain: {box: [[0, 1], [0, 1]]}, boundary: [{side: ymin, displacement: [0, 0]}], " + keys))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "domain: {box: [[-1, 1], [0, 1]]}, boundary: [{value: 0}] | domain: reaches to x < 0",
                "domain: {box: [[0, 1], [0, 1]]}, boundary: [{side: xmin, value: 0}] | boundary.0: matches only the axis",
                "domain: {interval: [0, 1]}, boundary: [{value: 0}] | axisymmetric: needs a domain in two dimensions"
            })
    void aSectionMustSuitItsAxis(String keys, String message) {
        assertThatThrownBy(() -> PdeFiles.solve("axisymmetric: true, " + keys))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
