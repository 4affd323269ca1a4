package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.gridless.api.Complex;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The solution of a problem in time is a function of place and time. The references are closed forms. */
class OverTimeTest {
    private static final Gridless GRIDLESS = Gridless.discover();
    private static final String ROD = "domain: {interval: [0, 1]}, boundary: [{value: 0}], time: {to: 0.2}";

    private static Pde.Builder rod(double end) {
        return Pde.on(Domain.interval(0, 1)).time(TimeSpan.of(0, end));
    }

    private static Report solve(String keys) {
        return GRIDLESS.solve(ProblemFile.parse("{" + keys + "}", Path.of("p.yaml")));
    }

    /** By the end the short wave has died away, so the first solve's nodes cannot show it. */
    @Test
    void earlyTimesGetTheNodesThatTheyNeed() {
        PdeSolution heat = GRIDLESS.solve(rod(0.2).initial("sin(pi*x) + sin(15*pi*x)")
                .boundary(BoundaryCondition.value("0"))
                .build());

        for (double t : new double[] {0, 1e-4, 7e-4, 0.003, 0.11, 0.2}) {
            double exact = Math.exp(-Math.PI * Math.PI * t) - Math.exp(-225 * Math.PI * Math.PI * t);
            assertThat(heat.value(0.5, t)).as("t = %s", t).isCloseTo(exact, within(2e-4));
        }
        assertThat(heat.value(0.5)).isCloseTo(heat.value(0.5, 0.2), within(2e-5));
        assertThat(heat.derivative(Partial.X).value(0, 0.1))
                .isCloseTo(Math.PI * Math.exp(-0.1 * Math.PI * Math.PI), within(1e-3));
        assertThatThrownBy(() -> heat.value(0.5, 0.3)).hasMessageContaining("outside the time");
    }

    @Test
    void anIntegralOverPlaceAndTimeStopsAtItsRoughness() {
        Field heat = GRIDLESS.solve(rod(1).initial("sin(pi*x)")
                        .boundary(BoundaryCondition.value("0"))
                        .build())
                .overTime()
                .orElseThrow();

        Integral total = GRIDLESS.solve(
                OscillatoryIntegral.over(Domain.box(0, 1, 0, 1)).amplitude(heat).build());

        assertThat(total.value().re())
                .isCloseTo(2 * (1 - Math.exp(-Math.PI * Math.PI)) / Math.pow(Math.PI, 3), within(1e-6));
        assertThat(total.evaluations()).isLessThan(100_000);
    }

    @Test
    void aSwitchInTimeSpoilsNeitherSide() {
        PdeSolution heated = GRIDLESS.solve(rod(1).source("t > 0.37").build());

        for (double t = 0.3; t < 0.45; t += 0.01) {
            assertThat(heated.value(0.5, t)).as("t = %s", t).isCloseTo(Math.max(0, t - 0.37), within(1e-4));
        }
    }

    @Test
    void aComplexFieldAndAWaveHaveAPast() {
        Pde.Builder held = rod(1).initial("sin(pi*x)").boundary(BoundaryCondition.value("0"));
        PdeSolution quantum =
                GRIDLESS.solve(held.build().toBuilder().capacity("-i*pi^2").build());
        PdeSolution string = GRIDLESS.solve(held.inertia("1").build());

        assertThat(quantum.at(0.5, 0.3).minus(Complex.cis(-0.3)).abs()).isLessThan(1e-4);
        assertThat(string.value(0.5, 0.3)).isCloseTo(Math.cos(0.3 * Math.PI), within(1e-4));
    }

    @Test
    void anOuterProblemFollowsItInTimeOrSaysThatItDoesNot() {
        String outer = "problem: pde, define: {T: {solve: {problem: pde, initial: sin(pi*x), " + ROD + "}}}, " + ROD
                + ", evaluate: {at: [0.25, 0.5]}, exact: t*exp(-pi^2*t)*sin(pi*x), source: ";

        Report driven = solve(outer + "'T(x, t)'");

        assertThat((Double) driven.results().entries().get("error_max")).isLessThan(5e-6);
        assertThat(driven.warnings()).isEmpty();
        assertThat(solve(outer + "T").warnings())
                .singleElement()
                .asString()
                .contains("does not vary with t", "last argument");
    }

    /** The last figure is the integral over t from 0 to 1. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {problem: surface-pde, domain: sphere, initial: z, time: {to: 1}} | values | T(0, 0, 1, x) | 0.43233236
            {problem: integral-equation, domain: {interval: [0, 1]}, time: {to: 1}, source: x*t, terms: [{kernel: 0}]} | values | T(0.5, x) | 0.25
            {problem: elasticity, domain: {box: [[0, 1], [0, 1]]}, plane: stress, material: {young: 1, poisson: 0.3, density: 1}, force: [0, 6e-3], nodes: {grid: [5, 5]}, time: {to: 1}} | values.1 | 1e3*T(0.5, 0.5, x) | 1
            """)
    void everyKindInTimeHasAPast(String inner, String result, String call, double integral) {
        Report report = solve("problem: oscillatory-integral, domain: {interval: [0, 1]}, tolerance: 1e-6, amplitude: '"
                + call + "', define: {T: {solve: " + inner + ", result: " + result + "}}");

        assertThat(((Integral) report.solution()).value().re()).isCloseTo(integral, within(1e-5));
    }
}
