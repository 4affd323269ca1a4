package org.gridless.numerics.surface;

import java.util.Arrays;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.report.Shading;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Palette;

/** Draws colored triangles with a depth buffer, lit from both sides, so that sharp edges and rims show as they are. */
final class TriangleView {
    private static final int SIDE = Figure.PIXELS;

    private TriangleView() {}

    /** Takes the corners of each triangle only, and one value a node. */
    static Figure of(Triangulation mesh, double[] values, String label) {
        Oriented seen = SurfaceView.onScreen(mesh.nodes());
        Palette palette = Palette.covering(values);
        int[][] argb = new int[SIDE][SIDE];
        double[] front = new double[SIDE * SIDE];
        Arrays.fill(front, Double.NEGATIVE_INFINITY);
        for (int t = 0; t < mesh.triangles(); t++) {
            int[] nodes = {mesh.node(t, 0), mesh.node(t, 1), mesh.node(t, 2)};
            double[] a = seen.point(nodes[0]);
            double[] b = Space.minus(seen.point(nodes[1]), a);
            double[] c = Space.minus(seen.point(nodes[2]), a);
            double[] normal = Space.cross(b, c);
            double light = SurfaceView.light(Space.times(Math.signum(normal[2]), Space.unit(normal)));
            for (int row = first(a[1], b[1], c[1]); row <= last(a[1], b[1], c[1]); row++) {
                for (int column = first(a[0], b[0], c[0]); column <= last(a[0], b[0], c[0]); column++) {
                    double u = ((column - a[0]) * c[1] - (row - a[1]) * c[0]) / normal[2];
                    double v = ((row - a[1]) * b[0] - (column - a[0]) * b[1]) / normal[2];
                    double depth = a[2] + u * b[2] + v * c[2];
                    if (Math.min(Math.min(u, v), 1 - u - v) >= -1e-9 && depth > front[row * SIDE + column]) {
                        front[row * SIDE + column] = depth;
                        double value = (1 - u - v) * values[nodes[0]] + u * values[nodes[1]] + v * values[nodes[2]];
                        argb[SIDE - 1 - row][column] = Shading.shaded(palette.argb(value), light);
                    }
                }
            }
        }
        return new Figure.Picture(label, palette, argb);
    }

    private static int first(double start, double b, double c) {
        return Math.max(0, (int) Math.ceil(start + Math.min(0, Math.min(b, c))));
    }

    private static int last(double start, double b, double c) {
        return Math.min(SIDE - 1, (int) (start + Math.max(0, Math.max(b, c))));
    }
}
