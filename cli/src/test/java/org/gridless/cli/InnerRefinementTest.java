package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.gridless.api.field.Field;
import org.gridless.api.oscillatory.Integral;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;

class InnerRefinementTest {
    private static final String ANGLE =
            "problem: interpolation, nodes: {grid: [9]}, evaluate: nodes, define: {T: {solve: {"
                    + "problem: pde, domain: {box: [[0, 1], [0, 1]]}, boundary: [{value: 'atan2(abs(y), x - 0.5)'}], "
                    + "tolerance: 1e-3, evaluate: {at: [[0.9, 0.9]]}}}}, ";

    private static Report solve(String keys) {
        return Gridless.discover().solve(ProblemFile.parse("{" + keys + "}", Path.of("p.yaml")));
    }

    private static double number(Report report, String name) {
        return (Double) report.results().entries().get(name);
    }

    /** The angle at a point of the boundary is harmonic, and jumps there. */
    @Test
    void aFieldThatCannotBeRefinedEverywhereIsRefinedWhereItIsRead() {
        Report report =
                solve(ANGLE + "domain: {interval: [0.1, 0.9]}, function: 'T(x, 0.05)', exact: 'atan2(0.05, x - 0.5)'");

        assertThat(number(report, "error_max")).isLessThan(1e-3 * Math.PI);
        assertThat(report.warnings()).noneMatch(warning -> warning.contains("own evaluate"));
    }

    @Test
    void aFieldThatCannotBeRefinedWhereItIsReadIsAWarning() {
        Report report = solve(ANGLE + "domain: {interval: [0.1, 0.9]}, function: 'T(x, 0)'");

        assertThat(report.warnings()).anyMatch(warning -> warning.startsWith("define.T: meets its tolerance only at"));
    }

    /** T = 300 + sin(5x)/25 is certain to its tolerance, but its distance from 300 is not. */
    @Test
    void theEstimateOfAnInnerProblemIsCarriedThroughTheOuter() {
        Report report =
                solve("problem: oscillatory-integral, domain: {interval: [0, 1]}, amplitude: (T - 300)^2, phase: 0, "
                        + "tolerance: 1e-9, define: {T: {solve: {problem: pde, domain: {interval: [0, 1]}, source: sin(5*x), "
                        + "boundary: [{value: 300 + sin(5*x)/25}], method: {degree: 1}}}}");

        double error = Math.abs(((Integral) report.solution()).value().re() - (0.5 - Math.sin(10) / 20) / 625);
        assertThat(error).isGreaterThan(report.solution().errorEstimate().orElseThrow());
        assertThat(number(report, "error_estimate")).isBetween(error, 100 * error);
        assertThat(report.warnings()).anyMatch(warning -> warning.contains("the error estimate counts that"));
    }

    /** T = 300 + sin(5x)/25 again; a constant error of it would cancel. */
    @Test
    void theCarriedEstimateCoversAnAnswerThatDependsOnDifferences() {
        Report report = solve("problem: pde, domain: {interval: [0, 1]}, source: 25*(T - T(1 - x)), "
                + "boundary: [{value: f}], exact: f, tolerance: 1e-6, define: {f: (sin(5*x) - sin(5 - 5*x))/25, "
                + "T: {solve: {problem: pde, domain: {interval: [0, 1]}, source: sin(5*x), "
                + "boundary: [{value: 300 + sin(5*x)/25}], method: {degree: 1}}}}");

        double error = number(report, "error_max");
        assertThat(number(report, "error_estimate")).isBetween(error, 100 * error);
        assertThat(report.warnings()).anyMatch(warning -> warning.contains("tighten its tolerance"));
    }

    /** T = sin(pi x), whose error the source magnifies 40 times. The reference is the solve with that formula. */
    @Test
    void theCarriedEstimateCoversAnAnswerThatMagnifiesTheError() {
        String rod = "problem: pde, domain: {interval: [0, 1]}, boundary: [{value: 0}], ";
        String outer = rod + "source: exp(40*(T - 1)), evaluate: {at: [0.5]}, ";
        Report exact = solve(outer + "tolerance: 1e-7, define: {T: sin(pi*x)}");
        Report report = solve(outer + "tolerance: 1e-3, define: {T: {solve: {" + rod
                + "source: pi^2*sin(pi*x), tolerance: 1e-3, method: {degree: 1}}}}");

        double error = Math.abs(((Field) report.solution()).value(0.5) - ((Field) exact.solution()).value(0.5));
        assertThat(number(report, "error_estimate")).isBetween(error, 100 * error);
    }

    /** The boundary value is harmonic, and has died away at the inner problem's own point. */
    @Test
    void aFieldIsAccurateAwayFromItsOwnPoints() {
        Report report = Gridless.discover().solve(ProblemFile.parse("""
                problem: interpolation
                define:
                  T:
                    solve:
                      problem: pde
                      domain: {box: [[0, 1], [0, 1]]}
                      boundary: [{value: sin(40*y)*exp(40*(x - 1)) + 1}]
                      evaluate: {at: [[0.1, 0.5]]}
                domain: {interval: [0.1, 0.9]}
                nodes: {grid: [81]}
                function: T(0.98, x)
                evaluate: nodes
                exact: sin(40*x)*exp(-0.8) + 1
                """, Path.of("p.yaml")));

        assertThat((Double) report.results().entries().get("error_max")).isLessThan(2e-4);
    }

    /** The temperature is x, so its derivative along y is rounding alone. */
    @Test
    void aComponentThatVanishesIsNotUncertain() {
        String square = "problem: pde, domain: {box: [[0, 1], [0, 1]]}, ";
        Report report = solve(square
                + "source: 1 + slope, boundary: [{value: 0}], method: hp-galerkin, evaluate: {at: [[0.5, 0.5]]}, "
                + "define: {slope: {solve: {" + square + "boundary: [{value: x}]}, result: derivatives.y}}");

        assertThat(number(report, "error_estimate")).isLessThan(1e-4);
        assertThat(report.warnings()).noneMatch(warning -> warning.contains("uncertain"));
    }
}
