package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.gridless.numerics.geometry.Space;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Picked faces, and the surfaces that are drawn and written, for solutions that every method reproduces. */
class PartOutputTest {
    /** Pulled evenly with a stress of 3, so that u = (3x, 0, 0) / 1000. */
    private static final String BAR = """
            problem: elasticity
            domain: {difference: [{box: [[0, 2], [0, 1], [0, 1]]}, {box: [[-1, 3], [0.5, 2], [0.5, 2]]}]}
            material: {young: 1000, poisson: 0}
            boundary: [{face: [0, 0.2, 0.2], displacement: [0, 0, 0]}, {face: [[2.1, 0.8, 0.2]], load: [2.25, 0, 0]}]
            nodes: {count: 150}
            """;

    @TempDir
    Path folder;

    private Invocation solve(String problem, String... flags) throws IOException {
        Path file = Files.writeString(folder.resolve("p.yaml"), problem);
        return Invocation.of(Stream.concat(
                        Stream.of("solve", file.toString()),
                        Stream.of(flags)
                                .map(flag -> flag.startsWith("--")
                                        ? flag
                                        : folder.resolve(flag).toString()))
                .toArray(String[]::new));
    }

    private ByteBuffer array(String file, String name) throws IOException {
        Matcher found =
                Pattern.compile("Name=\"" + name + "\"[^>]*>([^<]*)").matcher(Files.readString(folder.resolve(file)));
        assertThat(found.find()).as(name).isTrue();
        ByteBuffer bytes =
                ByteBuffer.wrap(Base64.getDecoder().decode(found.group(1))).order(ByteOrder.LITTLE_ENDIAN);
        assertThat(bytes.getInt()).isEqualTo(bytes.remaining());
        return bytes;
    }

    private double[] numbers(String file, String name) throws IOException {
        ByteBuffer bytes = array(file, name);
        return IntStream.range(0, bytes.remaining() / 8)
                .mapToDouble(k -> bytes.getDouble())
                .toArray();
    }

    @Test
    void theSurfaceIsClosedAndCarriesTheSolution() throws IOException {
        Invocation run = solve(BAR, "--out", "bar.vtu", "--plot", "bar.svg", "--plot", "bar.png");

        assertThat(run.exit()).as(run.err()).isZero();
        double[] x = numbers("bar.vtu", "Points");
        double[] u = numbers("bar.vtu", "u");
        ByteBuffer corners = array("bar.vtu", "connectivity");
        double volume = 0;
        while (corners.hasRemaining()) {
            double[][] v = IntStream.generate(corners::getInt)
                    .limit(3)
                    .mapToObj(p -> Arrays.copyOfRange(x, 3 * p, 3 * p + 3))
                    .toArray(double[][]::new);
            volume += Space.dot(v[0], Space.cross(v[1], v[2])) / 6;
        }
        assertThat(volume).isCloseTo(1.5, within(1e-9));
        assertThat(IntStream.range(0, u.length)
                        .mapToDouble(k -> Math.abs(u[k] - (k % 3 == 0 ? 0.003 * x[k] : 0)))
                        .max()
                        .orElseThrow())
                .isLessThan(1e-7);
        assertThat(Arrays.stream(numbers("bar.vtu", "von_mises")).min().orElseThrow())
                .isCloseTo(3, within(1e-3));
        assertThat(folder.resolve("bar.svg")).content().contains("peak 3.000 on the surface; displacement times 30");
        BufferedImage picture = ImageIO.read(folder.resolve("bar.png").toFile());
        assertThat(picture.getRGB(picture.getWidth() / 2, picture.getHeight() / 2))
                .isNotEqualTo(0xffffffff);
    }

    /** An L that is clamped up to its inner corner, where the strain is infinite at any load. */
    @ParameterizedTest
    @CsvSource({"0.5, false", "50, true"})
    void aLargeStrainWarnsUnlessItIsAtASharpCorner(double load, boolean warns) throws IOException {
        Invocation run = solve("""
                problem: elasticity
                domain: {polygon: [[0, 0], [1, 0], [1, 1], [2, 1], [2, 2], [0, 2]]}
                plane: stress
                material: {young: 1000, poisson: 0.3}
                boundary: [{face: [1, 0.5], displacement: [0, 0]}, {side: xmax, load: [0, %s]}]
                evaluate: {at: [[1.5, 2]]}
                """.formatted(load));

        assertThat(run.exit()).as(run.err()).isZero();
        assertThat(run.err().contains("the strain reaches")).as(run.err()).isEqualTo(warns);
    }

