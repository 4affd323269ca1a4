package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gridless.meshless.ElasticFiles.BAR;
import static org.gridless.meshless.ElasticFiles.at;
import static org.gridless.meshless.ElasticFiles.solve;

import java.util.function.DoubleUnaryOperator;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.elasticity.ElasticSolution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ElasticMotionTest {
    /** The bar of Mirzaei and Hasanpour (2015), pulled by 200 from t = 0 on. */
    private static final String IMPACT =
            BAR + "{side: xmax, traction: [200, 0]}], material: {young: 8e4, poisson: 0, density: 2450}, ";

    /** The lowest lengthwise mode of a bar, of angular frequency 1. */
    private static final String RINGING =
            BAR + "], initial: {displacement: [1e-3*sin(pi*x/16), 0]}, nodes: {grid: [13, 5]}, ";

    private static final String UNIT = "material: {young: (16/pi)^2, poisson: 0, density: 1}, ";

    @ParameterizedTest
    @ValueSource(strings = {"direct-galerkin", "dmlpg1", "dmlpg5"})
    void theStressInAStruckBarFollowsItsSeries(String method) {
        String options =
                method.startsWith("dmlpg") ? ", basis: {support: 2.4, weight: {name: gaussian, shape: 6}}" : "";
        ElasticSolution u = solve(IMPACT
                + "time: {to: 4.2, step: 0.01}, history: [0.3, 1.4, 2.8, 4.2], nodes: {grid: [33, 9]}, method: {name: "
                + method + options + "}");

        assertThat(u.history()).hasSize(4);
        for (ElasticSolution.Snapshot then : u.history()) {
            double stress = 200;
            for (int n = 1; n < 40_000; n += 2) {
                double k = n * Math.PI / 16;
                stress -= 800
                        / (n * Math.PI)
                        * Math.sin(8 * k)
                        * Math.cos(4 * k)
                        * Math.cos(k * then.time() * Math.sqrt(8e4 / 2450));
            }
            // The fronts are jumps of 200, behind which every method rings.
            assertThat(at(then.stress(), 0, 4, 1)).as("t = %s", then.time()).isCloseTo(stress, within(25.0));
        }
        assertThat(u.warnings().stream().anyMatch(warning -> warning.contains("not stable in time")))
                .isEqualTo(!options.isEmpty());
    }

    /** Euler and Bernoulli: ω = 4.7300² √(E h²/12ρ) for a length of 1. Shear lowers that by 0.04 %. */
    @Test
    void aSlenderFreeBeamRings() {
        ElasticSolution u = solve(
                "domain: {box: [[0, 1], [0, 0.01]]}, plane: stress, modes: 4, material: {young: 12e4, poisson: 0.3, density: 1}");

        assertThat(2 * Math.PI * u.modes().get(3).frequency()).isCloseTo(22.3733, withinPercentage(0.1));
    }

    @Test
    void theDefaultKeepsTheEnergy() {
        ElasticSolution u = solve(RINGING + UNIT + "time: {to: 100, step: 0.5}, history: 5");

        double first = u.history().get(0).energy();
        assertThat(first).isCloseTo(4e-6, withinPercentage(0.01));
        assertThat(u.history()).allSatisfy(then -> assertThat(then.energy()).isCloseTo(first, withinPercentage(1e-7)));
    }

    @ParameterizedTest
    @CsvSource({"1/4, 1/2, 0.1, 2", "1/2, 1/2, 0.1, 2", "0.3025, 0.6, 0.02, 1"})
    void newmarkHasItsOrder(String beta, String gamma, double step, int order) {
        DoubleUnaryOperator error =
                dt -> ElasticFiles.error(RINGING + UNIT + "exact: [1e-3*sin(pi*x/16)*cos(t), 0], time: {to: 2.4, step: "
                        + dt + "}, method: {stepper: {name: newmark, beta: " + beta + ", gamma: " + gamma + "}}");

        assertThat(error.applyAsDouble(step) / error.applyAsDouble(step / 2))
                .isCloseTo(1 << order, withinPercentage(15));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "1/12", "1/6"})
    void aConditionallyStableNewmarkFindsItsStepOrRefusesALongOne(String beta) {
        String keys = RINGING + UNIT + "method: {stepper: {name: newmark, beta: " + beta + "}}, ";
        ElasticSolution u = solve(keys + "time: {to: 1}");

        assertThat(at(u, 0, 8, 1)).isCloseTo(1e-3 * Math.cos(1), within(1e-6));
        assertThat(u.warnings()).anyMatch(warning -> warning.contains("only for small steps"));
        assertThatThrownBy(() -> solve(keys + "time: {to: 10, step: 0.5}")).hasMessageContaining("step");
    }

    @Test
    void dampingDecaysAModeAtItsRate() {
        ElasticSolution u = solve(RINGING
                + "material: {young: (16/pi)^2, poisson: 0, density: 1, damping: 1.2}, time: {to: 3}, tolerance: 1e-4");

        assertThat(at(u, 0, 8, 1))
                .isCloseTo(1e-3 * Math.exp(-1.8) * (Math.cos(2.4) + 0.75 * Math.sin(2.4)), within(1e-7));
    }

    @Test
    void aShortPulseIsNotSteppedOver() {
        ElasticSolution u = solve("""
                domain: {box: [[0, 1], [0, 1]]}, plane: stress, material: {young: 1, poisson: 0.3, density: 1},
                force: ["exp(-((t - 0.413)/0.002)^2)", 0], time: {to: 1}, nodes: {grid: [5, 5]}""");

        assertThat(at(u, 0, 0.5, 0.5)).isCloseTo(0.002 * Math.sqrt(Math.PI) * 0.587, withinPercentage(0.1));
    }

    @Test
    void anExplicitStepIsRefusedWhereTheMassHasRowsOfZeros() {
        assertThatThrownBy(
                        () -> solve(
                                IMPACT
                                        + "time: {to: 1, step: 1e-3}, nodes: {grid: [17, 5]}, method: {name: dmlpg1, stepper: {beta: 0}}"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("rows of zeros");
    }

    @Test
    void aLocalMethodThatBlowsUpIsStopped() {
        assertThatThrownBy(() -> solve(IMPACT + "time: {to: 100, step: 0.005}, nodes: {count: 100}, method: dmlpg1"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("blows up");
    }

    @Test
    void aFreeDiskHasThreeRigidModesAndThenADoubleOne() {
        ElasticSolution u = solve(
                "domain: {ball: {center: [0, 0], radius: 1}}, plane: stress, material: {young: 1, poisson: 0.3, density: 1}, modes: 5, nodes: {count: 300}");

        // The root of Love's frequency equation for two nodal diameters, as ω times the radius over the speed of shear.
        double expected = 2.345561 / Math.sqrt(2.6) / (2 * Math.PI);
        assertThat(u.modes().subList(0, 3)).allMatch(mode -> mode.frequency() == 0);
        assertThat(u.modes().subList(3, 5))
                .allSatisfy(mode -> assertThat(mode.frequency()).isCloseTo(expected, withinPercentage(0.02)));
    }

    @Test
    void aModeHasUnitMass() {
        ElasticSolution u = solve(BAR + "{side: [ymin, ymax], displacement: [free, 0]}], " + UNIT
                + "thickness: 2, modes: 1, nodes: {count: 150}");

        assertThat(u.modes().get(0).frequency()).isCloseTo(0.5 / Math.PI, withinPercentage(1e-3));
        assertThat(at(u.modes().get(0).shape(), 0, 8, 1)).isCloseTo(0.25, withinPercentage(1e-2));
    }
}
