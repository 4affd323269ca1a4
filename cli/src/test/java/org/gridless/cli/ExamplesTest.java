package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every example solves. */
class ExamplesTest {
    static List<Path> examples() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("../examples"))) {
            return files.filter(file -> file.toString().endsWith(".yaml"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theExampleRuns(Path example) {
        Invocation run = Invocation.solved(List.of("solve", example.toString()));

        assertThat(run.exit()).as(run.err()).isZero();
        assertThat(run.out()).contains("solved by");
    }

    /** The contract of kinds solves every template. */
    @Test
    void aPrintedTemplateRuns(@TempDir Path folder) throws IOException {
        String kind = "linear-ode";
        Path file = Files.writeString(
                folder.resolve("template.yaml"), Invocation.of("init", kind).out());

        Invocation run = Invocation.of("solve", file.toString());

        assertThat(run.exit()).as(run.err()).isZero();
        assertThat(run.out()).contains(kind + ", solved by");
    }
}