    @Test
    void aHistoryBecomesATimeSeries() throws IOException {
        Invocation run = solve("""
                {problem: pde, domain: {ball: {center: [0, 0], radius: 1}}, source: 2, initial: 0, time: {to: 1}, history: 3, nodes: {count: 60}}
                """, "--out", "a&b.pvd");

        assertThat(run.exit()).as(run.err()).isZero();
        assertThat(folder.resolve("a&b.pvd")).content().contains("timestep=\"0.5\" file=\"a&amp;b.1.vtu\"");
        assertThat(Arrays.stream(numbers("a&b.1.vtu", "u"))
                        .map(u -> Math.abs(u - 1))
                        .max()
                        .orElseThrow())
                .isLessThan(1e-6);
        assertThat(folder.toFile().list()).hasSize(5);
    }

    /** A bar that is stretched at an even rate has no inertia to overcome, and the stress 3t. */
    @Test
    void aMovingBodyHasItsVonMisesStressAtEachTime() throws IOException {
        Invocation run = solve("""
                problem: elasticity
                domain: {box: [[0, 1], [0, 1], [0, 1]]}
                material: {young: 1000, poisson: 0, density: 1}
                boundary: [{side: xmin, displacement: [0, 0, 0]}, {side: xmax, traction: [3*t, 0, 0]}]
                initial: {velocity: [3e-3*x, 0, 0]}
                time: {to: 1, step: 0.5}
                history: 3
                nodes: {count: 60}
                """, "--out", "bar.pvd");

        assertThat(run.exit()).as(run.err()).isZero();
        assertThat(Arrays.stream(numbers("bar.1.vtu", "von_mises")).boxed())
                .isNotEmpty()
                .allMatch(stress -> Math.abs(stress - 1.5) < 1e-4);
    }

    @Test
    void aSolutionThatVanishesOnTheSurfaceIsShownOnASlice() throws IOException {
        solve(
                "{problem: pde, domain: {box: [[0, 1], [0, 0.1], [0, 1]]}, source: 1, boundary: [{value: 0}], nodes: {count: 300}}",
                "--plot",
                "u.svg");

        assertThat(folder.resolve("u.svg")).content().contains("at z = 0.5");
    }

    @Test
    void aFaceOfAPlaneDomainEndsAtItsCorners() throws IOException {
        Invocation run = solve("""
                problem: pde
                domain: {difference: [{ball: {center: [0, 0], radius: 1}}, {box: [[-2, 2], [-2, 0]]}]}
                boundary: [{face: [0, 0.9], flux: 1}, {value: 0}]
                nodes: {count: 100}
                """, "--json");

        // The arc's length is pi.
        assertThat(run.out()).contains("\"flows\":[3.141");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[0, 0]|needs 3 finite",
                "xmin|needs a point near the face",
                "[]|needs a point",
                "[0, 0, 0.2]|equally near to two faces",
                "[2, 0.2, 0.2]|an earlier entry"
            })
    void aWrongFaceIsRefused(String face, String message) throws IOException {
        Invocation run = solve(BAR.replace("[0, 0.2, 0.2]", face));

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains("p.yaml:4", message);
    }

    /** Under tension the design of a third of a bar is a rod, whose compliance is F² L / (E A). */
    @Test
    void aDesignIsWrittenAsASolidThatCanBeChecked() throws IOException {
        String body = """
                material: {young: 1000, poisson: 0}
                boundary: [{side: xmin, displacement: [0, 0, 0]}, {side: xmax, load: [1, 0, 0]}]
                """;
        Invocation designed = solve("""
                problem: topology-optimization
                domain: {box: [[0, 2], [0, 1]]}
                plane: stress
                thickness: 0.5
                material: {young: 1000, poisson: 0}
                boundary: [{side: xmin, displacement: [0, 0]}, {side: xmax, where: abs(y - 0.5) < 0.2, load: [1, 0]}]
                volume: 0.4
                nodes: {grid: [31, 16]}
                """, "--out", "rod.stl", "--plot", "rod.png");
        assertThat(designed.exit()).as(designed.err()).isZero();

        Invocation checked = solve(
                "problem: elasticity\ndomain: {stl: rod.stl}\nevaluate: {at: [[2, 0.5, 0.25]]}\ntolerance: 0.05\n"
                        + body,
                "--out",
                "rod.json");

        assertThat(checked.exit()).as(checked.err()).isZero();
        Matcher compliance =
                Pattern.compile("\"compliance\": ?([^,]*)").matcher(Files.readString(folder.resolve("rod.json")));
        assertThat(compliance.find()).isTrue();
        assertThat(Double.parseDouble(compliance.group(1))).isCloseTo(2 / (1000 * 0.2), withinPercentage(8));
    }

    @Test
    void onlyADesignHasASolidToWrite() throws IOException {
        Invocation run = solve(BAR, "--out", "bar.stl");

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains("only a topology-optimization has a solid");
        assertThat(folder.resolve("bar.stl")).doesNotExist();
    }
}
