package org.gridless.runtime.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridless.api.domain.Solid;
import org.gridless.api.field.Scope;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** ASCII STL as exporters and editors write it. */
class StlReaderTest {
    private static final String TETRAHEDRON = Stream.of("abc", "abd", "acd", "bcd")
            .map(corners -> corners.replaceAll("[a-d]", "vertex <$0>\n"))
            .map(vertices -> "facet normal 0 0 0\nouter loop\n" + vertices + "endloop\nendfacet\n")
            .collect(Collectors.joining("", "solid vertex holder\n", "endsolid vertex holder\n"))
            .replace("<a>", "-1.5 0 0")
            .replace("<b>", "1 0 0")
            .replace("<c>", "0 1 0")
            .replace("<d>", "0 0 1");

    @TempDir
    Path folder;

    private Solid read(String text) throws IOException {
        Files.writeString(folder.resolve("part.stl"), text, StandardCharsets.UTF_16);
        Document document = Document.parse("domain: {stl: part.stl}", folder.resolve("p.yaml"));
        return (Solid) new NodeEntry(document, Scope.EMPTY, "", document.root())
                .get("domain")
                .domain();
    }

    static Stream<String> forms() {
        return Stream.of(
                TETRAHEDRON,
                TETRAHEDRON.toUpperCase(Locale.ROOT),
                TETRAHEDRON.replace("\n", " "),
                TETRAHEDRON.replace("\n", "\r"),
                TETRAHEDRON.replace(" ", "\u00a0\t"),
                TETRAHEDRON.replace("-1.5", "-1,5"),
                TETRAHEDRON.replace("-1.5", "\u2212.15D+01"));
    }

    @ParameterizedTest
    @MethodSource("forms")
    void everyFormGivesTheSameSolid(String text) throws IOException {
        Solid solid = read(text);

        assertThat(solid.triangles()).isEqualTo(4);
        assertThat(solid.vertex(0, 0)).containsExactly(-1.5, 0, 0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -1.5 0      | part.stl:5: a vertex needs three numbers
            -1 500 0 0  | part.stl:4: a vertex needs three numbers, and has more
            nan 0 0     | and 'nan' is none
            1e999 0 0   | finite
            """)
    void aWrongVertexIsRefused(String vertex, String message) {
        assertThatThrownBy(() -> read(TETRAHEDRON.replace("-1.5 0 0", vertex))).hasMessageContaining(message);
    }
}
