package org.gridless.cli.plot;

import java.math.BigDecimal;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.gridless.spi.output.Figure;

/** A pair of axes on a canvas. */
record Frame(Canvas canvas, Scale x, Scale y) {
    static final int FONT = 14;
    private static final int GRID = 0xffe6e6e6;
    private static final int TICK = 5;

    /** More dots than this are drawn into one image, which keeps an SVG small. */
    private static final int MAX_SHAPES = 5000;

    int width() {
        return x.to() - x.from();
    }

    int height() {
        return y.from() - y.to();
    }

    void grid() {
        x.ticks().stream()
                .map(tick -> x.pixel(tick.doubleValue()))
                .forEach(at -> canvas.segment(at, y.from(), at, y.to(), GRID, 1));
        y.ticks().stream()
                .map(tick -> y.pixel(tick.doubleValue()))
                .forEach(at -> canvas.segment(x.from(), at, x.to(), at, GRID, 1));
    }

    void axes(String xLabel, String yLabel) {
        canvas.outline(x.from(), y.to(), width(), height());
        for (BigDecimal tick : x.ticks()) {
            double at = x.pixel(tick.doubleValue());
            canvas.segment(at, y.from(), at, y.from() + TICK, Canvas.BLACK, 1);
            canvas.text(Scale.label(tick), at, y.from() + 22, FONT, 0.5, false);
        }
        int longest = 0;
        for (BigDecimal tick : y.ticks()) {
            double at = y.pixel(tick.doubleValue());
            canvas.segment(x.from() - TICK, at, x.from(), at, Canvas.BLACK, 1);
            canvas.text(Scale.label(tick), x.from() - 9, at + 5, FONT, 1, false);
            longest = Math.max(longest, Scale.label(tick).length());
        }
        canvas.text(Plot.brief(xLabel, 80), x.from() + width() / 2.0, y.from() + 46, FONT + 1, 0.5, false);
        canvas.text(
                Plot.brief(yLabel, 50),
                Math.max(16, x.from() - 24 - 9 * longest),
                y.to() + height() / 2.0,
                FONT + 1,
                0.5,
                true);
    }

    void dots(double[] xs, double[] ys, double radius, IntUnaryOperator color) {
        if (xs.length > MAX_SHAPES && canvas instanceof SvgCanvas) {
            PngCanvas layer = new PngCanvas(x.to(), y.from());
            new Frame(layer, x, y).dots(xs, ys, radius, color);
            canvas.image(layer.pixels(), 0, 0, x.to(), y.from());
            return;
        }
        for (int p = 0; p < xs.length; p++) {
            if (Double.isFinite(x.pixel(xs[p]) + y.pixel(ys[p]))) {
                canvas.dot(x.pixel(xs[p]), y.pixel(ys[p]), radius, color.applyAsInt(p));
            }
        }
    }

    void series(Figure.Series series, int color, double dotRadius) {
        if (series.style() != Figure.Style.LINE) {
            dots(series.x(), series.high(), dotRadius, p -> color);
        }
        int start = 0;
        for (int p = 0; p <= series.x().length && series.style() != Figure.Style.DOTS; p++) {
            if (p == series.x().length
                    || !Double.isFinite(
                            x.pixel(series.x()[p]) + y.pixel(series.low()[p]) + y.pixel(series.high()[p]))) {
                stretch(series, start, p, color);
                start = p + 1;
            }
        }
    }

    /** Draws an unbroken stretch. Of a dense one, each column of pixels shows the range of its points. */
    private void stretch(Figure.Series series, int start, int end, int color) {
        boolean dense = end - start > 4 * width()
                && IntStream.range(start + 1, end).allMatch(p -> series.x()[p] >= series.x()[p - 1]);
        double[] at = new double[end - start];
        double[] low = new double[at.length];
        double[] high = new double[at.length];
        int count = 0;
        boolean wide = false;
        for (int p = start; p < end; p++) {
            double column = x.pixel(series.x()[p]);
            if (!dense || count == 0 || column >= at[count - 1] + 1) {
                at[count] = column;
                low[count] = Double.NEGATIVE_INFINITY;
                high[count++] = Double.POSITIVE_INFINITY;
            }
            low[count - 1] = Math.max(low[count - 1], y.pixel(series.low()[p]));
            high[count - 1] = Math.min(high[count - 1], y.pixel(series.high()[p]));
            wide |= low[count - 1] > high[count - 1];
        }
        if (wide) {
            int n = count;
            canvas.fill(
                    IntStream.range(0, 2 * n)
                            .mapToDouble(p -> at[p < n ? p : 2 * n - 1 - p])
                            .toArray(),
                    IntStream.range(0, 2 * n)
                            .mapToDouble(p -> p < n ? low[p] : high[2 * n - 1 - p])
                            .toArray(),
                    color & 0x80ffffff);
            canvas.line(at, low, count, color, 1.2);
        }
        if (count > 0) {
            canvas.line(at, high, count, color, wide ? 1.2 : 1.8);
        }
    }
}
