package org.gridless.levin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.levin.Solving.GRIDLESS;
import static org.gridless.levin.Solving.assertHonest;
import static org.gridless.levin.Solving.file;
import static org.gridless.levin.Solving.line;
import static org.gridless.levin.Solving.number;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Partial;
import org.gridless.api.oscillatory.Integral;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.runtime.ProblemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Integrals as functions of a variable, against closed forms. */
class TransformTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 | inf | exp(-2.57*x)*besselj(1, k*x) | 0 | 1 | 1000 | (1 - 2.57/sqrt(2.57^2 + k^2))/k
            0 | 1 | exp(x) | k*x | -10 | 1e6 | (exp(1 + i*k) - 1)/(1 + i*k)
            -inf | inf | exp(-x^2)*cos(517*x) | k*x | 400 | 1000 | sqrt(pi)/2*exp(-(k - 517)^2/4)
            -inf | inf | 1 | x^3/3 + k*x | -300 | -1 | 2*pi*airyai(k)
            """)
    void isWithinItsEstimateEverywhere(
            String a, String b, String amplitude, String phase, double from, double to, String exact) {
        Integral integral = GRIDLESS.solve(
                line(amplitude, phase, a, b).transform("k", from, to).build());

        Field truth = new FormulaField(List.of(new Graph("k").parse(Formula.of(exact), "exact")), 0);
        for (int j = 0; j <= 1000; j++) {
            double k = from + (to - from) * Math.pow(j / 1000.0, 3);
            assertThat(integral.transform().at(k).minus(truth.at(k)).abs())
                    .isLessThanOrEqualTo(integral.transform().errorAt(k));
        }
        assertThat(integral.errorEstimate().orElseThrow()).isLessThan(1e-10);
        assertThat(integral.transform().complex()).isEqualTo(!phase.equals("0"));
    }

    @Test
    void costsLittleMoreOverAThousandTimesAsManyWaves() {
        assertThat(window(1e6).evaluations()).isLessThan(3 * window(1e3).evaluations());
    }

    @Test
    void hasADerivative() {
        Field slope = window(1e3).transform().derivative(Partial.X);

        assertThat(slope.at(700)
                        .minus(number("exp(700*i)/700 - (exp(700*i) - 1)/(i*700^2)"))
                        .abs())
                .isLessThan(1e-12);
    }

    /** By Parseval's identity, less a tail of 2/K that is right to 2/K². */
    @Test
    void tellsItsWavesToAnIntegralThatUsesIt() {
        Integral norm = GRIDLESS.solve(line("abs(F(x))^2", "0", "0", "1e7")
                .define("F", window(1e7).transform())
                .build());

        assertThat(norm.value().re()).isCloseTo(Math.PI - 2e-7, within(1e-11));
        assertThat(norm.evaluations()).isLessThan(10_000);
    }

    /** The solution is sqrt(1 + t) sin(ω log(1 + t)). */
    @Test
    void theNormOfAFastSolutionCostsLittle() {
        Integral norm = file("domain: {interval: [0, 1]}, amplitude: w(x)^2, define: {w: {solve: {problem: linear-ode,"
                + " domain: {interval: [0, 1]}, coefficients: [(1e16 + 1/4)/(1 + t)^2, 0, 1], initial: [0, 1e8]}}}");

        assertHonest(norm, number("0.75 - re((2^(2 + 2e8*i) - 1)/(2 + 2e8*i))/2"), 1e-7);
        assertThat(norm.evaluations()).isLessThan(1000);
    }

    @Test
    void keepsAJumpSharpAndWarnsOfIt() {
        Integral step = GRIDLESS.solve(
                line("sin(x)*cos(k*x)/x", "0", "0", "inf").transform("k", 0, 3).build());

        assertThat(step.transform().value(1 - 1e-8)).isCloseTo(Math.PI / 2, within(1e-10));
        assertThat(step.transform().value(1 + 1e-8)).isCloseTo(0, within(1e-10));
        assertThat(step.warnings()).singleElement().asString().contains("jumps or has no value at k = 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            transform: {variable: x, interval: [0, 1]} | variable of integration
            transform: {variable: k, interval: [0, inf]} | finite and ascending
            transform: {variable: k, interval: [0, 1]}, evaluate: {at: [2]} | outside
            transform: {variable: k, interval: [0, 1]}, parameters: {k: 1} | choose another name
            parameters: {k: 1}, evaluate: {at: [2]} | needs transform
            parameters: {k: 1}, exact: 1/0 | exact
            parameters: {k: 1}, exact: x | exact
            """)
    void refusesWrongInput(String keys, String message) {
        assertThatThrownBy(() -> file("domain: {interval: [0, 1]}, phase: k*x, " + keys))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    /** The integral is (exp(50i) - 1)/(50i), from which the given value lies at a distance of 5. */
    @Test
    void withoutATransformExactIsOneNumber() {
        String keys = "{problem: oscillatory-integral, domain: {interval: [0, 1]}, parameters: {k: 50}, phase: k*x, "
                + "exact: (exp(i*k) - 1)/(i*k) + 3 + 4*i}";

        Map<String, ?> results = GRIDLESS.solve(ProblemFile.parse(keys, Path.of("problem.yaml")))
                .results()
                .entries();

        assertThat((Double) results.get("error_max")).isCloseTo(5, within(1e-12));
        assertThat((Double) results.get("error_rms")).isCloseTo(5, within(1e-12));
    }

    private static Integral window(double highest) {
        return GRIDLESS.solve(
                line("1", "k*x", "0", "1").transform("k", 0, highest).build());
    }
}
