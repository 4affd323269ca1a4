package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.surface.SurfaceField;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.Shading;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Palette;
import org.gridless.spi.output.Values;

/** Draws a shaded view of a colored surface, by blending small disks in the tangent planes of its points. */
public final class SurfaceView {
    private static final int SIDE = Figure.PIXELS;
    private static final int FEWEST_POINTS = 8000;
    private static final int MOST_POINTS = 40_000;

    /** Right, up and towards the eye, which looks from above the direction (2, -1). */
    private static final double[][] CAMERA = {{0.447, 0.894, 0}, {-0.513, 0.257, 0.819}, {0.733, -0.366, 0.574}};

    private static final double[] LIGHT = {-0.35, 0.45, 0.82};

    private final double[][] x;
    private final double[][] normal;
    private final double[] radii;
    private final double[] front = new double[SIDE * SIDE];

    /** For each pixel the sums of the weights, the values and the brightness. */
    private final double[][] sums = new double[3][SIDE * SIDE];

    private SurfaceView(Oriented sites) {
        Oriented seen = onScreen(sites);
        x = seen.x();
        normal = seen.normal();
        KdTree.Search search = new KdTree(x, sites.count()).search();
        radii = IntStream.range(0, sites.count())
                .mapToDouble(i ->
                        Math.max(1.5, search.distance(search.nearest(new double[] {x[0][i], x[1][i], x[2][i]}, 9) - 1)))
                .toArray();
        Arrays.fill(front, Double.NEGATIVE_INFINITY);
    }

    /** Some points in pixels: to the right, up, and towards the eye. */
    static Oriented onScreen(Oriented sites) {
        double[][] x = new double[3][sites.count()];
        double[][] normal = new double[3][sites.count()];
        for (int e = 0; e < 9; e++) {
            Vectors.add(CAMERA[e / 3][e % 3], sites.x()[e % 3], x[e / 3]);
            Vectors.add(CAMERA[e / 3][e % 3], sites.normal()[e % 3], normal[e / 3]);
        }
        double scale = 0.92
                * SIDE
                / Math.max(Oriented.diameter(new double[][] {x[0]}), Oriented.diameter(new double[][] {x[1]}));
        for (double[] axis : x) {
            double middle = (Arrays.stream(axis).min().orElse(0)
                            + Arrays.stream(axis).max().orElse(0))
                    / 2;
            Arrays.setAll(axis, i -> (axis[i] - middle) * scale + SIDE / 2.0);
        }
        return new Oriented(x, normal);
    }

    /** The brightness of a face with this normal on the screen. */
    static double light(double[] normal) {
        return 0.42 + 0.62 * Math.max(0, Vectors.dot(LIGHT, normal));
    }

    /** One component of a field; for -1, the length of all. */
    public static Figure of(SurfaceField field, int component, String label) {
        Oriented all = Oriented.of(field.nodes());
        if (field instanceof SurfaceFunction function && function.surface() instanceof Triangulated surface) {
            // The triangles of a mesh are drawn as finely as they were solved on.
            Triangulation mesh = surface.isFaceted()
                    ? surface.sized(Math.min(MOST_POINTS, all.count()), new Detached())
                    : surface.base();
            Values values = FieldReport.sample(field, mesh.nodes().points());
            return TriangleView.of(
                    mesh.degree() == 1 ? mesh : mesh.split(),
                    component < 0 ? values.lengths() : values.re(component),
                    label);
        }
        if (field instanceof SurfaceFunction function && all.count() < MOST_POINTS) {
            all = function.surface()
                    .generate(Math.min(MOST_POINTS, Math.max(FEWEST_POINTS, 3 * all.count())), new Detached());
        }
        Oriented sites = facing(all);
        Values values = FieldReport.sample(field, sites.points());
        return of(sites, component < 0 ? values.lengths() : values.re(component), label);
    }

    /** The points that face the eye, and a rim beyond them. Each value costs a stencil, so the back is left out. */
    private static Oriented facing(Oriented all) {
        return all.pick(IntStream.range(0, all.count())
                .filter(i -> all.facing(i, CAMERA[2]) > -0.1)
                .toArray());
    }

    /** Values at points that cover the surface. */
    public static Figure of(Oriented sites, double[] values, String label) {
        SurfaceView view = new SurfaceView(sites);
        for (int e = 0; e < 2 * values.length; e++) {
            view.splat(e % values.length, values[e % values.length], e >= values.length);
        }
        Palette palette = Palette.covering(values);
        int[][] argb = new int[SIDE][SIDE];
        for (int e = 0; e < SIDE * SIDE; e++) {
            double weight = view.sums[0][e];
            if (weight > 0) {
                argb[SIDE - 1 - e / SIDE][e % SIDE] =
                        Shading.shaded(palette.argb(view.sums[1][e] / weight), view.sums[2][e] / weight);
            }
        }
        return new Figure.Picture(label, palette, argb);
    }

    /** The first pass finds the front, and the second blends the disks that lie near it. */
    private void splat(int i, double value, boolean blend) {
        if (normal[2][i] < 0.02) {
            return;
        }
        double r = radii[i];
        double light = light(new double[] {normal[0][i], normal[1][i], normal[2][i]});
        for (int row = Math.max(0, (int) (x[1][i] - r)); row <= Math.min(SIDE - 1, x[1][i] + r); row++) {
            for (int column = Math.max(0, (int) (x[0][i] - r)); column <= Math.min(SIDE - 1, x[0][i] + r); column++) {
                double dx = column - x[0][i];
                double dy = row - x[1][i];
                double dz = -(dx * normal[0][i] + dy * normal[1][i]) / normal[2][i];
                double share = (dx * dx + dy * dy + dz * dz) / (r * r);
                int e = row * SIDE + column;
                if (share < 1 && !blend) {
                    front[e] = Math.max(front[e], x[2][i] + dz);
                } else if (share < 1 && x[2][i] + dz > front[e] - 2 * r) {
                    double weight = Math.pow(1 - share, 4);
                    sums[0][e] += weight;
                    sums[1][e] += weight * value;
                    sums[2][e] += weight * light;
                }
            }
        }
    }
}
