package org.gridless.numerics.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.gridless.api.Complex;
import org.gridless.api.field.Formula;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/** Evaluation where doubles cancel, overflow or give 0/0. */
class GuardTest {
    /** The formula and the bound on its rounding, at one point. */
    private static Evaluator at(Graph graph, String text, double... point) {
        Expr formula = graph.parse(Formula.of(text), "f");
        Evaluator evaluator = Program.of(formula, Rounding.bound(formula)).evaluator(1);
        for (int axis = 0; axis < point.length; axis++) {
            evaluator.input(axis)[0] = point[axis];
        }
        evaluator.run(1);
        return evaluator;
    }

    @ParameterizedTest
    @CsvFileSource(resources = "hazards.csv", delimiter = '|')
    void matchesMpmathAndBoundsWhatIsLeft(String formula, double x, double re, double im) {
        Evaluator result = at(new Graph("x"), formula, x);
        Complex exact = new Complex(re, im);
        double error =
                new Complex(result.re(0)[0], result.im(0)[0]).minus(exact).abs();

        assertThat(error).isLessThanOrEqualTo(1e-13 * exact.abs());
        assertThat(result.re(1)[0] * Rounding.UNIT).isLessThanOrEqualTo(1e-11 * exact.abs());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            abs(x)/x | 0 | 0 | NaN
            sin(1/x)*x/x | 0 | 0 | NaN
            x*y/(x^2 + y^2) | 0 | 0 | NaN
            sqrt(x)/x | -1 | 0 | NaN
            sin(x)/x^2 | 0 | 0 | NaN
            1/(1 - cos(x)) | 0 | 0 | Infinity
            exp(x)/sqrt(x - 0.1) | 0.1 | 0 | Infinity
            exp(x)*exp(y) | 400 | 400 | Infinity
            floor(2/(1 + (x - 1)^2)) | 1.000000001 | 0 | 1
            x^2 - 0.6*x + 0.09 < 1e-20 | 0.3000000002 | 0 | 0
            x^2 - 0.6*x + 0.09 < 1e-20 | 0.30000000005 | 0 | 1
            x^2 + y^2 <= 1 | 0.6 | 0.8 | 1
            exp(-1/max(y, 0)) + sin(x)/x | 0 | -1 | 1
            sin(x)/x/max(y, 0) | 0 | -1 | NaN
            sqrt(8*(1 - cos(x))/x^2 - 3) | 1e-30 | 0 | 1
            x/x | NaN | 0 | NaN
            sin(x - y)/(x - y) | 0.3 | 0.3 | 1
            (x - y)*log(abs(x - y)) | 2 | 2 | 0
            (sin(x)^2 + cos(x)^2 - 1)/x | 0.7 | 0 | 0
            """)
    void takesALimitOnlyWhereThereIsOne(String formula, double x, double y, Double exact) {
        assertThat(Double.valueOf(at(new Graph("x", "y"), formula, x, y).re(0)[0]))
                .isEqualTo(exact);
    }

    @Test
    void keepsASmallResultOnRequest() {
        assertThat(at(new Graph("x"), "1 - tanh(x)", 30).re(0)[0]).isZero();
        assertThat(at(new Graph("x").keepingSmallResults(), "1 - tanh(x)", 30).re(0)[0])
                .isCloseTo(2 * Math.exp(-60), withinPercentage(1e-13));
    }

    @Test
    void aValueIsRightAtEveryScaleAndDoesNotDependOnItsBatch() {
        String text = "(1 - cos(x))/(exp(x) - 1)^2";
        Evaluator batch =
                Program.of(new Graph("x").parse(Formula.of(text), "f")).evaluator(300);
        SplittableRandom random = new SplittableRandom(1);
        Arrays.setAll(batch.input(0), p -> Math.pow(10, random.nextDouble(-20, 0.5)));
        batch.run(300);

        for (int p = 0; p < 300; p++) {
            double x = batch.input(0)[p];
            assertThat(batch.re(0)[p])
                    .isEqualTo(at(new Graph("x"), text, x).re(0)[0])
                    .isCloseTo(2 * Math.pow(Math.sin(x / 2) / Math.expm1(x), 2), withinPercentage(1e-11));
        }
    }
}
