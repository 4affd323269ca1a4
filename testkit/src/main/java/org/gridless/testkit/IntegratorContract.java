package org.gridless.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Partial;
import org.junit.jupiter.api.Test;

/** What every quadrature must do. */
public abstract class IntegratorContract {
    private static final List<Interval> RANGES =
            List.of(Domain.interval(0.5, 3), Domain.interval(-2, -1.25), Domain.interval(-1, 4));

    /** For subclasses. */
    protected IntegratorContract() {}

    /** The family of rules under test. */
    protected abstract Integrator.Factory quadrature();

    /** The highest degree that is asked for; 64 unless the family ends earlier. */
    protected int highestDegree() {
        return 64;
    }

    /** A rule has at least the degree that was asked for. */
    @Test
    public void aRuleHasTheDegreeAskedFor() {
        Integrator.Factory family = quadrature();
        for (int degree = 0; degree <= highestDegree(); degree++) {
            assertThat(family.ofDegree(degree).degree())
                    .as("ofDegree(%s).degree()", degree)
                    .isGreaterThanOrEqualTo(degree);
        }
    }

    /** On an interval it integrates every polynomial up to the degree that it claims. */
    @Test
    public void aRuleIsExactToItsDegree() {
        Integrator.Factory family = quadrature();
        for (int asked = 0; asked <= highestDegree(); asked++) {
            requireExact(family.ofDegree(asked), 1);
        }
    }

    /** So it does on boxes in two and three dimensions. */
    @Test
    public void aRuleIsExactOnBoxes() {
        for (int dimension = 2; dimension <= 3; dimension++) {
            requireExact(quadrature().ofDegree(Math.min(highestDegree(), 5)), dimension);
        }
    }

    /** Its points lie in the closed region, where alone an integrand is known. */
    @Test
    public void thePointsLieInTheRegion() {
        Integrator.Factory family = quadrature();
        for (int asked = 0; asked <= highestDegree(); asked++) {
            Rule rule = on(family.ofDegree(asked), new Rule(1));
            for (int p = 0; p < rule.points().count(); p++) {
                assertThat(rule.points().axis(0)[p])
                        .as("a point of ofDegree(%s) on [0.5, 3]", asked)
                        .isBetween(0.5 - 1e-14, 3 + 1e-14);
            }
        }
    }

    /** It writes the same rule each time, whatever the buffer held. */
    @Test
    public void aRuleIsTheSameEachTime() {
        Integrator integrator = quadrature().ofDegree(Math.min(highestDegree(), 3));
        Rule fresh = on(integrator, new Rule(1));
        Rule used = on(integrator, on(quadrature().ofDegree(highestDegree()), new Rule(1)));
        int count = fresh.points().count();
        assertThat(used.points().count()).as("the number of points").isEqualTo(count);
        assertThat(Arrays.copyOf(used.points().axis(0), count))
                .as("the points")
                .isEqualTo(Arrays.copyOf(fresh.points().axis(0), count));
        assertThat(Arrays.copyOf(used.weights(), count))
                .as("the weights")
                .isEqualTo(Arrays.copyOf(fresh.weights(), count));
    }

    private static Rule on(Integrator integrator, Rule rule) {
        integrator.rule(Region.box(RANGES.subList(0, rule.points().dimension()).toArray(Interval[]::new)), rule);
        return rule;
    }

    /** Chebyshev polynomials show a missing degree at full size, where monomials would hide it in rounding. */
    private static void requireExact(Integrator integrator, int dimension) {
        Rule rule = on(integrator, new Rule(dimension));
        for (Partial power : Partial.upTo(Math.min(integrator.degree(), dimension == 1 ? 500 : 6), dimension)) {
            int[] n = {power.x(), power.y(), power.z()};
            double[] terms = Arrays.copyOf(rule.weights(), rule.points().count());
            double exact = 1;
            for (int a = 0; a < dimension; a++) {
                double half = (RANGES.get(a).to() - RANGES.get(a).from()) / 2;
                exact *= n[a] % 2 == 1 ? 0 : 2 * half / (1 - n[a] * n[a]);
                for (int p = 0; p < terms.length; p++) {
                    double t = (rule.points().axis(a)[p] - RANGES.get(a).from()) / half - 1;
                    terms[p] *= Math.cos(n[a] * Math.acos(Math.max(-1, Math.min(1, t))));
                }
            }
            assertThat(Arrays.stream(terms).sum())
                    .as(
                            "the integral of a polynomial of degree %s in %s dimensions, by a rule that claims degree %s",
                            power.order(), dimension, integrator.degree())
                    .isCloseTo(exact, within(1e-11));
        }
    }
}
