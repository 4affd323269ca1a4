package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridless.api.InputException;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.Side;
import org.gridless.api.elasticity.Design;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.Material;
import org.gridless.api.elasticity.TopologyOptimization;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Shape;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TopologyTest {
    /** The cantilever of Sousa et al. (2024), of unit height; the method, the nodes and the volume are left to add. */
    private static final String CANTILEVER = """
            domain: {box: [[0, 1.6], [0, 1]]}, plane: stress, material: {young: 1, poisson: 0.3},
            boundary: [{side: xmin, displacement: [0, 0]}, {side: xmax, where: abs(y - 0.5) < 0.04, load: [0, -1]}],""";

    private static Design solve(String keys) {
        return (Design)
                ElasticFiles.report("topology-optimization", CANTILEVER + keys).solution();
    }

    @ParameterizedTest
    @ValueSource(strings = {"simp", "{name: beso, rate: 0.04}", "{name: beso, rate: 0.04, analysis: dmlpg5}"})
    void aCantileverGetsFlangesAndLosesItsCorners(String method) {
        Design design = solve("volume: 0.5, nodes: {grid: [41, 26]}, filter: 0.1, method: " + method);

        // Bilinear elements give 22.15 for the full plate. Spread evenly without a penalty, half the material would
        // double that.
        assertThat(design.solidCompliance()).isCloseTo(22.15, withinPercentage(6));
        assertThat(design.compliance()).isBetween(1.4 * 22.15, 2 * 22.15);
        assertThat(design.volume()).isCloseTo(0.5, within(0.005));
        assertThat(design.gray()).isLessThan(0.1);
        assertThat(design.at(0.2, 0.97).re()).isGreaterThan(0.9);
        assertThat(design.at(1.55, 0.97).re()).isLessThan(0.1);
        // The analysis dmlpg5 blurs the densities, and so finds this design 9 % too soft.
        assertThat(design.warnings())
                .hasSize(method.contains("dmlpg5") ? 1 : 0)
                .allMatch(warning -> warning.contains("do not resolve"));
    }

    /** Nearly all of the beam stays, so Timoshenko's theory gives its compliance: 4 L³ + 3.12 L. */
    @Test
    void aMemberThatIsTooStiffOnItsNodesWarnsWithABetterFigure() {
        double known = 4 * Math.pow(10, 3) + 3.12 * 10;
        Design design =
                (Design) ElasticFiles.report("topology-optimization", """
                domain: {box: [[0, 10], [0, 1]]}, plane: stress, material: {young: 1, poisson: 0.3}, volume: 0.99, nodes: {grid: [21, 3]},
                boundary: [{side: xmin, displacement: [0, 0]}, {side: xmax, load: [0, -1]}], solid: x < 7 or x > 9""").solution();

        Matcher said = Pattern.compile("its compliance is (\\S+), not").matcher(String.join(" ", design.warnings()));
        assertThat(design.compliance()).isLessThan(0.9 * known);
        assertThat(said.find()).isTrue();
        assertThat(Double.parseDouble(said.group(1))).isBetween(1.05 * design.compliance(), known);
    }

    /** From 1000 nodes on, a solid is analyzed by a multigrid that is kept over the iterations. */
    @Test
    void theKeptMultigridGivesTheDesignOfTheDirectSolver() {
        String block =
                "domain: {box: [[0, 2], [0, 1], [0, 1]]}, material: {young: 1, poisson: 0.3}, volume: 0.5, nodes: {grid: [15, 9, 9]},"
                        + " boundary: [{side: xmin, displacement: [0, 0, 0]}, {side: xmax, load: [0, -1, 0]}], method: {max-iterations: 4";
        Design kept = (Design)
                ElasticFiles.report("topology-optimization", block + "}").solution();
        Design direct = (Design) ElasticFiles.report("topology-optimization", block + ", solver: direct}")
                .solution();

        assertThat(kept.compliance()).isCloseTo(direct.compliance(), withinPercentage(1));
    }

    @Test
    void keptPlacesStayAsTheyAreAndEachIterationIsReported() {
        Set<String> stages = ConcurrentHashMap.newKeySet();
        Elasticity body = Elasticity.on(Domain.box(0, 1.6, 0, 1))
                .plane(Elasticity.Plane.STRESS)
                .material(Material.of(1, 0.3))
                .boundary(
                        ElasticCondition.displacement("0", "0").on(Side.XMIN),
                        ElasticCondition.load("0", "-1").on(Side.XMAX))
                .nodes(NodeSet.count(300))
                .build();

        Design design = PdeFiles.GRIDLESS
                .withProgress((stage, fraction) -> stages.add(stage))
                .solve(TopologyOptimization.of(body, 0.5)
                        .solid("x > 1.45")
                        .empty("x < 0.4 and y > 0.8")
                        .build());

        assertThat(design.at(1.6, 1).re()).isEqualTo(1);
        assertThat(design.at(0.2, 0.97).re()).isZero();
        assertThat(design.volume()).isCloseTo(0.5, within(1e-5));
        assertThat(stages.stream().filter(stage -> stage.startsWith("design"))).hasSameSizeAs(design.history());
    }

    /** Flanges on the boundary are often one node wide, and a mean of the densities would wipe them out. */
    @Test
    void theShapeHoldsEverySolidNodeAndTheSolidHasTheVolume() {
        Report report = ElasticFiles.report("topology-optimization", CANTILEVER + "volume: 0.3, nodes: {count: 400}");
        Design design = (Design) report.solution();
        Points nodes = design.nodes().points();
        Field shape =
                report.scene().orElseThrow().states().get(0).quantities().get(0).field();

        for (int p = 0; p < nodes.count(); p++) {
            assertThat(shape.value(nodes.point(p))).isCloseTo(design.value(nodes.point(p)), within(0.02));
        }
        assertThat(Shape.of(design.solid().orElseThrow()).volume()).isCloseTo(0.3 * 1.6, withinPercentage(5));
    }

    @Test
    void aDesignOfGrayMembersWarns() {
        assertThat(solve("volume: 0.2, nodes: {count: 200}, method: {sharpness: 1}")
                        .warnings())
                .anyMatch(warning -> warning.contains("gray members"));
    }

    @Test
    void noFilterGivesADesignAndAWarning() {
        Design design = solve("volume: 0.5, nodes: {count: 300}, filter: 0");

        assertThat(design.compliance()).isBetween(1.4 * 22.15, 2 * 22.15);
        assertThat(design.warnings()).anyMatch(warning -> warning.contains("the filter is below"));
    }

    @Test
    void anUnfinishedRunWarns() {
        assertThat(solve("volume: 0.5, nodes: {count: 200}, method: {max-iterations: 3}")
                        .warnings())
                .anyMatch(warning -> warning.contains("max-iterations"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            volume: 1 | between 0 and 1
            volume: 0.2, solid: x < 0.8 | that is solid
            volume: 0.8, void: x < 0.8 | that void leaves
            volume: 0.5, solid: x < 0.3, void: y < 0.2 | where solid does too
            volume: 0.5, filter: -1 | filter
            """)
    void badInputNamesItsCause(String keys, String cause) {
        assertThatThrownBy(() -> solve("nodes: {count: 100}, " + keys))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void anOptimizationNeedsALoad() {
        assertThatThrownBy(() -> ElasticFiles.report(
                        "topology-optimization",
                        ElasticFiles.BAR + "], material: {young: 1, poisson: 0.3}, volume: 0.5"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("needs a load");
    }

    @Test
    void multigridFromTheLastSolutionGivesTheDesignOfTheDirectSolver() {
        String keys = "volume: 0.5, nodes: {grid: [41, 26]}, filter: 0.1, method: {max-iterations: 12, solver: ";

        assertThat(solve(keys + "multigrid}").compliance())
                .isCloseTo(solve(keys + "direct}").compliance(), withinPercentage(1e-3));
    }

    @Test
    void mirroredLoadCasesShareTheCompliance() {
        String body =
                "domain: {box: [[0, 1.6], [0, 1]]}, plane: stress, material: {young: 1, poisson: 0.3}, volume: 0.4, "
                        + "nodes: {grid: [25, 16]}, method: {name: simp, max-iterations: 10}, boundary: [{side: xmin, displacement: [0, 0]}], ";
        Design design = (Design) ElasticFiles.report(
                        "topology-optimization",
                        body
                                + "load-cases: {up: {boundary: [{side: xmax, where: y > 0.85, load: [0, 1]}]}, "
                                + "down: {boundary: [{side: xmax, where: y < 0.15, load: [0, -1]}]}}")
                .solution();

        Map<String, Double> cases = design.loadCases();
        assertThat(cases.keySet()).containsExactly("up", "down");
        assertThat(cases.get("up")).isCloseTo(cases.get("down"), withinPercentage(0.1));
        assertThat(cases.get("up") + cases.get("down")).isCloseTo(design.compliance(), withinPercentage(1e-9));
        assertThat(design.at(1.59, 0.95).re()).isGreaterThan(0.5);
        assertThat(design.at(1.59, 0.05).re()).isGreaterThan(0.5);
    }
}
