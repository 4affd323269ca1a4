package org.gridless.levin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.levin.Solving.GRIDLESS;

import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.api.integral.IntegralTerm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Equations with a phase, whose sources are made from known solutions. */
class FredholmTest {
    private static final Interval UNIT = Domain.interval(0, 1);

    /** A kernel of rank one, and the solution 1 + exp(i w x). */
    private static IntegralEquation.Builder rankOne(double omega) {
        return IntegralEquation.on(UNIT)
                .parameter("w", omega)
                .source("1 + (1 - (1 - exp(-i*w))/(i*w)/2 - 1/2)*exp(i*w*x)")
                .term(IntegralTerm.of("1/2").phase("w*(x - xi)"));
    }

    private static double error(IntegralSolution solution, DoubleFunction<Complex> exact, Interval interval) {
        return IntStream.rangeClosed(0, 37)
                .mapToDouble(k -> interval.from() + (interval.to() - interval.from()) * k / 37)
                .map(x -> solution.at(x).minus(exact.apply(x)).abs())
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 30, 1e4, 1e8})
    void anOscillatingSolutionCostsTheSameAtAnyFrequency(double omega) {
        IntegralSolution solution = GRIDLESS.solve(rankOne(omega).build());

        assertThat(error(solution, x -> Complex.cis(omega * x).plus(Complex.ONE), UNIT))
                .isLessThanOrEqualTo(solution.errorEstimate().orElseThrow());
        assertThat(solution.errorEstimate().orElseThrow()).isLessThan(1e-13 + 1e-14 * omega);
        assertThat(solution.unknowns()).isLessThanOrEqualTo(16);
    }

    @ParameterizedTest
    @ValueSource(doubles = {4, 1e3, 1e7})
    void aKinkOnTheDiagonalPassesOnThePhasesOfTheSource(double omega) {
        IntegralSolution solution = GRIDLESS.solve(IntegralEquation.on(UNIT)
                .parameter("w", omega)
                .source("1 - (exp(i*w*x) + exp(i*w*(1 - x)) - 2)/(i*w)")
                .term(IntegralTerm.of("1").phase("w*abs(x - xi)"))
                .build());

        assertThat(error(solution, x -> Complex.ONE, UNIT))
                .isLessThanOrEqualTo(solution.errorEstimate().orElseThrow());
        assertThat(solution.unknowns()).isLessThan(100);
    }

    @Test
    void aMovingStationaryPointFallsBackWithAWarningOrIsRefused() {
        DoubleFunction<IntegralEquation> foxLi = omega -> IntegralEquation.on(UNIT)
                .parameter("w", omega)
                .define("s", Formula.of("sqrt(-i*w)"))
                .source("exp(x) - 9*sqrt(pi)/(2*s)*exp(x + 1/(4*s^2))*(erf(s*(1 - x) - 1/(2*s)) + erf(s*x + 1/(2*s)))")
                .term(IntegralTerm.of("9").phase("w*(x - xi)^2"))
                .build();

        IntegralSolution solution = GRIDLESS.solve(foxLi.apply(400));

        assertThat(error(solution, x -> Complex.of(Math.exp(x)), UNIT))
                .isLessThanOrEqualTo(solution.errorEstimate().orElseThrow())
                .isLessThan(1e-11);
        assertThat(solution.warnings()).anyMatch(text -> text.contains("grows with the frequency"));
        IntegralEquation fast = IntegralEquation.on(UNIT)
                .source("1")
                .term(IntegralTerm.of("1e3").phase("1e7*(x - xi)^2"))
                .build();
        assertThatThrownBy(() -> GRIDLESS.solve(fast))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("unknowns");
    }

    @ParameterizedTest
    @CsvSource({"1, no unique solution", "1/(xi - 0.4), not integrable"})
    void refusesWhatHasNoSolution(String kernel, String message) {
        IntegralEquation problem = IntegralEquation.on(UNIT)
                .source("x")
                .term(IntegralTerm.of(kernel).phase("1e3*(x - xi)"))
                .build();

        assertThatThrownBy(() -> GRIDLESS.solve(problem))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining(message);
    }

    /** Problem 3.1 of Zaheer-ud-Din and Siraj-ul-Islam, who report an error of about 1e-6. */
    @Test
    void theMeshlessMethodSolvesItsAuthorsProblem() {
        IntegralEquation problem = IntegralEquation.on(Domain.interval(-1, 1))
                .source("cos(10*x) - exp(-x^2 + 5*i*x^2)*(exp(484*i) - exp(4*i))")
                .term(IntegralTerm.of("100*i*(2*xi + 2.4)*exp(-x^2)/cos(10*xi)").phase("100*(x^2/20 + (xi + 1.2)^2)"))
                .nodes(NodeSet.grid(11))
                .build();

        assertThat(GRIDLESS.solve(problem, "levin-rbf")
                        .at(0.2)
                        .minus(Complex.of(Math.cos(2)))
                        .abs())
                .isLessThan(1e-8);
    }

    @Test
    void theMeshlessMethodIsOfSecondOrderOnUnevenNodes() {
        IntFunction<Double> errorWith = count -> {
            double[] nodes = IntStream.rangeClosed(0, count)
                    .mapToDouble(k -> (double) k / count)
                    .map(t -> (t + t * t) / 2)
                    .toArray();
            IntegralEquation problem = IntegralEquation.on(UNIT)
                    .source("exp(2*x) - 1e3*x*(exp(2 + 1e3*i) - 1)/(2 + 1e3*i)")
                    .term(IntegralTerm.of("1e3*x").phase("1e3*xi"))
                    .nodes(NodeSet.at(Points.of(nodes)))
                    .build();
            return error(GRIDLESS.solve(problem, "levin-rbf"), x -> Complex.of(Math.exp(2 * x)), UNIT);
        };

        assertThat(Math.log(errorWith.apply(20) / errorWith.apply(40)) / Math.log(2))
                .isCloseTo(2, within(0.2));
    }

    @Test
    void theMeshlessMethodNamesWhatItCannotDo() {
        IntegralEquation.Builder moving =
                IntegralEquation.on(UNIT).source("1").term(IntegralTerm.of("1").phase("99*(x - xi)^2"));

        assertThatThrownBy(() -> GRIDLESS.solve(moving.build(), "levin-rbf"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("moves with x");
        assertThatThrownBy(() ->
                        GRIDLESS.solve(rankOne(99).nodes(NodeSet.halton(9)).build(), "levin-rbf"))
                .hasMessageContaining("each end");
        assertThat(GRIDLESS.solve(rankOne(99).build(), "levin-rbf").warnings())
                .anyMatch(text -> text.contains("oscillate"));
    }
}
