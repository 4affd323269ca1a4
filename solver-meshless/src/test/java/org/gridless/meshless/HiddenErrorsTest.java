package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.meshless.PdeFiles.SQUARE;
import static org.gridless.meshless.PdeFiles.error;
import static org.gridless.meshless.PdeFiles.number;
import static org.gridless.meshless.PdeFiles.solve;

import org.gridless.api.NotSolvedException;
import org.gridless.api.pde.PdeSolution;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Problems on which two coarse rounds of refinement agree, and are both wrong. */
class HiddenErrorsTest {
    private static final String LINE = "domain: {interval: [0, 1]}, ";

    private static final String WAVE = LINE
            + "reaction: 1e6*u, source: -1e6, boundary: [{value: 0}], define: {f: 1 - cos(1000*(x - 0.5))/cos(500)}, evaluate: {at: [0.3, 0.5]}, ";

    @Test
    void aShortStandingWaveIsResolved() {
        assertThat(error(WAVE + "tolerance: 1e-2")).isLessThan(1e-2);
    }

    @Test
    void givenNodesThatDampItOutAreWarnedOf() {
        assertThat(solve(WAVE + "nodes: {count: 100}").solution().warnings())
                .anyMatch(text -> text.contains("waves too short for 100 nodes"));
    }

    @Test
    void wavesBeyondReachAreRefused() {
        assertThatThrownBy(() -> solve(SQUARE + "reaction: 4e6*u, boundary: [{value: cos(2000*x)}]"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("waves too short");
    }

    @Test
    void aFrontThatTheNodesPinIsWarnedOf() {
        Report report = solve(
                LINE
                        + "diffusion: 1e-6, reaction: u*(1 - u)*(u - 0.3), initial: 1/(1 + exp(100*(x - 0.2))), time: {to: 20}, nodes: {count: 50}, tolerance: 1e-3");

        assertThat(report.solution().warnings()).anyMatch(text -> text.contains("fronts too narrow"));
    }

    @Test
    void aShortWaveIsCarriedToTheReportedPoint() {
        assertThat(
                        error(
                                LINE
                                        + "diffusion: 0, velocity: [1], boundary: [{side: xmin, value: sin(400*t)}], time: {to: 0.15}, define: {f: sin(400*(t - x))}, evaluate: {at: [0.12]}, tolerance: 0.05"))
                .isLessThan(0.05);
    }

    @Test
    void aLayerWhereTheFlowLeavesRaisesNoDoubt() {
        Report report = solve(
                SQUARE
                        + "diffusion: 1e-6, velocity: [1, 0], boundary: [{side: xmin, value: 1}, {side: xmax, value: 0}], exact: 1, evaluate: {at: [[0.5, 0.5]]}");

        assertThat(number(report, "error_max")).isLessThan(1e-4);
        // The flow through the layer itself is not resolved.
        assertThat(report.solution().warnings()).singleElement().asString().contains("flows");
    }

    @Test
    void errorsOfStepsThatGrowAreFoundAndEstimated() {
        Report report =
                solve(LINE + "initial: 0.5, reaction: u^2, time: {to: 1.999}, exact: 1/(2 - t), tolerance: 1e-3");

        assertThat(number(report, "error_max"))
                .isLessThan(1e-3 * 1000)
                .isLessThan(2 * number(report, "error_estimate"));
    }

    @Test
    void aFixedStepIsSaidToBeOutsideTheEstimate() {
        assertThat(solve(LINE + "initial: cos(pi*x), time: {to: 0.1, step: 0.05}")
                        .solution()
                        .warnings())
                .anyMatch(text -> text.contains("time.step is fixed"));
    }

    @Test
    void anEarlyTimeOfTheHistoryIsRefinedToo() {
        PdeSolution solution = (PdeSolution) solve(
                        "domain: {interval: [0, 10]}, boundary: [{side: xmin, value: 1}], time: {to: 5}, history: [1e-3], evaluate: {at: [0.05]}")
                .solution();

        // erfc(0.05 / (2 sqrt(1e-3)))
        assertThat(solution.history().get(0).field().at(0.05).re()).isCloseTo(0.263552, within(1e-4));
    }

    @Test
    void theDefaultStepperKeepsMoreOrderUnderAValueThatChanges() {
        String keys =
                "domain: {interval: [0, 2]}, define: {f: exp(-sqrt(pi)*x)*sin(2*pi*t - sqrt(pi)*x)}, initial: f, boundary: [{value: f}], nodes: {count: 200}, time: {to: 0.6, step: 0.01}, ";

        assertThat(error(keys + "method: direct-galerkin"))
                .isLessThan(0.05 * error(keys + "method: {stepper: sdirk4}"));
    }

    @Test
    void roundsThatAgreeAtOnePointByChanceDoNotEndIt() {
        assertThat(
                        error(
                                LINE
                                        + "diffusion: 1e-7, initial: 1 + sin(2000*x), time: {to: 0.5}, define: {f: 1 + sin(2000*x)*exp(-0.4*t)}, evaluate: {at: [0.5]}, tolerance: 1e-2"))
                .isLessThan(2e-2);
    }

    /** Coarse cells take its arithmetic mean, and give 0.46 for 1.1. */
    @Test
    void aFineGrainOfTheDiffusionIsResolved() {
        assertThat(
                        error(
                                LINE
                                        + "diffusion: 1/(1.1 + sin(2500*x)), boundary: [{side: xmin, value: 0}, {side: xmax, flux: 1}], define: {f: 1.1*x + (1 - cos(2500*x))/2500}, evaluate: {at: [1]}, tolerance: 0.05"))
                .isLessThan(0.05);
    }

    @Test
    void aFlowThatTrapsTheSolutionIsNotAnswered() {
        assertThatThrownBy(
                        () -> solve(
                                "domain: {interval: [-1, 1]}, diffusion: 0.01, velocity: [x], boundary: [{side: xmin, value: 0}, {side: xmax, value: 2}], evaluate: {at: [0.2]}"))
                .isInstanceOf(NotSolvedException.class);
    }

    /** The front of Fisher's equation reaches 1/2 near 2t - 1.5 log t. */
    @Test
    void aBlowUpOfTheRippleAheadOfACoarseFrontIsRefinedAway() {
        PdeSolution solution = (PdeSolution) solve(
                        "domain: {interval: [0, 100]}, initial: exp(-x^2), reaction: u*(1 - u), time: {to: 15}, tolerance: 1e-2")
                .solution();

        assertThat(solution.at(22).re()).isBetween(0.5, 1.0);
        assertThat(solution.at(28).re()).isBetween(0.0, 0.5);
    }

    /** The solution is J0(2 sqrt x). */
    @Test
    void aDiffusionThatVanishesOnAWallMakesNoWaves() {
        Report report = solve(
                "domain: {box: [[0.1, 1.1], [0, 0.3]]}, diffusion: abs(x - 0.1), reaction: u, define: {f: 'besselj(0, 2*sqrt(abs(x - 0.1)))'}, boundary: [{side: xmax, value: f}], exact: f");

        assertThat(number(report, "error_max")).isLessThan(1e-4);
        assertThat(report.solution().warnings()).isEmpty();
    }

    @Test
    void theChecksDoNotTakeATableBeyondItsRange() {
        assertThat(
                        error(
                                LINE
                                        + "define: {k: {data: {points: [1, 2, 3, 4, 5], values: [1, 2, 3, 4, 5]}}, f: sqrt(4 + 12*x)}, diffusion: k(u), boundary: [{value: f}], guess: 2 + 2*x"))
                .isLessThan(4e-4);
    }

    @Test
    void theChecksPassANodeAtWhichAFormulaIsInfinite() {
        assertThat(
                        error(
                                SQUARE
                                        + "define: {r: sqrt((x - 0.5)^2 + (y - 0.5)^2), f: 1 + x}, reaction: (f - u)/r, boundary: [{value: f}], nodes: {grid: [11, 11]}"))
                .isLessThan(1e-6);
    }

    /** Each source adds 1 in all, within a small part of the first step. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "1e9*exp(-1e9*t)",
                "1e-9/(t + 1e-9)^2",
                "where(t < 1e-12, 1e12, 0)",
                "where(t - floor(30*t)/30 < 1e-5, 1e5/30, 0)"
            })
    void whatASourceAddsEarlyIsKeptOnGivenNodes(String source) {
        assertThat(error(LINE + "source: '" + source
                        + "', initial: 1, time: {to: 1}, nodes: {count: 8}, define: {f: 2}"))
                .isLessThan(2e-5);
    }

    @Test
    void aFastSourceIsNotTakenForOneOutOfBalance() {
        String keys = LINE + "source: cos(1000*pi*x), mean: 0, define: {f: cos(1000*pi*x)/(1000*pi)^2}, ";

        assertThatThrownBy(() -> solve(keys + "nodes: {count: 50}")).hasMessageContaining("vary too fast");
        assertThat(error(keys + "tolerance: 1e-2")).isLessThan(1e-9);
    }

    /** It falls to 2e-9 on the way, far below what the steps may err by at the start. */
    @Test
    void aSolutionThatDiesAwayGrowsAgain() {
        assertThat(error(LINE + "reaction: 40*(t - 1)*u, initial: 1, time: {to: 2}, nodes: {count: 8}, define: {f: 1}"))
                .isLessThan(1e-5);
    }

    /** The ghost nodes' values grow without bound at the jump. The reference is Fourier's series, whose third term is 5e-12. */
    @ParameterizedTest
    @CsvSource({"0.3, 1", "0, t > 0.3"})
    void ghostNodesDoNotLoosenTheSteps(double from, String value) {
        assertThat(
                        error(
                                LINE + "method: rbf-fd, nodes: {count: 100}, initial: 0, boundary: [{value: '" + value
                                        + "'}], time: {from: " + from
                                        + ", to: 0.4}, evaluate: {at: [0.5]}, define: {f: 1 - 4/pi*(exp(-0.1*pi^2) - exp(-0.9*pi^2)/3)}"))
                .isLessThan(1e-6);
    }

    /** The first step would pass over all of its growth, and take the seed of 1e-9 back to the unstable state. */
    @Test
    void aTinySeedIgnites() {
        assertThat(
                        error(
                                LINE
                                        + "reaction: 1e5*(u - 1)*(2 - u), initial: 1 + 1e-9, time: {to: 10}, nodes: {count: 8}, define: {f: 2}"))
                .isLessThan(1e-6);
    }

    /** No step is short enough for a relative error where these start. Each integral is 1. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "1e-12/(t + 1e-12)^2",
                "1e12*exp(-1e12*t)",
                "6*t^5",
                "12*sqrt(max(0, t - 0.75))",
                "where(t > 0.5, exp(2 - 1/(t - 0.5))/(t - 0.5)^2, 0)"
            })
    void aStartFromRestIsRightAndCheap(String source) {
        Report report =
                solve(LINE + "source: '" + source + "', initial: 0, time: {to: 1}, nodes: {count: 8}, exact: 1");

        assertThat(number(report, "error_max")).isLessThan(2e-5);
        assertThat(number(report, "steps")).isLessThan(400);
    }

    @Test
    void aBriefPulseLateInTheSpanKeepsItsIntegral() {
        assertThat(
                        error(
                                LINE
                                        + "source: 'where(t > 3 and t < 3 + 2^-30, 2^30, 0)', initial: 1, time: {to: 10}, nodes: {count: 8}, define: {f: 2}"))
                .isLessThan(1e-5);
    }
}
