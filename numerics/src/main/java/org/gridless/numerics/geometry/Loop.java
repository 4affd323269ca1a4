package org.gridless.numerics.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Curve;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Polygon;
import org.gridless.api.field.Points;
import org.jspecify.annotations.Nullable;

/**
 * The inside of a polygon or a closed curve, by the parity of a ray's crossings. A curve is held as chords, which are
 * halved near the point in question, so the answer is that of the true curve.
 */
final class Loop implements Shape {
    private static final int CHORDS = 1024;
    private static final int ON_BOUNDARY = 1 << 20;

    private final double[][] vertices;
    private final @Nullable Arc curve;
    private final Bounds bounds;
    private final double tolerance;

    /** For each horizontal band of the bounding box, the edges that come near it. */
    private final int[][] bands;

    private Loop(double[][] vertices, @Nullable Arc curve, Bounds bounds) {
        this.vertices = vertices;
        this.curve = curve;
        this.bounds = bounds;
        tolerance = bounds.tolerance();
        bands = new int[Math.min(vertices.length, 256)][];
        for (int b = 0; b < bands.length; b++) {
            double from = bounds.along(1, (double) b / bands.length);
            double to = bounds.along(1, (b + 1.0) / bands.length);
            bands[b] = IntStream.range(0, vertices.length)
                    .filter(edge -> reaches(edge, from, to))
                    .toArray();
        }
    }

    static Loop of(Polygon polygon) {
        double[][] vertices = polygon.vertices().stream()
                .map(v -> new double[] {v.x(), v.y()})
                .toArray(double[][]::new);
        return new Loop(vertices, null, Bounds.of(Points.ofRows(vertices)));
    }

    static Loop of(Curve curve, String key) {
        PointFunction x = PointFunction.of(curve.x(), key + ".x", "s");
        PointFunction y = PointFunction.of(curve.y(), key + ".y", "s");
        Arc arc = t -> {
            double s = curve.range().from() * (1 - t) + curve.range().to() * t;
            return new double[] {x.finiteAt(s), y.finiteAt(s)};
        };
        Bounds bounds = Shapes.around(List.of(arc));
        if (length(arc.at(0), arc.at(1)) > 1000 * bounds.tolerance()) {
            throw new InputException(
                    key,
                    "the curve is not closed: it runs from " + PointFunction.show(arc.at(0)) + " to "
                            + PointFunction.show(arc.at(1)));
        }
        double[][] vertices = new double[CHORDS][];
        Arrays.setAll(vertices, k -> arc.at((double) k / CHORDS));
        try {
            Domain.polygon(vertices);
        } catch (InputException e) {
            throw new InputException(key, "the curve crosses itself, is run through twice, or encloses nothing");
        }
        return new Loop(vertices, arc, bounds);
    }

    private double[] end(int edge) {
        return vertices[(edge + 1) % vertices.length];
    }

    private boolean reaches(int edge, double from, double to) {
        double[] a = vertices[edge];
        double[] b = end(edge);
        double margin = 2 * tolerance + (curve == null ? 0 : length(a, b));
        return Math.min(a[1], b[1]) - margin <= to && Math.max(a[1], b[1]) + margin >= from;
    }

    @Override
    public Bounds bounds() {
        return bounds;
    }

    @Override
    public int locate(double[] point) {
        if (bounds.locate(point) > 0) {
            return 1;
        }
        int band = (int) ((point[1] - bounds.min(1)) / bounds.side(1) * bands.length);
        int crossings = 0;
        for (int edge : bands[Math.max(0, Math.min(bands.length - 1, band))]) {
            crossings += crossings(point, vertices[edge], end(edge), (double) edge / CHORDS, 1.0 / CHORDS);
            if (crossings >= ON_BOUNDARY) {
                return 0;
            }
        }
        return crossings % 2 == 1 ? -1 : 1;
    }

    /** How often the ray to the right of a point crosses the piece from a to b, which spans these parameters. */
    private int crossings(double[] p, double[] a, double[] b, double from, double span) {
        double dx = b[0] - a[0];
        double dy = b[1] - a[1];
        double squared = dx * dx + dy * dy;
        double t = squared == 0 ? 0 : Math.max(0, Math.min(1, ((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / squared));
        double ex = p[0] - a[0] - t * dx;
        double ey = p[1] - a[1] - t * dy;
        double gap = ex * ex + ey * ey;
        if (curve != null && gap < squared && squared > tolerance * tolerance && span > 1e-15) {
            double[] middle = curve.at(from + span / 2);
            int both = crossings(p, a, middle, from, span / 2) + crossings(p, middle, b, from + span / 2, span / 2);
            return Math.min(both, ON_BOUNDARY);
        }
        if (gap <= tolerance * tolerance) {
            return ON_BOUNDARY;
        }
        return (a[1] > p[1]) != (b[1] > p[1]) && p[0] - a[0] < (p[1] - a[1]) * dx / dy ? 1 : 0;
    }

    @Override
    public List<Arc> outline() {
        if (curve != null) {
            return List.of(curve);
        }
        return IntStream.range(0, vertices.length)
                .mapToObj(k -> Arc.line(vertices[k][0], vertices[k][1], end(k)[0], end(k)[1]))
                .toList();
    }

    @Override
    public double volume() {
        double twice = 0;
        double[] origin = vertices[0];
        for (int k = 0; k < vertices.length; k++) {
            twice += (vertices[k][0] - origin[0]) * (end(k)[1] - origin[1])
                    - (end(k)[0] - origin[0]) * (vertices[k][1] - origin[1]);
        }
        return Math.abs(twice) / 2;
    }

    private static double length(double[] a, double[] b) {
        return Math.hypot(b[0] - a[0], b[1] - a[1]);
    }
}
