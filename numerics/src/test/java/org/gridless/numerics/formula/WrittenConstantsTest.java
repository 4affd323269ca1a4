package org.gridless.numerics.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.gridless.api.field.Formula;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Constants that cancel. The values come from the first terms of Taylor series. */
class WrittenConstantsTest {
    private static Evaluator atOne(String text) {
        Expr formula = new Graph("x").parse(Formula.of(text), "f");
        Evaluator evaluator = Program.of(formula, Rounding.bound(formula)).evaluator(1);
        evaluator.input(0)[0] = 1;
        evaluator.run(1);
        return evaluator;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (1 - cos(1e-9))/1e-18 | 0.5
            1e-9/(1 - exp(-1e-9)) | 1.0000000005
            (1 + 1e-16)^1e16 | 2.718281828459045
            (sqrt(1 + 1e-20) - 1)*1e20 | 0.5
            re(1 - exp(i*1e-9))*1e18 | 0.5
            (pi + 1e-20 - pi)*1e20 | 1
            acos(cos(1e-9))*1e9 | 1
            (1.00000000000001 - 1)*1e14 | 1
            (1 - erf(6))/erfc(6) | 1
            1 + 1e300*sin(pi) | 1
            (cos(2e-9*x) - cos(1e-9))/1e-18 | -1.5
            """)
    void keepTheirDigits(String formula, double exact) {
        assertThat(atOne(formula).re(0)[0]).isCloseTo(exact, within(2e-14));
    }

    @Test
    void areOneNodeHoweverTheyAreWritten() {
        assertThat(new Graph("x")
                        .parse(Formula.of("sin(2*pi*x)*(0.1*2) - 0.2*sin(pi*2*x)"), "f")
                        .is(0))
                .isTrue();
    }

    @Test
    void whatAFunctionInDoublesLosesCountsAsRounding() {
        Evaluator result = atOne("x*(gamma(1 + 1e-12) - 1)*1e12");

        assertThat(result.re(0)[0]).isCloseTo(-0.5772156649, within(4 * result.re(1)[0] * Rounding.UNIT));
    }
}
