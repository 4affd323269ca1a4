package org.gridless.numerics.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.numerics.parallel.Detached;
import org.junit.jupiter.api.Test;

class GradingTest {
    @Test
    void aJumpInTheSpacingBecomesASlope() {
        Nodes nodes = NodeGenerator.generate(
                Domain.box(0, 1, 0, 0.3), NodeSet.spacing(Formula.of("where(x < 0.1, 0.01, 0.15)")), new Detached());

        Field spacing = nodes.spacing().orElseThrow();

        assertThat(spacing.at(0.05, 0.15).re()).isCloseTo(0.01, within(1e-12));
        assertThat(spacing.at(0.3, 0.15).re()).isCloseTo(0.06, within(0.025));
        assertThat(spacing.at(1, 0.15).re()).isCloseTo(0.15, within(1e-12));
        assertThat(IntStream.range(0, nodes.count())
                        .filter(i -> Math.abs(nodes.coordinate(i, 0) - 0.2) < 0.09)
                        .count())
                .isGreaterThan(30);
    }
}
