package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.gridless.api.domain.Interval;
import org.gridless.cli.plot.Plot;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Palette;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputFormatsTest {
    private static final String AWKWARD = "=1+<b> & \"é\"";
    private static final Results FIELD = Results.EMPTY
            .with("points", Values.vectors(new double[] {0, 1}, new double[] {2, 3}))
            .with("values", Values.of(new double[] {4, 5}, new double[] {6, 2 * 1e22}))
            .with("derivatives", Results.EMPTY.with("x", List.of(List.of(1.0, 2.0), List.of(3.0, 4.0))));

    private static String csv(Table table) throws IOException {
        StringWriter out = new StringWriter();
        CsvReport.write(table, out);
        return out.toString();
    }

    private static byte[] draw(Figure figure, boolean svg) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Plot.write(AWKWARD + "\0", figure, svg, out);
        return out.toByteArray();
    }

    @Test
    void aFieldBecomesOneRowAPointAndNamesStayText() throws IOException {
        assertThat(csv(Table.of(FIELD).get(0).named(AWKWARD)))
                .isEqualTo("\"'=1+<b> & \"\"é\"\"\",y,u_re,u_im,u_x.0,u_x.1\n"
                        + "0.0,2.0,4.0,6.0,1.0,2.0\n1.0,3.0,5.0,2.0E22,3.0,4.0\n");
    }

    @Test
    void aHistoryComesBeforeTheField() throws IOException {
        Results history = Results.EMPTY.with("energy", List.of(7.0, 8.0)).with("time", List.of(0.0, 0.5));
        assertThat(csv(Table.of(FIELD.with("history", history)).get(0))).isEqualTo("time,energy\n0.0,7.0\n0.5,8.0\n");
    }

    @Test
    void modesAreColumnsEvenWhenThereAreAsManyAsPoints() throws IOException {
        Results modes = Results.EMPTY
                .with("eigenvalues", List.of(1.0, 4.0))
                .with("points", Values.vectors(new double[] {0, 1}))
                .with("values", List.of(List.of(1.0, 2.0), List.of(3.0, 4.0)));
        assertThat(csv(Table.of(modes).get(0))).isEqualTo("x,mode.0,mode.1\n0.0,1.0,3.0\n1.0,2.0,4.0\n");
    }

    @Test
    void vtkNamesAreOneWordAndPlaneVectorsHaveThreeComponents() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        VtkReport.write("two\nlines", Table.of(FIELD).get(0).named("x", "y", "a b%"), out);
        assertThat(out.toString(StandardCharsets.ISO_8859_1))
                .startsWith("# vtk DataFile Version 4.2\ntwo lines\nBINARY\n")
                .contains("\na%20b%25_im 1 2 double\n", "\nu_x 3 2 double\n");
    }

    @Test
    void svgIsWellFormedAndKeepsTextAsText() throws Exception {
        byte[] svg = draw(Figure.of(Table.of(FIELD).get(0)).orElseThrow(), true);
        assertThat(DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(new ByteArrayInputStream(svg))
                        .getDocumentElement()
                        .getTextContent())
                .contains(AWKWARD, "Re u");
    }

    @Test
    void aRasterIsUprightAndBlankWhereMasked() throws IOException {
        Interval unit = new Interval(0, 1);
        double[][] values = {{1, 2}, {Double.NaN, 3}};
        BufferedImage png = ImageIO.read(
                new ByteArrayInputStream(draw(new Figure.Raster("x", "y", "u", unit, unit, values, List.of()), false)));
        assertThat(png.getRGB(150, 100)).isEqualTo(0xffffffff);
        assertThat(png.getRGB(150, 730)).isEqualTo(new Palette(1, 3).argb(1));
        assertThat(png.getRGB(790, 100)).isEqualTo(new Palette(1, 3).argb(3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-320, 1, 1.7e308, Double.NaN})
    void extremeAndConstantCurvesGetFiniteAxes(double size) throws IOException {
        for (Figure.Axis axis : List.of(Figure.Axis.of("y"), Figure.Axis.log("y"))) {
            for (double other : new double[] {size, -size}) {
                Figure.Series series = Figure.Series.line("", new double[] {0, 1}, new double[] {other, size});
                byte[] svg = draw(new Figure.Curves(Figure.Axis.of("x"), axis, List.of(series)), true);
                assertThat(new String(svg, StandardCharsets.UTF_8)).doesNotContain("NaN", "Infinity");
            }
        }
    }

    @Test
    void aMillionPointsMakeASmallSvg() throws IOException {
        double[] x = IntStream.range(0, 1_000_000).asDoubleStream().toArray();
        Figure.Series wave =
                Figure.Series.line("", x, Arrays.stream(x).map(Math::sin).toArray());
        assertThat(draw(new Figure.Curves(Figure.Axis.of("x"), Figure.Axis.of("y"), List.of(wave)), true).length)
                .isLessThan(100_000);
    }
}
