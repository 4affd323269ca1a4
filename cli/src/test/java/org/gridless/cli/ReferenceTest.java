package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.gridless.runtime.Description;
import org.gridless.spi.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReferenceTest {
    @Test
    void theManualHoldsWhatThePartsSay(@TempDir Path folder) {
        assertThat(Invocation.of("reference", folder.toString()).exit()).isZero();

        for (String name : List.of("reference.md", "problem.schema.json")) {
            assertThat(Path.of("../docs", name))
                    .as("run ./gridless reference docs")
                    .usingCharset(StandardCharsets.UTF_8)
                    .hasSameTextualContentAs(folder.resolve(name), StandardCharsets.UTF_8);
        }
    }

    @Test
    void aPluginsTextStaysText() {
        Description part =
                new Description("kernel", "odd", "", "a*b <i>", "P", List.of(Kind.Key.of("n", "|x|")), List.of(), "");

        assertThat(new Reference(List.of(part)).markdown()).contains("a\\*b \\<i>", "| `n` | \\|x\\| |");
    }

    @Test
    void aMissingFolderIsRefused(@TempDir Path folder) {
        Invocation run = Invocation.of("reference", folder.resolve("absent").toString());

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains("cannot write");
    }
}
