package org.gridless.numerics.patches;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Extrusion;
import org.gridless.api.field.Formula;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PatchesTest {
    static Stream<Arguments> aProductRuleGivesTheVolume() {
        Domain square = Domain.box(-1, 1, -1, 1);
        Domain star = Domain.curve(
                Formula.of("(1 + 0.3*cos(3*s))*cos(s)"),
                Formula.of("(1 + 0.3*cos(3*s))*sin(s)"),
                0.4,
                0.4 + 2 * Math.PI);
        Domain notch = Domain.polygon(
                new double[] {0, 0}, new double[] {2, 0}, new double[] {1, 1}, new double[] {2, 2}, new double[] {0, 2
                });
        return Stream.of(
                Arguments.of(notch, 3),
                Arguments.of(star, 1.045 * Math.PI),
                Arguments.of(Domain.difference(square, Domain.disk(0.1, 0, 0.5)), 4 - Math.PI / 4),
                Arguments.of(Domain.difference(square, Domain.disk(1, 1, 1)), 4 - Math.PI / 4),
                Arguments.of(Domain.union(square, Domain.box(0, 2, 0, 1)), 5),
                Arguments.of(
                        Domain.intersection(Domain.disk(0, 0, 1), Domain.disk(0.6, 0.8, 1)),
                        2 * Math.PI / 3 - Math.sqrt(3) / 2),
                Arguments.of(
                        Domain.between(0, 1, Formula.of("-abs(x - 0.3)"), Formula.of("sqrt(1 - x)")), 0.29 + 2.0 / 3),
                Arguments.of(Domain.ball(1, 2, 3, 2), 32 * Math.PI / 3),
                Arguments.of(new Extrusion(notch, Domain.interval(1, 3)), 6));
    }

    @ParameterizedTest
    @MethodSource
    void aProductRuleGivesTheVolume(Domain domain, double volume) {
        Rule rule = new Rule(domain.dimension());
        new GaussLegendre(OptionalInt.of(20), OptionalInt.of(domain.dimension() == 2 ? 16 : 1))
                .ofDegree(0)
                .rule(new Patches(domain), rule);

        assertThat(Arrays.stream(rule.weights(), 0, rule.points().count()).sum())
                .isCloseTo(volume, within(1e-12));
    }
}
