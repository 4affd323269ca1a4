package org.gridless.numerics.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Extrusion;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.numerics.parallel.PostSolveRun;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeometryTest {
    private static final Domain SQUARE = Domain.box(0, 1, 0, 1);
    private static final Domain L_SHAPE = Domain.difference(SQUARE, Domain.box(0.5, 1, 0.5, 1));
    private static final Domain CIRCLE = Domain.curve(Formula.of("cos(s)"), Formula.of("sin(s)"), 0, 2 * Math.PI);

    private static Nodes nodes(Domain domain, NodeSet set) {
        return NodeGenerator.generate(domain, set, new PostSolveRun(Runnable::run));
    }

    @Test
    void aCurveIsTestedAgainstItselfAndNotItsChords() {
        Shape shape = Shape.of(CIRCLE);
        for (double angle = 0.001; angle < 7; angle += 0.137) {
            for (int side = -1; side <= 1; side++) {
                double r = 1 + side * 1e-8;
                assertThat(shape.locate(new double[] {r * Math.cos(angle), r * Math.sin(angle)}))
                        .isEqualTo(side);
            }
        }
    }

    @Test
    void gridsKeepTheClosedDomain() {
        // Gauss's circle problem: 81 lattice points within radius 5.
        assertThat(nodes(CIRCLE, NodeSet.grid(11, 11)).count()).isEqualTo(81);
        assertThat(nodes(Domain.disk(5e6, 5e6, 0.5), NodeSet.grid(11, 11)).count())
                .isEqualTo(81);
        assertThat(nodes(L_SHAPE, NodeSet.grid(5, 5)).count()).isEqualTo(21);
        Domain triangle = Domain.polygon(new double[] {0, 0}, new double[] {1, 0}, new double[] {0, 1});
        assertThat(nodes(triangle, NodeSet.grid(11, 11)).count()).isEqualTo(66);
        Domain under = Domain.between(0, 1, Formula.of(0), Formula.of("1 - x"));
        assertThat(nodes(new Extrusion(under, new Interval(0, 1)), NodeSet.grid(11, 11, 2))
                        .count())
                .isEqualTo(132);
    }

    @Test
    void boundsAreThoseOfTheResult() {
        Bounds lens = Shape.of(Domain.intersection(Domain.disk(0, 0, 5), Domain.disk(6, 0, 5)))
                .bounds();
        assertThat(lens.min(0)).isEqualTo(1);
        assertThat(lens.max(1)).isCloseTo(4, within(1e-6));
        Bounds cap = Shape.of(Domain.difference(Domain.ball(0, 0, 0, 5), Domain.box(-6, 6, -6, 6, -6, 3)))
                .bounds();
        assertThat(cap.min(2)).isEqualTo(3);
        assertThat(cap.max(0)).isCloseTo(4, within(5e-3));
        assertThatThrownBy(() -> Shape.of(Domain.difference(SQUARE, SQUARE))).hasMessageContaining("empty");
    }

    @Test
    void haltonPointsStartAtIndexOne() {
        Points points = nodes(SQUARE, NodeSet.halton(3)).points();
        assertThat(points.point(0)).containsExactly(0.5, 1.0 / 3);
        assertThat(points.point(2)).containsExactly(0.75, 1.0 / 9);
    }

    @Test
    void generatedNodesAreAsManyAsAskedAndApart() {
        for (Domain domain : List.of(L_SHAPE, CIRCLE, Domain.ball(0, 0, 0, 1), Domain.interval(0, 1))) {
            Nodes nodes = nodes(domain, NodeSet.count(800));
            assertThat(nodes.count()).isBetween(720, 880);
            KdTree.Search search = new KdTree(nodes.points()).search();
            Points points = nodes.points();
            double h = nodes.spacing().orElseThrow().at().re();
            for (int p = 0; p < nodes.count(); p++) {
                search.nearest(points.point(p), 2);
                assertThat(search.distance(1)).isBetween(0.45 * h, 1.5 * h);
            }
        }
    }

    @Test
    void aSpacingGradesTheNodes() {
        // The integral of 1/h over [0, 1] is 100 ln 2.
        assertThat(nodes(Domain.interval(0, 1), NodeSet.spacing(Formula.of("0.01*(1 + x)")))
                        .count())
                .isEqualTo(70);
        assertThatThrownBy(() -> nodes(SQUARE, NodeSet.spacing(Formula.of(1e-6))))
                .hasMessageContaining("1.0e+12");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 16, 17, 33, 255, 256, 1000})
    void theTreeAgreesWithAFullSearch(int count) {
        SplittableRandom random = new SplittableRandom(count);
        Points points = new Points(3);
        for (int p = 0; p < count; p++) {
            points.add(random.nextInt(4), random.nextDouble(), random.nextDouble());
        }
        KdTree.Search search = new KdTree(points).search();
        for (int trial = 0; trial < 20; trial++) {
            double[] y = {random.nextDouble(4), random.nextDouble(), random.nextDouble()};
            double[] all = IntStream.range(0, count)
                    .mapToObj(points::point)
                    .mapToDouble(x -> Math.hypot(x[0] - y[0], Math.hypot(x[1] - y[1], x[2] - y[2])))
                    .sorted()
                    .toArray();
            int found = search.nearest(y, 20);
            assertThat(IntStream.range(0, found).mapToDouble(search::distance).toArray())
                    .containsExactly(Arrays.copyOf(all, Math.min(20, count)), within(1e-14));
            assertThat(search.within(y, 0.7))
                    .isEqualTo(Arrays.stream(all).filter(r -> r < 0.7).count());
        }
    }
}
