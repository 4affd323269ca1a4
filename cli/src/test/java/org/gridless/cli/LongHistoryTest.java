package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.gridless.api.pde.PdeSolution;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A history at a few points does not hold the whole field at every time. */
class LongHistoryTest {
    @TempDir
    Path folder;

    /** Each solution is t at its point, and its 2000 whole states would take 32 MB or more. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "problem: pde, domain: {interval: [0, 1]}, source: 1, nodes: {count: 2000}, evaluate: {at: [0.5]}",
                "problem: surface-pde, domain: sphere, source: 1, diffusion: 0, nodes: {count: 2000}, evaluate: {lonlat: [[0, 0]]}, method: rbf-fd",
                "problem: elasticity, domain: {box: [[0, 1], [0, 1]]}, plane: stress, material: {young: 1, poisson: 0, density: 1},"
                        + " initial: {velocity: [1, 0]}, nodes: {count: 300}, evaluate: {at: [[0.5, 0.5]]}"
            })
    void itFitsASmallHeap(String keys) throws IOException, InterruptedException {
        Path problem =
                Files.writeString(folder.resolve("p.yaml"), "{" + keys + ", time: {to: 1, step: 1}, history: 2001}");
        Path table = folder.resolve("history.csv");

        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx32m",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "solve",
                        problem.toString(),
                        "--out",
                        table.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();

        assertThat(process.waitFor())
                .as(Files.readString(folder.resolve("log")))
                .isZero();
        List<String> lines = Files.readAllLines(table);
        assertThat(lines).hasSize(2002);
        assertThat(Double.parseDouble(lines.get(1002).split(",", -1)[2])).isCloseTo(0.5005, within(1e-6));
    }

    @Test
    void aSnapshotStillAnswersAnywhereByOneMoreIntegration() {
        AtomicInteger checkpoints = new AtomicInteger();
        PdeSolution solution = (PdeSolution) Gridless.discover()
                .withProgress((stage, share) -> checkpoints.incrementAndGet())
                .solve(ProblemFile.parse("""
                        problem: pde
                        domain: {interval: [0, pi]}
                        initial: sin(x)
                        boundary: [{value: 0}]
                        time: {to: 1}
                        history: 501
                        evaluate: {at: [1]}
                        """, Path.of("p.yaml")))
                .solution();
        PdeSolution.Snapshot then = solution.history().get(250);
        int solved = checkpoints.get();

        assertThat(then.field().value(1)).isCloseTo(Math.exp(-0.5) * Math.sin(1), within(1e-4));
        assertThat(checkpoints).hasValue(solved);
        assertThat(then.field().value(2)).isCloseTo(Math.exp(-0.5) * Math.sin(2), within(1e-4));
        int repeated = checkpoints.get();
        solution.history().get(251).field().value(2);
        assertThat(repeated).isGreaterThan(solved).isEqualTo(checkpoints.get());
    }
}
