package org.gridless.integral;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import org.gridless.api.Complex;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.api.integral.IntegralTerm;
import org.gridless.integral.internal.IntegralEquationKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdaptiveTest {
    private static final Domain UNIT = Domain.interval(0, 1);

    /** The reference is the small-gap series of the capacitance of two discs. */
    @Test
    void lovesEquationNeedsFewUnknownsAtATinyGap() {
        Solved love = Solved.of("domain: {interval: [-1, 1]}, source: 1, tolerance: 1e-10,"
                + " terms: [{kernel: 1e-4/(pi*(1e-8 + (x - xi)^2))}]");

        assertThat(love.number("integral")).isCloseTo(15714.02777519291, withinPercentage(1e-7));
        assertThat(love.solution().unknowns()).isLessThan(1000);
    }

    /** H(1) for the albedo 0.9, from the closed integral for log H. */
    @Test
    void aNamedTermGivesChandrasekharsFunction() {
        IntegralSolution h = Solved.GRIDLESS.solve(IntegralEquation.on(UNIT)
                .source("1 + u*scattered")
                .term(IntegralTerm.of("0.45*x/(x + xi)").named("scattered"))
                .build());

        assertThat(h.at(1).re()).isCloseTo(1.850098516769812, within(1e-12));
    }

    /** Bratu's two solutions have 2 log cosh(θ/4) in the middle, with θ = √2 cosh(θ/4). */
    @ParameterizedTest
    @CsvSource({"0, 1.517164599050754", "4, 10.93870277212211"})
    void theGuessChoosesAmongSolutions(double height, double theta) {
        IntegralSolution u = Solved.GRIDLESS.solve(IntegralEquation.on(UNIT)
                .term(IntegralTerm.of("min(x, xi)*(1 - max(x, xi))").integrand("exp(u)"))
                .guess(height + "*sin(pi*x)")
                .build());

        assertThat(u.at(0.5).re()).isCloseTo(2 * Math.log(Math.cosh(theta / 4)), within(1e-12));
    }

    @Test
    void lambdasMayBeNonlinearAndSingular() {
        IntegralSolution u = Solved.GRIDLESS.solve(IntegralEquation.on(UNIT)
                .source(x -> 1 + x + 2 * Math.sqrt(x) * (1 + 4 * x / 3 + 8 * x * x / 15))
                .term(IntegralTerm.of((x, xi) -> -1 / Math.sqrt(x - xi))
                        .integrand(v -> v * v)
                        .to("x"))
                .build());

        assertThat(u.at(0.7).re())
                .isCloseTo(1.7, within(Math.min(1e-9, u.errorEstimate().orElseThrow())));
    }

    @Test
    void aSolutionHasDerivativesAndIsTheNextSource() {
        IntegralTerm memory = IntegralTerm.of("1").to("x");
        IntegralSolution first = Solved.GRIDLESS.solve(
                IntegralEquation.on(UNIT).source("1").term(memory).build());
        IntegralSolution second = Solved.GRIDLESS.solve(
                IntegralEquation.on(UNIT).source(first).term(memory).build());
        Jets jets = new Jets();
        second.evaluate(Points.of(new double[] {0.5}), 1, jets);

        assertThat(jets.re(Partial.VALUE)[0]).isCloseTo(1.5 * Math.exp(0.5), within(1e-13));
        assertThat(jets.re(Partial.X)[0]).isCloseTo(2.5 * Math.exp(0.5), within(1e-11));
        assertThatThrownBy(() -> second.at(1.5)).hasMessageContaining("outside");
    }

    @Test
    void earlierTimesCanBeRead() {
        IntegralSolution u = Solved.GRIDLESS.solve(IntegralEquation.on(UNIT)
                .time(TimeSpan.of(0, 2))
                .source("1")
                .term(IntegralTerm.of("1"))
                .build());

        assertThat(u.atTime(0.5).at(0.3).re()).isCloseTo(Math.exp(0.5), within(1e-10));
        assertThat(u.integrals().get(0).re()).isCloseTo(Math.exp(2), within(1e-9));
    }

    /** Brownian motion has the eigenvalues 1/((k - 1/2) π)², and the Brownian sheet their products. */
    @Test
    void eigenvaluesKeepTheirMultiplicityAndPhase() {
        double first = 4 / (Math.PI * Math.PI);
        List<Complex> line = Solved.of("domain: {interval: [0, 1]}, terms: [{kernel: '-i*min(x, xi)'}], eigenvalues: 2")
                .solution()
                .eigenvalues();
        List<Complex> sheet = Solved.of(
                        "domain: {box: [[0, 1], [0, 1]]}, eigenvalues: 3, terms: [{kernel: 'min(x, xi)*min(y, eta)'}]")
                .solution()
                .eigenvalues();

        assertThat(line.get(1).minus(new Complex(0, -first / 9)).abs()).isLessThan(1e-13);
        assertThat(sheet.subList(1, 3))
                .allSatisfy(value -> assertThat(value.re()).isCloseTo(first * first / 9, within(1e-11)));
    }

    @Test
    void aPhaseOutsideLevinsFormWarnsAboutCost() {
        Solved solved = Solved.of("domain: {interval: [0, 1]}, manufacture: x, terms: [{phase: 50*(x - xi), to: x}]");

        assertThat(solved.report().method()).isEqualTo("adaptive");
        assertThat(solved.solution().warnings()).singleElement().asString().contains("cost");
        assertThat(solved.error()).isLessThan(1e-13);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"exp(-abs(x - xi)); 2*u; levin-collocation", "log(abs(x - xi)); u; adaptive", "1; u^2; adaptive"})
    void theDefaultMethodFollowsFromTheForm(String kernel, String integrand, String method) {
        IntegralEquation problem = IntegralEquation.on(UNIT)
                .term(IntegralTerm.of(kernel).integrand(integrand).phase("9*xi"))
                .build();

        assertThat(new IntegralEquationKind().defaultMethod(problem)).isEqualTo(method);
    }

    /** The kernel a x + b xi has rank two, so the solution for the source 1 is a line. */
    @Test
    void randomKernelsOfRankTwoGiveTheirClosedForm() {
        SplittableRandom random = new SplittableRandom(5);
        for (int trial = 0; trial < 20; trial++) {
            double a = random.nextDouble(-9, 9);
            double b = random.nextDouble(-9, 9);
            double slope = a / (1 - a / 2);
            double atZero = 1 / (1 - b / 2 - b * slope / 3);
            IntegralSolution u = Solved.GRIDLESS.solve(IntegralEquation.on(UNIT)
                    .parameter("a", a)
                    .parameter("b", b)
                    .source("1")
                    .term(IntegralTerm.of("a*x + b*xi"))
                    .build());

            assertThat(u.at(1).re())
                    .isCloseTo(
                            atZero * (1 + slope), within(2 * u.errorEstimate().orElseThrow()));
        }
    }

    @Test
    void resultsDoNotDependOnTheThreads() {
        IntegralEquation problem = IntegralEquation.on(UNIT)
                .source("sqrt(x)")
                .term(IntegralTerm.of("log(abs(x - xi))"))
                .build();

        assertThat(Solved.GRIDLESS
                        .withExecutor(ForkJoinPool.commonPool())
                        .solve(problem)
                        .at(0.3))
                .isEqualTo(Solved.GRIDLESS.solve(problem).at(0.3));
    }
}
