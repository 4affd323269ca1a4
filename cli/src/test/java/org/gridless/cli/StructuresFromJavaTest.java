package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Maximum;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.LoadCase;
import org.gridless.api.elasticity.Material;
import org.gridless.api.elasticity.TopologyOptimization;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.flow.Flow;
import org.gridless.api.flow.FlowCondition;
import org.gridless.api.flow.FlowSolution;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.Sensitivity;
import org.junit.jupiter.api.Test;

/** The builders of supports, loads and flows, on a strip of 4 by 1 whose solutions are polynomials. */
class StructuresFromJavaTest {
    private static final Gridless GRIDLESS = Gridless.discover();
    private static final Domain STRIP = Domain.box(0, 4, -0.5, 0.5);
    private static final ElasticCondition CLAMP =
            ElasticCondition.displacement("0", "0").onFace(0, 0);

    private static Elasticity.Builder strip() {
        return Elasticity.on(STRIP).plane(Elasticity.Plane.STRESS).material(Material.of(1000, 0));
    }

    /** The spring gives by 3/100, and the strip stretches by 4 × 3/1000. */
    @Test
    void aStripOnASpringSlidesAlongAWall() {
        ElasticSolution u = GRIDLESS.solve(strip().boundary(
                        ElasticCondition.spring("100").onFace(0, 0),
                        ElasticCondition.normalDisplacement("0").where("ny < -0.5"),
                        ElasticCondition.traction("3", "0").onFace(4, 0))
                .build());

        assertThat(u.component(0).value(4, 0)).isCloseTo(0.042, within(1e-8));
    }

    /** The stress M y / I, with I = 1/12. */
    @Test
    void theGreatestStressOfAMomentIsAtTheEdgeOfWhereItIsSought() {
        ElasticSolution u = GRIDLESS.solve(
                strip().boundary(CLAMP, ElasticCondition.moment("2").onFace(4, 0))
                        .maximum(Maximum.of("von_mises").where(Formula.of("abs(x - 2) < 1")))
                        .build());

        assertThat(u.maximum().orElseThrow().value()).isCloseTo(12, within(1e-4));
        assertThat(u.reactionMoments().get(0).get(0)).isCloseTo(-2, within(1e-8));
    }

    /** A force f along the strip moves its end by f L² / 2E. */
    @Test
    void eachLoadCaseHasItsOwnSolutionAndTheWholeIsTheFirst() {
        ElasticSolution u = GRIDLESS.solve(strip().boundary(CLAMP)
                .loadCases(
                        LoadCase.named("light").withForce("1", "0"),
                        LoadCase.named("heavy").withForce(Formula.of(5), Formula.of(0)))
                .build());

        assertThat(u.loadCases().get("light").component(0).value(4, 0)).isCloseTo(0.008, within(1e-8));
        assertThat(u.loadCases().get("heavy").component(0).value(4, 0)).isCloseTo(0.04, within(1e-8));
        assertThat(u.vonMises().value(2, 0)).isCloseTo(2, within(1e-6));
        assertThat(u.stress().component(0).value(2, 0)).isCloseTo(2, within(1e-6));
        assertThat(u.compliance()).isCloseTo(64.0 / 3000, within(1e-8));
        assertThat(u.reactions().get(0).get(0)).isCloseTo(-4, within(1e-8));
        assertThat(u.reactionMoments().get(0).get(0)).isCloseTo(0, within(1e-8));
        assertThat(u.errors()).isEqualTo(u.loadCases().get("light").errors());
        assertThat(u.maximum()).isEmpty();
        assertThat(u.buckling()).isEmpty();
        assertThat(u.steps()).isZero();
        assertThat(u.toString()).contains("light", "heavy");
    }

    /** The end moves by 4 q / E. */
    @Test
    void theSensitivityOfAStripToItsLoadIsItsFlexibility() {
        Sensitivity slope = GRIDLESS.sensitivity(
                q -> strip().parameter("q", q)
                        .boundary(CLAMP, ElasticCondition.traction("q", "0").onFace(4, 0))
                        .watch(Points.ofRows(new double[] {4, 0}))
                        .build(),
                3);

        assertThat(slope.at(0, 0).re()).isCloseTo(0.004, within(1e-7));
    }

    /** Poiseuille's velocity in the middle is G h² / 8μ, for the pressure gradient G = 2. */
    @Test
    void aPressureDropDrivesPoiseuillesFlow() {
        FlowSolution flow = GRIDLESS.solve(Flow.in(STRIP)
                .viscosity("0.5")
                .boundary(
                        FlowCondition.pressure("8").onFace(0, 0),
                        FlowCondition.pressure("0").where("nx > 0.5"),
                        FlowCondition.velocity("0", "0"))
                .build());

        assertThat(flow.component(0).value(2, 0)).isCloseTo(0.5, within(1e-8));
        assertThat(flow.velocity()).hasSize(2);
        assertThat(flow.component(0).derivative(Partial.Y).value(2, 0.25)).isCloseTo(-1, within(1e-7));
    }

    /** The strip grows by its length times the expansion and the rise. */
    @Test
    void aHeatedStripGrows() {
        ElasticSolution u = GRIDLESS.solve(strip().material(Material.of(1000, 0).withExpansion(1e-4))
                .temperature("20")
                .boundary(ElasticCondition.normalDisplacement("0").where("nx < -0.5 or ny < -0.5"))
                .build());

        assertThat(u.component(0).value(4, 0)).isCloseTo(0.008, within(1e-8));
    }

    @Test
    void aDesignProblemIsCopiedByItsBuilder() {
        TopologyOptimization design = TopologyOptimization.of(
                        strip().boundary(CLAMP).force("0", "1").build(), 0.4)
                .build();

        TopologyOptimization filtered = design.toBuilder().filter(0.2).build();

        assertThat(filtered.volume()).isEqualTo(0.4);
        assertThat(filtered.filter()).hasValue(0.2);
        assertThat(design.filter()).isEmpty();
        assertThat(design.toString()).contains("volume=0.4");
    }
}
