package org.gridless.cli.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Draws with Java2D. */
final class PngCanvas implements Canvas {
    private final BufferedImage pixels;
    private final Graphics2D graphics;

    /** A transparent canvas. */
    PngCanvas(int width, int height) {
        pixels = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
        graphics = pixels.createGraphics();
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    }

    BufferedImage pixels() {
        return pixels;
    }

    @Override
    public void line(double[] x, double[] y, int count, int color, double width) {
        graphics.setColor(new Color(color, true));
        graphics.setStroke(new BasicStroke((float) width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
        graphics.draw(path(x, y, count));
    }

    @Override
    public void fill(double[] x, double[] y, int color) {
        graphics.setColor(new Color(color, true));
        graphics.fill(path(x, y, x.length));
    }

    @Override
    public void dot(double x, double y, double radius, int color) {
        graphics.setColor(new Color(color, true));
        graphics.fill(new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius));
    }

    @Override
    public void text(String text, double x, double y, int size, double anchor, boolean upward) {
        AffineTransform before = graphics.getTransform();
        graphics.setColor(new Color(BLACK, true));
        graphics.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, size));
        graphics.translate(x, y);
        graphics.rotate(upward ? -Math.PI / 2 : 0);
        graphics.drawString(text, (float) (-anchor * graphics.getFontMetrics().stringWidth(text)), 0f);
        graphics.setTransform(before);
    }

    @Override
    public void image(BufferedImage image, int x, int y, int width, int height) {
        graphics.setRenderingHint(RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
        graphics.drawImage(image, x, y, width, height, null);
    }

    @Override
    public int width() {
        return pixels.getWidth();
    }

    @Override
    public int height() {
        return pixels.getHeight();
    }

    @Override
    public void paste(Canvas other, int x, int y) {
        graphics.drawImage(((PngCanvas) other).pixels, x, y, null);
    }

    @Override
    public void save(OutputStream out) throws IOException {
        encode(pixels, out);
    }

    static void encode(BufferedImage image, OutputStream out) throws IOException {
        try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
            ImageIO.write(image, "png", stream);
        }
    }

    private static Path2D path(double[] x, double[] y, int count) {
        Path2D path = new Path2D.Double();
        path.moveTo(x[0], y[0]);
        for (int p = 1; p < count; p++) {
            path.lineTo(x[p], y[p]);
        }
        return path;
    }
}
