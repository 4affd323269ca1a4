package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Solution;
import org.gridless.api.field.Field;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The time limit and the log. A solve is held up in a round of its refinement, so no test depends on the machine's speed. */
class TimeLimitTest {
    private static final Gridless GRIDLESS = Gridless.discover().withExecutor(Runnable::run);
    private static final Duration LIMIT = Duration.ofSeconds(1);

    @TempDir
    Path folder;

    private static ProblemFile file(String keys) {
        return ProblemFile.parse("{problem: " + keys + "}", Path.of("p.yaml"));
    }

    private static System.Logger logger(Consumer<String> lines) {
        return new VerboseLog(
                new Terminal(
                        new PrintWriter(Writer.nullWriter()),
                        new PrintWriter(Writer.nullWriter()) {
                            @Override
                            public void println(@Nullable String line) {
                                lines.accept(line);
                            }
                        },
                        false),
                true);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pde, domain: {interval: [0, 1]}, source: 1e3*sin(40*x), boundary: [{value: 0}], tolerance: 1e-9, evaluate: {at: [0.5]}",
                "integral-equation, domain: {interval: [0, 1]}, source: sqrt(x), terms: [{kernel: x*xi}], evaluate: {at: [0.5]}",
            })
    void aSolveEndsWithItsBestAnswerAndItsEstimate(String keys) {
        double right = ((Field) GRIDLESS.solve(file(keys)).solution()).value(0.5);
        Gridless slow = GRIDLESS.withTimeLimit(LIMIT).withLogger(logger(line -> {
            for (long end = System.nanoTime() + LIMIT.toNanos();
                    line.contains("estimated") && System.nanoTime() < end; ) {
                LockSupport.parkNanos(1_000_000);
            }
        }));

        NotSolvedException stopped = catchThrowableOfType(NotSolvedException.class, () -> slow.solve(file(keys)));

        assertThat(stopped.shortage()).isEqualTo(NotSolvedException.Shortage.TIME);
        assertThat(stopped).hasMessageContainingAll("time limit of 1.0 s", "best answer so far", "error_estimate");
        Solution best = stopped.best().orElseThrow();
        assertThat(((Field) best).value(0.5))
                .isCloseTo(right, within(best.errorEstimate().orElseThrow()));
    }

    @Test
    void everyKindStopsWhenItHasNoTime() {
        Gridless hurried = GRIDLESS.withTimeLimit(Duration.ZERO);

        assertThat(GRIDLESS.catalog())
                .filteredOn(part -> part.type().equals("kind"))
                .isNotEmpty()
                .allSatisfy(kind -> assertThatThrownBy(
                                () -> hurried.solve(ProblemFile.parse(kind.template(), Path.of("p.yaml"))))
                        .isInstanceOf(NotSolvedException.class)
                        .hasMessageContaining("before there was an answer"));
    }

    @Test
    void theSystemLoggerHearsOfEachRound() {
        Logger logger = Logger.getLogger("org.gridless");
        List<String> lines = new CopyOnWriteArrayList<>();
        logger.setLevel(Level.FINE);
        logger.setFilter(record -> !lines.add(record.getMessage()));
        try {
            GRIDLESS.solve(
                    file("integral-equation, domain: {interval: [0, 1]}, source: sqrt(x), terms: [{kernel: x*xi}]"));
        } finally {
            logger.setLevel(null);
            logger.setFilter(null);
        }

        assertThat(lines)
                .contains("solving IntegralEquation by adaptive")
                .anyMatch(line -> line.contains("unknowns: estimated error"));
    }

    @Test
    void theCommandLineHasBoth() throws IOException {
        String path = Files.writeString(
                        folder.resolve("p.yaml"),
                        "{problem: pde, domain: {interval: [0, 1]}, source: exp(x), boundary: [{value: 0}]}")
                .toString();

        assertThat(Invocation.of("solve", path).err()).isEmpty();
        assertThat(Invocation.of("solve", path, "--verbose", "--time-limit", "1e3")
                        .err())
                .containsSubsequence("solving Pde by", "no estimate yet", "estimated error", "solved in");
        assertThat(Invocation.of("solve", path, "--time-limit", "1e-9").exit()).isEqualTo(3);
        assertThat(Invocation.of("solve", path, "--time-limit", "0").err()).contains("--time-limit", "positive");
    }
}
