package org.gridless.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Solid;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.geometry.SolidUnion;
import org.gridless.numerics.parallel.Detached;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Binary STL files, and the mending of what exporters write. Volumes are those of boxes. */
class StlFileTest {
    private final List<double[]> triangles = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    /** Adds a cube whose faces are cut into so many squares a side, face by face. */
    private void cube(double x, double y, double z, double side, int... cuts) {
        for (int face = 0; face < 6; face++) {
            int n = cuts[face % cuts.length];
            for (int k = 0; k < 2 * n * n; k++) {
                double[] triangle = {x, y, z, x, y, z, x, y, z};
                for (int c = 0; c < 3; c++) {
                    int across = k / 2 % n + (c == 2 || (c == 1 && k % 2 == 0) ? 1 : 0);
                    int along = k / 2 / n + (c == 2 || (c == 1 && k % 2 == 1) ? 1 : 0);
                    triangle[3 * c + face % 3] += face < 3 ? 0 : side;
                    triangle[3 * c + (face + 1) % 3] += side * across / n;
                    triangle[3 * c + (face + 2) % 3] += side * along / n;
                }
                triangles.add(triangle);
            }
        }
    }

    private byte[] bytes(int count) {
        ByteBuffer buffer = ByteBuffer.allocate(84 + 50 * triangles.size()).order(ByteOrder.LITTLE_ENDIAN);
        buffer.put("solid in binary".getBytes(StandardCharsets.US_ASCII))
                .position(80)
                .putInt(count);
        for (double[] triangle : triangles) {
            buffer.put(new byte[12]);
            Arrays.stream(triangle).forEach(c -> buffer.putFloat((float) c));
            buffer.putShort((short) 0);
        }
        return buffer.array();
    }

    private StlFile file(byte[] bytes) throws IOException {
        return StlFile.of(Files.write(folder.resolve("part.stl"), bytes));
    }

    private Solid read() throws IOException {
        return file(bytes(triangles.size())).read(warnings::add);
    }

    @ParameterizedTest
    @CsvSource({"12, 0", "12, 2", "12, 120", "0, 0", "0, 1"})
    void spareBytesAndACountOfZeroAreForgiven(int count, int spare) throws IOException {
        cube(0, 0, 0, 10, 1);

        Solid solid = file(Arrays.copyOf(bytes(count), 684 + spare)).scale(0.1).read(warnings::add);

        assertThat(Shape.of(solid).volume()).isCloseTo(1, within(1e-14));
        assertThat(solid.repairs()).isEmpty();
    }

    @Test
    void aCutFileAndAWrongScaleAreRefused() {
        cube(0, 0, 0, 1, 1);

        assertThatThrownBy(() -> file(Arrays.copyOf(bytes(12), 600)).read(warnings::add))
                .hasMessageContaining("counts 12 triangles, and it ends after 10");
        assertThatThrownBy(() -> file(bytes(12)).scale(0).read(warnings::add))
                .hasMessageContaining("scale: must be positive");
    }

    @Test
    void fiveMillionTrianglesAreRefusedUnread() throws IOException {
        StlFile file = file(bytes(5_000_000));
        try (RandomAccessFile sparse =
                new RandomAccessFile(folder.resolve("part.stl").toFile(), "rw")) {
            sparse.setLength(84 + 50L * 5_000_000);
        }

        assertThatThrownBy(() -> file.read(warnings::add))
                .hasMessageContaining("has 5000000 triangles, and at most 2000000");
    }

