package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.gridless.runtime.SavedSolution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SavedSolutionsTest {
    private static final Gridless GRIDLESS = Gridless.discover().withExecutor(Runnable::run);
    private static final String SQUARE = "domain: {box: [[0, 1], [0, 1]]}, ";
    private static final String WALL = "problem: pde, " + SQUARE
            + "diffusion: 'where(x < 0.5, 1, 10)', source: exp(x*y), boundary: [{side: xmin, value: 0}]";
    private static final String SAMPLED = "problem: interpolation, " + SQUARE + "evaluate: {at: [[0.5, 0.5]]}, ";

    @TempDir
    Path folder;

    private Report solve(String keys) {
        return GRIDLESS.solve(ProblemFile.parse("{" + keys + "}", folder.resolve("p.yaml")));
    }

    private Invocation command(String keys, String... flags) throws IOException {
        Path file = Files.writeString(folder.resolve("p.yaml"), "{" + keys + "}");
        return Invocation.of(Stream.concat(Stream.of("solve", file.toString()), Stream.of(flags))
                .toArray(String[]::new));
    }

    /** The data are lat + 2 lon. */
    @Test
    void aSavedFitKnowsItsColumnsAndWhereItsDataEnd() throws IOException {
        Files.writeString(
                folder.resolve("t.csv"), "lat,lon,temp\n50,10,70\n52,10,72\n50,12,74\n52,12,76\n51,10.5,72\n");
        String saved = folder.resolve("t.gridless").toString();
        Path places = Files.writeString(folder.resolve("places.csv"), "town,lon,lat\nA,11.5,50.5\n");
        Path table = folder.resolve("out.csv");
        command("problem: interpolation, data: t.csv, evaluate: nodes", "--out", saved);

        Invocation named = Invocation.of("evaluate", saved, "--points", places.toString(), "--out", table.toString());

        assertThat(named.err()).isEmpty();
        assertThat(table).content().startsWith("lat,lon,temp").contains("50.5,11.5,73.");
        assertThat(Invocation.of("evaluate", saved, "--at", "11.5,50.5").err()).contains("outside the data");
    }

    static Stream<String> problems() {
        return Stream.of(
                WALL,
                WALL + ", nodes: {grid: [9, 9]}",
                "problem: pde, domain: {interval: [0, 1]}, initial: sin(pi*x), boundary: [{value: 0}], time: {to: 0.1}",
                "problem: pde, " + SQUARE
                        + "fields: [u, v], reaction: [i*v, 0], source: [1, x], boundary: [{value: [0, 0]}], nodes: {count: 80}",
                "problem: pde, domain: {difference: [{curve: {x: 2*cos(s), y: sin(s), s: [0, 2*pi]}}, {ball: {center: [0.5, 0.5], radius: 0.2}}]}, "
                        + "diffusion: 'where(x^2 + y^2 < 0.1, 5, 1)', source: 1, boundary: [{value: 0}], tolerance: 1e-2",
                "problem: elasticity, domain: {extrude: {base: {polygon: [[0, 0], [1, 0], [1, 0.5], [0.5, 0.5], [0.5, 1], [0, 1]]}, z: [0, 1]}}, "
                        + "material: {young: 1e3, poisson: 0.3}, force: [0, 0, 1], boundary: [{side: zmin, displacement: [0, 0, 0]}], "
                        + "tolerance: 0.2, method: {name: hp-galerkin, degree: 2}",
                SAMPLED
                        + "function: [sin(3*x)*y, 1/(x - 1.02)], nodes: {halton: 200}, derivatives: [xx], bounds: [-1e3, 1e3]",
                SAMPLED + "function: 9*x + 0.1*sin(999*x*y), nodes: {halton: 150}, derivatives: [x]",
                SAMPLED
                        + "function: x + sin(999*x*y), nodes: {halton: 700}, method: {name: kriging, variogram: {name: spherical, sill: 1, range: 0.3}}",
                SAMPLED + "function: x*y*y, nodes: {grid: [5, 5]}, method: global");
    }

    /** The grid's points lie on cuts, on the border between the materials, and halfway between nodes. */
    @ParameterizedTest
    @MethodSource("problems")
    void whatIsLoadedHasTheSameBitsAndRefusesTheSamePoints(String keys) {
        Report report = solve(keys);
        Field solution = (Field) report.solution();
        GRIDLESS.save(report.solution(), folder.resolve("s.gridless"));
        SavedSolution saved = GRIDLESS.load(folder.resolve("s.gridless"));

        assertThat(saved.kind()).isEqualTo(report.kind());
        assertThat(saved.order()).isEqualTo(solution.order());
        assertThat(saved.errorEstimate().orElse(0))
                .isGreaterThanOrEqualTo(report.solution().errorEstimate().orElse(0));
        int d = solution.dimension();
        int side = d == 3 ? 7 : 25;
        for (int k = 0; k < Math.pow(side, d); k++) {
            int code = k;
            Points point = Points.ofRows(IntStream.range(0, d)
                    .mapToDouble(a -> 1.5 * (code / (int) Math.pow(side, a) % side) / (side - 1) - 0.25)
                    .toArray());
            assertThat(jets(saved, point)).isEqualTo(jets(solution, point));
        }
    }

    private static List<Double> jets(Field field, Points point) {
        Jets out = new Jets();
        try {
            field.evaluate(point, field.order(), out);
        } catch (InputException outside) {
            return List.of();
        }
        return Partial.upTo(field.order(), field.dimension()).stream()
                .flatMap(p -> field.complex() ? Stream.of(out.re(p), out.im(p)) : Stream.of(out.re(p)))
                .flatMap(part -> Arrays.stream(part, 0, field.components()).boxed())
                .toList();
    }

    @Test
    void theCommandLineSavesEvaluatesAndLoads() throws IOException {
        String file = folder.resolve("s.gridless").toString();
        String keys = "problem: pde, " + SQUARE + "boundary: [{value: x*x - y*y}], evaluate: {at: [[0.5, 0.25]]}";
        String values =
                command(keys, "--json", "--out", file).out().replaceFirst("(?s).*?(\"values\":\\[.*?]).*", "$1");

        assertThat(Invocation.of("evaluate", file, "--json").out()).contains(values);
        assertThat(Invocation.of("evaluate", file, "--at", "0.3,0.1", "--derivatives", "x,y")
                        .out())
                .containsPattern("values +\\[0.08]")
                .containsPattern("derivatives.y +\\[-0.2]");
        assertThat(Invocation.of("evaluate", file, "--at", "3,0").err()).contains("--at", "outside the domain");
        Report outer = solve("problem: oscillatory-integral, define: {T: {load: s.gridless, result: derivatives.x}}, "
                + "domain: {interval: [0, 1]}, amplitude: 'T(x, 0.3)', phase: 0, tolerance: 1e-8");
        assertThat(((Integral) outer.solution()).value().re()).isCloseTo(1, within(1e-8));
    }

    /** The boundary value is harmonic, and has died away at the problem's own point. */
    @Test
    void theSavedEstimateHoldsAwayFromTheProblemsOwnPoints() {
        Report report = solve("problem: pde, " + SQUARE
                + "boundary: [{value: sin(20*y)*exp(20*(x - 1)) + 1}], evaluate: {at: [[0.1, 0.5]]}");
        GRIDLESS.save(report.solution(), folder.resolve("s.gridless"));
        SavedSolution saved = GRIDLESS.load(folder.resolve("s.gridless"));

        double error = Math.abs(saved.value(0.98, 0.5) - 1 - Math.sin(10) * Math.exp(-0.4));
        assertThat(error)
                .isBetween(
                        report.solution().errorEstimate().orElseThrow(),
                        saved.errorEstimate().orElseThrow());
        assertThat(saved.warnings()).anyMatch(warning -> warning.contains("points of its own problem"));
    }

    @Test
    void aLoadedFitKeepsToItsDataInAFormula() {
        GRIDLESS.save(
                solve("problem: interpolation, data: {points: [0, 0.5, 1], values: [1, 2, 3]}")
                        .solution(),
                folder.resolve("k.gridless"));
        SavedSolution table = GRIDLESS.load(folder.resolve("k.gridless"));

        assertThatThrownBy(() -> GRIDLESS.solve(OscillatoryIntegral.over(Domain.interval(0, 10))
                        .amplitude(table)
                        .phase("x")
                        .build()))
                .hasMessageContaining("outside the table");
        assertThatThrownBy(
                        () -> solve(
                                "problem: oscillatory-integral, define: {k: {load: k.gridless}}, domain: {interval: [0, 10]}, amplitude: k, phase: x"))
                .hasMessageContaining("outside the table");
    }

    static Stream<Arguments> unsavable() {
        String rod = "problem: pde, domain: {interval: [0, 1]}, boundary: [{value: 0}], nodes: {count: 30}, ";
        return Stream.of(
                Arguments.of(
                        "problem: oscillatory-integral, domain: {interval: [0, 1]}, amplitude: 1, phase: x",
                        "oscillatory-integral"),
                Arguments.of(rod + "eigenvalues: 1", "modes"),
                Arguments.of(rod + "source: 1, method: rbf-fd", "direct-galerkin"),
                Arguments.of(rod + "source: 1, diffusion: 'where(erf(x) < 0.5, 1, 2)'", "erf"),
                Arguments.of(
                        SAMPLED
                                + "function: x, nodes: {grid: [4, 4]}, method: {name: global, basis: {name: rbf, kernel: wendland-c2}}",
                        "wendland-c2"));
    }

    @ParameterizedTest
    @MethodSource("unsavable")
    void whatCannotBeSavedIsRefusedByName(String keys, String cause) throws IOException {
        Invocation run = command(keys, "--out", folder.resolve("s.gridless").toString());

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains("cannot write", "s.gridless", cause);
        assertThat(folder.toFile().list()).containsExactly("p.yaml");
    }
}
