package org.gridless.cli.plot;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Palette;

/** Lays a figure out under its title, and writes it. */
public final class Plot {
    private static final int LEFT = 110;
    private static final int TOP = 56;
    private static final int BOTTOM = 66;
    private static final int RIGHT = 140;
    private static final int SIDE = Figure.PIXELS;
    private static final int CURVES_HEIGHT = 460;

    /** A rectangle more slender than this is stretched. */
    private static final int MAX_ASPECT = 12;

    /** More dots than this are drawn smaller, so that a curve through them shows. */
    private static final int MANY_DOTS = 60;

    /** The most characters of a name in a legend. */
    private static final int LEGEND = 24;

    private static final int[] COLORS = {
        0xff0b69b0,
        0xffd9590b,
        0xff14915c,
        0xffb23a8f,
        0xffb08a00,
        0xff5a48b8,
        0xff12a0b8,
        0xffc22f3a,
        0xff6d7a1c,
        0xff666666
    };

    private final String title;
    private final boolean svg;

    private Plot(String title, boolean svg) {
        this.title = title;
        this.svg = svg;
    }

    /** Writes a figure as SVG, or else as PNG. */
    public static void write(String title, Figure figure, boolean svg, OutputStream out) throws IOException {
        new Plot(title, svg).draw(figure).save(out);
    }

    private Canvas draw(Figure figure) {
        if (figure instanceof Figure.Curves curves) {
            return curves(curves);
        }
        if (figure instanceof Figure.Raster raster) {
            return raster(raster);
        }
        if (figure instanceof Figure.Scatter scatter) {
            return scatter(scatter);
        }
        return figure instanceof Figure.Panels panels ? panels(panels) : picture((Figure.Picture) figure);
    }

    private Canvas panels(Figure.Panels figure) {
        List<Canvas> parts =
                figure.figures().stream().map(new Plot("", svg)::draw).toList();
        int width = parts.stream().mapToInt(Canvas::width).max().orElseThrow();
        int height = parts.stream().mapToInt(Canvas::height).max().orElseThrow();
        int count = parts.size();
        // Of the grids with no empty place, or at most one, the one whose shape is nearest to 4:3.
        int columns = IntStream.rangeClosed(1, count)
                .filter(c -> Math.floorMod(-count, c) <= (count > 3 ? 1 : 0))
                .boxed()
                .min(Comparator.comparingDouble(c ->
                        Math.abs(Math.log(0.75 * c * width / (height * Math.ceil((double) count / c))))))
                .orElseThrow();
        Canvas canvas = blank(columns * width, (count + columns - 1) / columns * height);
        for (int p = 0; p < count; p++) {
            canvas.paste(parts.get(p), p % columns * width, p / columns * height);
        }
        return titled(canvas);
    }

    static String brief(String text, int length) {
        String line = Spelling.printable(text).strip();
        return line.codePointCount(0, line.length()) <= length
                ? line
                : line.substring(0, line.offsetByCodePoints(0, length - 1)) + "…";
    }

    private Canvas page(int innerHeight) {
        return titled(blank(LEFT + SIDE + RIGHT, TOP + innerHeight + BOTTOM));
    }

    private Canvas blank(int width, int height) {
        Canvas canvas = svg ? new SvgCanvas(width, height) : new PngCanvas(width, height);
        canvas.fill(new double[] {0, width, width, 0}, new double[] {0, 0, height, height}, 0xffffffff);
        return canvas;
    }

    private Canvas titled(Canvas canvas) {
        canvas.text(brief(title, 95), canvas.width() / 2.0, 32, 17, 0.5, false);
        return canvas;
    }

    private Canvas curves(Figure.Curves figure) {
        List<Figure.Series> all = figure.series();
        boolean legend = all.size() > 1;
        boolean dots = all.stream().anyMatch(series -> series.style() != Figure.Style.LINE);
        int longest = all.stream()
                .mapToInt(series -> brief(series.name(), LEGEND).length())
                .max()
                .orElse(0);
        int right = LEFT + SIDE + (legend ? Math.min(0, RIGHT - 36 - 8 * longest) : RIGHT - 50);
        Canvas canvas = page(CURVES_HEIGHT);
        Frame frame = new Frame(
                canvas,
                Scale.covering(
                                all.stream().map(Figure.Series::x),
                                figure.x().logarithmic(),
                                dots ? 0.02 : 0,
                                LEFT,
                                right)
                        .whole(all.stream()
                                .flatMapToDouble(series -> Arrays.stream(series.x()))
                                .allMatch(x -> x == Math.rint(x))),
                Scale.covering(
                        all.stream().flatMap(series -> Stream.of(series.low(), series.high())),
                        figure.y().logarithmic(),
                        0.05,
                        TOP + CURVES_HEIGHT,
                        TOP));
        frame.grid();
        int row = TOP + 10;
        for (int s = 0; s < all.size(); s++) {
            int color = COLORS[s % COLORS.length];
            frame.series(all.get(s), color, all.get(s).x().length > MANY_DOTS ? 2 : 3.5);
            if (legend && !all.get(s).name().isEmpty() && row < TOP + CURVES_HEIGHT) {
                canvas.segment(right + 10, row, right + 24, row, color, 4);
                canvas.text(brief(all.get(s).name(), LEGEND), right + 31, row + 5, Frame.FONT - 1, 0, false);
                row += 22;
            }
        }
        frame.axes(figure.x().label(), figure.y().label());
        return canvas;
    }