    /** Faces that were cut apart meet in T-junctions; then every vertex is rounded anew, and triangles repeat or are empty. */
    @Test
    void aBadlyExportedCubeIsMended() {
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            triangles.clear();
            cube(0, 0, 0, 1, random.ints(6, 1, 6).toArray());
            triangles.add(triangles.get(random.nextInt(triangles.size())));
            triangles.add(new double[] {0, 0, 0, 0.37, 0, 0, 1, 0, 0});
            triangles.add(new double[9]);
            Collections.shuffle(triangles, random);

            Solid solid = Solid.of(triangles.stream()
                    .flatMapToDouble(Arrays::stream)
                    .map(c -> c + 2e-7 * random.nextDouble())
                    .toArray());

            assertThat(Shape.of(solid).volume()).isCloseTo(1, within(1e-6));
            assertThat(String.join("; ", solid.repairs()))
                    .contains("vertices welded", "1 repeated triangle", "edges split", "2 empty triangles");
        }
    }

    @Test
    void aGapIsRefusedWithItsPlaceAndSize() {
        cube(5, 5, 5, 1, 4);
        triangles.subList(0, 2).clear();

        assertThatThrownBy(this::read).hasMessageContainingAll("not closed", "a gap 0.354 across", "(5, 5");
    }

    @Test
    void aCrackWiderThanRoundingStaysAGap() {
        cube(0, 0, 0, 1, 1);
        triangles.get(0)[3] += 1e-5;

        assertThatThrownBy(this::read).hasMessageContaining("not closed");
    }

    @Test
    void aSurfaceThatLiesOnItselfIsRefused() {
        cube(0, 0, 0, 1, 1);
        triangles.forEach(triangle -> triangle[2] = triangle[5] = triangle[8] = 0);

        assertThatThrownBy(this::read).hasMessageContaining("part.stl");
    }

    @Test
    void shellsInsideOthersAreVoidsAndBodiesInTurn() throws IOException {
        cube(0, 0, 0, 8, 1);
        cube(1, 1, 1, 4, 2);
        cube(2, 2, 2, 1, 1);
        cube(10, 0, 0, 2, 1);

        SolidUnion union = SolidUnion.of(read(), new double[3], new Detached());

        assertThat(List.of(union.bodies(), union.voids())).containsExactly(3, 1);
        assertThat(Shape.of(read()).volume()).isCloseTo(512 - 64 + 1 + 8, within(1e-10));
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"2, 0, 0, 2, 16", "2, 2, 0, 2, 16", "1, 0, 0, 2, 12", "1.5, 1.5, 1.5, 2, 15.875", "2, 0.5, 0.25, 2, 16"
    })
    void bodiesThatTouchOrOverlapAreUnited(double x, double y, double z, double side, double volume)
            throws IOException {
        cube(0, 0, 0, 2, 1);
        cube(x, y, z, side, 1);

        Solid solid = read();

        assertThat(Shape.of(solid).volume()).isCloseTo(volume, within(1e-12));
        assertThat(warnings).isEmpty();
    }

    /** A prism of 24 sides stands for a cylinder of radius 1, whose upper half is cut away. */
    @Test
    void aPointOfARoundFaceIsTakenOntoTheFacetsThatACombinationKeeps() throws IOException {
        for (int k = 0; k < 24; k++) {
            double x = Math.cos(k * Math.PI / 12);
            double y = Math.sin(k * Math.PI / 12);
            double u = Math.cos(((k + 1) % 24) * Math.PI / 12);
            double v = Math.sin(((k + 1) % 24) * Math.PI / 12);
            triangles.add(new double[] {x, y, 0, u, v, 0, u, v, 2});
            triangles.add(new double[] {x, y, 0, u, v, 2, x, y, 2});
            triangles.add(new double[] {0, 0, 0, u, v, 0, x, y, 0});
            triangles.add(new double[] {0, 0, 2, x, y, 2, u, v, 2});
        }
        Shape half = Shape.of(Domain.difference(read(), Domain.box(-2, 2, -2, 2, 1, 3)));
        double cos = Math.cos(Math.PI / 24);
        double sin = Math.sin(Math.PI / 24);

        assertThat(half.ontoFacets(new double[] {cos, sin, 0.5}).orElseThrow())
                .containsExactly(new double[] {cos * cos, cos * sin, 0.5}, within(1e-6));
        assertThat(half.ontoFacets(new double[] {cos, sin, 1.5})).isEmpty();
    }
}
