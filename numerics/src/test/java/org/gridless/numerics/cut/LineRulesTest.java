package org.gridless.numerics.cut;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.gridless.api.InputException;
import org.gridless.numerics.quadrature.LineRule;
import org.junit.jupiter.api.Test;

class LineRulesTest {
    @Test
    void aRuleThatOverstatesItsDegreeIsRefused() {
        LineRules trapezoid =
                new LineRules(degree -> new LineRule(degree, new double[] {-1, 1}, new double[] {1, 1}), 2);

        assertThatThrownBy(() -> trapezoid.ofDegree(3))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("not exact for x^2");
    }

    /** Milne's rule is exact for cubics. */
    @Test
    void soIsOneWithANegativeWeight() {
        LineRules milne = new LineRules(
                degree -> new LineRule(3, new double[] {-0.5, 0, 0.5}, new double[] {4.0 / 3, -2.0 / 3, 4.0 / 3}), 2);

        assertThatThrownBy(() -> milne.ofDegree(3))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("not positive");
    }
}
