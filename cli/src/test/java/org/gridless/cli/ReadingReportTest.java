package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the command line says about the tables and parts that it reads. */
class ReadingReportTest {
    @TempDir
    Path folder;

    private String file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private Invocation solve(String problem, String... flags) throws IOException {
        return Invocation.of(Stream.concat(Stream.of("solve", file("p.yaml", problem)), Stream.of(flags))
                .toArray(String[]::new));
    }

    /** A prism of height 1 on a regular 24-gon of radius 1, in single precision as exporters write it. */
    private String prism() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int k = 0; k < 24; k++) {
            String a = (float) Math.cos(k * Math.PI / 12) + " " + (float) Math.sin(k * Math.PI / 12);
            String b = (float) Math.cos((k + 1) * Math.PI / 12) + " " + (float) Math.sin((k + 1) * Math.PI / 12);
            for (String corners : "a 0,b 0,b 1;a 0,b 1,a 1;0 0 0,a 0,b 0;0 0 1,a 1,b 1".split(";", -1)) {
                text.append("facet\nouter loop\nvertex ")
                        .append(corners.replace("a", a).replace("b", b).replace(",", "\nvertex "))
                        .append("\nendloop\nendfacet\n");
            }
        }
        return file("prism.stl", text.toString());
    }

    @Test
    void aSolveSaysWhichColumnWasTakenAsWhat() throws IOException {
        file("d.txt", "# v y x\n1 0 0\n3 0 1\n4 1 0\n6 1 1\n3.5 0.5 0.5\n");
        String roles = "d.txt: column 3 'x' as x, column 2 'y' as y, column 1 'v' as the value";

        assertThat(solve("{problem: interpolation, data: d.txt}").out()).containsOnlyOnce(roles);
        assertThat(solve("{problem: interpolation, data: d.txt}", "--json").out())
                .contains("\"inputs\":[", roles);
        assertThat(solve(
                                "{problem: oscillatory-integral, domain: {interval: [0, 1]}, define: {f: {data: d.txt}}, amplitude: 'f(x, 0)'}")
                        .out())
                .containsOnlyOnce(roles);
    }

    @Test
    void onTheSphereTheColumnsOfDegreesAreNamedAsSuch() throws IOException {
        StringBuilder rows = new StringBuilder("rain,Latitude (deg),lon\n");
        for (int k = 0; k < 100; k++) {
            rows.append("2,")
                    .append(Math.toDegrees(Math.asin(0.99 - k / 50.0)))
                    .append(',')
                    .append(137.5 * k)
                    .append('\n');
        }
        file("d.csv", rows.toString());

        assertThat(solve("{problem: interpolation, domain: sphere, data: d.csv}")
                        .out())
                .contains(
                        "column 3 'lon' as longitude, column 2 'Latitude (deg)' as latitude, column 1 'rain' as the value");
    }

    @Test
    void inspectGivesTheColumnsTheirRangesAndTheRowsSkipped() throws IOException {
        String table = file("d.csv", "site;Y (m);X (m);T\nA;1,5;0;20\nB;2;4;-9999\nC;7;NA;22\nD;3;1;21\n");

        Invocation bare = Invocation.of("inspect", table);
        Invocation told = Invocation.of("inspect", table, "--set", "values=T", "--set", "missing=[-9999]", "--json");

        assertThat(bare.out())
                .containsIgnoringWhitespaces("separator semicolon", "2 Y (m) 0 1.5 7", "text: 'A' on line 2");
        assertThat(bare.err()).contains("missing: [-9999]");
        assertThat(told.out())
                .contains("\"rows\":4,\"rows_skipped\":2", "\"name\":\"T\",\"missing\":1,\"min\":20.0,\"max\":22.0");
    }

    /** The volume is 12 sin(15 degrees), times 8. */
    @Test
    void inspectGivesAPartsSizeVolumeAndRepairs() throws IOException {
        assertThat(Invocation.of("inspect", prism(), "--set", "scale=2").out())
                .containsIgnoringWhitespaces(
                        "size [4, 4, 2]", "volume 24.84662", "bodies 1", "mended 2 vertices welded");
    }

    /** The facets sag by 1 - cos(7.5 degrees) = 0.0086. */
    @ParameterizedTest
    @CsvSource({
        "1, 0.5, 0, moved onto them by at most 0.0086",
        "1.01, 0.5, 2, outside the domain",
        "0.9, 1.002, 2, outside the domain"
    })
    void aPointOfTheRoundFaceIsMovedOntoItsFacets(double radius, double z, int exit, String message)
            throws IOException {
        prism();

        Invocation run = solve(String.format(
                Locale.ROOT,
                "{problem: pde, domain: {stl: prism.stl}, boundary: [{value: z}], nodes: {count: 100},"
                        + " evaluate: {at: [[%1$s*cos(pi/24), %1$s*sin(pi/24), %2$s]]}}",
                radius,
                z));

        assertThat(run.err()).contains(message);
        assertThat(run.exit()).isEqualTo(exit);
    }

    /** With a shear modulus of 1, the shears xy, yz and xz are 1, 2 and 3 thousandths. */
    @Test
    void vtkGetsTheShearsInItsOwnOrderAndTheResultKeepsVoigts() throws IOException {
        Path vtk = folder.resolve("p.vtk");

        Invocation run = solve("""
                problem: elasticity
                domain: {box: [[0, 1], [0, 1], [0, 1]]}
                material: {young: 2.6, poisson: 0.3}
                boundary: [{displacement: [0.001*y + 0.003*z, 0.002*z, 0]}]
                nodes: {count: 100}
                evaluate: {at: [[0.5, 0.5, 0.5]]}
                """, "--out", vtk.toString());

        byte[] bytes = Files.readAllBytes(vtk);
        String head = "stress 6 1 double\n";
        double[] stress = new double[6];
        ByteBuffer.wrap(bytes, new String(bytes, StandardCharsets.ISO_8859_1).indexOf(head) + head.length(), 48)
                .asDoubleBuffer()
                .get(stress);
        assertThat(stress).containsExactly(new double[] {0, 0, 0, 0.001, 0.002, 0.003}, within(1e-9));
        assertThat(run.out()).contains("0.002, 0.003, 0.001]]");
    }
}
