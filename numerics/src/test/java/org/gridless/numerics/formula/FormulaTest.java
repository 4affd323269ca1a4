package org.gridless.numerics.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.field.Scope;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The language of formulas: values, derivatives, structure and refusals. */
class FormulaTest {
    private static Complex at(String formula, double x) {
        return field(formula, 0).at(x);
    }

    private static Field field(String formula, int order) {
        return new FormulaField(List.of(new Graph("x").parse(Formula.of(formula), "f")), order);
    }

    /** References that are not closed forms are from mpmath at 30 digits. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -x^2 + 2^3^2 + x^-1 + x**3 | 516.5 | 0
            −x × ln(e) + 2*π - 2*pi + 1E+1 + .5 | 8.5 | 0
            (1 < x < 3) + (x == 2 and not x > 2) + (x <= 1 or x >= 3) + (x != 2) | 2 | 0
            where(x > 0, i, sqrt(-x)) | 0 | 1
            min(x, 5, -1) + max(x, 0) + floor(-x/3) + sign(-x) + abs(3 + 2*i*x) | 4 | 0
            (x + i)^-2*25 + re(i*x) + im(conj(i*x)) | 1 | -4
            sqrt(-4)*x + cbrt(-4*x) | -2 | 4
            (i*x)^i | 0.15990905692806803 | 0.13282699942462053
            asinh(sinh(x)) + acosh(cosh(x)) + atanh(tanh(x/2)) + log10(50*x) | 7 | 0
            erf(x/2 + i) | 1.3161512816979476 | 0.19045346923783471
            erfc(x + i) | -0.0036063427256517509 | 0.011259006028815025
            gamma(x/2 + i) | 0.49801566811835604 | -0.15494982830181069
            gamma(x + 3) + hankel1(0, x) | 24.223890779141236 | 0.51037567264974512
            """)
    void evaluates(String formula, double re, double im) {
        Complex exact = new Complex(re, im);

        assertThat(at(formula, 2).minus(exact).abs()).isLessThan(1e-14 * Math.max(1, exact.abs()));
        assertThat(Graph.valueOf(Formula.of(formula).in(Scope.EMPTY.with("x", 2)), "f")
                        .minus(exact)
                        .abs())
                .isLessThan(1e-14 * Math.max(1, exact.abs()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sin(x)*cos(2*x)/tan(x)",
                "asin(x) + 2*acos(x^2) + atan(x) + atan2(x, 1 - x)",
                "sinh(x) + cosh(x)^3 + tanh(x)",
                "asinh(x) + acosh(1 + x) + atanh(x)",
                "exp(i*x^2) + log(x + i) + log10(x)",
                "sqrt(x) + cbrt(x) + x^x + 2^x",
                "abs(x - 1)^3 + abs(x + i) + re((x + i)^3) + min(x^2, x) + max(x^3, x^2)",
                "erf(x) + 2*erfc(x^2) + gamma(x)",
                "besselj(0, 3*x) + bessely(1.5, x) + hankel1(2, 9*x)",
                "airyai(-4*x) + airybi(x)",
                "where(x < 1, x^4, 0)"
            })
    void derivativesMatchDifferences(String formula) {
        Jets jets = new Jets();
        Field field = field(formula + " + i", 2);
        double h = 1e-4;
        field.evaluate(Points.of(new double[] {0.4 - h, 0.4, 0.4 + h}), 2, jets);

        for (Partial lower : List.of(Partial.VALUE, Partial.X)) {
            Complex difference = new Complex(
                            jets.re(lower)[2] - jets.re(lower)[0], jets.im(lower)[2] - jets.im(lower)[0])
                    .times(0.5 / h);
            Complex derivative = new Complex(jets.re(lower.along(0))[1], jets.im(lower.along(0))[1]);
            // The central difference errs by h² times a third derivative.
            assertThat(difference.minus(derivative).abs()).isLessThan(1e-5 * derivative.abs());
        }
    }

    @Test
    void sharedDefinitionsAreEvaluatedOnceHoweverLongTheChain() {
        Map<String, Scope.Definition> chain = new HashMap<>(Map.of("a0", new Scope.Definition("a0", Formula.of("x"))));
        for (int k = 1; k <= 5000; k++) {
            chain.put("a" + k, new Scope.Definition("a" + k, Formula.of("(a" + (k - 1) + " + a" + (k - 1) + ")/2")));
        }
        Expr last = new Graph("x").parse(Formula.of("a5000").in(Scope.of(chain)), "f");

        assertThat(Program.of(last).size()).isEqualTo(10_000);
        assertThat(new FormulaField(List.of(last), 1).at(3).re()).isEqualTo(3);
    }

    @Test
    void aSumOfThousandsOfTermsWorksInLongBatches() {
        Field sum = field(IntStream.rangeClosed(1, 5000).mapToObj(k -> k + "*x").collect(Collectors.joining("+")), 1);
        Jets jets = new Jets();

        sum.evaluate(Points.of(IntStream.range(0, 600).asDoubleStream().toArray()), 1, jets);

        assertThat(jets.re(Partial.VALUE)[599]).isEqualTo(599 * 12_502_500.0);
        assertThat(jets.re(Partial.X)[599]).isEqualTo(12_502_500.0);
    }

    @Test
    void aFieldIsTakenAtTheCurrentPointOrAtAnother() {
        Formula formula = Formula.of("k + k(2*x)").in(Scope.EMPTY.with("k", Formula.of(Field.of(x -> x * x))));
        Field field = new FormulaField(List.of(new Graph("x").parse(formula, "f")), 1);

        assertThat(field.at(3).re()).isEqualTo(45);
        assertThat(field.order()).isZero();
    }

    @Test
    void aRealFormulaIsNaNOutsideItsDomainEvenThroughAComparison() {
        assertThat(at("where(sqrt(x) < 1, 1, 2)", -1).re()).isNaN();
    }

    @Test
    void theRoundingBoundShowsCancellation() {
        Expr formula = new Graph("x").parse(Formula.of("1 - cos(x)"), "f");
        double bound =
                new FormulaField(List.of(Rounding.bound(formula)), 0).at(1e-6).re() * Rounding.UNIT;

        assertThat(Math.abs(at("1 - cos(x)", 1e-6).re() - 5e-13)).isBetween(bound / 100, bound);
    }

    @Test
    void landmarksAreFoundHoweverNarrowOrMany() {
        Graph graph = new Graph("x");
        Function<String, Landmarks> find = text -> Landmarks.find(List.of(graph.parse(Formula.of(text), "f")), 0, 1);

        assertThat(find.apply("where((x - 0.25)^2 < 2^-60, 1, 0)").switches())
                .containsExactly(0.25 - 0x1p-30, 0.25 + 0x1p-30);
        assertThat(find.apply("abs(sin(1000*x))").switches()).hasSize(318);
        assertThat(find.apply("floor(20*x + 0.5)").switches())
                .hasSize(20)
                .allMatch(x -> Math.floor(20 * Math.nextDown(x) + 0.5) < Math.floor(20 * Math.nextUp(x) + 0.5));
        assertThat(find.apply("1/(1e-20 + (x - 0.375)^2)").peaks()).containsExactly(0.375);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            100x | write '100*x'
            x(1 + x) | write x*(...)
            2*sin(x | bracket '(' at character 6 is left open
            x) | closes nothing
            x + | ends after '+'
            1,5 | decimals take a point
            sinn(x) | unknown function 'sinn'; did you mean sin?
            besselj(x) | besselj takes 2 arguments, not 1
            omega*x | unknown name 'omega'
            System.exit(0) | cannot hold '.'
            x = 1 | write ==
            i*x < 1 | needs a real argument
            x + 0/0 | not a number
            1e999 | too large
            """)
    void refusesWithTheCause(String formula, String message) {
        assertThatThrownBy(() -> at(formula, 1))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("f: ")
                .hasMessageContaining(message);
    }

    @Test
    void nestingIsLimitedTo200() {
        assertThat(at("(".repeat(200) + "x" + ")".repeat(200), 3).re()).isEqualTo(3);
        for (String deep :
                List.of("(".repeat(201) + "x" + ")".repeat(201), "x^".repeat(9999) + "x", "not ".repeat(9999) + "x")) {
            assertThatThrownBy(() -> at(deep, 3)).hasMessageContaining("nested too deeply");
        }
    }

    @Test
    void randomTextGivesAValueOrARefusal() {
        String[] pieces =
                "x 2 0 .5 1e9 i pi inf + - * / ^ ( ( ) ) , < == and not sin( where( besselj( max( sqrt( gamma( erf("
                        .split(" ", -1);
        SplittableRandom random = new SplittableRandom(3);
        int parsed = 0;
        for (int trial = 0; trial < 20_000; trial++) {
            String text = random.ints(random.nextInt(1, 8), 0, pieces.length)
                    .mapToObj(k -> pieces[k])
                    .collect(Collectors.joining(" "));
            try {
                parsed += field(text, 1).at(0.7).isFinite() ? 1 : 0;
            } catch (InputException e) {
                assertThat(e.key()).isEqualTo("f");
            }
        }
        assertThat(parsed).isGreaterThan(500);
    }
}
