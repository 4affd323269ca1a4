package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.meshless.PdeFiles.SQUARE;
import static org.gridless.meshless.PdeFiles.error;
import static org.gridless.meshless.PdeFiles.number;
import static org.gridless.meshless.PdeFiles.solve;

import org.gridless.api.NotSolvedException;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Formulas with parts that lie between all of the first nodes. */
class NarrowFeaturesTest {
    private static final String LINE = "domain: {interval: [0, 1]}, ";
    private static final String THROUGH = "boundary: [{side: xmin, value: 0}, {side: xmax, flux: 1}], ";
    private static final String DRAINED = "boundary: [{side: xmin, value: 0}], ";

    /** The end is at the first moment of the source. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            where(x > 0.4 and x < 0.40001, 1e5, 0) | 0.400005
            where(x > 0.4, 1e5*exp(-1e5*(x - 0.4)), 0) | 0.40001
            1e-6/pi/(1e-12 + (x - 0.4)^2) | 0.4
            1e5*exp(1e5*(x - 1)) | 0.99999
            where(x > 0.99999, 1e5, 0) | 0.999995
            1e5*x^1e5 | 0.99998
            1e5*(1e5*x)^30*exp(-1e5*x)/gamma(31) + 1e4*airyai(1e8*(x - 0.4)^2)/0.6285819 | 0.40031
            1 + tanh(1e6*(x - 0.3)) | 0.91
            floor(2/(1 + ((x - 0.104)/2.45e-6)^2))/4.9e-6 | 0.104
            (erf((x - 0.4)/2e-6 + 2) - erf((x - 0.4)/2e-6 - 2))/16e-6 | 0.4
            (tanh((x - 0.4)/1e-6 + 50) - tanh((x - 0.4)/1e-6 - 50))/2e-4 | 0.4
            """)
    void aSourceOnALineIsFound(String source, double moment) {
        assertThat(error(LINE + DRAINED + "source: '" + source + "', evaluate: {at: [1]}, tolerance: 1e-6, define: {f: "
                        + moment + "}"))
                .isLessThan(2e-6);
    }

    /** The reference is the integral of 1/diffusion, by QUADPACK. */
    @Test
    void theCoreOfASmoothDipIsResolved() {
        assertThat(
                        error(
                                LINE + THROUGH
                                        + "diffusion: 1 - 0.9999*exp(-((x - 0.4)/1e-3)^2), evaluate: {at: [1]}, tolerance: 1e-2, define: {f: 1.311563}"))
                .isLessThan(1e-2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "where(x > 0.4 and x < 0.401 and y > 0.3 and y < 0.301, 1e6, 0)",
                "exp(-(p/1e-4)^2 - (q/5e-4)^2)/5e-8/pi",
                "exp(-(p/1e-3)^2)*exp(-(q/1e-3)^2)/1e-6/pi"
            })
    void aTurnedOrSquareSpotIsFound(String source) {
        Report report = solve(SQUARE + DRAINED
                + "define: {p: 0.8*(x - 0.4) + 0.6*(y - 0.3), q: 0.8*(y - 0.3) - 0.6*(x - 0.4)}, source: '" + source
                + "', evaluate: {at: [[1, 0.5]]}, tolerance: 1e-2");

        // The mean over y solves the problem on the line.
        assertThat(number(report, "integral")).isCloseTo(0.32, within(3e-3));
    }

