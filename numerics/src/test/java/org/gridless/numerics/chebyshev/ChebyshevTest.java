package org.gridless.numerics.chebyshev;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Discretization;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSystem;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.Term;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.assembly.Collocation;
import org.gridless.numerics.assembly.PatchDiscretization;
import org.gridless.numerics.parallel.PostSolveRun;
import org.gridless.numerics.quadrature.ClenshawCurtis;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Chebyshev bases through a discretization, and the rules on their points, against polynomials and exp(x). */
class ChebyshevTest {
    @Test
    void theFastTransformMatchesTheMatrixAndSumsBack() {
        double[] re = Arrays.stream(Chebyshev.points(28)).map(Math::exp).toArray();
        double[] first = {0};
        IntStream.range(0, 28).forEach(j -> first[0] += Chebyshev.toCoefficients(28)[1][j] * re[j]);

        Chebyshev.transform(re, new double[28]);

        assertThat(re[1]).isCloseTo(first[0], within(1e-15));
        assertThat(Chebyshev.sum(re, 28, 0.3)).isCloseTo(Math.exp(0.3), within(2e-15));
    }

    @Test
    void theCardinalBasisInterpolatesAndDifferentiates() {
        Nodes nodes = Chebyshev.nodes(18, 1);
        Field field = new PatchDiscretization(1, new CardinalChebyshev(18), new Collocation(nodes))
                .field(Arrays.stream(Chebyshev.points(18)).map(Math::exp).toArray());
        Jets jets = new Jets();

        field.evaluate(Points.of(new double[] {0.3, 1}), 2, jets);

        assertThat(jets.re(Partial.VALUE)[0]).isCloseTo(Math.exp(0.3), within(2e-15));
        // Each derivative costs up to a factor of the degree squared.
        assertThat(jets.re(new Partial(2, 0, 0))[1]).isCloseTo(Math.E, within(1e-10));
    }

    /** The Lagrange functions are the identity at their nodes, so the equations are the coefficients themselves. */
    @Test
    void aComplexFormKeepsItsImaginaryParts() {
        List<Term> form = List.of(
                Term.of(Site.STRONG, Partial.VALUE, Field.ofComplex(x -> new Complex(2, 3))),
                Term.source(Site.STRONG, Field.ofComplex(x -> new Complex(x, 5))));

        LinearSystem system = new PatchDiscretization(
                        1, new CardinalChebyshev(5), new Collocation(Chebyshev.nodes(5, 1)))
                .assemble(form, new PostSolveRun(Runnable::run));

        Matrix matrix = system.matrix();
        assertThat(matrix.toArray()[2][2]).isCloseTo(2, within(1e-15));
        assertThat(IntStream.range(matrix.start(2), matrix.start(3))
                        .mapToDouble(matrix::im)
                        .sum())
                .isCloseTo(3, within(1e-15));
        assertThat(system.source().im(system.source().start(2))).isEqualTo(5);
    }

    @Test
    void theSeriesHasTotalDegreeAndMixedDerivatives() {
        Basis basis = new ChebyshevSeries(List.of(Domain.interval(0, 4), Domain.interval(-1, 1)), 3, false);
        Discretization discretization = new PatchDiscretization(2, basis, new Collocation(Chebyshev.nodes(4, 2)));

        double[] row = discretization.sample(Points.of(new double[] {3}, new double[] {0.2}), new Partial(1, 1, 0))
                .toArray()[0];

        // T_2(s) T_1(y) with s = x/2 - 1 has the mixed derivative 2 s.
        assertThat(basis.size()).isEqualTo(10);
        assertThat(row[Partial.upTo(3, 2).indexOf(new Partial(2, 1, 0))]).isCloseTo(1, within(1e-15));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 9, 24, 63, 400})
    void rulesIntegrateEveryMonomialUpToTheirDegree(int degree) {
        for (Integrator.Factory family : List.of(new GaussLegendre(), new ClenshawCurtis())) {
            Integrator integrator = family.ofDegree(degree);
            Rule rule = new Rule(1);
            integrator.rule(Region.box(Domain.interval(0, 1)), rule);

            assertThat(integrator.degree()).isGreaterThanOrEqualTo(degree);
            for (int n = 0; n <= integrator.degree(); n++) {
                int power = n;
                double sum = IntStream.range(0, rule.points().count())
                        .mapToDouble(
                                p -> rule.weights()[p] * Math.pow(rule.points().axis(0)[p], power))
                        .sum();
                assertThat(sum).isCloseTo(1.0 / (n + 1), within(3e-15));
            }
        }
    }
}
