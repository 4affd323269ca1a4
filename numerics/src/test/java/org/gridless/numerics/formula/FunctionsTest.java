package org.gridless.numerics.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.gridless.api.Complex;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/** The special functions of the language, and their names. */
class FunctionsTest {
    private static Expr parse(String text, Scope scope) {
        return new Graph("x").parse(Formula.of(text).in(scope), "f");
    }

    private static Complex at(Expr formula, double x) {
        Evaluator evaluator = Program.of(formula).evaluator(1);
        evaluator.input(0)[0] = x;
        evaluator.run(1);
        return new Complex(evaluator.re(0)[0], evaluator.im(0)[0]);
    }

    /** Near a zero the slope stands for the envelope. The table's slopes have ten digits. */
    @ParameterizedTest
    @CsvFileSource(resources = "functions.csv")
    void matchesMpmath(
            String name, @Nullable Double order, double x, double y, double re, double im, double dRe, double dIm) {
        Expr f = parse(name + "(" + (order == null ? "" : order + ", ") + "x + i*" + y + ")", Scope.EMPTY);
        Complex value = new Complex(re, im);
        Complex slope = new Complex(dRe, dIm);
        double envelope = value.abs() + Math.min(1, Math.hypot(x, y)) * slope.abs();
        // The gamma function is the exponential of a number of this size.
        double condition = name.equals("gamma") ? Math.max(1, Math.hypot(x, y) / 30) : 1;

        assertThat(at(f, x).minus(value).abs()).isLessThan(1e-13 * envelope * condition);
        assertThat(at(f.derivative(f.graph().variable(0)).orElseThrow(), x)
                        .minus(slope)
                        .abs())
                .isLessThan(1e-9 * slope.abs() + 1e-13 * envelope);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sinc(x) | 0 | 1
            sphericalbesselj(2, x) | 0 | 0
            besseli(0, x) | 0 | 1
            besselk(1, x) | 0 | Infinity
            besselk(1, x) | -1 | NaN
            besselk(0, x) | Infinity | 0
            besseli(0, x) | 800 | Infinity
            besseli(0.5, x) | -1 | NaN
            expint(3, x) | 0 | 0.5
            expint(1, x) | -1 | NaN
            loggamma(x) | -0.5 | NaN
            legendre(7, x) | -1 | -1
            sech(x) | 1000 | 0
            """)
    void takesLimitsAndKeepsToTheRealDomain(String formula, double x, Double exact) {
        assertThat(Double.valueOf(at(parse(formula, Scope.EMPTY), x).re() + 0.0))
                .isEqualTo(exact);
    }

    @Test
    void aDefinitionKeepsANameThatALaterReleaseGaveToAFunction() {
        Scope scope = Scope.EMPTY
                .with("sinc", Field.of(x -> 7 * x))
                .with("sech", Formula.of("x + 1"))
                .with("legendre", 5)
                .with("sin", 100);

        assertThat(at(parse("sinc(2*x) + sech + legendre + sin(0*x)", scope), 1).re())
                .isEqualTo(21);
        assertThatThrownBy(() -> parse("sech(x)", scope)).hasMessageContaining("sech is not a function");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            besselk(x) | the order comes first
            hankel2(i, x) | hankel2 needs a real order
            legendre(1.5, x) | whole number
            sinc(1, x) | takes 1 argument
            """)
    void refuses(String formula, String cause) {
        assertThatThrownBy(() -> parse(formula, Scope.EMPTY)).hasMessageContaining(cause);
    }
}
