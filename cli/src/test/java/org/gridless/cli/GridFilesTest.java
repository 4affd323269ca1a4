package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.plugins.tiff.GeoTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.stream.ImageInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** GeoTIFF and NetCDF, read back by other programs. */
class GridFilesTest {
    /** The plane 1 + x + 10 y, which every method reproduces. */
    private static final String PLANE = "data: {points: [[0, 0], [4, 0], [0, 2], [4, 2]], values: [1, 5, 21, 25]}\n";

    @TempDir
    Path folder;

    private Invocation solve(String keys, String flag, String name) throws IOException {
        Path file = Files.writeString(folder.resolve("p.yaml"), "problem: interpolation\n" + keys);
        return Invocation.of(
                "solve", file.toString(), flag, folder.resolve(name).toString());
    }

    /** What GDAL finds at a place, with any warning. */
    private String gdal(String name, String system, double x, double y) throws IOException {
        assumeTrue(
                Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                        .anyMatch(bin -> Files.isExecutable(Path.of(bin, "gdallocationinfo"))),
                "GDAL is not installed");
        Process process = new ProcessBuilder(
                        "gdallocationinfo",
                        "-valonly",
                        "-b",
                        "1",
                        system,
                        folder.resolve(name).toString(),
                        "" + x,
                        "" + y)
                .redirectErrorStream(true)
                .start();
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
    }

    @Test
    void aTiffHasNorthAtTheTopAndItsPointsInTheMiddleOfItsPixels() throws IOException {
        assertThat(solve(PLANE + "method: global\nevaluate: {grid: [3, 5]}", "--out", "a.tif")
                        .exit())
                .isZero();

        ImageReader reader = ImageIO.getImageReadersByFormatName("tiff").next();
        try (ImageInputStream in =
                ImageIO.createImageInputStream(folder.resolve("a.tif").toFile())) {
            reader.setInput(in);
            TIFFDirectory fields = TIFFDirectory.createFromMetadata(reader.getImageMetadata(0));

            assertThat(reader.read(0).getRaster().getSamples(0, 0, 3, 2, 0, new double[6]))
                    .containsExactly(new double[] {21, 23, 25, 16, 18, 20}, within(1e-12));
            assertThat(fields.getTIFFField(GeoTIFFTagSet.TAG_MODEL_TIE_POINT).getAsDoubles())
                    .containsExactly(0, 0, 0, -1, 2.25, 0);
            assertThat(fields.getTIFFField(GeoTIFFTagSet.TAG_MODEL_PIXEL_SCALE).getAsDoubles())
                    .containsExactly(2, 0.5, 0);
        }
    }

    @Test
    void aNetCdfFileEndsWithItsCoordinatesAndItsValuesRowByRow() throws IOException {
        assertThat(solve(PLANE + "method: global\nevaluate: {grid: [3, 2]}", "--out", "a.nc")
                        .exit())
                .isZero();

        byte[] bytes = Files.readAllBytes(folder.resolve("a.nc"));
        double[] last = new double[11];
        ByteBuffer.wrap(bytes, bytes.length - 88, 88).asDoubleBuffer().get(last);
        assertThat(bytes).startsWith('C', 'D', 'F', 2);
        assertThat(last).containsExactly(new double[] {0, 2, 4, 0, 2, 1, 3, 5, 21, 23, 25}, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.tif", "a.nc"})
    void gdalReadsAGridWithHoles(String name) throws IOException {
        solve(PLANE + "domain: {polygon: [[0, 0], [4, 0], [0, 2]]}\nevaluate: {grid: [5, 5]}", "--out", name);

        assertThat(Double.parseDouble(gdal(name, "-geoloc", 1, 0.5))).isCloseTo(7, within(1e-12));
        assertThat(gdal(name, "-geoloc", 4, 2)).isEqualTo("nan");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.tif", "a.nc"})
    void gdalFindsAPlaceOnTheSphere(String name) throws IOException {
        solve(
                "domain: sphere\nfunction: y + 2*z\nnodes: {count: 300}\nevaluate: {grid: [4, 3], lon: [0, 90], lat: [-30, 30]}",
                "--out",
                name);

        assertThat(Double.parseDouble(gdal(name, "-wgs84", 90, -30))).isCloseTo(Math.sqrt(0.75) - 1, within(1e-4));
    }

    @Test
    void scatteredPointsAreNoGrid() throws IOException {
        Invocation run = solve(PLANE + "evaluate: {at: [[0, 0], [1, 0.3], [2.7, 1]]}", "--out", "a.tif");

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains("no regular grid");
        assertThat(folder.resolve("a.tif")).doesNotExist();
    }

    @Test
    void theDeviationIsDrawnBesideTheMap() throws IOException {
        solve(PLANE + "smoothing: auto\nevaluate: {grid: 2}", "--plot", "a.svg");

        assertThat(Files.readString(folder.resolve("a.svg")))
                .contains(">u<", ">deviation of u<")
                .containsOnlyOnce("<svg");
    }
}
