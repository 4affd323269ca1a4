package org.gridless.numerics.report;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Faces;
import org.gridless.numerics.geometry.Space;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Palette;

/** A shaded view of a solid's surface with its edges, from a side on which the largest value shows. */
public final class SolidView {
    /** Pixels are averaged over two by two samples. */
    private static final int SIDE = 2 * Figure.PIXELS;

    /** The directions to the eye, the preferred first: from above, and then from below. */
    private static final double[][] EYES = {
        {5, -7, 5}, {-5, -7, 5}, {5, 7, 5}, {-5, 7, 5}, {5, -7, -5}, {-5, -7, -5}, {5, 7, -5}, {-5, 7, -5}
    };

    /** On the screen: from the left, the front, and above; in a view from below, from below. */
    private static final double[] LIGHT = Space.unit(new double[] {-0.3, 0.55, 0.78});

    private final DisplayMesh mesh;
    private final double crease;

    public SolidView(Domain domain) {
        mesh = new DisplayMesh(domain);
        crease = Math.max(Faces.crease(domain), Math.toRadians(15));
    }

    /** The points of the surface at which values are needed. */
    public Points points() {
        return mesh.points;
    }

    /** The surface where it is, colored by a value at each of its points. */
    public Figure draw(double[] values, String name) {
        return draw(mesh.points, values, Palette.covering(values), name, "");
    }

    /**
     * The surface with its points moved to other places.
     *
     * @param remark follows the name and the peak, beside the color bar
     */
    public Figure draw(Points places, double[] values, Palette palette, String name, String remark) {
        int peak = IntStream.range(0, values.length)
                .reduce((p, q) -> Math.abs(values[q]) > Math.abs(values[p]) || Double.isNaN(values[p]) ? q : p)
                .orElseThrow();
        double[][] vertices = new double[places.count()][];
        Arrays.setAll(vertices, places::point);
        double largest = Math.abs(values[peak]);
        Screen screen = Arrays.stream(EYES)
                .map(eye -> new Screen(vertices, eye))
                .filter(view -> view.visiblePeak(values, largest) >= 0)
                .findFirst()
                .orElseGet(() -> new Screen(vertices, EYES[0]));
        int shown = screen.visiblePeak(values, largest);
        int[][] samples = screen.paint(values, palette);
        ViewMarks.axes(samples, screen.camera);
        // A peak that a whole face shares has no place.
        if (shown >= 0
                && Arrays.stream(values)
                                .filter(v -> Math.abs(v) > 0.999 * largest)
                                .count()
                        < values.length / 100) {
            ViewMarks.ring(samples, screen.seen[shown]);
        }
        String where = largest > Math.max(-palette.min(), palette.max()) ? "(off the scale)" : "on the surface";
        String label = String.format(Locale.ROOT, "%s, peak %.4g %s%s", name, values[peak], where, remark);
        return new Figure.Picture(label, palette, ViewMarks.halved(samples));
    }

    /** The triangle that is in front at each sample, for one direction of view. */
    private final class Screen {
        /** To the right, up, and toward the eye. */
        final double[][] camera;

        /** The points in samples, along those directions. */
        final double[][] seen;

        private final int[] owners = new int[SIDE * SIDE];
        private final double[] depths = new double[SIDE * SIDE];

        Screen(double[][] vertices, double[] eye) {
            double[] right = Space.unit(Space.cross(Space.axis(2, 1), eye));
            camera = new double[][] {right, Space.cross(Space.unit(eye), right), Space.unit(eye)};
            seen = Arrays.stream(vertices)
                    .map(v -> turned(Space.minus(v, vertices[0])))
                    .toArray(double[][]::new);
            Bounds box = Bounds.of(Points.ofRows(seen));
            double scale = 0.88 * SIDE / Math.max(box.side(0), box.side(1));
            for (double[] point : seen) {
                Arrays.setAll(point, a -> SIDE / 2.0 + scale * (point[a] - box.middle(a)));
            }
            Arrays.fill(owners, -1);
            Arrays.fill(depths, Double.NEGATIVE_INFINITY);
            IntStream.range(0, mesh.normals.size()).forEach(this::cover);
        }

