package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gridless.meshless.ElasticFiles.at;
import static org.gridless.meshless.ElasticFiles.solve;

import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holes and cracks far smaller than the first nodes, which hardly move the solution itself. */
class HolesTest {
    private static final String HOLE = "{ball: {center: [0, 0], radius: 1e-3}}";

    private static String plate(String cut) {
        return "domain: {difference: [{box: [[-1, 1], [-1, 1]]}, " + cut + "]}, ";
    }

    private static ElasticSolution pulled(String cut, String keys) {
        return solve(plate(cut) + "plane: stress, material: {young: 1e4, poisson: 0.3}, boundary: ["
                + "{side: xmin, displacement: [0, free]}, {side: ymin, displacement: [free, 0]}, {side: xmax, traction: [1, 0]}], "
                + keys);
    }

    /** By Kirsch, by Ling for a notch, and by Westergaard ahead of a crack, where it is y/sqrt(y² - a²). */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {ball: {center: [0, 0], radius: 1e-3}} | 1e-3 | 3
            {ball: {center: [0, 1], radius: 5e-3}} | 0.995 | 3.065
            {box: [[-1e-5, 1e-5], [-0.03, 0.03]]} | 0.045 | 1.3416
            """)
    void theStressBesideOneIsResolved(String cut, double y, double stress) {
        ElasticSolution plate = pulled(cut, "evaluate: {at: [[0, " + y + "]]}");

        assertThat(plate.warnings()).isEmpty();
        assertThat(at(plate.stress(), 0, 0, y)).isCloseTo(stress, withinPercentage(2));
    }

    @Test
    void givenNodesThatMissItAreWarnedOfIfItIsNear() {
        assertThat(pulled(HOLE, "nodes: {count: 300}, evaluate: {at: [[0, 1e-3]]}")
                        .warnings())
                .anyMatch(text -> text.contains("the stress is underrated at a hole"));
        assertThat(pulled(HOLE, "nodes: {count: 300}, evaluate: {at: [[0, 0.5]]}")
                        .warnings())
                .isEmpty();
    }

    @Test
    void theFlowAroundOneIsTwiceAsFast() {
        Field u = (Field)
                PdeFiles.solve(plate(HOLE) + "boundary: [{side: [xmin, xmax], value: x}], evaluate: {at: [[0, 1e-3]]}")
                        .solution();

        assertThat(at(u.derivative(Partial.VALUE.along(0)), 0, 0, 1e-3)).isCloseTo(2, withinPercentage(1));
    }

    @Test
    void aThinWellHoldsItsValue() {
        assertThat(PdeFiles.error(
                        "domain: {difference: [{ball: {center: [0, 0], radius: 1}}, {ball: {center: [0, 0], radius: 1e-5}}]}, "
                                + "boundary: [{where: x^2 + y^2 < 0.1, value: 1}, {value: 0}], evaluate: {at: [[0.5, 0]]}, "
                                + "tolerance: 1e-3, define: {f: log(0.5)/log(1e-5)}"))
                .isLessThan(1e-3);
    }
}
