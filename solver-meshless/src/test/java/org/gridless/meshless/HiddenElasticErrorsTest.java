package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.meshless.ElasticFiles.at;
import static org.gridless.meshless.ElasticFiles.solve;

import org.gridless.api.elasticity.ElasticSolution;
import org.junit.jupiter.api.Test;

/** Bars with Poisson's ratio 0, on which two coarse rounds of refinement agree, and are both wrong. */
class HiddenElasticErrorsTest {
    private static final String BAR = "plane: stress, domain: {box: [[0, 1], [0, 0.03]]}, method: {degree: 1}, ";
    private static final String HELD = "boundary: [{side: xmin, displacement: [0, 0]}, ";
    private static final String PULLED = HELD + "{side: xmax, traction: [1e-4, 0]}], evaluate: {at: [[1, 0]]}, ";
    private static final String UNIT = "material: {young: 1, poisson: 0, density: 1}, ";

    /** Coarse cells take its arithmetic mean, and give 0.46 for 1.1. */
    @Test
    void aFineGrainOfTheModulusIsWarnedOf() {
        assertThat(solve(BAR + PULLED + "material: {young: 1/(1.1 + sin(1200*x)), poisson: 0}, nodes: {count: 300}")
                        .warnings())
                .anyMatch(text -> text.contains("a layer or a microstructure"));
    }

    /** The compliance is 1 + 0.99/(0.01 + s²), with s = (x - 0.4)/0.005. */
    @Test
    void theCoreOfASoftLayerIsResolved() {
        ElasticSolution bar = solve(
                BAR + PULLED + "material: {young: 1 - 0.99/(1 + ((x - 0.4)/0.005)^2), poisson: 0}, tolerance: 1e-2");

        assertThat(at(bar, 0, 1, 0)).isCloseTo(1e-4 * (1 + 0.0495 * Math.PI), within(1e-6));
    }

    /** The wave from the end is 1e-5 (1 - cos(150 (t - 1 + x))). */
    @Test
    void aShortWaveIsCarriedToTheReportedPoint() {
        ElasticSolution bar = solve(
                "plane: stress, domain: {box: [[0, 1], [0, 0.1]]}, " + UNIT + HELD
                        + "{side: xmax, traction: [1.5e-3*sin(150*t), 0]}], time: {to: 0.15, step: 1e-3}, evaluate: {at: [[0.9, 0.05]]}, tolerance: 0.1");

        assertThat(at(bar, 0, 0.9, 0.05)).isCloseTo(1e-5 * (1 - Math.cos(7.5)), within(2e-6));
    }

    /** The impulse of 1e-6 moves the free body's middle at 1e-6/0.03. */
    @Test
    void aShortBlowAtOnePlaceIsNotSteppedOver() {
        ElasticSolution bar = solve(
                BAR
                        + "material: {young: 1e4, poisson: 0, density: 1}, force: ['where(t > 0.31 and t < 0.315 and abs(x - 0.4) < 0.02, 2e-4/0.0012, 0)', 0], time: {to: 1}, nodes: {grid: [51, 3]}, tolerance: 0.1");

        assertThat(at(bar, 0, 0.5, 0.015)).isCloseTo(0.6875e-6 / 0.03, within(3e-6));
    }

    @Test
    void aFixedStepAndAnUnsettledHistoryAreWarnedOf() {
        ElasticSolution bar = solve(
                "plane: stress, domain: {box: [[0, 1], [0, 1]]}, material: {young: 1, poisson: 0, density: 1, damping: 40}, initial: {displacement: [1e-4*(1 + cos(26*pi*x)), 0]}, time: {to: 0.6, step: 0.005}, history: [0.05], evaluate: {at: [[0.43, 0.25], [0.2, 0.3], [0.61, 0.7]]}, tolerance: 3e-3");

        assertThat(bar.warnings())
                .anyMatch(text -> text.contains("time.step is fixed"))
                .anyMatch(text -> text.contains("the history still changed"));
    }
}
