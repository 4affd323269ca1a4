package org.gridless.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
    @TempDir
    Path folder;

    private final Gridless gridless = Gridless.of(List.of(new EchoPlugin()));

    private static Sweep sweep() {
        return Sweep.of(
                ProblemFile.parse("problem: echo\nparameters: {a: 1, b: 2}\nnumbers: [a, b]\n", Path.of("sum.yaml")));
    }

    private List<String> values(Sweep sweep) {
        List<String> values = new ArrayList<>();
        gridless.sweep(
                sweep, row -> values.add(String.join(" ", row.parameters().values())));
        return values;
    }

    @Test
    void rangesHitRoundNumbersAndTheLastNameVariesFastest() {
        assertThat(values(sweep().overLog("a", 1e-2, 1e4, 7)))
                .containsExactly("0.01", "0.1", "1", "10", "100", "1000", "10000");
        assertThat(values(sweep().overLinear("a", -0.1, 0.4, 6)))
                .containsExactly("-0.1", "0", "0.1", "0.2", "0.3", "0.4");
        assertThat(values(sweep().over("a", "1", "pi").overLinear("b", 4, 3, 2)))
                .containsExactly("1 4", "1 3", "pi 4", "pi 3");
    }

    @Test
    void rowsComeInOrderWithTheirOwnResults() {
        AtomicLong seen = new AtomicLong();
        gridless.sweep(sweep().overLinear("a", 0, 4999, 5000), row -> {
            assertThat(row.index()).isEqualTo(seen.getAndIncrement());
            assertThat(row.results().entries().get("text")).asString().startsWith((row.index() + 2) + ".0 ");
        });
        assertThat(seen).hasValue(5000);
    }

    @Test
    void aCancelledSweepGoesOnToTheSameTable() throws IOException {
        Sweep sweep = sweep().overLinear("a", 0, 299, 300);
        Path whole = folder.resolve("whole.csv");
        Path table = folder.resolve("table.csv");
        gridless.sweep(sweep, whole);
        AtomicInteger done = new AtomicInteger();
        Gridless impatient = gridless.withExecutor(Runnable::run)
                .withProgress((stage, share) -> done.incrementAndGet())
                .withCancellation(() -> done.get() >= 100);

        assertThatThrownBy(() -> impatient.sweep(sweep, table)).isInstanceOf(CancellationException.class);
        String begun = Files.readString(table);
        Files.writeString(table, begun.replaceFirst("\n7,", "\n8,"));
        assertThatThrownBy(() -> gridless.sweep(sweep, table)).hasMessageContaining("the table has changed");
        Files.writeString(table, begun + "100,o");

        assertThat(gridless.sweep(sweep, table).resumed()).isEqualTo(100);
        assertThat(table).hasSameTextualContentAs(whole);
    }

    @Test
    void aSecondSweepCannotWriteTheSameTable() {
        Path table = folder.resolve("table.csv");
        Sweep sweep = sweep().over("a", "1");
        Gridless nested = gridless.withProgress((stage, share) -> gridless.sweep(sweep, table));

        assertThatThrownBy(() -> nested.sweep(sweep, table)).hasMessageContaining("another sweep is writing it");
    }

    @Test
    void everyThreadLooksUpServicesWhereTheCallerDoes() {
        ClassLoader own = Thread.currentThread().getContextClassLoader();
        ClassLoader plugins = new ClassLoader(own) {};
        Set<ClassLoader> seen = ConcurrentHashMap.newKeySet();
        Executor elsewhere = task -> CompletableFuture.runAsync(task, work -> {
                    Thread thread = new Thread(work);
                    thread.setContextClassLoader(own);
                    thread.start();
                })
                .join();
        Thread.currentThread().setContextClassLoader(plugins);
        try {
            gridless.withExecutor(elsewhere)
                    .sweep(
                            sweep().over("a", "1", "2"),
                            row -> seen.add(Thread.currentThread().getContextClassLoader()));
        } finally {
            Thread.currentThread().setContextClassLoader(own);
        }

        assertThat(seen).containsExactly(plugins);
    }

    @Test
    void theTableCannotBeAFileThatTheProblemNames() throws IOException {
        Path data = Files.createFile(folder.resolve("data.csv"));
        Sweep sweep = Sweep.of(ProblemFile.parse("problem: echo\nnumbers: data.csv", folder.resolve("p.yaml")));

        assertThatThrownBy(() -> gridless.sweep(sweep, data)).hasMessageContaining("which this run reads");
    }
}
