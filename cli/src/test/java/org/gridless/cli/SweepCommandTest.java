package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.gridless.runtime.internal.Version;
import org.gridless.runtime.internal.sweep.Cells;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepCommandTest {
    private static final String WAVE =
            "problem: oscillatory-integral\nparameters: {omega: 10}\ndomain: {interval: [0, 1]}\nphase: omega*x\n";

    @TempDir
    Path folder;

    private Path table() {
        return folder.resolve("t.csv");
    }

    private Invocation sweep(String problem, String... flags) throws IOException {
        Path file = Files.writeString(folder.resolve("p.yaml"), problem);
        return Invocation.of(
                Stream.concat(Stream.of("sweep", file.toString(), "--out", table().toString()), Stream.of(flags))
                        .toArray(String[]::new));
    }

    @Test
    void aSpectrumMatchesItsClosedFormAndIsDrawn() throws IOException {
        Path plot = folder.resolve("t.svg");
        assertThat(sweep(WAVE, "--over", "omega=1:1e4:50:log", "--plot", plot.toString())
                        .exit())
                .isZero();

        List<String> lines = Files.readAllLines(table());
        assertThat(lines)
                .hasSize(51)
                .startsWith("omega,status,value_re,value_im,error_estimate,evaluations,gridless_version,message");
        for (String line : lines.subList(1, 51)) {
            List<String> cells = Cells.split(line);
            double omega = Double.parseDouble(cells.get(0));
            assertThat(Double.parseDouble(cells.get(2))).isCloseTo(Math.sin(omega) / omega, within(1e-11));
        }
        assertThat(plot).content().contains("|value|", "omega");
    }

    @Test
    void aFailedRunIsARowAndTheExitCodeStaysThree() throws IOException {
        assertThat(sweep(WAVE, "--over", "tolerance=-1,1e-8").exit()).isEqualTo(3);
        assertThat(table())
                .content()
                .contains("\n-1,invalid,,,,," + Version.CURRENT + ",\"", "tolerance: ", "\n1e-8,ok,");
        assertThat(sweep(WAVE, "--over", "tolerance=-1,1e-8").exit()).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "omga=1,2|did you mean omega", "omega=1:2|FROM:TO:COUNT", "omega=0:1:5:log|cannot be 0",
                        "omega=1:2:0|at least 1",
                "omega=1:2:2.5|whole number", "omega=1,,2|missing", "omega|expected NAME", "omega=1:2:1e15|at most",
                "method.pointz=8,9|unknown option"
            })
    void aWrongRangeLeavesNoFile(String range, String message) throws IOException {
        Invocation run = sweep(WAVE, "--over", range);

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains(message);
        assertThat(folder.toFile().list()).containsExactly("p.yaml");
    }

    @Test
    void aMistakeInTheFileIsNoRow() throws IOException {
        assertThat(sweep(WAVE + "amplitude: 2*q\n", "--over", "omega=1:2:100").err())
                .contains("p.yaml:5: amplitude");
        assertThat(table()).doesNotExist();
    }

    @Test
    void rowsOfAChangedProblemAreNotMixed() throws IOException {
        String problem = "problem: interpolation\nparameters: {p: 1}\ndata: d.csv\nevaluate: {at: [p]}\n";
        Files.writeString(folder.resolve("d.csv"), "0,0\n1,1\n2,2\n3,3\n4,4\n");
        assertThat(sweep(problem, "--over", "p=1,2").exit()).isZero();
        String rows = Files.readString(table());

        assertThat(rows).contains("values.0");
        assertThat(sweep("# A remark.\n" + problem, "--over", "p=1,2").out()).contains("2 of them from an earlier run");
        assertThat(sweep(problem, "--over", "p=1,3").err()).contains("have changed");
        assertThat(sweep(problem + "title: other\n", "--over", "p=1,2").err()).contains("have changed");
        Files.writeString(folder.resolve("d.csv"), "0,0\n1,1\n2,2\n3,3\n4,5\n");
        assertThat(sweep(problem, "--over", "p=1,2").err()).contains("have changed");
        assertThat(table()).hasContent(rows);
    }

    @Test
    void aFileThatNoSweepWroteIsKept() throws IOException {
        Files.writeString(table(), "mine");

        assertThat(sweep(WAVE, "--over", "omega=1,2").exit()).isEqualTo(2);
        assertThat(table()).hasContent("mine");
    }

    @Test
    void aKilledSweepKeepsItsRowsAndGoesOn() throws IOException, InterruptedException {
        Path file = Files.writeString(folder.resolve("p.yaml"), WAVE);
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "sweep",
                        file.toString(),
                        "--over",
                        "omega=1:6000:6000",
                        "--out",
                        table().toString())
                .start();
        while (process.isAlive() && table().toFile().length() < 5000) {
            Thread.sleep(5);
        }
        process.destroyForcibly().waitFor();
        String before = Files.readString(table());

        assertThat(before.lines().count()).isBetween(2L, 6_000L);
        assertThat(sweep(WAVE, "--over", "omega=1:6000:6000").out()).contains("from an earlier run");
        assertThat(table()).content().startsWith(before).hasLineCount(6_001);
    }
}
