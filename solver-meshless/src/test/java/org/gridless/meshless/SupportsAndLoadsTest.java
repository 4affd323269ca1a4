package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gridless.meshless.ElasticFiles.at;
import static org.gridless.meshless.ElasticFiles.solve;

import java.util.List;
import java.util.Map;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sliding and elastic supports, moments, free bodies, load cases and buckling, against closed forms. */
class SupportsAndLoadsTest {
    private static final String RING =
            "domain: {difference: [{ball: {center: [0, 0], radius: 2}}, {ball: {center: [0, 0], radius: 1}}]}, plane: stress, material: {young: 1000, poisson: 0.3}, ";

    /** Far from the origin, with a bending stiffness of 2e5 × 2 × 8 / 12. */
    private static final String BEAM =
            "domain: {box: [[100, 150], [9, 11]]}, plane: stress, thickness: 2, material: {young: 2e5, poisson: 0, expansion: 1e-5}, ";

    private static final String CLAMPED = BEAM + "boundary: [{side: xmin, displacement: [0, 0]}";
    private static final double BENDING = 2e5 * 2 * 8 / 12;

    @Test
    void aRoundSlidingSupportTakesNoTorque() {
        ElasticSolution u = solve(
                RING
                        + "boundary: [{where: x^2 + y^2 < 2, normal-displacement: 0, moment: 1}, {displacement: [0, 0]}], evaluate: {at: [[1, 0]]}");

        assertThat(at(u, 1, 1, 0))
                .isCloseTo(
                        0.75 * 2.6 / (4000 * Math.PI), within(u.errorEstimate().orElseThrow()));
        assertThat(u.reactionMoments().get(1).get(0)).isCloseTo(-1, within(1e-4));
    }

