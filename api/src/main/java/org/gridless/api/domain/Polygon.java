package org.gridless.api.domain;

import java.util.ArrayList;
import java.util.List;
import org.gridless.api.InputException;

/** A simple polygon in either orientation. A vertex that repeats the one before it, or the first, is dropped. */
public record Polygon(List<Vertex> vertices) implements Domain {
    /** The most vertices: every pair of edges is tested for a crossing. */
    public static final int MAX_VERTICES = 10_000;

    private static final String KEY = "domain.polygon";

    /** A corner. */
    public record Vertex(double x, double y) {
        /** Requires finite coordinates. */
        public Vertex {
            if (!Double.isFinite(x) || !Double.isFinite(y)) {
                throw new InputException(KEY, "a vertex must be finite, not (" + x + ", " + y + ")");
            }
            // Adding zero turns -0.0 into 0.0, which equals() would tell apart.
            x += 0.0;
            y += 0.0;
        }
    }

    /** Drops repeated vertices, and checks the rest. */
    public Polygon {
        List<Vertex> distinct = new ArrayList<>();
        for (int i = 0; i < vertices.size(); i++) {
            if (!vertices.get(i).equals(vertices.get((i + 1) % vertices.size()))) {
                distinct.add(vertices.get(i));
            }
        }
        if (distinct.size() < 3 || distinct.size() > MAX_VERTICES) {
            throw new InputException(KEY, "needs 3 to " + MAX_VERTICES + " distinct vertices, not " + distinct.size());
        }
        vertices = List.copyOf(distinct);
        requireSimple(vertices);
    }

    @Override
    public int dimension() {
        return 2;
    }

    private static void requireSimple(List<Vertex> v) {
        int n = v.size();
        double area = 0;
        for (int i = 0; i < n; i++) {
            Vertex a = v.get(i);
            Vertex b = v.get((i + 1) % n);
            Vertex origin = v.get(0);
            area += (a.x - origin.x) * (b.y - origin.y) - (b.x - origin.x) * (a.y - origin.y);
            for (int j = i + 2; j < (i == 0 ? n - 1 : n); j++) {
                Vertex c = v.get(j);
                Vertex d = v.get((j + 1) % n);
                if (overlap(a.x, b.x, c.x, d.x)
                        && overlap(a.y, b.y, c.y, d.y)
                        && side(a, b, c) * side(a, b, d) <= 0
                        && side(c, d, a) * side(c, d, b) <= 0) {
                    throw new InputException(
                            KEY,
                            "the polygon crosses itself: the edges from (" + a.x + ", " + a.y + ") and from (" + c.x
                                    + ", " + c.y + ") meet");
                }
            }
        }
        if (area == 0) {
            throw new InputException(KEY, "the polygon has no area");
        }
    }

    private static boolean overlap(double a, double b, double c, double d) {
        return Math.max(a, b) >= Math.min(c, d) && Math.max(c, d) >= Math.min(a, b);
    }

    private static double side(Vertex a, Vertex b, Vertex p) {
        return Math.signum((b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x));
    }
}
