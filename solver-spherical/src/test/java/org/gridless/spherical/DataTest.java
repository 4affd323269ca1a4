package org.gridless.spherical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.spherical.Cases.GRIDLESS;
import static org.gridless.spherical.Cases.SPHERE;
import static org.gridless.spherical.Cases.TORUS;
import static org.gridless.spherical.Cases.error;
import static org.gridless.spherical.Cases.nodes;
import static org.gridless.spherical.Cases.number;
import static org.gridless.spherical.Cases.solve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Points;
import org.gridless.api.surface.SurfaceEigenvalues;
import org.gridless.api.surface.SurfaceOperator;
import org.gridless.numerics.surface.Oriented;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Operators, integrals, spectra and interpolation, against closed forms. */
class DataTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "rbf-fd | gradient | function: exp(x) | [exp(x)*(1 - x^2), -x*y*exp(x), -x*z*exp(x)] | 1e-5",
                "gmls | gradient | function: x*y | [y - 2*x^2*y, x - 2*x*y^2, -2*x*y*z] | 1e-11",
                "gmls | laplacian | function: x*y*z | -12*x*y*z | 1e-9",
                "rbf-fd | divergence | function: [-x*z, -y*z, 1 - z^2] | -2*z | 1e-5",
                "rbf-fd | curl | function: [sqrt(1 - z^2), 0] | 2*z | 1e-5"
            })
    void operatorsOnTheSphere(String method, String operator, String function, String exact, double bound) {
        assertThat(error(solve(
                        "surface-operator",
                        SPHERE,
                        nodes(2000),
                        "method: " + method,
                        "operator: " + operator,
                        function,
                        "exact: " + exact,
                        "evaluate: {fibonacci: 100}")))
                .isLessThan(bound);
    }

    @Test
    void theTorusHasItsCurvatureAndVolume() {
        assertThat(error(solve(
                        "surface-operator",
                        TORUS,
                        nodes(4000),
                        "operator: mean-curvature",
                        "exact: (2 - 0.7/sqrt(x^2 + y^2))/0.6")))
                .isLessThan(0.01);
        assertThat(error(solve("surface-integral", TORUS, nodes(4000), "function: z*nz", "exact: 2*pi^2*0.7*0.09")))
                .isLessThan(1e-4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "exp(550*(0.6*x + 0.8*z - 1)) | 2*pi/550 | 1e-12",
                "1 + exp(-1e6*(asin(z) - 0.5)^2)*exp(-1e6*(atan2(y, x) - 1)^2)*1e6/pi | 4*pi + cos(0.5)*exp(-1e-6/4) | 1e-8",
                "1 + 1e6*(x > 0.3 and x < 0.301 and y > 0.2 and y < 0.201) | 4*pi + 2/sqrt(1 - 0.3005^2 - 0.2005^2) | 1e-2",
                "1 + 1e8/(1 + (1e8*(0.6*x + 0.8*z - 1))^4) | 4*pi + pi^2/sqrt(2) | 1e-2",
                "where(z > 0.3, 1, 0) | 1.4*pi | 1e-3",
                "abs(z - 0.5) | 2.5*pi | 1e-5"
            })
    void aFormulaOnTheSphereIsIntegratedWithinItsEstimate(String function, String exact, double tolerance) {
        Report report = solve(
                "surface-integral", SPHERE, "function: " + function, "exact: " + exact, "tolerance: " + tolerance);

        assertThat(report.warnings()).isEmpty();
        assertThat(error(report)).isLessThan(Math.max(3 * Cases.number(report, "error_estimate"), 1e-14));
    }

    @Test
    void aDivergentIntegralIsRefusedEvenAtALooseTolerance() {
        assertThatThrownBy(() -> solve("surface-integral", SPHERE, "function: 1/(1 - z)", "tolerance: 1e-2"))
                .hasMessageContaining("tolerance was not reached");
    }

    @Test
    void theWallOfACavityCountsWithItsInwardNormal() {
        Report report = solve(
                "surface-integral",
                "domain: {surface: (x^2 + y^2 + z^2 - 1)*(x^2 + y^2 + z^2 - 0.64), box: [[-1.1, 1.1], [-1.1, 1.1], [-1.1, 1.1]]}",
                nodes(2000),
                "function: z*nz",
                "exact: 4/3*pi*(1 - 0.512)");

        assertThat(error(report)).isLessThan(1e-4);
    }

    @ParameterizedTest
    @ValueSource(ints = {500, 2600})
    void thinPlateWeightsIntegrate(int count) {
        assertThat(error(solve(
                        "surface-integral",
                        SPHERE,
                        nodes(count),
                        "method: thin-plate",
                        "function: exp(x + 2*y + 2*z)",
                        "exact: 4*pi*sinh(3)/3")))
                .isLessThan(5e-5 * Math.pow(500.0 / count, 2));
    }

    @Test
    void aCloudHasNormalsAndASpectrum() {
        Points points = Oriented.fibonacci(1000).points();
        Arrays.setAll(points.axis(0), i -> points.axis(0)[i] + 1e4);
        ClosedSurface cloud = ClosedSurface.cloud(points);

        SurfaceEigenvalues.Modes modes =
                GRIDLESS.solve(SurfaceEigenvalues.on(cloud).eigenvalues(9).build());

        assertThat(modes.eigenvalues().stream().mapToDouble(v -> v).toArray())
                .containsExactly(new double[] {0, 2, 2, 2, 6, 6, 6, 6, 6}, within(1e-3));
        assertThat(Math.abs(modes.value(1e4, 0, 1))).isCloseTo(1 / Math.sqrt(4 * Math.PI), within(1e-5));
        assertThat(GRIDLESS.solve(SurfaceOperator.on(cloud, SurfaceOperator.Operation.NORMAL)
                                .build())
                        .value(1e4 + 0.6, 0, 0.8))
                .isCloseTo(0.6, within(1e-5));
    }

    /** A grid repeats its poles and its seam, and has the latitude first. */
    private void writeGrid(String header, DoubleBinaryOperator... columns) throws IOException {
        StringBuilder text = new StringBuilder("Latitude,Longitude," + header + "\n");
        for (int lat = -90; lat <= 90; lat += 10) {
            for (int lon = 0; lon <= 360; lon += 10) {
                text.append(lat).append(',').append(lon);
                for (DoubleBinaryOperator column : columns) {
                    text.append(',').append(column.applyAsDouble(Math.toRadians(lon), Math.toRadians(lat)));
                }
                text.append('\n');
            }
        }
        Files.writeString(folder.resolve("grid.csv"), text);
    }

    @ParameterizedTest
    @CsvSource({"rbf-fd, 1e-4", "mls, 0.02", "global, 1e-3"})
    void dataInDegreesAreInterpolated(String method, double bound) throws IOException {
        writeGrid("value", (lon, lat) -> Math.exp(Math.cos(lon) * Math.cos(lat)));

        Report report = solve(
                folder,
                "interpolation",
                SPHERE,
                "data: grid.csv",
                "method: " + method,
                "exact: exp(x)",
                "evaluate: {fibonacci: 200}");

        assertThat(error(report)).isLessThan(bound);
        assertThat(number(report, "unknowns")).isEqualTo(17 * 36 + 2);
    }

    @Test
    void dataAreIntegrated() throws IOException {
        writeGrid("value", (lon, lat) -> Math.exp(Math.sin(lat)));

        assertThat(error(solve(folder, "surface-integral", SPHERE, "data: grid.csv", "exact: 4*pi*sinh(1)")))
                .isLessThan(1e-4);
    }

    @Test
    void aWindOverThePolesHasItsVorticity() throws IOException {
        writeGrid("north,east", (lon, lat) -> Math.cos(lon), (lon, lat) -> Math.sin(lat) * Math.sin(lon));

        Report report = solve(
                folder,
                "surface-operator",
                SPHERE,
                "data: grid.csv",
                "operator: curl",
                "exact: -2*y",
                "evaluate: {fibonacci: 200}");

        assertThat(error(report)).isLessThan(1e-3);
        assertThat(report.warnings()).isEmpty();
    }

    private static Report overCap(Path folder, double lowest, String method) throws IOException {
        Oriented points = Oriented.fibonacci(1000);
        Files.writeString(
                folder.resolve("cap.csv"),
                IntStream.range(0, 1000)
                        .mapToObj(points::point)
                        .filter(x -> x[2] > lowest)
                        .map(x -> x[0] + "," + x[1] + "," + x[2] + ",1\n")
                        .collect(Collectors.joining("", "x,y,z,value\n", "")));
        return Cases.solve(folder, "surface-integral", SPHERE, "data: cap.csv", "method: " + method);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rbf-fd", "thin-plate"})
    void dataOnAPartOfTheSphereAreNotIntegratedInSilence(String method, @TempDir Path folder) throws IOException {
        assertThatThrownBy(() -> overCap(folder, 0, method))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("far from every point");
        assertThat(overCap(folder, -0.8, method).warnings())
                .anyMatch(warning -> warning.contains("far from every point"));
        assertThat(overCap(folder, -1, method).warnings()).isEmpty();
    }

    /** Every other value is 0, so that the point which is left out misses all of its 1, and its neighbors miss a share. */
    @ParameterizedTest
    @ValueSource(strings = {"rbf-fd", "mls"})
    void crossValidationSeesASinglePoint(String method) {
        Report report =
                solve("interpolation", SPHERE, nodes(400), "function: where(z > 0.996, 1, 0)", "method: " + method);

        assertThat(number(report, "cross_validation")).isBetween(1 / Math.sqrt(400), 3 / Math.sqrt(400));
    }

    /** Both 1000 and 2000 Fibonacci points have exactly a quarter of their number in this cap, which is 1/5000 larger. */
    @Test
    void twoRulesThatAgreeByChanceAreNotBelieved() {
        Report report = solve(
                "surface-integral",
                SPHERE,
                "function: where(z > 0.4999, 1, 0)",
                "exact: 2*pi*0.5001",
                "tolerance: 1e-2");

        assertThat(error(report)).isLessThan(3 * number(report, "error_estimate"));
    }
}
