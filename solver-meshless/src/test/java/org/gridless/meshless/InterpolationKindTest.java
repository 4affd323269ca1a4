package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.gridless.spi.Results;
import org.gridless.spi.output.Values;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterpolationKindTest {
    private static final String SAMPLED = "function: x*y\ndomain: {box: [[0, 1], [0, 1]]}\nnodes: {halton: 30}\n";

    @TempDir
    Path folder;

    private Report solve(String keys) throws IOException {
        Files.writeString(
                folder.resolve("survey.csv"), "east,north,a,=b\n0,0,1,0\n1,0,2,0\n0,1,4,1\n1,1,5,1\n2,1,6,1\n3,3,,\n");
        Files.writeString(folder.resolve("check.csv"), "A;North;East\n2;0,5;0,25\n;1;4\n7;;1\n");
        return Fits.GRIDLESS.solve(
                ProblemFile.read(Files.writeString(folder.resolve("p.yaml"), "problem: interpolation\n" + keys)));
    }

    private static Values list(Results results, String name) {
        return Values.copyOf((List<?>) results.entries().get(name));
    }

    @Test
    void anEvaluationFileIsMatchedByNameAndItsValuesAreHeldOut() throws IOException {
        Report report =
                solve("data: {file: survey.csv, coordinates: [east, north], values: a}\nevaluate: {file: check.csv}");
        assertThat(list(report.results(), "values").re(0)).containsExactly(new double[] {2.75, 8}, within(1e-12));
        assertThat((double) report.results().entries().get("holdout_rms")).isCloseTo(0.75, within(1e-12));
        assertThat(report.results().entries())
                .containsEntry("skipped", 1L)
                .containsEntry("outside", 1L)
                .containsEntry("unknowns", 5L);
        assertThat(String.join("\n", report.warnings()))
                .contains("1 row skipped: a coordinate", "1 row skipped: an entry", "1 point lies outside");
    }

    @Test
    void severalColumnsGiveListsAndDerivatives() throws IOException {
        Results results = solve("""
                data: {file: survey.csv, coordinates: [1, 2], values: [a, =b]}
                derivatives: [y, laplacian]
                exact: [1 + x + 3*y, y + 0.5]
                evaluate: {at: [[0.5, 0.5]]}
                """).results();
        Values slopes = list((Results) results.entries().get("derivatives"), "y");
        assertThat(new double[] {slopes.re(0)[0], slopes.re(1)[0]}).containsExactly(new double[] {3, 1}, within(1e-12));
        assertThat((double) results.entries().get("error_max")).isCloseTo(0.5, within(1e-12));
        assertThat(list(results, "cross_validation")).hasSize(2);
    }

    @Test
    void nodesComeFromAFileAndThoseWithoutAValueAreSkipped() throws IOException {
        Results results = solve(
                        "function: 1/x\ndomain: {box: [[0, 3], [0, 3]]}\nnodes: {file: survey.csv, coordinates: [east, north]}\nevaluate: nodes")
                .results();
        assertThat(results.entries()).containsEntry("skipped", 2L);
        assertThat(list(results, "values").re(0)).containsExactly(new double[] {1, 1, 0.5, 1.0 / 3}, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "data: survey.csv | not both",
                "evaluate: {at: [[1, 2, 3]]} | 2 coordinates",
                "evaluate: {grid: [100000, 100000]} | 20000000",
                "derivatives: [xz] | unknown derivative 'xz'",
                "derivatives: [xxx] | order 2",
                "smoothing: -1 | positive or auto",
                "scale: [1] | each of the 2 axes",
                "exact: [x, y] | needs 1 formula",
                "method: {name: pu, overlap: 0.5} | holes",
                "method: {name: pu, weight: gaussian} | compact",
                "method: {name: pu, basis: {degree: 1}} | at least 2",
                "method: {name: rational, basis: mls} | needs the basis rbf",
                "method: global;derivatives: [xx] | up to order 1",
                "method: mls;smoothing: auto | takes none"
            })
    void badInputIsRefusedAtItsLine(String keys, String cause) {
        assertThatThrownBy(() -> solve(SAMPLED + keys.replace(';', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause)
                .hasMessageFindingMatch("p.yaml:\\d");
    }

    @Test
    void aGlobalFitTooLargeForMemoryPointsToTheDefault() {
        assertThatThrownBy(
                        () -> solve("function: x\ndomain: {interval: [0, 1]}\nnodes: {grid: [500000]}\nmethod: global"))
                .hasMessageContainingAll("GB", "default");
    }
}
