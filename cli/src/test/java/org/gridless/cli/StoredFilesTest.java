package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.data.Samples;
import org.gridless.runtime.DataFile;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.internal.Version;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Opens files as release 0.1.0 wrote them. They must never be edited or written anew. */
class StoredFilesTest {
    private static final Path RELEASE = Path.of("src/test/resources/releases/0.1.0");
    private static final Gridless GRIDLESS = Gridless.discover();

    @TempDir
    Path folder;

    /** The files are those of init, and the figures those that 0.1.0 gave; each may move by its problem's tolerance. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            elasticity,            compliance,    0, 94.186646745,       0.1
            integral-equation,     values,        1, 0.835222115207,     1e-6
            interpolation,         values,        0, 1.5,                1e-6
            linear-ode,            values,        1, -0.827622799882,    1e-5
            oscillatory-integral,  value,         0, 6.264236612200e-4,  1e-6
            pde,                   values,        0, 61.1759031,         0.02
            quantum-llg,           energy,        0, -3.69171113831,     1e-4
            radial-scattering,     cross_section, 0, 3.87101317427,      1e-6
            sturm-liouville,       eigenvalues,   1, 3.30687201315,      1e-6
            surface-eigenvalues,   eigenvalues,   1, 2.55394070556,      0.1
            surface-integral,      value,         0, 2.01062390341,      0.01
            surface-operator,      values,        1, 1,                  1e-3
            surface-pde,           values,        0, 0.500509519236,     1e-3
            topology-optimization, compliance,    0, 252.149766503,      1
            """)
    void aProblemFileKeepsItsAnswer(String kind, String result, int index, double expected, double percent) {
        Object found = GRIDLESS.solve(ProblemFile.read(RELEASE.resolve("problems/" + kind + ".yaml")))
                .results()
                .entries()
                .get(result);

        Object entry = found instanceof List<?> list ? list.get(index) : found;
        double number = entry instanceof Complex z ? z.re() : (Double) entry;
        assertThat(number).isCloseTo(expected, withinPercentage(percent));
    }

    /** The table is a fit of 2 x + 3 y + 1 on a grid of 6 by 5. */
    @Test
    void aTableOfResultsIsReadBackAsData() {
        Samples table = DataFile.of(RELEASE.resolve("table/field.csv")).read(warning -> {
            throw new AssertionError(warning);
        });

        assertThat(table.count()).isEqualTo(30);
        assertThat(table.coordinateNames()).containsExactly("east (m)", "north (m)");
        assertThat(table.valueNames()).containsExactly("depth, \"true\"");
        for (int p = 0; p < table.count(); p++) {
            double[] point = table.points().point(p);
            assertThat(table.values(0)[p]).isCloseTo(2 * point[0] + 3 * point[1] + 1, withinPercentage(1e-9));
        }
    }

    /** The sweep was killed with two rows in its table, and two more in its journal. */
    @Test
    void aHalfFinishedSweepGoesOnAndSaysWhoSolvedEachRow() throws IOException {
        try (Stream<Path> files = Files.list(RELEASE.resolve("sweep"))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(file.getFileName()));
            }
        }
        Path table = folder.resolve("rows.csv");

        Invocation run = Invocation.of(
                "sweep",
                folder.resolve("plate.yaml").toString(),
                "--over",
                "nodes.count=100,-1,6000,110,120,130,140,150,160,170,180,190",
                "--out",
                table.toString());

        assertThat(run.out()).contains("12 rows", "4 of them from an earlier run");
        assertThat(run.err()).contains("keeps rows that Gridless 0.1.0 solved", "1 of 12 runs failed");
        List<String> lines = Files.readAllLines(table);
        assertThat(lines.get(1)).startsWith("100,ok,0.2500000000000007,").endsWith(",0.1.0,");
        assertThat(lines.get(2)).contains(",0.1.0,\"plate.yaml: --over: nodes.count: must give");
        assertThat(lines.get(3)).startsWith("6000,ok,0.2").endsWith("," + Version.CURRENT + ",");
        assertThat(lines.get(4)).startsWith("110,ok,0.24999999999999917,").endsWith(",0.1.0,");
        assertThat(lines).hasSize(13);
    }
}