    @Test
    void aLineSourceIsFollowed() {
        assertThat(
                        error(
                                "domain: {box: [[0, 1], [0, 0.03]]}, " + DRAINED
                                        + "source: 1 + exp(-((x - 0.4)/3e-4)^2)/3e-4/sqrt(pi), evaluate: {at: [[1, 0]]}, tolerance: 1e-2, method: {degree: 1}, define: {f: 0.9}"))
                .isLessThan(1e-2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            box: [[0, 1], [0, 1]] | diffusion: 1 - 0.999999*exp(-((x - 0.4)/1e-4)^2) | long, thin feature
            interval: [0, 1] | source: 1e9*exp(-((x - 0.4)/1e-9)^2) | too narrow for any nodes
            interval: [0, 1] | source: 0.1*(1 - x)^-0.9 | too narrow for any nodes
            interval: [0, 700] | source: 1 + 1e-3*(x - floor(x) < 1e-3) | hundreds of narrow features
            interval: [0, 1] | diffusion: x^0.8 | too narrow for any nodes
            """)
    void whatNoNodesResolveIsWarnedOf(String domain, String formula, String warning) {
        assertThat(solve("domain: {" + domain + "}, " + THROUGH + formula + ", tolerance: 1e-2")
                        .solution()
                        .warnings())
                .anyMatch(text -> text.contains(warning));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e3*exp(-1e6*sin(pi*x)^2)", "1e3*(x - floor(x) < 1e-3)"})
    void aCrowdOfSpikesThatChangesTheMeanIsRefused(String crowd) {
        assertThatThrownBy(() ->
                        solve("domain: {interval: [0, 700]}, " + THROUGH + "tolerance: 1e-2, source: 1 + " + crowd))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("hundreds of narrow features");
    }

    /** The first nodes are one period apart. Each spike adds 1/√π, and the end is at the first moment of the source. */
    @Test
    void aRowOfSpikesIsFoundAtTheSpacingOfTheNodes() {
        assertThat(
                        error(
                                "domain: {interval: [0, 50]}, " + DRAINED
                                        + "source: 1 + 1e3*exp(-1e6*sin(pi*x)^2), evaluate: {at: [50]}, tolerance: 1e-2, define: {f: 1250*(1 + 1/sqrt(pi))}"))
                .isLessThan(1e-2);
    }

    @Test
    void aRidgeBeyondReachThatNeverSettlesIsNamedInTheRefusal() {
        assertThatThrownBy(
                        () -> solve(
                                SQUARE + DRAINED
                                        + "source: 1 + 1e5*exp(-((x - 0.4)/1e-5)^2) + (x > 0.4)*sin(1e7*y), method: {degree: 1}, tolerance: 1e-9"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("long, thin feature");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            interval: [0, 1] | diffusion: x, source: 2*x, boundary: [{side: xmax, value: 0}] | (1 - x^2)/2
            interval: [0, 1] | source: 0.11*x^-0.9, boundary: [{value: 0}] | x - x^1.1
            ball: {center: [0, 0], radius: 1} | source: 'where(x^2 + y^2 < 0.01, 400, 0)', boundary: [{value: 0}] | where(x^2 + y^2 < 0.01, 1 - 100*(x^2 + y^2) + log(100), -log(x^2 + y^2))
            """)
    void aHarmlessPoleOrEdgeIsNot(String domain, String keys, String exact) {
        Report report = solve("domain: {" + domain + "}, " + keys + ", exact: '" + exact + "', tolerance: 1e-2");

        // The flow at a pole of the source does converge slowly.
        assertThat(report.solution().warnings()).allMatch(text -> keys.contains("x^-0.9") && text.contains("flows"));
        assertThat(number(report, "error_max")).isLessThan(2e-2);
    }

    /** Along its tangents, rounding cuts chords out of it that look like far narrower spikes. */
    @Test
    void aTinyDiskFarFromTheOriginIsResolved() {
        Report report = solve(
                "domain: {ball: {center: [110, 217], radius: 1}}, define: {r2: (x - 110)^2 + (y - 217)^2}, source: 'where(r2 < 1e-6, 4e6, 0)', boundary: [{value: 0}], evaluate: {at: [[110.5, 217]]}, exact: log(4), tolerance: 1e-2");

        assertThat(report.solution().warnings()).isEmpty();
        assertThat(number(report, "error_max")).isLessThan(0.15);
    }

    @Test
    void aWindowOfTheInitialStateKeepsItsIntegral() {
        assertThat(error(LINE + "initial: 'where(x > 0.326 and x < 0.336, 100, 0)', time: {to: 3}, define: {f: 1}"))
                .isLessThan(1e-5);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"where(t > 0.39 and t < 0.391, 1e3*bell, 0)", "bell*exp(-((t - 0.39)/1e-3)^2)*1e3/sqrt(pi)"})
    void aShortPulseAtOnePlaceIsFound(String source) {
        assertThat(error(LINE + "define: {bell: exp(-((x - 0.35)/1e-4)^2)*1e4/sqrt(pi), f: 2}, source: '" + source
                        + "', initial: 1, time: {to: 3}, tolerance: 1e-3"))
                .isLessThan(2e-3);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "reaction: 1/(1 + 1e4*exp(-(1e4*(u - 0.3))^2)), initial: 0, time: {to: 2}",
                "diffusion: '1 + where(u > 0.3 and u < 0.300001, 1e6, 0)', boundary: [{side: xmin, value: 0}, {value: 1}], nodes: {count: 50}"
            })
    void aSpikeInUThatTheSolutionSkipsIsWarnedOf(String keys) {
        assertThat(solve(LINE + keys).solution().warnings())
                .anyMatch(text -> text.contains("where the unknown is about 0.3"));
    }

    /** It takes 1 + 1 to reach 1. */
    @Test
    void oneThatItEntersIsResolved() {
        Report report = solve(
                LINE + "reaction: 1/(1 + exp(-((u - 0.3)/0.05)^2)/0.05/sqrt(pi)), initial: 0, time: {to: 2}, exact: 1");

        assertThat(report.solution().warnings()).isEmpty();
        assertThat(number(report, "error_max")).isLessThan(1e-4);
    }

    @Test
    void aPlumeThatTheNodesDampOutIsWarnedOf() {
        Report report = solve(
                SQUARE
                        + "diffusion: 0, velocity: [1, 0], boundary: [{side: xmin, value: 1 + exp(-((y - 0.4)/2e-4)^2)}], evaluate: {at: [[0.8, 0.4]]}, tolerance: 2e-2");

        assertThat(report.solution().warnings()).anyMatch(text -> text.contains("the flow carries a spike"));
    }
}
