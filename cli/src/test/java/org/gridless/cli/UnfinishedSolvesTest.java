package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ResourceBundle;
import java.util.concurrent.atomic.AtomicInteger;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Solution;
import org.gridless.api.elasticity.Design;
import org.gridless.api.field.Field;
import org.gridless.numerics.parallel.OutOfTime;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Solves that end before their tolerance: the best answer that they offer, and their reasons. */
class UnfinishedSolvesTest {
    private static final Gridless GRIDLESS = Gridless.discover().withExecutor(Runnable::run);
    private static final String SQUARE = "domain: {box: [[0, 1], [0, 1]]}, ";

    /** Counts the rounds of refinement that the log tells of. */
    private record Rounds(AtomicInteger count) implements System.Logger {
        @Override
        public String getName() {
            return "rounds";
        }

        @Override
        public boolean isLoggable(Level level) {
            return true;
        }

        @Override
        public void log(Level level, ResourceBundle bundle, String message, Throwable thrown) {
            count.addAndGet(message.contains("estimate") || message.contains("compliance") ? 1 : 0);
        }

        @Override
        public void log(Level level, ResourceBundle bundle, String format, Object... arguments) {
            log(level, bundle, format, (Throwable) null);
        }
    }

    private static ProblemFile file(String keys) {
        return ProblemFile.parse("{" + keys + "}", Path.of("p.yaml"));
    }

    /** The time is up after two rounds, whatever the clock says. */
    private static Solution afterTwoRounds(String keys) {
        AtomicInteger rounds = new AtomicInteger();
        Gridless stopping = GRIDLESS.withTimeLimit(Duration.ofHours(1))
                .withLogger(new Rounds(rounds))
                .withProgress((stage, fraction) -> {
                    if (rounds.get() >= 2) {
                        rounds.set(Integer.MIN_VALUE);
                        throw new OutOfTime(stage);
                    }
                });
        NotSolvedException stop = catchThrowableOfType(NotSolvedException.class, () -> stopping.solve(file(keys)));
        assertThat(stop.shortage()).isEqualTo(NotSolvedException.Shortage.TIME);
        return stop.best().orElseThrow();
    }

    private static void assertNear(Solution best, double exact) {
        double estimate = best.errorEstimate().orElseThrow();
        assertThat(estimate).isLessThan(0.02);
        assertThat(((Field) best).value(0.3, 0.6)).isCloseTo(exact, within(estimate));
    }

    @ParameterizedTest
    @ValueSource(strings = {"hp-galerkin", "direct-galerkin"})
    void aBodyOffersItsLastRound(String method) {
        Solution best = afterTwoRounds("problem: elasticity, " + SQUARE
                + "plane: strain, material: {young: 1, poisson: 0.3}, tolerance: 1e-10, "
                + "boundary: [{displacement: [exp(2*x)*cos(2*y), -exp(2*x)*sin(2*y)]}], method: " + method);

        assertNear(best, Math.exp(0.6) * Math.cos(1.2));
    }

    @Test
    void soDoesAnIntegralEquationInThePlane() {
        Solution best = afterTwoRounds("problem: integral-equation, " + SQUARE
                + "source: sqrt(x + 0.01) - (1.01^1.5 - 0.001)/3*y, " + "terms: [{kernel: y/2}], tolerance: 1e-13");

        assertNear(best, Math.sqrt(0.31));
    }

    @Test
    void aDesignOffersItsLastIteration() {
        Design best = (Design)
                afterTwoRounds(
                        "problem: topology-optimization, " + SQUARE
                                + "plane: stress, material: {young: 1, poisson: 0}, volume: 0.5, "
                                + "nodes: {count: 100}, boundary: [{side: xmin, displacement: [0, 0]}, {side: xmax, traction: [1, 0]}]");

        // A solid bar has the compliance 1, and an even one of half the density 1/0.5³.
        assertThat(best.compliance()).isBetween(2.0, 8.5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            problem: elasticity, domain: {box: [[0, 1e5], [0, 1]]}, plane: stress, material: {young: 1, poisson: 0.3}, nodes: {grid: [200, 4]}, boundary: [{side: xmin, displacement: [0, 0]}], force: [0, 1e-20] | the body too slender
            problem: integral-equation, domain: {interval: [0, 1]}, source: 1, terms: [{kernel: sin(1/(xi - 0.3)^2)}] | varies too fast
            problem: integral-equation, domain: {interval: [0, 1]}, source: 1, terms: [{kernel: sqrt(1e-9 + (x - xi)^2), phase: 20*(x - xi)^2}], method: levin-collocation | is not smooth
            """)
    void whatIsOutOfReachIsRefusedWithItsReason(String keys, String reason) {
        assertThatThrownBy(() -> GRIDLESS.solve(file(keys)))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining(reason);
    }
}
