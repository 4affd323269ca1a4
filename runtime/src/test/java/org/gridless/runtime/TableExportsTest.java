package org.gridless.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gridless.api.data.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables in the forms that common programs write. Each holds the value 7.5 at (1.5, 2.5), and 8.5 at (3.5, 4.5). */
class TableExportsTest {
    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    private DataFile file(String text) throws IOException {
        return DataFile.of(Files.writeString(folder.resolve("table.txt"), text));
    }

    private void assertRight(DataFile file) {
        Samples samples = file.read(warnings::add);
        assertThat(samples.count()).isEqualTo(2);
        assertThat(samples.points().point(0)).containsExactly(1.5, 2.5);
        assertThat(samples.points().point(1)).containsExactly(3.5, 4.5);
        assertThat(samples.values(0)).containsExactly(7.5, 8.5);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                // NumPy, whose header keeps whatever separator it was typed with
                "# y x v\n2.5e+00 1.5e+00 7.5e+00\n4.5 3.5 8.5\n",
                "# made today\n# y,x,v\n2.5 1.5 7.5\n4.5 3.5 8.5\n",
                "# y x v\n2.5,1.5,7.5\n4.5,3.5,8.5\n",
                "y, x, v\n2.5 1.5 7.5\n4.5 3.5 8.5\n",
                "y x v\n2.5,1.5,7.5\n4.5,3.5,8.5\n",
                "# columns: y x v\n# -------\n2.5 1.5 7.5\n4.5 3.5 8.5\n",
                "#Y X V\n#m m K\n2.5 1.5 7.5\n4.5 3.5 8.5\n",
                "Three word title\n# y x v\n2.5 1.5 7.5\n4.5 3.5 8.5\n",
                "# y versus x\n1.5 2.5 7.5\n3.5 4.5 8.5\n",
                // Units
                "Y (m),X [m],T (deg C)\n2.5,1.5,7.5\n4.5,3.5,8.5\n",
                "T (deg C) y(m) x (m)\n7.5 2.5 1.5\n8.5 4.5 3.5\n",
                // R and pandas
                "\"y\" \"x\" \"v\"\n\"a\" 2.5 1.5 7.5\n\"b\" 4.5 3.5 8.5\n",
                "\"\";\"x\";\"y\";\"v\"\n\"a\";1,5;2,5;7,5\n\"b\";3,5;4,5;8,5\n",
                "Unnamed: 0,x,y,v\na,1.5,2.5,7.5\nb,3.5,4.5,8.5\n",
                // Octave, MATLAB and COMSOL
                "# Created by Octave\n# name: A\n# type: matrix\n# rows: 2\n# columns: 3\n 1.5 2.5 7.5\n 3.5 4.5 8.5\n\n\n",
                "   1.5000000e+00   2.5000000e+00   7.5000000e+00\n   3.5   4.5   8.5\n",
                "% Model:  a.mph\n% Nodes:  2\n% Y     X     T (K) @ t=0.5\n2.5     1.5     7.5\n4.5     3.5     8.5\n",
                "% Model,a.mph\n% Length unit,m\n% y,x,solid.mises (N/m^2)\n2.5,1.5,7.5\n4.5,3.5,8.5\n",
                // ParaView, Fluent, CloudCompare and GSLIB
                "\"p\",\"Points:0\",\"Points:1\"\n7.5,1.5,2.5\n8.5,3.5,4.5\n",
                "pressure, x-coordinate, y-coordinate\n7.5, 1.5, 2.5\n8.5, 3.5, 4.5\n",
                "//Y,X,Scalar field\n2\n2.5,1.5,7.5\n4.5,3.5,8.5\n",
                "// Y X Z\n2.5 1.5 7.5\n4.5 3.5 8.5\n",
                "TITLE = \"t\"\nVARIABLES = \"Y\", \"X\"\n\"V [m s]\"\nZONE I=2, F=POINT\n2.5 1.5 7.5\n4.5 3.5 8.5\n",
                "Station\n37.70 105.92 2317 m version 1\n1.5 2.5 7.5\n3.5 4.5 8.5\n",
                "Wells\n3\nYlocation\nXlocation\nPrimary grade\n2.5 1.5 7.5\n4.5 3.5 8.5\n"
            })
    void theShortFormFindsTheColumnsWithoutAWarning(String text) throws IOException {
        assertRight(file(text));
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                """
                "TOA5","mast","CR1000","1234"
                "TIMESTAMP","RECORD","a","b","c"
                "TS","RN","Volts","W/m^2",""
                "","","Smp","Avg","Tot"
                "2024-01-01 00:00:00",0,1.5,2.5,7.5
                "2024-01-01 00:10:00",1,3.5,4.5,8.5
                """,
                "\"Plot Title: 10\"\n\"#\",\"Date Time\",\"a (LGR S/N: 1)\",\"b\",\"c\"\n1,01/02/24,1.5,2.5,7.5\n2,01/03/24,3.5,4.5,8.5\n",
                "#,c,b,a\n1,7.5,2.5,1.5\n2,8.5,4.5,3.5\n",
                "# c a b\n# K m m\n7.5 1.5 2.5\n8.5 3.5 4.5\n"
            })
    void theLongFormFindsItsNames(String text) throws IOException {
        assertRight(file(text).coordinates("a", "b").values("c"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0,1,2\n1.5,2.5,7.5\n3.5,4.5,85e-1\n", ",0,1,2\n0,1.5,2.5,7.5\n1,3.5,4.5,8.5\n"})
    void theNumberedHeaderOfPandasIsNoPoint(String text) throws IOException {
        assertRight(file(text));
        assertThat(warnings).anyMatch(warning -> warning.contains("line 1 numbers the columns"));
    }

    @Test
    void aFirstRowOfZeroAndOneIsAPointAmongWholeNumbers() throws IOException {
        String pointed = "0.5,1.5\n".repeat(1500);

        assertThat(file("0,1\n" + pointed + "2,3\n").read(warnings::add).count())
                .isEqualTo(1502);
        assertThat(warnings).isEmpty();
        assertThat(file("0,1,2\n0.5,0.5,4\n1.5,0.5,5\n").read(warnings::add).count())
                .isEqualTo(3);
        assertThat(warnings).singleElement().asString().contains("line 1 is read as data");
    }

    @Test
    void aFirstRowWithADateIsNoHeader() throws IOException {
        assertRight(file("2024-01-01,1.5,2.5,7.5\n2024-01-02,3.5,4.5,8.5\n")
                .coordinates("2", "3")
                .values("4"));
    }

    @Test
    void aNameThatStartsWithAPercentSignStillMatches() throws IOException {
        assertRight(file("%RH,x,y\n7.5,1.5,2.5\n8.5,3.5,4.5\n").values("%RH"));
    }

    @Test
    void aUnitThatIsAskedForMustBeTheColumns() throws IOException {
        DataFile file = file("x,y,T (K),T (C)\n1.5,2.5,280.65,7.5\n3.5,4.5,281.65,8.5\n");

        assertRight(file.values("t (c)"));
        assertThatThrownBy(() -> file.values("T").read(warnings::add)).hasMessageContaining("two columns");
        assertThatThrownBy(() -> file.values("T (F)").read(warnings::add)).hasMessageContaining("unknown column");
    }

    @Test
    void aHeaderThatLacksANameAboveMeasurementsIsNotGuessedAt() {
        assertThatThrownBy(() -> file("x,y\n1.5,2.5,7.5\n3.5,4.5,8.5\n").read(warnings::add))
                .hasMessageContaining("has 3 fields, and the header has 2");
    }

    @Test
    void namesThatSuggestAnotherOrderGetAWarning() throws IOException {
        assertRight(file("y_m,x_m,v\n1.5,2.5,7.5\n3.5,4.5,8.5\n"));
        assertThat(warnings).singleElement().asString().contains("'x_m' is read as y");
    }

    @Test
    void marksOfMissingDataMatchAsWordsOrByValue() throws IOException {
        Samples samples = file("x;v\n0;-9999,00\n1;-\n2;-9,999e3\n3;-999,900024\n4;5,5\n5;ERR\n")
                .missing("-9999", "-", "-999.9", "err")
                .read(warnings::add);

        assertThat(samples.complete().values(0)).containsExactly(5.5);
    }

    @ParameterizedTest
    @CsvSource({
        "20 21 -9999 22 27, -9999",
        "0 7134 -999 300 12, -999",
        "20 9999.9 21 -9999 22, -9999",
        "1 2 9.96921e36 3 4 5, 9.96921e36",
        "1 10 100 1000 1e4 1e5 1e6,",
        "97 98 99 96 95,",
        "0 0 0 0 0 0 1,"
    })
    void aValueFarFromAllOthersGetsAWarning(String values, String suspect) throws IOException {
        file("x v\n" + values.replaceAll("(\\S+) ?", "0.5 $1\n")).read(warnings::add);

        assertThat(warnings)
                .hasSize(suspect == null ? 0 : 1)
                .allMatch(text -> text.contains("missing: [" + suspect + "]"));
    }

    @Test
    void leadingRowsOfALabelAndGapsAreSkippedRowsAndNoHeader() throws IOException {
        String rows = "A,NA,NA\nB,,\nC,1.5,2.5\nD,3.5,4.5\n";

        assertThat(file(rows).coordinates("2").values("3").read(warnings::add).count())
                .isEqualTo(4);
        assertThat(file("site,p,q\n" + rows)
                        .coordinates("p")
                        .values("q")
                        .read(warnings::add)
                        .count())
                .isEqualTo(4);
    }

    @Test
    void unitsWithGapsAndAClosingLineAreNoData() throws IOException {
        Samples cast = file("PRS,FLAG,TMP\nDBAR,,ITS-90\n1.5,2,7.5\n3.5,2,8.5\nEND_DATA\n")
                .read(warnings::add);

        assertThat(cast.valueNames()).containsExactly("TMP");
        assertThat(cast.count()).isEqualTo(2);
    }

    @Test
    void pointsThatMaySeparateThousandsGetAWarning() throws IOException {
        file("x\tv\n1\t863\n2\t1.000\n3\t1.137\n").read(warnings::add);

        assertThat(warnings).singleElement().asString().contains("if they separate thousands");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            '# name: A/ 1 2/ 3 4//# name: B/ 5 6/'                      | line 5: a second variable
            ncols 2/nrows 2/cellsize 1/1 2/3 4/                         | ESRI raster
            VARIABLES = X Y/ZONE I=2, DATAPACKING=BLOCK/1 2/3 4/        | in blocks
            """)
    void numbersThatAreNoOneTableAreRefused(String lines, String cause) {
        assertThatThrownBy(() -> file(lines.replace('/', '\n')).read(warnings::add))
                .hasMessageContaining(cause);
    }
}
