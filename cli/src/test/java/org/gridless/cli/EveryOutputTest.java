package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each kind that has a shape or a curve writes it, under the names of its fields, in the formats that suit it. */
class EveryOutputTest {
    private static final String SQUARE = "domain: {box: [[0, 1], [0, 1]]}, ";
    private static final String HEAT = "{problem: pde, " + SQUARE + "boundary: [{value: 0}], tolerance: 1e-2, ";
    private static final String FLOW =
            "{problem: flow, " + SQUARE + "viscosity: 1, boundary: [{velocity: [y, 0]}], mean: 0}";
    private static final String DESIGN = "{problem: topology-optimization, " + SQUARE
            + "plane: stress, material: {young: 1, poisson: 0.3}, volume: 0.5, nodes: {count: 150}, method: {max-iterations: 5},"
            + " boundary: [{side: xmin, displacement: [0, 0]}, {side: xmax, load: [0, 1]}]}";
    private static final String FIT = "{problem: interpolation, " + SQUARE + "function: x*y, nodes: {count: 60}}";
    private static final String ON_SPHERE =
            "{problem: interpolation, domain: sphere, function: x*z, nodes: {count: 40}";
    private static final String BODY = "{problem: elasticity, " + SQUARE
            + "plane: stress, material: {young: 1e3, poisson: 0}, boundary: [{side: xmin, displacement: [0, 0]}], ";
    private static final String ON_MESH =
            "{problem: surface-pde, domain: {mesh: octahedron.obj}, reaction: -u, source: z}";

    @TempDir
    Path folder;

    @BeforeEach
    void writeTheInputs() throws IOException {
        Files.writeString(folder.resolve("octahedron.obj"), """
                v 1 0 0
                v -1 0 0
                v 0 1 0
                v 0 -1 0
                v 0 0 1
                v 0 0 -1
                f 1 3 5
                f 3 2 5
                f 2 4 5
                f 4 1 5
                f 3 1 6
                f 2 3 6
                f 4 2 6
                f 1 4 6
                """);
        Files.writeString(
                folder.resolve("log.csv"), "x,level\n0,1.02\n1,1.96\n2,3.05\n3,3.97\n4,5.04\n5,5.95\n6,7.03\n7,7.98\n");
    }

    private String written(String problem, String name) throws IOException {
        Path file = Files.writeString(folder.resolve("problem.yaml"), problem);
        Path output = folder.resolve(name);
        String flag = name.matches(".*\\.(html|svg)") ? "--plot" : "--out";
        Invocation run = Invocation.of("solve", file.toString(), flag, output.toString());
        assertThat(run.exit()).as(run.err()).isZero();
        return Files.readString(output);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                HEAT + "eigenvalues: 2} | a.html | mode 0, eigenvalue 19.7",
                HEAT + "eigenvalues: 2} | a.vtu | Name=\"mode.1\"",
                HEAT + "initial: sin(pi*x)*sin(pi*y), time: {to: 0.5}, history: 3} | a.html | t = 0.25",
                FLOW + " | a.html | \"pressure\"",
                FLOW + " | a.vtu | Name=\"pressure\"",
                DESIGN + " | a.vtu | Name=\"density\"",
                FIT + " | a.html | \"u\"",
                FIT + " | a.svg | <image",
                "{problem: interpolation, data: {file: log.csv}, smoothing: auto} | a.svg | level",
                "{problem: surface-eigenvalues, domain: sphere, eigenvalues: 2} | a.html | mode 1, eigenvalue 2",
                ON_MESH + " | a.svg | <image",
                "{problem: interpolation, data: {file: log.csv}, smoothing: auto, method: kriging} | a.svg | 95% band",
                ON_SPHERE + "} | a.svg | <image",
                ON_SPHERE + ", evaluate: {grid: [12, 6]}} | a.svg | longitude",
                BODY + "load-cases: {light: {force: [1, 0]}, heavy: {force: [5, 0]}}} | a.svg | case heavy",
                "{problem: integral-equation, domain: {interval: [0, 1]}, terms: [{kernel: exp(x*xi)}], eigenvalues: 2} | a.svg | eigenvalue",
                "{problem: oscillatory-integral, domain: {interval: [0, 1]}, amplitude: 1, phase: 0} | a.csv | value_re,value_im"
            })
    void theFileNamesWhatItHolds(String problem, String name, String text) throws IOException {
        assertThat(written(problem, name).contains(text)).as(text).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"a.html, '\"values\"'", "a.vtu, 'Name=\"values\"'", "a.svg, <image"})
    void aSavedSolutionIsDrawnAndWrittenToo(String name, String text) throws IOException {
        Path problem = Files.writeString(folder.resolve("problem.yaml"), HEAT + "source: 1}");
        String saved = folder.resolve("u.gridless").toString();
        Invocation.of("solve", problem.toString(), "--out", saved);

        Invocation run = Invocation.of(
                "evaluate",
                saved,
                name.endsWith("vtu") ? "--out" : "--plot",
                folder.resolve(name).toString());

        assertThat(run.exit()).as(run.err()).isZero();
        assertThat(Files.readString(folder.resolve(name)).contains(text))
                .as(text)
                .isTrue();
    }

    /** Eight equilateral triangles with sides of √2. */
    @Test
    void inspectGivesTheAreaOfAMesh() {
        assertThat(Invocation.of("inspect", folder.resolve("octahedron.obj").toString())
                        .out())
                .contains("6.928");
    }

    @Test
    void inspectDrawsAMesh() throws IOException {
        Path page = folder.resolve("a.html");

        Invocation run =
                Invocation.of("inspect", folder.resolve("octahedron.obj").toString(), "--plot", page.toString());

        assertThat(run.exit()).as(run.err()).isZero();
        assertThat(Files.readString(page).contains("octahedron.obj")).isTrue();
    }

    /** Fibonacci's points on a sphere of 500 mm, whose area in square meters is π. */
    @Test
    void aCloudIsReadFromATableInOtherUnits() throws IOException {
        Files.write(
                folder.resolve("cloud.csv"),
                IntStream.range(0, 300)
                        .mapToObj(k -> {
                            double z = 1 - (2 * k + 1) / 300.0;
                            double ring = 500 * Math.sqrt(1 - z * z);
                            return ring * Math.cos(2.399963 * k) + "," + ring * Math.sin(2.399963 * k) + "," + 500 * z;
                        })
                        .toList());

        assertThat(written(
                                "{problem: surface-pde, domain: {cloud: cloud.csv, scale: 0.001}, reaction: -u, source: 1}",
                                "a.svg")
                        .contains("<image"))
                .isTrue();
        assertThat(Invocation.of("solve", folder.resolve("problem.yaml").toString())
                        .out())
                .containsPattern("area +3\\.14");
    }

    /** The fit with its sites, and its deviation beside it. */
    @Test
    void panelsStandSideBySideInAPng() throws IOException {
        Path problem = Files.writeString(folder.resolve("problem.yaml"), FIT);
        Path picture = folder.resolve("a.png");

        Invocation.of("solve", problem.toString(), "--plot", picture.toString());

        BufferedImage image = ImageIO.read(picture.toFile());
        assertThat(image.getWidth()).isGreaterThan(3 * image.getHeight() / 2);
        assertThat(IntStream.of(image.getRGB(
                                image.getWidth() * 5 / 8,
                                image.getHeight() / 4,
                                image.getWidth() / 8,
                                image.getHeight() / 2,
                                null,
                                0,
                                image.getWidth() / 8))
                        .distinct()
                        .count())
                .isGreaterThan(10);
    }
}
