package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.gridless.spi.output.Figure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A figure shows the solution, however few points or times the file reports. */
class FiguresTest {
    private static final Gridless GRIDLESS = Gridless.discover(FiguresTest.class.getClassLoader());

    /** The solution is exp(-pi^2 t) sin(pi x). */
    private static final String ROD = """
            problem: pde
            domain: {interval: [0, 1]}
            boundary: [{value: 0}]
            initial: sin(pi*x)
            time: {to: 0.4}
            history: 3
            nodes: {count: 30}
            evaluate: {at: [0.5]}
            """;

    private final List<String> warnings = new ArrayList<>();

    private Figure figure(String text) {
        ProblemFile file = ProblemFile.parse(text, Path.of("problem.yaml"));
        Report report = GRIDLESS.solve(file);
        return FineHistory.of(report, file, GRIDLESS, 600, warnings::add)
                .figure()
                .get()
                .orElseThrow();
    }

    private Figure.Series curve(String text) {
        return ((Figure.Curves) figure(text)).series().get(0);
    }

    @Test
    void aHistoryOfThreeTimesIsDrawnThroughMany() {
        Figure.Series middle = curve(ROD);

        assertThat(middle.name()).isEqualTo("u(0.5)");
        assertThat(middle.x()).hasSizeGreaterThan(200);
        for (int k = 0; k < middle.x().length; k++) {
            assertThat(middle.high()[k]).isCloseTo(Math.exp(-Math.PI * Math.PI * middle.x()[k]), within(1e-3));
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void aFinerHistoryThatContradictsTheReportIsNotDrawn() {
        Figure.Series middle =
                curve(ROD.replace("to: 0.4", "to: 0.4, step: 0.2") + "method: {stepper: backward-euler}\n");

        assertThat(middle.x()).hasSize(3);
        assertThat(warnings).singleElement().asString().contains("only the reported times");
    }

    /** The integral is of order 1/omega, so u is nearly the source. */
    @Test
    void aFastSolutionOfAnIntegralEquationIsDrawnAsItsEnvelope() {
        Figure.Series band = curve("""
                problem: integral-equation
                parameters: {omega: 1e6}
                domain: {interval: [0, 1]}
                source: (1 + x)*exp(i*omega*x)
                terms: [{kernel: 0.1, phase: omega*(x + xi)}]
                """);

        for (int k = 0; k < band.x().length; k++) {
            assertThat(band.high()[k]).isCloseTo(1 + band.x()[k], within(0.03));
            assertThat(band.low()[k]).isCloseTo(-1 - band.x()[k], within(0.03));
        }
    }

    /** The integral of x over the disk is 0, so u = x. */
    @Test
    void anIntegralEquationInThePlaneIsDrawnOverItsRegion() {
        Figure.Raster map = (Figure.Raster) figure("""
                problem: integral-equation
                domain: {ball: {center: [0, 0], radius: 1}}
                source: x
                terms: [{kernel: 0.1}]
                evaluate: {at: [[0, 0]]}
                """);

        double[] row = map.values()[map.values().length / 3];
        for (int i = row.length / 10; i < 9 * row.length / 10; i++) {
            assertThat(row[i]).isCloseTo(2 * (i + 0.5) / row.length - 1, within(1e-6));
        }
        assertThat(map.values()[0][0]).isNaN();
    }

    /** The data are their own longitudes. */
    @Test
    void longitudeIsHorizontalInWhicheverOrderTheColumnsAreNamed(@TempDir Path folder) throws IOException {
        Path data = Files.writeString(
                folder.resolve("d.csv"), "lat,lon,v\n40,0,0\n40,8,8\n44,0,0\n44,8,8\n41,3,3\n43,6,6\n");

        Figure.Raster map = (Figure.Raster)
                figure("{problem: interpolation, data: {file: '" + data + "', coordinates: [lat, lon], values: v}}");

        double[] row = map.values()[map.values().length / 3];
        for (int i = 0; i < row.length; i++) {
            assertThat(row[i]).isCloseTo(8 * (i + 0.5) / row.length, within(1e-6));
        }
    }
}
