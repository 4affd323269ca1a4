package org.gridless.spi.output;

import java.util.List;
import java.util.Optional;
import org.gridless.api.domain.Interval;

/** Something to draw. Labels are any text. Arrays are not copied, and must not change afterwards. */
public sealed interface Figure {
    /** A good number of samples across a figure, and the side of a {@link Picture} that is shown unscaled. */
    int PIXELS = 720;

    /**
     * The plain figure of a table: curves against its first column, or, for points in two or three dimensions, dots in
     * the color of the first column after the coordinates. Empty if there is no such column.
     */
    static Optional<Figure> of(Table table) {
        return PlainFigures.of(table);
    }

    /** An axis, which is linear or logarithmic. A logarithmic one leaves out what is not positive. */
    record Axis(String label, boolean logarithmic) {
        /** A linear axis. */
        public static Axis of(String label) {
            return new Axis(label, false);
        }

        /** A logarithmic axis. */
        public static Axis log(String label) {
            return new Axis(label, true);
        }
    }

    /** How a {@link Series} is drawn. */
    enum Style {
        /** The points are joined. */
        LINE,
        /** Each point is marked. */
        DOTS,
        /** The points are joined and marked. */
        LINE_AND_DOTS
    }

    /**
     * A curve, broken where a number is not finite. Where {@code low} and {@code high} differ the space between them is
     * filled: that is how an oscillation too fast to sample is shown, by its envelope.
     *
     * @param name for the legend; empty for none
     */
    record Series(String name, double[] x, double[] low, double[] high, Style style) {
        /** Requires arrays of equal length. */
        public Series {
            if (low.length != x.length || high.length != x.length) {
                throw new IllegalArgumentException("the arrays of a series differ in length");
            }
        }

        /** Points joined in their order. */
        public static Series line(String name, double[] x, double[] y) {
            return new Series(name, x, y, y, Style.LINE);
        }

        /** Points that are not joined. */
        public static Series dots(String name, double[] x, double[] y) {
            return new Series(name, x, y, y, Style.DOTS);
        }

        /** The least and the greatest value near each x. */
        public static Series envelope(String name, double[] x, double[] low, double[] high) {
            return new Series(name, x, low, high, Style.LINE);
        }
    }

    /** Curves on shared axes. */
    record Curves(Axis x, Axis y, List<Series> series) implements Figure {}

    /**
     * A field on a rectangle, with a color bar. Both axes have one scale unless the rectangle is very slender.
     *
     * @param values at the centers of equal cells: {@code values[j][i]} is in row j from the bottom and column i from
     *     the left; NaN is left blank
     * @param overlay drawn on top in black, such as an outline or the sites of data
     */
    record Raster(
            String xLabel, String yLabel, String label, Interval x, Interval y, double[][] values, List<Series> overlay)
            implements Figure {}

    /** Colored dots with a color bar, drawn in their order and sized by their number. */
    record Scatter(String xLabel, String yLabel, String label, double[] x, double[] y, double[] values)
            implements Figure {}

    /**
     * A view that a kind has shaded itself, without axes, beside the color bar of its palette.
     *
     * @param argb {@code argb[j][i]} is the pixel in row j from the top and column i from the left; 0 is blank
     */
    record Picture(String label, Palette palette, int[][] argb) implements Figure {}

    /** Figures in rows and columns, under one title. */
    record Panels(List<Figure> figures) implements Figure {
        /** Copies the figures. */
        public Panels {
            figures = List.copyOf(figures);
            if (figures.isEmpty()) {
                throw new IllegalArgumentException("panels need a figure");
            }
        }
    }
}
