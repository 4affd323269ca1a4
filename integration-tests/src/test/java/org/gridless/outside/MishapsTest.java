package org.gridless.outside;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each mishap gives one line, and leaves an existing output file whole and no other behind. */
class MishapsTest {
    private static final String PROBLEM = "{problem: oscillatory-integral, domain: {interval: [0, 1]}}";
    private static final String LARGE =
            "--set problem=interpolation --set function=x --set nodes.count=9 --set 'evaluate.grid=[2000]'";

    static Stream<Arguments> mishaps() {
        return Stream.of(
                // The pipe opens once the command reads its problem from it. Without job control, bash would ignore the
                // signal.
                Arguments.of(
                        "mkfifo ../$$; set -m; gridless solve ../$$ --out old.csv & set +m; exec 5>../$$; kill -INT $!; wait $! 2>/dev/null",
                        130,
                        "interrupted"),
                // A limit on the size of files fails a write as a full disk does.
                Arguments.of(
                        "ulimit -f 4; gridless solve p.yaml " + LARGE + " --out old.csv >/dev/null", 2, "cannot write"),
                Arguments.of(
                        "GRIDLESS_JAVA_OPTS=-Xmx32m gridless solve p.yaml " + LARGE.replace("2000", "9e6")
                                + " --out old.csv",
                        3,
                        "memory"));
    }

    @ParameterizedTest
    @MethodSource("mishaps")
    void itEndsWithOneLine(String command, int exit, String cause) throws Exception {
        Shell shell = Built.shell();
        // A build in the background of a script ignores the signal, and so must all that it starts.
        assumeTrue(!command.contains("-INT") || shell.output("trap -p INT").isBlank());
        Files.writeString(shell.folder().resolve("p.yaml"), PROBLEM);
        Files.writeString(shell.folder().resolve("old.csv"), "kept");

        Shell.Outcome outcome = shell.run(command);

        assertThat(outcome.output()).contains(cause).hasLineCount(1);
        assertThat(outcome.exit()).isEqualTo(exit);
        assertThat(shell.folder().resolve("old.csv")).hasContent("kept");
        assertThat(shell.output("ls -A").lines()).containsExactly("old.csv", "p.yaml");
    }
}