    @Test
    void aShrinkFitLeavesTheRingFreeToTurnAndHasLamesDisplacement() {
        String keys = RING + "boundary: [{where: x^2 + y^2 < 2, normal-displacement: -1e-3}], evaluate: {at: [[2, 0]]}";

        assertThatThrownBy(() -> solve(keys))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("a rotation about (0, 0)");
        assertThat(at(solve(keys + ", rigid-motion: remove"), 0, 2, 0)).isCloseTo(4e-3 / 5.9, withinPercentage(0.1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"method: hp-galerkin", "nodes: {grid: [26, 4]}"})
    void aSpringGivesWayByItsStiffnessAndMomentsBalanceAboutTheOrigin(String method) {
        ElasticSolution u =
                solve(BEAM + "boundary: [{side: xmin, spring: 1e4}, {side: xmax, load: [8, 0], moment: 4}], " + method);

        assertThat(at(u, 0, 100, 10)).isCloseTo(2e-4, withinPercentage(1e-3));
        assertThat(at(u, 1, 150, 10))
                .isCloseTo(4 * 1250 / BENDING + 50 * 4 / (1e4 * 2 * 8 / 12), withinPercentage(1e-3));
        assertThat(u.reactionMoments().get(1).get(0)).isCloseTo(4 - 80, within(1e-9));
        assertThat(u.reactionMoments().get(0).get(0)).isCloseTo(80 - 4, within(1e-4));
    }

    @Test
    void aMomentOnAnUnsymmetricFaceHasNoForceAndTheGivenMoment() {
        ElasticSolution u = solve(
                "domain: {extrude: {base: {polygon: [[1, 1], [4, 1], [2, 3]]}, z: [0, 3]}}, material: {young: 1e4, poisson: 0}, tolerance: 0.1,"
                        + "boundary: [{side: zmin, displacement: [0, 0, 0]}, {side: zmax, moment: [1, 2, 3]}]");

        for (int a = 0; a < 3; a++) {
            assertThat(u.reactions().get(1).get(a)).isCloseTo(0, within(1e-9));
            assertThat(u.reactionMoments().get(0).get(a)).isCloseTo(-1.0 - a, within(1e-8));
        }
    }

    /** Saint-Venant's shear stress is M / (0.2082 a³). A cell across the whole section would hide its error by symmetry. */
    @Test
    void theStressOfASquareBarInTorsionIsWithinItsEstimate() {
        ElasticSolution u = solve(
                "domain: {box: [[0, 1], [0, 1], [0, 10]]}, material: {young: 2e5, poisson: 0.3}, rigid-motion: remove, evaluate: {at: [[1, 0.5, 5]]},"
                        + "boundary: [{side: zmin, moment: [0, 0, -1]}, {side: zmax, moment: [0, 0, 1]}]");

        assertThat(at(u.stress(), 3, 1, 0.5, 5))
                .isCloseTo(1 / 0.20817, within(at(u.errors().orElseThrow().stress(), 0, 1, 0.5, 5)));
    }

    /** The degree 6 adds almost nothing to the degree 5 here, though both are 1.6 % off. */
    @Test
    void theStressOfAVerySlenderBarInTorsionMeetsTheTolerance() {
        ElasticSolution u = solve(
                "domain: {box: [[0, 1], [0, 1], [0, 1000]]}, material: {young: 2e5, poisson: 0.3}, tolerance: 1e-2,"
                        + "evaluate: {at: [[1, 0.5, 500]]}, boundary: [{side: zmin, displacement: [0, 0, 0]}, {side: zmax, moment: [0, 0, 1]}]");

        assertThat(at(u.stress(), 3, 1, 0.5, 500)).isCloseTo(1 / 0.20817, withinPercentage(1));
    }

    @Test
    void aFreeBeamBendsWithNoMeanMotion() {
        ElasticSolution u =
                solve(BEAM + "boundary: [{side: xmin, moment: -4}, {side: xmax, moment: 4}], rigid-motion: remove");

        assertThat(at(u, 1, 125, 10)).isCloseTo(-4 / BENDING * 625 / 6, withinPercentage(1e-4));
        assertThat(at(u, 1, 150, 10)).isCloseTo(4 / BENDING * 625 / 3, withinPercentage(1e-4));
    }

    @Test
    void loadsThatDoNotBalanceAreRefusedWithTheirResultant() {
        assertThatThrownBy(
                        () -> solve(
                                BEAM
                                        + "rigid-motion: remove, load-cases: {even: {}, odd: {boundary: [{side: xmin, load: [-100, 0]}, {side: xmax, load: [101, 0]}]}}"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("of the case odd")
                .hasMessageContaining("the force (1, 0) with the moment -10 about the origin");
    }

    @Test
    void loadsThatOnlyNearlyBalanceGiveAWarningWithTheirResultant() {
        assertThat(solve(
                                BEAM
                                        + "rigid-motion: remove, boundary: [{side: xmin, load: [-100, 0]}, {side: xmax, load: [100.05, 0]}]")
                        .warnings())
                .singleElement()
                .asString()
                .contains("only nearly balance", "the force (0.05, 0)");
    }

    /** Its ends keep their direction and it may move sideways, so it buckles as a column of twice its length between clamps. */
    @Test
    void aColumnThatIsFreeToSlideBucklesAtEulersLoad() {
        ElasticSolution u = solve(
                BEAM
                        + "boundary: [{side: [xmin, xmax], normal-displacement: 0}], temperature: 1, rigid-motion: remove, buckling: 1");

        assertThat(u.buckling().get(0).factor()).isCloseTo(Math.PI * Math.PI / (3 * 2500 * 1e-5), withinPercentage(1));
        assertThat(u.warnings()).isEmpty();
    }

    /** The patches of the cases overlap, and the pull acts in all. */
    @ParameterizedTest
    @ValueSource(strings = {"method: hp-galerkin", "nodes: {grid: [51, 5]}"})
    void eachLoadCaseHasItsOwnLoadsBesideTheSharedOnes(String method) {
        Report report = ElasticFiles.report(
                "elasticity",
                CLAMPED + ", {side: xmax, load: [8, 0]}], evaluate: {at: [[150, 10]]}, load-cases: {"
                        + "left: {boundary: [{side: ymax, where: x < 130, load: [0, -3]}]}, right: {boundary: [{side: ymax, where: x > 120, load: [0, -6]}]},"
                        + "warm: {temperature: 10, force: [0.1, 0]}}, " + method);
        Map<String, ElasticSolution> cases = ((ElasticSolution) report.solution()).loadCases();

        assertThat(cases.keySet()).containsExactly("left", "right", "warm");
        assertThat(cases.get("left").reactionMoments().get(2).get(0)).isCloseTo(-3.0 * 115, within(1e-8));
        assertThat(cases.get("right").reactions().get(0).get(1)).isCloseTo(6, within(1e-5));
        assertThat(cases.get("right").reactionMoments().get(2).get(0)).isCloseTo(-6.0 * 135, within(1e-8));
        assertThat(at(cases.get("left"), 1, 150, 10))
                .isCloseTo(-0.1 * 27_000 * 170 / (24 * BENDING), withinPercentage(0.5));
        assertThat(at(cases.get("warm"), 0, 150, 10)).isCloseTo(5e-3 + (100 + 125) / 2e5, withinPercentage(0.5));
        assertThat(report.results().entries()).containsKey("load_cases").doesNotContainKey("values");
    }

    /** Engesser's correction for shear lowers Euler's loads by less than 0.1 and 0.8 %. */
    @Test
    void aColumnBucklesAtEulersLoadsAndTheEstimateCoversTheError() {
        String keys = CLAMPED + ", {side: xmax, load: [-1, 0]}], buckling: 2";
        List<ElasticSolution.Buckling> ways =
                solve(keys + ", method: {name: hp-galerkin, degree: 3}").buckling();
        List<ElasticSolution.Buckling> finer = solve(keys + ", tolerance: 1e-5").buckling();

        double euler = Math.PI * Math.PI * BENDING / 1e4;
        assertThat(ways.get(0).factor()).isBetween(0.998 * euler, 1.001 * euler);
        assertThat(ways.get(1).factor()).isBetween(0.99 * 9 * euler, 9 * euler);
        assertThat(at(ways.get(0).shape(), 1, 125, 10)).isCloseTo(1 - Math.sqrt(0.5), within(5e-3));
        for (int k = 0; k < 2; k++) {
            assertThat(ways.get(k).factor())
                    .isCloseTo(finer.get(k).factor(), within(ways.get(k).error()));
        }
    }

    /** Greenhill's column. */
    @Test
    void itsOwnWeightBucklesAColumn() {
        assertThat(solve(CLAMPED + "], force: [-1, 0], buckling: 1")
                        .buckling()
                        .get(0)
                        .factor())
                .isCloseTo(7.837 * BENDING / (4 * 125_000), withinPercentage(0.3));
    }

    @Test
    void aBarInTensionDoesNotBuckle() {
        assertThatThrownBy(() -> solve(CLAMPED + ", {side: xmax, load: [1, 0]}], buckling: 1"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("does not buckle");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                ", {side: xmax, moment: [0, 0, 1]}] | boundary.1.moment: is one number in the plane",
                ", {side: xmax, moment: y}] | boundary.1.moment: is a total moment",
                ", {side: xmax, spring: 10 - y}] | boundary.1.spring: must not be negative",
                ", {side: xmax, spring: 1, displacement: [0, 0]}] | boundary.1.spring: acts on nothing",
                ", {side: xmax, spring: 1}], method: dmlpg1 | boundary.1.spring: needs the test galerkin",
                ", {side: xmax, normal-displacement: 0, displacement: [0, free]}] | cannot be combined with a displacement",
                ", {side: xmax, normal-displacement: 0, pressure: 1}] | boundary.1.pressure: acts on nothing",
                ", {side: xmax, normal-displacement: 0}], method: direct-galerkin | boundary.1.normal-displacement: needs the method hp-galerkin",
                "], rigid-motion: remove | rigid-motion: is only for a body that its supports leave free",
                "], rigid-motion: remove, method: direct-galerkin | rigid-motion: needs the method hp-galerkin",
                "], rigid-motion: keep | rigid-motion: unknown value",
                "], buckling: 1 | buckling: needs a load",
                "], buckling: 1, nodes: {count: 99} | nodes: must be left out: buckling needs",
                ", {side: ymax, pressure: 1}], load-cases: {a: {}, b: {boundary: [{where: x > 140, pressure: 1}]}} | load-cases.b.boundary.0: overlaps boundary.1",
                ", {side: ymax, pressure: 1}], load-cases: {b: {boundary: [{where: x > 140, pressure: 1}]}}, method: dmlpg1 | load-cases.b.boundary.0: overlaps boundary.1",
                "], buckling: 0 | buckling: must be from 1",
                "], buckling: 1, method: direct-galerkin | buckling: needs the method hp-galerkin",
                "], load-cases: {} | load-cases: needs a name for each case",
                "], load-cases: {a.b: {}} | cannot be blank, or hold a period",
                "], load-cases: {a: {boundary: [{displacement: [0, 0]}]}} | load-cases.a.boundary.0: is a support",
                "], load-cases: {a: {}, b: {boundary: [{side: xmin, pressure: 1}]}} | load-cases.b.boundary.0: matches no part of the boundary that",
                "], load-cases: {a: {}, b: {force: [1]}} | load-cases.b.force: needs 2 components"
            })
    void wrongKeysAreRefusedByName(String rest, String message) {
        assertThatThrownBy(() -> solve(CLAMPED + rest))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
