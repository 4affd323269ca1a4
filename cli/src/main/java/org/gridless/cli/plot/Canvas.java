package org.gridless.cli.plot;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;

/** What PNG and SVG have in common. Coordinates are pixels from the top left, and colors are 0xAARRGGBB. */
interface Canvas {
    int BLACK = 0xff222222;

    /** Joins the first {@code count} points. */
    void line(double[] x, double[] y, int count, int color, double width);

    void fill(double[] x, double[] y, int color);

    void dot(double x, double y, double radius, int color);

    /**
     * Writes a line of text.
     *
     * @param anchor the share of the text that lies before the point: 0, 0.5 or 1
     * @param upward whether it reads from bottom to top
     */
    void text(String text, double x, double y, int size, double anchor, boolean upward);

    void image(BufferedImage image, int x, int y, int width, int height);

    int width();

    int height();

    /** Copies a canvas of the same kind, with its top left corner at (x, y). */
    void paste(Canvas other, int x, int y);

    void save(OutputStream out) throws IOException;

    default void segment(double x0, double y0, double x1, double y1, int color, double width) {
        line(new double[] {x0, x1}, new double[] {y0, y1}, 2, color, width);
    }

    default void outline(int x, int y, int width, int height) {
        line(new double[] {x, x + width, x + width, x, x}, new double[] {y, y, y + height, y + height, y}, 5, BLACK, 1);
    }
}
