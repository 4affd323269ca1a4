package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gridless.api.elasticity.ElasticCondition.displacement;
import static org.gridless.api.elasticity.ElasticCondition.load;
import static org.gridless.meshless.ElasticFiles.BAR;
import static org.gridless.meshless.ElasticFiles.at;
import static org.gridless.meshless.ElasticFiles.error;
import static org.gridless.meshless.ElasticFiles.solve;

import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Side;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.Material;
import org.gridless.api.field.Points;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ElasticStaticsTest {
    /** The cantilever of Timoshenko and Goodier, as Mirzaei (2015) has it; its tip moves by 2069. */
    private static final String BEAM = """
            define: {ux: -2*(y - 1/2)*(3*x*(16 - x) + 2.25*y*(y - 1)), uy: 2*(x^2*(24 - x) + 0.75*(8 - x)*(y - 1/2)^2 + 5.25*x/4)},
            domain: {box: [[0, 8], [0, 1]]}, plane: stress, material: {young: 1, poisson: 0.25}, exact: [ux, uy],
            boundary: [{side: xmin, displacement: [ux, uy]}, {side: xmax, traction: [0, -6*y*(y - 1)]}],""";

    /** Lamé's tube of radii 1 and 2 under a unit pressure. */
    private static final String TUBE = """
            define: {g: (1 + nu)/3000*(1 - 2*nu + 4/(x^2 + y^2))}, exact: [g*x, g*y], plane: strain,
            material: {young: 1000, poisson: nu},
            domain: {difference: [{intersection: [{ball: {center: [0, 0], radius: 2}}, {box: [[0, 3], [0, 3]]}]},
              {ball: {center: [0, 0], radius: 1}}]},
            boundary: [{side: xmin, displacement: [0, free]}, {side: ymin, displacement: [free, 0]},
              {where: x^2 + y^2 < 2, pressure: 1}],""";

    @Test
    void cooksMembraneIsRefinedToItsToleranceAndItsForcesBalance() {
        ElasticSolution u = PdeFiles.GRIDLESS.solve(Elasticity.on(
                        Domain.polygon(new double[][] {{0, 0}, {48, 44}, {48, 60}, {0, 44}}))
                .plane(Elasticity.Plane.STRESS)
                .thickness(2)
                .material(Material.of(1, 1.0 / 3))
                .boundary(displacement("0", "0").on(Side.XMIN), load("0", "2").on(Side.XMAX))
                .watch(Points.ofRows(new double[] {48, 52}))
                .build());

        // Converged finite elements give 23.9677, and the compliance 24.0415 for each unit of thickness.
        assertThat(at(u, 1, 48, 52)).isCloseTo(23.9677, within(u.errorEstimate().orElseThrow()));
        assertThat(u.errorEstimate().orElseThrow()).isLessThan(0.032);
        assertThat(u.compliance()).isCloseTo(2 * 24.0415, withinPercentage(0.1));
        assertThat(u.reactions().get(0).get(0)).isCloseTo(0, within(1e-8));
        assertThat(u.reactions().get(0).get(1)).isCloseTo(-2, within(1e-8));
    }

    @Test
    void aCubicDisplacementIsExact() {
        assertThat(error(BEAM + "nodes: {count: 200}")).isLessThan(1e-5);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void theDefaultConvergesWithAnOrderAboveItsDegree(int degree) {
        String keys = "parameters: {nu: 0.3}, " + TUBE + "method: {degree: " + degree + "}, nodes: {spacing: ";

        double coarse = PdeFiles.number(ElasticFiles.report("elasticity", keys + "0.12}"), "error_rms");
        double fine = PdeFiles.number(ElasticFiles.report("elasticity", keys + "0.06}"), "error_rms");

        assertThat(coarse / fine).isGreaterThan(Math.pow(2, degree + 0.7));
    }

    @ParameterizedTest
    @ValueSource(strings = {"dmlpg1", "dmlpg5", "mlpg1", "mlpg5"})
    void theLocalMethodsAreOfSecondOrder(String method) {
        double coarse = error(BEAM + "method: " + method + ", nodes: {grid: [33, 5]}");
        double fine = error(BEAM + "method: " + method + ", nodes: {grid: [49, 7]}");

        assertThat(fine).isLessThan(0.04 * 2069).isLessThan(coarse / Math.pow(1.5, 1.4));
    }

    @ParameterizedTest
    @CsvSource({"0.3, multigrid", "0.4999, direct", "0.4999, multigrid", "0.5, direct"})
    void rubberDoesNotLock(double nu, String solver) {
        Report report = ElasticFiles.report(
                "elasticity",
                "parameters: {nu: " + nu + "}, " + TUBE + "nodes: {count: 600}, method: {solver: " + solver + "}");
        ElasticSolution u = (ElasticSolution) report.solution();

        assertThat(PdeFiles.number(report, "error_max")).isLessThan(2e-6);
        assertThat(at(u.stress(), 1, 1.5, 0)).isCloseTo((1 + 4 / 2.25) / 3, withinPercentage(1));
        double across = (1 - 2 * nu) / 3;
        assertThat(at(u.vonMises(), 0, 1.5, 0))
                .isCloseTo(Math.hypot(across, Math.sqrt(3) * 4 / 6.75), withinPercentage(1));
    }

    @Test
    void aGradedBarHangsUnderItsWeight() {
        String keys = BAR + "], material: {young: 1000*exp(x/8), poisson: 0}, force: [1, 0], nodes: {count: 300}";

        assertThat(error(keys + ", exact: [x*exp(-x/8)/125, 0]")).isLessThan(1e-6);
    }

    @Test
    void aSlenderBeamSagsUnderItsWeightAsBeamTheorySays() {
        ElasticSolution u = solve("""
                domain: {box: [[0, 1], [0, 0.01]]}, plane: stress, material: {young: 1e6, poisson: 0.3}, force: [0, -1],
                boundary: [{side: xmin, displacement: [0, 0]}]""");

        assertThat(at(u, 1, 1, 0.005)).isCloseTo(-0.015, withinPercentage(0.1));
    }

    @Test
    void aLoadOnAPatchBelowTheSpacingCountsInFull() {
        ElasticSolution u = solve(
                BAR
                        + "{side: xmax, where: abs(y - 0.83) < 0.001, load: [3, 0]}], material: {young: 1e6, poisson: 0}, nodes: {count: 300}");

        assertThat(u.reactions().get(0).get(0)).isCloseTo(-3, within(1e-8));
        assertThat(at(u.stress(), 0, 3, 1)).isCloseTo(1.5, withinPercentage(1));
    }

    @Test
    void aSolidOfTwoMaterialsStretchesByTheSumOfItsParts() {
        ElasticSolution u = solve("""
                domain: {box: [[0, 2], [0, 1], [0, 1]]}, material: {young: "where(x < 0.93, 1e4, 2e4)", poisson: 0},
                boundary: [{side: xmin, displacement: [0, 0, 0]}, {side: xmax, traction: [1, 0, 0]}], nodes: {count: 200}""");

        assertThat(at(u, 0, 2, 0.5, 0.5)).isCloseTo(0.93e-4 + 1.07 / 2e4, withinPercentage(2));
        assertThat(u.warnings()).anyMatch(warning -> warning.contains("material jumps"));
    }

    @Test
    void stressAtAReentrantCornerWarnsAndElsewhereDoesNot() {
        String keys = """
                domain: {polygon: [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]}, plane: stress, nodes: {count: 200},
                material: {young: 1e5, poisson: 0.3}, boundary: [{side: ymax, displacement: [0, 0]}, {side: xmax, load: [0, 1]}],""";

        assertThat(solve(keys + "evaluate: {at: [[1, 1]]}").warnings())
                .singleElement()
                .asString()
                .contains("re-entrant");
        assertThat(solve(keys + "evaluate: {at: [[2, 0]]}").warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {side: xmin, displacement: [0, free]} | translation along y
            {side: xmin, displacement: [free, 0]}, {side: ymin, displacement: [0, free]} | rotation about (0, 0)
            """)
    void aBodyThatIsNotHeldNamesItsMotion(String boundary, String motion) {
        assertThatThrownBy(() -> solve(PdeFiles.SQUARE
                        + "plane: stress, material: {young: 1, poisson: 0.3}, boundary: [" + boundary + "]"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining(motion);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ], material: {young: 0, poisson: 0.3} | material.young: must be positive
            ], material: {young: 4 - x, poisson: 0.3} | material.young: must be positive
            ], material: {young: 1, poisson: 0.51} | material.poisson: must be above -1
            ], material: {young: 1, poisson: 0.3, density: -1}, modes: 1 | material.density: must be positive
            ], material: {young: 1, poisson: 0.3}, modes: 1 | needs a density
            ], material: {young: 1, poisson: 0.3}, force: [1] | force
            {side: xmax, load: [1, 0], pressure: 1}], material: {young: 1, poisson: 0.3} | one kind of load
            {side: xmax, load: [y, 0]}], material: {young: 1, poisson: 0.3} | cannot vary in space
            {where: x > 9, load: [1, 0]}], material: {young: 1, poisson: 0.3} | matches no part
            ], material: {young: 1, poisson: 0.3, density: 1}, modes: 1, method: dmlpg1 | modes need direct-galerkin
            """)
    void badInputNamesItsCause(String keys, String cause) {
        assertThatThrownBy(() -> solve(BAR + keys))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }
}