        private double[] turned(double[] v) {
            return new double[] {Space.dot(camera[0], v), Space.dot(camera[1], v), Space.dot(camera[2], v)};
        }

        private double[] corner(int triangle, int k) {
            return seen[mesh.corners[3 * triangle + k]];
        }

        private void cover(int triangle) {
            double[] a = corner(triangle, 0);
            double[] b = corner(triangle, 1);
            double[] c = corner(triangle, 2);
            double[] shares = new double[3];
            for (int y = (int) Math.ceil(Math.min(a[1], Math.min(b[1], c[1])));
                    y <= Math.max(a[1], Math.max(b[1], c[1]));
                    y++) {
                for (int x = (int) Math.ceil(Math.min(a[0], Math.min(b[0], c[0])));
                        x <= Math.max(a[0], Math.max(b[0], c[0]));
                        x++) {
                    double depth = depth(triangle, y * SIDE + x, shares);
                    if (Math.min(shares[0], Math.min(shares[1], shares[2])) >= -1e-9 && depth > depths[y * SIDE + x]) {
                        depths[y * SIDE + x] = depth;
                        owners[y * SIDE + x] = triangle;
                    }
                }
            }
        }

        /** The depth of a triangle's plane at a sample, and its barycentric coordinates there. */
        private double depth(int triangle, int sample, double[] shares) {
            double[] a = corner(triangle, 0);
            double[] b = corner(triangle, 1);
            double[] c = corner(triangle, 2);
            int row = sample / SIDE;
            double x = sample % SIDE - a[0];
            double y = row - a[1];
            double area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
            shares[1] = (x * (c[1] - a[1]) - y * (c[0] - a[0])) / area;
            shares[2] = (y * (b[0] - a[0]) - x * (b[1] - a[1])) / area;
            shares[0] = 1 - shares[1] - shares[2];
            return shares[0] * a[2] + shares[1] * b[2] + shares[2] * c[2];
        }

        /** The visible point with the largest value, if that is within 2 % of the peak; else -1. */
        int visiblePeak(double[] values, double peak) {
            int best = -1;
            for (int p = 0; p < values.length; p++) {
                int sample = (int) Math.round(seen[p][1]) * SIDE + (int) Math.round(seen[p][0]);
                if (Math.abs(values[p]) >= (best < 0 ? 0.98 * peak : Math.abs(values[best]))
                        && owners[sample] >= 0
                        && Math.abs(depths[sample] - seen[p][2]) < 3) {
                    best = p;
                }
            }
            return best;
        }

        /** The colors, by rows from the bottom. */
        int[][] paint(double[] values, Palette palette) {
            int[][] argb = new int[SIDE][SIDE];
            double[] lamp = {LIGHT[0], Math.copySign(LIGHT[1], camera[2][2]), LIGHT[2]};
            double[] shares = new double[3];
            for (int sample = 0; sample < owners.length; sample++) {
                int triangle = owners[sample];
                if (triangle >= 0) {
                    depth(triangle, sample, shares);
                    double value = 0;
                    for (int k = 0; k < 3; k++) {
                        value += shares[k] * values[mesh.corners[3 * triangle + k]];
                    }
                    double light = 0.68 + 0.36 * Math.max(0, Space.dot(lamp, turned(mesh.normals.get(triangle))));
                    boolean edge = isEdge(sample, 1, shares)
                            || isEdge(sample, SIDE, shares)
                            || isEdge(sample, -1, shares)
                            || isEdge(sample, -SIDE, shares);
                    argb[sample / SIDE][sample % SIDE] = Shading.shaded(palette.argb(value), edge ? 0.25 : light);
                }
            }
            return argb;
        }

        /** Whether the outline, a sharp edge, or a step in depth lies between a sample and its neighbor. */
        private boolean isEdge(int sample, int offset, double[] shares) {
            int own = owners[sample];
            int other = owners[sample + offset];
            return other != own
                    && (other < 0
                            || Space.dot(mesh.normals.get(own), mesh.normals.get(other)) < Math.cos(crease)
                            || (Math.abs(depth(own, sample + offset, shares) - depths[sample + offset]) > 3
                                    && Math.abs(depth(other, sample, shares) - depths[sample]) > 3));
        }
    }
}
