package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gridless.meshless.ElasticFiles.at;
import static org.gridless.meshless.ElasticFiles.report;
import static org.gridless.meshless.PdeFiles.number;

import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Coefficients that jump. Each solution is continuous, and so is its flux or its traction. */
class InterfacesTest {
    private static final String PLATE = "domain: {box: [[-1, 1], [-1, 1]]}, ";

    private static double error(String keys, String solution) {
        return number(
                report("pde", keys + ", define: {v: '" + solution + "'}, exact: v, boundary: [{value: v}]"),
                "error_max");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'where(x < 0.3, 1e3, 1)'                                    | y + where(x < 0.3, 1e-3, 1)*(x - 0.3)
            2 + sign(y)                                                 | x + y/(2 + sign(y))
            [['1 + 2*(x > 0)', '2*(x > 0)'], ['2*(x > 0)', 5]]          | y + where(x > 0, -x/3, x)
            'where(x > -1 and y < 1, 2, 1)'                             | x^2 - y^2
            """)
    void aFlatInterfaceCostsNoAccuracy(String diffusion, String solution) {
        double error =
                error(PLATE + "nodes: {count: 400}, evaluate: {grid: [9, 9]}, diffusion: " + diffusion, solution);

        assertThat(error).isLessThan(1e-8);
    }

    /** Where it meets a wall no pair of nodes has room, so that place is refined. The solution reaches 7. */
    @Test
    void aSlantedInterfaceMeetsTheTolerance() {
        String keys = PLATE + "diffusion: 'where(4*x + 3*y < 0, 1, 1e-3)', tolerance: 1e-5, evaluate: {grid: [9, 9]}";

        assertThat(error(keys, "3*x - 4*y + where(4*x + 3*y < 0, 1e-3, 1)*(4*x + 3*y)"))
                .isLessThan(7e-5);
    }

    @Test
    void aRoundInclusionIsOfSecondOrder() {
        String keys =
                PLATE + "diffusion: 'where(x^2 + y^2 < 0.25, 10, 1)', evaluate: {at: [[0.3, 0.1]]}, nodes: {count: ";
        String solution = "x*(1 - 9/11*0.25/max(0.25, x^2 + y^2))";

        assertThat(error(keys + "3200}", solution))
                .isLessThan(error(keys + "800}", solution) / 3)
                .isLessThan(1e-4);
    }

    @Test
    void aThinLayerIsResolved() {
        Report wall = report(
                "pde",
                "domain: {interval: [0, 1]}, diffusion: 'where(abs(x - 0.3) < 1e-3, 1e-3, 1)', exact: 2.998, "
                        + "boundary: [{side: xmin, value: 0}, {side: xmax, flux: 1}], evaluate: {at: [[1]]}");

        assertThat(number(wall, "error_max")).isLessThan(3e-4);
        assertThat(wall.solution().warnings()).isEmpty();
    }

    /** The layer is too thin for any point of a rule to fall into it, and doubles the answer. */
    @Test
    void aLayerThatCannotBeResolvedGivesAWarning() {
        Report plate = report(
                "pde",
                PLATE + "diffusion: 'where(abs(x + 0.3*y) < 1e-6, 1e-6, 1)', tolerance: 1e-2, method: {degree: 1}, "
                        + "boundary: [{side: xmin, value: 0}, {side: xmax, flux: 1}], evaluate: {at: [[1, 0]]}");

        assertThat(plate.solution().warnings())
                .anyMatch(warning -> warning.contains("long, thin feature of width 1e-06"));
    }

    /** Between rollers each layer shortens by p (1 + ν)(1 - 2ν)/(E (1 - ν)) of its height. */
    @Test
    void rubberIsBondedToSteel() {
        ElasticSolution u = ElasticFiles.solve(
                "domain: {box: [[0, 1], [0, 2]]}, plane: strain, nodes: {count: 300}, "
                        + "material: {young: 'where(y < 1.1, 2e5, 3)', poisson: 'where(y < 1.1, 0.3, 0.4999)'}, boundary: ["
                        + "{side: [xmin, xmax], displacement: [0, free]}, {side: ymin, displacement: [0, 0]}, {side: ymax, pressure: 1}]");

        assertThat(at(u, 1, 0.5, 2))
                .isCloseTo(-1.1 * 1.3 * 0.4 / (2e5 * 0.7) - 0.9 * 1.4999 * 2e-4 / (3 * 0.5001), withinPercentage(1e-5));
        assertThat(at(u.stress(), 1, 0.5, 1.1)).isCloseTo(-1, within(1e-6));
    }
}
