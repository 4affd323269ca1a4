package org.gridless.numerics.clip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Gamma;
import org.gridless.api.discretization.Rule;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimplicesTest {
    @ParameterizedTest
    @CsvSource({"2, 2", "2, 5", "3, 2", "3, 4"})
    void theConicalRuleHasItsDegreeAndNoMore(int dimension, int points) {
        double[] corners = new double[(dimension + 1) * dimension];
        IntStream.range(0, dimension).forEach(a -> corners[(a + 1) * dimension + a] = 1);
        Rule rule = new Rule(dimension);
        Simplices.conical(dimension, dimension, points).rule(corners, rule);

        for (int degree = 2 * points - 1; degree <= 2 * points; degree++) {
            double worst = 0;
            for (int k = 0; k <= degree; k++) {
                double sum = 0;
                for (int p = 0; p < rule.points().count(); p++) {
                    sum += rule.weights()[p]
                            * Math.pow(rule.points().axis(0)[p], k)
                            * Math.pow(rule.points().axis(dimension - 1)[p], degree - k);
                }
                // Dirichlet's integral.
                worst = Math.max(
                        worst,
                        Math.abs(sum
                                        * Gamma.value(degree + dimension + 1)
                                        / Gamma.value(k + 1)
                                        / Gamma.value(degree - k + 1)
                                - 1));
            }
            assertThat(worst < 1e-13).as("degree %d, error %s", degree, worst).isEqualTo(degree < 2 * points);
        }
    }
}