    private Frame map(double x0, double x1, double y0, double y1) {
        double aspect = (y1 - y0) / (x1 - x0);
        aspect = aspect > MAX_ASPECT || aspect < 1.0 / MAX_ASPECT ? 0.6 : aspect;
        int width = (int) Math.round(SIDE / Math.max(1, aspect));
        int height = (int) Math.round(SIDE * Math.min(1, aspect));
        int room = Math.max(height, SIDE / 3);
        int left = LEFT + (SIDE - width) / 2;
        int top = TOP + (room - height) / 2;
        return new Frame(
                page(room), new Scale(x0, x1, false, left, left + width), new Scale(y0, y1, false, top + height, top));
    }

    private Canvas raster(Figure.Raster figure) {
        Frame frame = map(
                figure.x().min(), figure.x().max(), figure.y().min(), figure.y().max());
        double[][] values = figure.values();
        Palette palette = Palette.covering(values);
        BufferedImage image =
                image(values[0].length, values.length, (i, j) -> palette.argb(values[values.length - 1 - j][i]));
        frame.canvas().image(image, frame.x().from(), frame.y().to(), frame.width(), frame.height());
        figure.overlay().forEach(series -> frame.series(series, Canvas.BLACK, series.x().length > 1000 ? 0.7 : 1.6));
        frame.axes(figure.xLabel(), figure.yLabel());
        return colorBar(frame.canvas(), palette, figure.label(), frame.x().to(), frame.height());
    }

    private Canvas scatter(Figure.Scatter figure) {
        Scale x = Scale.covering(Stream.of(figure.x()), false, 0.03, 0, 1);
        Scale y = Scale.covering(Stream.of(figure.y()), false, 0.03, 0, 1);
        Frame frame = map(x.min(), x.max(), y.min(), y.max());
        Palette palette = Palette.covering(figure.values());
        double spacing = Math.sqrt((double) frame.width() * frame.height() / Math.max(1, figure.x().length));
        frame.grid();
        frame.dots(
                figure.x(), figure.y(), Math.max(1, Math.min(9, 0.7 * spacing)), p -> palette.argb(figure.values()[p]));
        frame.axes(figure.xLabel(), figure.yLabel());
        return colorBar(frame.canvas(), palette, figure.label(), frame.x().to(), frame.height());
    }

    private Canvas picture(Figure.Picture figure) {
        int[][] argb = figure.argb();
        double zoom = (double) SIDE / Math.max(argb.length, argb[0].length);
        int width = (int) Math.round(zoom * argb[0].length);
        int height = (int) Math.round(zoom * argb.length);
        Canvas canvas = page(Math.max(height, SIDE / 3));
        int left = LEFT + (SIDE - width) / 2;
        canvas.image(image(argb[0].length, argb.length, (i, j) -> argb[j][i]), left, TOP, width, height);
        return colorBar(canvas, figure.palette(), figure.label(), left + width, height);
    }

    private static Canvas colorBar(Canvas canvas, Palette palette, String label, int after, int beside) {
        int height = Math.max(beside, SIDE / 3);
        // A bar that reaches below a slender map must clear the last number on its axis.
        int left = after + (beside < height ? 32 : 20);
        int width = 18;
        Scale scale = new Scale(palette.min(), palette.max(), false, TOP + height, TOP);
        canvas.image(
                image(
                        1,
                        height,
                        (i, j) -> palette.argb(
                                palette.max() * (1 - (j + 0.5) / height) + palette.min() * ((j + 0.5) / height))),
                left,
                TOP,
                width,
                height);
        canvas.outline(left, TOP, width, height);
        int longest = 0;
        for (BigDecimal tick : scale.ticks()) {
            double at = scale.pixel(tick.doubleValue());
            canvas.segment(left + width, at, left + width + 4, at, Canvas.BLACK, 1);
            canvas.text(Scale.label(tick), left + width + 8, at + 5, Frame.FONT, 0, false);
            longest = Math.max(longest, Scale.label(tick).length());
        }
        canvas.text(
                brief(label, height / 8),
                Math.min(left + width + 32 + 9 * longest, after + RIGHT - 6),
                TOP + height / 2.0,
                Frame.FONT + 1,
                0.5,
                true);
        return canvas;
    }

    private static BufferedImage image(int width, int height, IntBinaryOperator color) {
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
        for (int j = 0; j < height; j++) {
            for (int i = 0; i < width; i++) {
                image.setRGB(i, j, color.applyAsInt(i, j));
            }
        }
        return image;
    }
}
