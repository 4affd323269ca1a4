package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands, their exit codes, and what goes to which stream. */
class CommandsTest {
    private static final String EXAMPLE = "../examples/stationary-point.yaml";

    @TempDir
    Path folder;

    /** The value is from the closed form in error functions, at 40 digits. */
    @Test
    void theReportShowsOnlyDigitsThatAreRight() {
        Invocation run = Invocation.of("solve", EXAMPLE);

        assertThat(run.exit()).isZero();
        assertThat(run.err()).isEmpty();
        assertThat(run.out())
                .contains("Fresnel-type integral", "solved by adaptive-levin", "5.0890181e-5 + 5.08920663e-5 i");
    }

    @ParameterizedTest
    @CsvSource({"1.23456789, 1e-5, 1.2346", "1.23456789e-9, 3e-12, 1.23e-9", "3e-17, 1e-15, 0", "98765.4, 30, 98800"})
    void roundingFollowsTheErrorEstimate(double value, double error, String shown) {
        assertThat(TextReport.rounded(value, error, 16)).isEqualTo(shown);
    }

    @Test
    void jsonGoesToStandardOutputAndWarningsToBoth() throws IOException {
        Path json = folder.resolve("r.json");

        Invocation run =
                Invocation.of("solve", EXAMPLE, "--json", "--set", "tolerance=1e-15", "--out", json.toString());

        assertThat(run.out())
                .contains("\"results\":{\"value\":{\"re\":5.089", "\"warnings\":[\"rounding")
                .isEqualTo(Files.readString(json));
        assertThat(run.err()).startsWith("warning: rounding");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            --set amplitude=1/x | 3 | not solved: the integral diverges at x = 0
            --set omgea=1 | 2 | did you mean omega?
            --set omega | 2 | expected NAME=VALUE
            --set method.points=3 | 2 | method.points: must be from 8
            --out r.txt | 2 | must end in
            --out nowhere/r.csv | 2 | folder does not exist
            --plugins nothing.jar | 2 | nothing.jar cannot be read
            --jsn | 2 | --json
            """)
    void aFailureLeavesOutputsAlone(String flags, int exit, String message) throws IOException {
        Path kept = Files.writeString(folder.resolve("kept.csv"), "old");

        Invocation run = Invocation.of(("solve " + EXAMPLE + " --out " + kept + " " + flags).split(" ", -1));

        assertThat(run.exit()).isEqualTo(exit);
        assertThat(run.err()).contains(message).doesNotContain("Exception");
        assertThat(run.out()).isEmpty();
        assertThat(kept).hasContent("old");
    }

    @Test
    void theCatalogListsAndDescribes() {
        assertThat(Invocation.of("list", "methods").out())
                .contains("adaptive-levin", "from LevinPlugin")
                .doesNotContain("quadratures");
        assertThat(Invocation.of("describe", "levin-clenshaw-curtis").out())
                .contains("end-derivatives", "Default: auto");
        assertThat(Invocation.of("describe", "adaptive-levine").err()).contains("did you mean adaptive-levin?");
        assertThat(Invocation.of("--help").out()).contains("solve", "Exit codes");
        assertThat(Invocation.of("--version").out()).startsWith("gridless ");
        assertThat(Invocation.of().exit()).isEqualTo(2);
        assertThat(Invocation.of("solve", "absent.yaml").err()).contains("absent.yaml: cannot be read: no such file");
    }

    @Test
    void progressAppearsOnlyOnATerminalAndAfterASecond() {
        for (boolean interactive : List.of(true, false)) {
            StringWriter err = new StringWriter();
            AtomicLong clock = new AtomicLong();
            try (ProgressLine line = new ProgressLine(
                    new Terminal(new PrintWriter(err), new PrintWriter(err), interactive), clock::get)) {
                line.update("early", 0.1);
                clock.set(2_000_000_000L);
                line.update("late", 0.5);
            }

            assertThat(err.toString()).isEqualTo(interactive ? "late 50% (2 s)\r" + " ".repeat(14) + "\r" : "");
        }
    }
}
