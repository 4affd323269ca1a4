package org.gridless.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.data.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DataFileTest {
    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    private DataFile file(String text, Charset charset) throws IOException {
        return DataFile.of(Files.write(folder.resolve("survey.csv"), text.getBytes(charset)));
    }

    private DataFile file(String text) throws IOException {
        return file(text, StandardCharsets.UTF_8);
    }

    private void assertClean(DataFile file) {
        Samples samples = file.read(warnings::add).complete();
        assertThat(samples.count()).isEqualTo(2);
        assertThat(samples.points().point(0)).containsExactly(1.5, 2);
        assertThat(samples.points().point(1)).containsExactly(-3, 1.234);
        assertThat(samples.values(0)).containsExactly(10, 1200);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.5,2,10\n-3,1.234,1200",
                "x,y,depth\r\n1.5,2,10\r\n-3,1.234,1.2E+03\r\n",
                "x,y,depth\r1.5,2,10\r-3,1.234,1200\r",
                "\uFEFFx;y;depth\n1,5;2;10\n\u22123;1,234;1.200\n",
                "sep=;\nx;y;depth;\n1,5;2;10;\n;;;\n-3;1,234;1 200;\n",
                "Survey of 2024, north\n\nx\ty\tdepth\nm\tm\tm\n1.5\t2\t10\n-3\t1.234\t1,200\n",
                "# it's \"odd\n  east (m)  north (m) depth\n 1,5   2  10\n-3 1,234 1200\n",
                "Depth , Y ,X\n10, 2, 1.5\n1200, 1.234, -3\n",
                "Title,,,,\n,x,,y,depth\n,[m],,[m],1\n,1.5,,2,10\n,-3,,1.234,\"1,200\"\n",
                "x,y,depth\nNA,NA,NA\n\"1,5\",2,10\n#N/A,1,1\n4,5\n7,null,n/a\n-3,\"1,234\",1200\n",
                ",x,y,depth\n0,1.5,2,10\n1,-3,1.234,1200\n2,,,\n",
                "Only a title\n1.5,2,10\n-3,1.234,1.2D3"
            })
    void everyFormGivesTheSameNumbers(String text) throws IOException {
        assertClean(file(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
    void namesMatchInAnyEncodingAndCase(String charset) throws IOException {
        String text = "Note;Ost;Nord;HÖHE\n\"a;\n\"\"b\"\"\";1,5;2;10\nc;-3;1,234;1200\n";
        assertClean(file(text, Charset.forName(charset)).coordinates("ost", "3").values(" höhe"));
    }

    @Test
    void numbersInLabelsAndARowOfTotalsAreNoData() throws IOException {
        String text = "site\tx\ty\tf\nPit 1\t1.5\t2\t10\nPit 2\t-3\t1.234\t1200\nTotal\t-1.5\t3.234\t1210\n";
        assertClean(file(text).coordinates("x", "y").values("f"));
        assertThat(warnings).singleElement().asString().contains("line 4 is labeled 'Total'");
    }

    @Test
    void anAmbiguousCommaNeedsTheOption() throws IOException {
        DataFile file = file("x;f\n1;1,234\n2;7\n");
        assertThatThrownBy(() -> file.read(warnings::add)).hasMessageContainingAll("line 2", "1,234", "decimal: comma");
        assertThat(file.decimal(',').read(warnings::add).values(0)).containsExactly(1.234, 7);
        assertThat(file.decimal('.').read(warnings::add).values(0)).containsExactly(1234, 7);
    }

    static Stream<Arguments> bad() {
        return Stream.of(
                Arguments.of("x,y,depth\n\n0,0,3.O1\n1,1,2\n", "line 3: column 'depth': '3.O1'"),
                Arguments.of("x,f\n1,2\n2,1e999\n", "line 3"),
                Arguments.of("x,f\n1,2\n#DIV/0!,3\n4,5\n", "line 3: column 'x': '#DIV/0!'"),
                Arguments.of("x,f\n1,5,2,5\n2,5,3,5\n", "line 2: has 4 fields"),
                Arguments.of("x,f\n1,2\n2,\"3\n4,5\n", "line 3: a quotation mark"),
                Arguments.of("a,b,c,d,e\n1,2,3,4,5\n", "'e'"),
                Arguments.of("X,X,f\n1,2,3\n", "two columns"),
                Arguments.of("x,f\n", "no usable row"),
                Arguments.of("x,f\n1,NA\n", "no usable row"),
                Arguments.of("PK\3\4\0\0", "not text"));
    }

    @ParameterizedTest
    @MethodSource("bad")
    void aBadFileIsRefusedWithItsCause(String text, String cause) {
        assertThatThrownBy(() -> file(text).read(warnings::add))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("survey.csv", cause);
    }

    @Test
    void aDoubtfulReadingIsAnnounced() throws IOException {
        file("1,2,3.O1\n4,5,6\n7,8,9\n").read(warnings::add);
        file("id,x,y,z\n1,0,0,5\n2,1,0,6\n3,0,1,7\n").read(warnings::add);
        assertThat(warnings).hasSize(2);
        assertThat(warnings.get(0)).contains("taken as the header");
        assertThat(warnings.get(1)).contains("'id' only counts the rows");
    }

    @Test
    void aShortHeaderAboveAnEmptyColumnIsAnnounced() throws IOException {
        file("\"t\",\"c\",\"d\"\n\"1\",1.5,5,\n\"2\",2.5,7,\n\"3\",4.5,8,\n")
                .coordinates("t")
                .values("c")
                .read(warnings::add);

        assertThat(warnings).singleElement().asString().contains("one field more than the header");
    }

    @Test
    void aShortHeaderAndAColumnOfLabelsAreAnnounced() throws IOException {
        file("\"t\",\"c\"\n\"a\",1,5\n\"b\",2,7\n\"c\",4,8\n").read(warnings::add);
        assertThat(warnings).isEmpty();

        file("Date,Year\n1958-03,1958.2,315.7\n1958-04,1958.3,317.4\n1958-05,1958.4,317.5\n")
                .read(warnings::add);
        file("Well_ID,lat,lon,temp\n44,52,8,15\n73,48,13,14\n78,50,7,16\n").read(warnings::add);
        assertThat(warnings).hasSize(2);
        assertThat(warnings.get(0)).contains("one name too few", "column 2 to be 'Date'");
        assertThat(warnings.get(1)).contains("'Well_ID' seems to label the rows");
    }

    @Test
    void aShortHeaderIsKnownBeforeATrailingSeparator() throws IOException {
        assertClean(file("x,y,depth,\n1,1.5,2,10,\n2,-3,1.234,1200,\n"));
    }

    @Test
    void aColumnOfRemarksIsRefusedWithTheRemedy() throws IOException {
        DataFile file = file("x,depth,remarks\n1,5,checked\n2,7,\n");

        assertThatThrownBy(() -> file.read(warnings::add))
                .hasMessageContainingAll("'remarks'", "name the coordinates and values");
    }

    @Test
    void aColumnOfErrorsGoesWithTheValues() throws IOException {
        Samples samples =
                file("x,sigma,depth\n1,0.5,10\n2,0.25,20\n").errors("sigma").read(warnings::add);

        assertThat(samples.values(0)).containsExactly(10, 20);
        assertThat(samples.errors(0)).containsExactly(0.5, 0.25);
    }
}
