package org.gridless.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.surface.Triangulated;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** OBJ, PLY and STL files as surfaces. In the texts, a semicolon ends a line. */
class MeshFileTest {
    private static final String PLY =
            "ply;format ascii 1.0;element vertex 4;property float x;property float y;property float z;";

    @TempDir
    Path folder;

    private MeshFile file(String ending, String lines) throws IOException {
        return MeshFile.of(Files.writeString(
                folder.resolve("model." + ending), lines.replace("PLY", PLY).replace(";", "\r\n")));
    }

    private static void assertSurface(MeshFile file, double area, int vertices, int rimEdges) {
        Triangulated surface = Triangulated.of(file.scale(2).surface(), new Detached());
        assertThat(surface.roughArea()).isCloseTo(4 * area, within(1e-12));
        assertThat(surface.base().nodes().count()).isEqualTo(vertices);
        assertThat(surface.base().rim()).hasSize(rimEdges);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            obj | mtllib f v;v 0 0 0 1 0 0;v 1 0 0 # red;v 9 9 9;v 1 1 0;v 0 1 0;vn 0 0 1;g f;f 1/1/1 2//1 4/2 5;l 1 2 | 1    | 4 | 4
            OBJ | v 0 0 0;v 1 0 0;v 1 1 0;f -3 -2 \\;-1;v 0 0 0;v 1 1 0;v 0 1 0;f -1 -2 -3                   | 1    | 4 | 4
            obj | v 0 0 0;v 1 0 0;v 1 1 0;v 1 1 0;v 2 1 0;v 2 2 0;v 2 0 0;f 1 2 3;f 4 5 6;f 4 7 5            | 1.5  | 7 | 7
            obj | v 2 1 0;v 1 1 0;v 1 2 0;v 0 2 0;v 0 0 0;v 2 0 0;f 1 2 3 4 5 6                              | 3    | 6 | 6
            ply | PLYproperty uchar red;element face 1;property list uchar int vertex_indices;end_header;0 0 0 9;1 0 0 9;1 1 0 9;0 1 0 9;4 0 1 2 3 | 1 | 4 | 4
            ply | PLYelement tristrips 1;property list int int vertex_indices;end_header;0 0 0;1 0 0;0 1 0;1 1 0;5 0 1 2 3 -1 | 1 | 4 | 4
            stl | outer loop;vertex 0 0 0;vertex 1 0 0;vertex 1 1 0;endloop;outer loop;vertex 0 0 1e-16;vertex 1 1 0;vertex 0 1 0;endloop | 1 | 4 | 4
            """)
    void aFileIsItsPolyhedron(String ending, String lines, double area, int vertices, int rimEdges) throws IOException {
        assertSurface(file(ending, lines), area, vertices, rimEdges);
    }

    @ParameterizedTest
    @ValueSource(strings = {"little", "big"})
    void binaryPlyIsReadInEitherByteOrder(String order) throws IOException {
        ByteBuffer bytes =
                ByteBuffer.allocate(400).order(order.equals("big") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        bytes.put(("ply;format binary_" + order + "_endian 1.0;element vertex 3;property double z;property short y;"
                        + "property float x;element face 1;property list uchar uint vertex_index;property int8 flag;end_header;")
                .replace(';', '\n')
                .getBytes(StandardCharsets.US_ASCII));
        for (int v = 0; v < 3; v++) {
            bytes.putDouble(7).putShort((short) (v == 2 ? -3 : 0)).putFloat(v == 1 ? 0.5f : 0);
        }
        bytes.put((byte) 3).putInt(0).putInt(1).putInt(2).put((byte) 1);
        Path file = Files.write(folder.resolve("model.ply"), Arrays.copyOf(bytes.array(), bytes.position()));

        assertSurface(MeshFile.of(file), 0.75, 3, 3);
        assertThat(MeshFile.of(file).points().point(2)).containsExactly(0, -3, 7);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            obj | v 0 0 0;v 1 0;v 1 1 0;f 1 2 3         | model.obj:2: a vertex needs three numbers
            obj | v 0 0 0;v 1 0 nan;v 1 1 0;f 1 2 3     | 'nan' is none
            obj | v 0 0 0;v 1 0 0;v 1 1 0;f 1 2 4       | names vertex 4, and the file has 3
            obj | v 0 0 0;v 1 0 0;v 1 1 0;f 0 1 2       | model.obj:4: a face names vertex 0
            obj | v 0 0 0;v 1 0 0;v 1 1 0               | has no faces
            ply | PLYend_header;0 0 0;1 0 0             | ends in vertex 3 of 4
            ply | PLYproperty quad w;end_header;        | unknown type 'quad'
            ply | solid;                                | is no PLY file
            off | OFF                                   | must end in .obj, .ply or .stl
            """)
    void aBadFileIsRefusedWithItsPlace(String ending, String lines, String message) {
        assertThatThrownBy(() -> file(ending, lines).surface()).hasMessageContaining(message);
    }
}
