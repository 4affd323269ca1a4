package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples of the papers give the figures of {@code docs/papers.md}. Each file says where its reference comes from. */
class PapersTest {
    private static final Gridless GRIDLESS = Gridless.discover();
    private static final Path FOLDER = Path.of("../examples/papers");

    private static Object result(String paper, String name) {
        return GRIDLESS.solve(ProblemFile.read(FOLDER.resolve(paper + ".yaml")))
                .results()
                .entries()
                .get(name);
    }

    /** These errors are those of the discretization, so they are the same on every machine. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            bernstein-brookshaw-fox,   error_max, 2.86e-5
            assari-adibi-dehghan,      error_rms, 3.62e-4
            assari-dehghan,            error_max, 4.22e-6
            el-jid,                    error_max, 3.84e-4
            asgari-mesforush-nazemi,   error_max, 2.14e-6
            mirzaei-2011,              error_max, 1.61e-11
            mirzaei-schaback,          error_max, 7.39e-5
            mirzaei-2015,              error_rms, 9.28
            mirzaei-hasanpour,         error_max, 9.10e-5
            farazandeh-mirzaei,        error_rms, 7.41e-6
            mirzaei-2017,              error_rms, 1.28e-3
            mirzaei-2018,              error_rms, 3.97e-5
            darani-mirzaei,            error_rms, 2.91e-3
            mohammadi-mirzaei-dehghan, error_max, 8.74e-5
            """)
    void theErrorIsTheOneOnThePage(String paper, String name, double error) {
        assertThat((Double) result(paper, name)).isBetween(0.97 * error, 1.03 * error);
    }

    /** Rounding has a share in these errors, so the bound is the published figure, or a few times ours. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            assari-table-2,               1e-11
            assari-table-3,               2.7e-14
            assari-table-4,               5.9e-12
            zaheer-ud-din-siraj-ul-islam, 1e-10
            """)
    void theErrorIsNearRounding(String paper, double bound) {
        assertThat((Double) result(paper, "error_max")).isLessThan(bound);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            hu-bremer,              values, 0,     0.03727594400664289,  3.694819808010219,     5e-13
            bremer,                 values, 0,     0.002113286431503273, 0.8187092216152796,    5e-13
            aubry-serkh-bremer,     value,  0,     1.969329955898387e-3, -7.714689767351028e-3, 1e-12
            iserles-maierhofer,     value,  0,     0,                    1.867028850986593e-4,  2e-14
            azimi-mousolou-mirzaei, rho,    5,     0.5354073434646,      0,                     3e-8
            """)
    void anEntryMatchesItsReference(String paper, String name, int entry, double re, double im, double bound) {
        Complex value = entries(result(paper, name)).toList().get(entry);

        assertThat(value.minus(new Complex(re, im)).abs()).isLessThan(bound);
    }

    private static Stream<Complex> entries(Object result) {
        return result instanceof List<?> list
                ? list.stream().flatMap(PapersTest::entries)
                : Stream.of((Complex) result);
    }

    @Test
    void thePageLinksEveryFile() throws IOException {
        String page = Files.readString(Path.of("../docs/papers.md"));
        try (Stream<Path> files = Files.list(FOLDER)) {
            assertThat(files.map(file -> file.getFileName().toString()).filter(name -> name.endsWith(".yaml")))
                    .isNotEmpty()
                    .allMatch(name -> page.contains("examples/papers/" + name));
        }
    }
}
