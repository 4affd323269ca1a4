package org.gridless.numerics.report;

import org.gridless.numerics.geometry.Space;

/** Draws on a square of color samples, whose rows run from the bottom. */
final class ViewMarks {
    private static final int INK = 0xff303030;
    private static final int RED = 0xffe0201a;

    /** The strokes of the letters x, y and z, each from one point to another in a square from -1 to 1. */
    private static final int[][][] LETTERS = {
        {{-1, -1, 1, 1}, {-1, 1, 1, -1}},
        {{-1, 1, 0, 0}, {1, 1, 0, 0}, {0, 0, 0, -1}},
        {{-1, 1, 1, 1}, {1, 1, -1, -1}, {-1, -1, 1, -1}}
    };

    private ViewMarks() {}

    /** The directions of the axes, in the lower left corner; the camera's rows are to the right and up. */
    static void axes(int[][] samples, double[][] camera) {
        double[] origin = {100, 100, 0};
        for (int a = 0; a < 3; a++) {
            double[] direction = {camera[0][a], camera[1][a], 0};
            double[] tip = Space.step(origin, 65, direction);
            line(samples, origin, tip, INK);
            double[] middle = Space.step(tip, 20, Space.unit(direction));
            for (int[] stroke : LETTERS[a]) {
                line(
                        samples,
                        Space.step(middle, 1, new double[] {7 * stroke[0], 9 * stroke[1], 0}),
                        Space.step(middle, 1, new double[] {7 * stroke[2], 9 * stroke[3], 0}),
                        INK);
            }
        }
    }

    static void ring(int[][] samples, double[] center) {
        for (int k = 0; k < 200; k++) {
            dot(
                    samples,
                    Space.step(center, 22, new double[] {Math.cos(k * Math.PI / 100), Math.sin(k * Math.PI / 100), 0}),
                    RED);
        }
    }

    private static void line(int[][] samples, double[] from, double[] to, int color) {
        int steps = (int) Space.distance(from, to) + 1;
        for (int k = 0; k <= steps; k++) {
            dot(samples, Space.step(from, (double) k / steps, Space.minus(to, from)), color);
        }
    }

    private static void dot(int[][] samples, double[] place, int color) {
        for (int k = 0; k < 9; k++) {
            samples[(int) place[1] + k / 3 - 1][(int) place[0] + k % 3 - 1] = color;
        }
    }

    /** The means of two by two samples, in rows from the top. A blank sample counts as white beside others. */
    static int[][] halved(int[][] samples) {
        int side = samples.length / 2;
        int[][] argb = new int[side][side];
        for (int pixel = 0; pixel < side * side; pixel++) {
            int any = 0;
            int redBlue = 0;
            int green = 0;
            for (int k = 0; k < 4; k++) {
                int sample = samples[pixel / side * 2 + k / 2][pixel % side * 2 + k % 2];
                any |= sample;
                redBlue += (sample == 0 ? -1 : sample) & 0xff00ff;
                green += (sample == 0 ? -1 : sample) & 0xff00;
            }
            argb[side - 1 - pixel / side][pixel % side] =
                    any == 0 ? 0 : 0xff000000 | (redBlue >> 2 & 0xff00ff) | (green >> 2 & 0xff00);
        }
        return argb;
    }
}
