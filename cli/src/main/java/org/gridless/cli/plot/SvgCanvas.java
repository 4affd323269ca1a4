package org.gridless.cli.plot;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** Collects SVG elements. Text stays text, and a raster is embedded as PNG. */
final class SvgCanvas implements Canvas {
    private final StringBuilder svg = new StringBuilder();

    private final int fullWidth;
    private final int fullHeight;

    /** Where the elements start, after the opening tag. */
    private final int body;

    SvgCanvas(int width, int height) {
        fullWidth = width;
        fullHeight = height;
        add(
                "<?xml version='1.0' encoding='UTF-8'?>\n<svg xmlns='http://www.w3.org/2000/svg'"
                        + " xmlns:xlink='http://www.w3.org/1999/xlink' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d'"
                        + " font-family='sans-serif' stroke-linejoin='round' stroke-linecap='round'>",
                width, height);
        body = svg.length();
    }

    @Override
    public void line(double[] x, double[] y, int count, int color, double width) {
        add(
                "<polyline fill='none' %s stroke-width='%.1f' points='%s'/>",
                paint("stroke", color), width, points(x, y, count));
    }

    @Override
    public void fill(double[] x, double[] y, int color) {
        add("<polygon %s points='%s'/>", paint("fill", color), points(x, y, x.length));
    }

    @Override
    public void dot(double x, double y, double radius, int color) {
        add("<circle cx='%.1f' cy='%.1f' r='%.1f' %s/>", x, y, radius, paint("fill", color));
    }

    @Override
    public void text(String text, double x, double y, int size, double anchor, boolean upward) {
        add(
                "<text transform='translate(%.1f %.1f)%s' font-size='%d' text-anchor='%s' %s>%s</text>",
                x,
                y,
                upward ? " rotate(-90)" : "",
                size,
                List.of("start", "middle", "end").get((int) (2 * anchor)),
                paint("fill", BLACK),
                text.replaceAll("[\\p{Cc}\\p{Cs}\\x{fffe}\\x{ffff}]", " ")
                        .replace("&", "&amp;")
                        .replace("<", "&lt;")
                        .replace(">", "&gt;"));
    }

    @Override
    public void image(BufferedImage image, int x, int y, int width, int height) {
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        try {
            PngCanvas.encode(image, png);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        add(
                "<image x='%d' y='%d' width='%d' height='%d' preserveAspectRatio='none' xlink:href='data:image/png;base64,%s'/>",
                x, y, width, height, Base64.getEncoder().encodeToString(png.toByteArray()));
    }

    @Override
    public int width() {
        return fullWidth;
    }

    @Override
    public int height() {
        return fullHeight;
    }

    @Override
    public void paste(Canvas other, int x, int y) {
        SvgCanvas part = (SvgCanvas) other;
        add("<g transform='translate(%d %d)'>\n%s</g>", x, y, part.svg.substring(part.body));
    }

    @Override
    public void save(OutputStream out) throws IOException {
        out.write((svg + "</svg>\n").getBytes(StandardCharsets.UTF_8));
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a dependency.
    private void add(String format, Object... arguments) {
        svg.append(String.format(Locale.ROOT, format, arguments)).append('\n');
    }

    private static String paint(String role, int color) {
        return String.format(Locale.ROOT, "%s='#%06x'", role, color & 0xffffff)
                + (color >>> 24 == 0xff
                        ? ""
                        : String.format(Locale.ROOT, " %s-opacity='%.2f'", role, (color >>> 24) / 255.0));
    }

    private static String points(double[] x, double[] y, int count) {
        StringJoiner points = new StringJoiner(" ");
        for (int p = 0; p < count; p++) {
            points.add(Math.round(10 * x[p]) / 10.0 + "," + Math.round(10 * y[p]) / 10.0);
        }
        return points.toString();
    }
}
