package org.gridless.phase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import org.gridless.api.domain.Domain;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.ode.OdeSolution;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PublishedMethodsTest {
    /** Hu and Bremer, section 5.1. */
    private static final String SYSTEM =
            "domain: {interval: [-1, 1]}; matrix: [[1 + t^2, 1/(1 + t^4)], [-w/(1 + t^2), -i*w*(2 + t)/(5 + t)]];"
                    + " initial: {at: 0, value: [1, 1]}; evaluate: {grid: [9]}; ";

    /** Bernstein, Brookshaw and Fox, equation (17), with p = q = 10 and ν = 2. */
    private static final String BESSEL =
            "domain: {interval: [0, 1]}; coefficients: [(100*w^2*t^20 - 300)/t^2, -19/t, 1];"
                    + " conditions: [{at: 0, regular: true}, {at: 1, value: besselj(2, w)}]; evaluate: {grid: [201]}; exact: t^10*besselj(2, w*t^10); ";

    /** t is the depth, and theta a polynomial fit to the Lane-Emden function of index 3/2. */
    private static final String STAR =
            "parameters: {w: 1, mass: 0.742812821, radius: 3.653753736}; domain: {interval: [1e-12, 1]};"
                    + " define: {r: 1 - t, v: 2*sqrt(t) - 1, W: 1.5*r^2*sqrt(theta), theta: t*("
                    + "0.947337284 + v*(0.413210208 + v*(0.149441566 + v*(-0.196184769 + v*(-0.242884215 + v*(-0.13976"
                    + "6714 + v*(-0.022295573 + v*(0.034983105 + v*(0.040714467 + v*(0.025789370 + v*(0.005641542 + v*"
                    + "(-0.009933487 + v*(-0.007989685 + v*(0.000495765 + v*(0.001441081))))))))))))))" + ")};"
                    + " matrix: [[0, 1/(r^2*theta^1.5), 0, 0], [6*theta^1.5 - w^2*mass*W, 0, w^2*mass*W, 0], [0, 0, 0, 1],"
                    + " [radius^2*W/r^2, 0, (6 - radius^2*W)/r^2, 2/r]]; conditions: [{at: 1, regular: 2},"
                    + " {at: 1e-12, weights: [0, 0, 3, -1]}, {at: 1e-12, weights: [0, 1, 0, 0]}]; ";

    private static Report solve(String problem, double frequency, String method) {
        return Problems.solve("linear-ode", problem + "parameters: {w: " + frequency + "}; method: " + method);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cyclic-vector",
                "{name: cyclic-vector, vector: [1, 0]}",
                "{name: cyclic-vector, vector: [1, 2*i], levin-interval: [-0.5, 0.1]}",
                "adiabatic"
            })
    void phaseFunctionsAgreeWithPlainCollocationAndCostNoMoreAtHighFrequency(String method) {
        Report low = solve(SYSTEM, 256, method);

        assertThat(Problems.distance(
                        Problems.values(low, "values"), Problems.values(solve(SYSTEM, 256, "chebyshev"), "values")))
                .isLessThan(2e-11);
        assertThat(Problems.number(solve(SYSTEM, 1 << 20, method), "panels"))
                .isLessThanOrEqualTo(Problems.number(low, "panels"));
    }

    @Test
    void theLevinIntervalBecomesAPanel() {
        assertThat(Problems.number(solve(SYSTEM, 1e4, "{name: cyclic-vector, levin-interval: [0.3, 0.4]}"), "panels"))
                .isEqualTo(Problems.number(solve(SYSTEM, 1e4, "cyclic-vector"), "panels") + 2);
    }

    /** The value at λ = 1000 is from Bremer (2018), equation (237). */
    @ParameterizedTest
    @ValueSource(strings = {"adiabatic", "kummer", "cyclic-vector", "chebyshev"})
    void lambdasGiveThePublishedBenchmarkValue(String method) {
        LinearOde problem = LinearOde.on(Domain.interval(-1, 1))
                .coefficients(t -> 1e6 * (1 - t * t * Math.cos(3 * t)), t -> 0, t -> 1)
                .initial(0, 1000)
                .build();

        assertThat(Problems.GRIDLESS.solve(problem, method).at(1).re()).isCloseTo(-0.6028749132403078, within(5e-12));
    }

    @ParameterizedTest
    @CsvSource({"66.7, 1e-12", "1e5, 1e-10"})
    void kummerCrossesATurningPointFromASingularEnd(double frequency, double allowed) {
        Report report = solve(BESSEL, frequency, "kummer");

        assertThat(Problems.number(report, "error_max"))
                .isLessThan(allowed)
                .isLessThan(3 * Problems.number(report, "error_estimate"));
        assertThat(Problems.number(report, "panels")).isLessThan(150);
    }

    @Test
    void slowBasisMeetsThePapersAccuracyAndWarns() {
        Report report = solve(BESSEL, 1009.234, "slow-basis");

        assertThat(Problems.number(report, "error_max"))
                .isLessThan(1e-7)
                .isLessThan(3 * Problems.number(report, "error_estimate"));
        assertThat(Problems.number(report, "panels")).isLessThan(40);
        assertThat(report.warnings()).anyMatch(warning -> warning.contains("asymptotic"));
    }

    /** With real gaps only the series is used. m terms leave an error of order ω^-(m+1) in the amplitude. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void slowBasisConvergesWithTheOrderOfItsSeries(int terms) {
        String growing = "domain: {interval: [0, 1]}; coefficients: [-w^2*(1 + t), 0, 1]; initial: [1, 0]; ";
        double[] errors = DoubleStream.of(40, 80)
                .map(w -> {
                    double exact = Problems.values(solve(growing, w, "adiabatic"), "values")
                            .re(0)[1];
                    return Math.abs(Problems.values(
                                                    solve(growing, w, "{name: slow-basis, terms: " + terms + "}"),
                                                    "values")
                                            .re(0)[1]
                                    / exact
                            - 1);
                })
                .toArray();

        assertThat(Math.log(errors[0] / errors[1]) / Math.log(2)).isCloseTo(terms + 1, within(0.3));
    }

    /**
     * Pulsations of a polytrope of index 3/2 with its own gravity: Bernstein, Brookshaw and Fox, table IX.
     */
    @ParameterizedTest
    @CsvSource({"slow-basis, 31.39, 31.3953", "adiabatic, 160.7, 160.780"})
    void theFourthOrderStarHasItsPublishedFrequencies(String method, double guess, double published) {
        OdeSolution solution = (OdeSolution) Problems.solve(
                        "linear-ode", STAR + "eigenvalue: {parameter: w, near: " + guess + "}; method: " + method)
                .solution();

        assertThat(solution.eigenvalue().orElseThrow().re()).isCloseTo(published, within(1e-3));
    }
}
