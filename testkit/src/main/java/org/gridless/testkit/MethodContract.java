package org.gridless.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.gridless.spi.Results;
import org.junit.jupiter.api.Test;

/** What every {@link Method} must do. It is driven through the real loader, by the name that a problem file gives. */
public abstract class MethodContract {
    /** For subclasses. */
    protected MethodContract() {}

    /** The text of a small problem file with a known answer, which names the method. */
    protected abstract String problem();

    /** Asserts that a report holds that answer. */
    protected abstract void verify(Report report);

    /** The host; by default with every plugin on the class path. */
    protected Gridless gridless() {
        return Gridless.discover();
    }

    /** It gives the known answer. */
    @Test
    public void itGivesTheKnownAnswer() {
        verify(gridless().solve(file()));
    }

    /** Solves that run side by side on a pool give the very numbers of one that runs alone. */
    @Test
    public void resultsDoNotDependOnThreads() {
        Gridless gridless = gridless();
        Object alone =
                numbers(gridless.withExecutor(Runnable::run).solve(file()).results());
        ExecutorService pool = Executors.newFixedThreadPool(3);
        try {
            Supplier<Object> solve =
                    () -> numbers(gridless.withExecutor(pool).solve(file()).results());
            java.util.concurrent.CompletableFuture<Object> other =
                    java.util.concurrent.CompletableFuture.supplyAsync(solve, pool);
            assertThat(List.of(solve.get(), other.join()))
                    .as("the results on a pool")
                    .containsOnly(alone);
        } finally {
            pool.shutdown();
        }
    }

    /** It calls {@link Run#checkpoint}, and lets the exception of a cancelled solve through. */
    @Test
    public void itStopsWhenCancelled() {
        assertThatThrownBy(() -> gridless().withCancellation(() -> true).solve(file()), "a cancelled solve")
                .isInstanceOf(CancellationException.class);
    }

    private ProblemFile file() {
        return ProblemFile.parse(problem(), Path.of("contract.yaml"));
    }

    private static Object numbers(Object result) {
        if (result instanceof Results group) {
            return group.entries().entrySet().stream()
                    .map(entry -> Map.entry(entry.getKey(), numbers(entry.getValue())))
                    .toList();
        }
        return result instanceof List<?> list
                ? list.stream().map(MethodContract::numbers).toList()
                : result;
    }
}
