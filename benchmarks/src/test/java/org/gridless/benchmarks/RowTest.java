package org.gridless.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RowTest {
    @Test
    void aRowGivesTheRatioOrSaysThatThePeerWasNotRun() {
        assertThat(Row.of("p", 0.5).error(1e-9).beside("q", 2, 1e-3))
                .hasToString("| p | 1.0e-9 | 500 ms |  | q | 1.0e-3 | 2 s | 4 |");
        assertThat(Row.of("p", 0.5).beside("q", Double.NaN, Double.NaN))
                .hasToString("| p |  | 500 ms |  | q |  | not run |  |");
    }

    @Test
    void aSectionIsReplacedAndTheProseStays(@TempDir Path folder) throws IOException {
        Path page = Files.writeString(folder.resolve("p.md"), "a\n<!-- s -->\nold\n<!-- end -->\nb\n");

        Page.write(page, "s", "new");

        assertThat(page).hasContent("a\n<!-- s -->\nnew\n<!-- end -->\nb\n");
    }
}
