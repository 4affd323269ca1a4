package org.gridless.levin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.levin.Solving.GRIDLESS;
import static org.gridless.levin.Solving.line;
import static org.gridless.levin.Solving.number;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.oscillatory.Estimate;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.api.oscillatory.OscillatoryRule;
import org.gridless.runtime.Gridless;
import org.junit.jupiter.api.Test;

/** What only a program can ask for. */
class LibraryTest {
    private static Complex exponential(double rate) {
        Complex z = new Complex(rate, 1e5);
        return Complex.cis(1e5).times(Math.exp(rate)).minus(Complex.ONE).over(z);
    }

    @Test
    void manyAmplitudesShareTheirPanelsButNotTheirScale() {
        List<Formula> amplitudes =
                List.of(Formula.of("exp(3*x)"), Formula.of(Field.of(x -> 1e-30 * Math.exp(20 * x))), Formula.of(0));

        Integral all = GRIDLESS.solve(
                line("1", "1e5*x", "0", "1").amplitudes(amplitudes).build());
        Integral hardest = GRIDLESS.solve(line("1", "1e5*x", "0", "1")
                .amplitudes(amplitudes.subList(1, 3))
                .build());

        assertThat(all.estimates().get(0).value().minus(exponential(3)).abs())
                .isLessThan(1e-12 * exponential(3).abs());
        assertThat(all.estimates()
                        .get(1)
                        .value()
                        .times(1e30)
                        .minus(exponential(20))
                        .abs())
                .isLessThan(1e-11 * exponential(20).abs());
        assertThat(all.estimates().get(2).value().abs()).isZero();
        assertThat(all.evaluations()).isLessThanOrEqualTo(2 * hardest.evaluations());
    }

    @Test
    void theRuleIntegratesNewAmplitudesAndRefusesRoughOnes() {
        OscillatoryRule rule = GRIDLESS.solve(
                        line("cos(3*x) + 2", "1e5*x", "0", "1").keepRule().build())
                .rule();

        Estimate estimate = rule.integrate(x -> Math.exp(2 * x));
        Complex dot = Complex.ZERO;
        for (int j = 0; j < rule.nodes().length; j++) {
            dot = dot.plus(rule.weights().get(j).times(Math.exp(2 * rule.nodes()[j])));
        }

        assertThat(estimate.value().minus(exponential(2)).abs()).isLessThanOrEqualTo(estimate.error());
        assertThat(estimate.error()).isLessThan(1e-9 * exponential(2).abs());
        assertThat(dot.minus(estimate.value()).abs()).isLessThan(1e-18);
        assertThatThrownBy(() -> rule.integrate(x -> Math.abs(x - 0.4))).isInstanceOf(NotSolvedException.class);
    }

    @Test
    void theRuleCarriesTheOscillatorAndTheDirection() {
        OscillatoryRule rule = GRIDLESS.solve(line("1 + x^3", "0", "1", "0")
                        .oscillator("besselj(0, 1e4*x)")
                        .keepRule()
                        .build())
                .rule();

        assertThat(rule.integrate(x -> x)
                        .value()
                        .minus(number("-besselj(1, 1e4)/1e4"))
                        .abs())
                .isLessThan(1e-16);
    }

    @Test
    void aRuleNeedsAFiniteIntegrand() {
        assertThatThrownBy(() ->
                        GRIDLESS.solve(line("log(x)", "x", "0", "1").keepRule().build()))
                .hasMessageContaining("finite everywhere");
        assertThatThrownBy(
                        () -> GRIDLESS.solve(line("1", "x", "0", "1").build()).rule())
                .hasMessageContaining("keepRule");
    }

    @Test
    void threadsShareOneInstanceAndOneProblem() {
        OscillatoryIntegral problem =
                line("besselj(1, 300*x)", "1e4*x^2", "-1", "2").build();
        Complex alone = GRIDLESS.solve(problem).value();

        assertThat(IntStream.range(0, 16)
                        .parallel()
                        .mapToObj(k ->
                                GRIDLESS.solve(problem).value().minus(alone).abs()))
                .allMatch(difference -> difference < 1e-17);
    }

    @Test
    void aLongSolveReportsProgressAndStopsWhenCancelled() {
        AtomicInteger updates = new AtomicInteger();
        Gridless watched = GRIDLESS.withProgress((stage, fraction) -> updates.incrementAndGet())
                .withCancellation(() -> updates.get() == 5);

        assertThatThrownBy(() ->
                        watched.solve(line("exp(cos(1e9*x))", "0", "0", "1").build()))
                .isInstanceOf(CancellationException.class);
        assertThat(updates).hasValue(5);
    }

    @Test
    void aSumOfAThousandWavesWorks() {
        String sum = IntStream.rangeClosed(1, 1000)
                .mapToObj(k -> "sin(" + k + "*x)/" + k)
                .collect(Collectors.joining(" + "));
        double exact = IntStream.rangeClosed(1, 1000)
                .mapToDouble(k -> (1 - Math.cos(k)) / k / k)
                .sum();

        assertThat(GRIDLESS.solve(line(sum, "0", "0", "1").build()).value().re())
                .isCloseTo(exact, within(1e-12));
    }
}
