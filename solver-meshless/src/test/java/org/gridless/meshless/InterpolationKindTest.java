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
import org.junit.jupiter.params.provider.ValueSource;

class InterpolationKindTest {
    private static final String SAMPLED = "function: x*y\ndomain: {box: [[0, 1], [0, 1]]}\nnodes: {halton: 30}\n";

    @TempDir
    Path folder;

    private Report solve(String keys) throws IOException {
        Files.writeString(
                folder.resolve("survey.csv"), "east,north,a,=b\n0,0,1,0\n1,0,2,0\n0,1,4,1\n1,1,5,1\n2,1,6,1\n3,3,,\n");
        Files.writeString(folder.resolve("gauges.csv"), "lon,lat,sigma,rain\n0,0,1,1\n10,0,1,2\n0,10,3,5\n");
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
                "method: mls;smoothing: auto | takes none",
                "bounds: [1, 0] | below the upper",
                "bounds: [0.1, inf] | beyond the bounds",
                "anisotropy: north | must be auto",
                "anisotropy: {azimuth: 10, ratio: 3} | short range over the long",
                "anisotropy: {azimuth: 10, ratio: 0.5, dip: 3} | only azimuth and ratio",
                "method: kriging;smoothing: 1 | nugget",
                "method: {name: kriging, variogram: thin-plate} | positive definite",
                "method: {name: kriging, variogram: {name: spherical, sil: 1}} | sill",
                "method: {name: kriging, variogram: {name: spherical, range: 0}} | range",
                "method: {name: kriging, variogram: {name: spherical, nugget: -1}} | nugget",
                "method: {name: kriging, variogram: {name: gaussian, shape: 2}} | takes range",
                "method: {name: kriging, variogram: exponential};derivatives: [x] | up to order 0"
            })
    void badInputIsRefusedAtItsLine(String keys, String cause) {
        assertThatThrownBy(() -> solve(SAMPLED + keys.replace(';', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause)
                .hasMessageFindingMatch("p.yaml:\\d");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "data: {file: gauges.csv, values: rain, errors: sd} | unknown column 'sd'",
                "data: {file: gauges.csv, coordinates: [lon, lat], values: rain, errors: rain} | also a coordinate or a value",
                "data: {points: [0, 1], values: [1, 2], errors: [1, -1]} | negative",
                "data: {points: [0, 1], values: [1, 2], errors: [1]} | one deviation for each",
                "data: {file: gauges.csv, errors: sigma};smoothing: 0 | errors of the data decide",
                "data: {file: gauges.csv, errors: sigma};method: global | only the default method and kriging",
                "data: {points: [0, 1], values: [1, 2]};anisotropy: auto | in the plane or in space",
                "data: {file: gauges.csv, errors: sigma};domain: sphere;evaluate: {grid: 5, lon: [170, -170]} | date line",
                "data: {file: gauges.csv, errors: sigma};domain: sphere;evaluate: {grid: 5, lat: [0, 91]} | between -90 and 90"
            })
    void badMeasurementsAreRefusedAtTheirLine(String keys, String cause) {
        assertThatThrownBy(() -> solve(keys.replace(';', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause)
                .hasMessageFindingMatch("p.yaml:\\d");
    }

    /** Far from all data, the prediction is their weighted mean, 2, and a new value varies by more than the sill. */
    @ParameterizedTest
    @ValueSource(strings = {"", "domain: sphere"})
    void theSphereHasTheResultsOfThePlane(String domain) throws IOException {
        Files.writeString(folder.resolve("held.csv"), "lat,lon,rain\n-40,100,3\n-50,120,9\n");

        Results results = solve("""
                data: {file: gauges.csv, errors: sigma}
                method: {name: kriging, variogram: {name: spherical, sill: 3, range: 0.01}}
                evaluate: {file: held.csv}
                """ + domain).results();

        assertThat((double) results.entries().get("holdout_rms")).isCloseTo(5, within(1e-9));
        assertThat(list(results, "deviation").re(0)[0])
                .isCloseTo(Math.sqrt(3 + 1 + 1 / (2 / 4.0 + 1 / 12.0)), within(1e-9));
        assertThat(results.entries())
                .containsEntry("holdout_coverage", 0.5)
                .containsKeys("cross_validation", "outside", "noise", "variogram");
    }

    @Test
    void aGridOnTheSphereIsRegularInDegrees() throws IOException {
        Values points = list(
                solve(
                                "data: {file: gauges.csv, errors: sigma}\ndomain: sphere\nevaluate: {grid: [3, 2], lon: [90, 270], lat: [0, 30]}")
                        .results(),
                "points");

        assertThat(points.re(0)).containsExactly(new double[] {0, 0, -1, -Math.sqrt(0.75), 0, 0}, within(1e-15));
        assertThat(points.re(2)).containsExactly(new double[] {0, 0.5, 0, 0.5, 0, 0.5}, within(1e-15));
    }

    @Test
    void aGlobalFitTooLargeForMemoryPointsToTheDefault() {
        assertThatThrownBy(
                        () -> solve("function: x\ndomain: {interval: [0, 1]}\nnodes: {grid: [500000]}\nmethod: global"))
                .hasMessageContainingAll("GB", "default");
    }
}
