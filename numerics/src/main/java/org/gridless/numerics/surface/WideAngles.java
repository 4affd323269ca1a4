package org.gridless.numerics.surface;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridless.numerics.geometry.Space;

/**
 * Cuts triangles with an angle near 180 degrees along their height. Splitting into four keeps such an angle, and holds the
 * solution straight along the long edge (Babuška and Aziz, 1976), so that two levels agree and are both wrong.
 */
final class WideAngles {
    /** The cosine of about 172 degrees. */
    private static final double WIDE = -0.99;

    /** A corner this near the opposite edge, relative to its length, lies on it. */
    private static final double ON_EDGE = 1e-7;

    /** A cut may leave a wide angle in a thin neighbor. */
    private static final int PASSES = 8;

    private final Map<List<Integer>, Integer> cuts = new HashMap<>();
    private final IntStream.Builder corners = IntStream.builder();

    private WideAngles() {}

    /** The same polyhedron; its vertices keep their numbers. */
    static Triangulation cut(Triangulation flat) {
        Triangulation mesh = flat;
        for (int pass = 0; pass < PASSES; pass++) {
            WideAngles angles = new WideAngles();
            Oriented feet = angles.mark(mesh);
            if (angles.cuts.isEmpty()) {
                break;
            }
            for (int t = 0; t < mesh.triangles(); t++) {
                angles.add(mesh.node(t, 0), mesh.node(t, 1), mesh.node(t, 2));
            }
            mesh = Triangulation.of(
                    mesh.nodes().followedBy(feet), angles.corners.build().toArray());
        }
        return mesh;
    }

    /** Notes where each edge is cut, and returns the new nodes. */
    private Oriented mark(Triangulation mesh) {
        Oriented nodes = mesh.nodes();
        List<double[]> feet = new ArrayList<>();
        IntStream.Builder apexes = IntStream.builder();
        for (int c = 0; c < 3 * mesh.triangles(); c++) {
            int apex = mesh.node(c / 3, c % 3);
            int from = mesh.node(c / 3, (c + 1) % 3);
            int to = mesh.node(c / 3, (c + 2) % 3);
            double[] first = Space.minus(nodes.point(from), nodes.point(apex));
            double[] second = Space.minus(nodes.point(to), nodes.point(apex));
            if (Space.dot(first, second) < WIDE * Space.length(first) * Space.length(second)
                    && !cuts.containsKey(edge(from, to))) {
                double[] base = Space.minus(second, first);
                double[] height = Space.step(first, -Space.dot(first, base) / Space.dot(base, base), base);
                boolean onEdge = Space.length(height) < ON_EDGE * Space.length(base);
                cuts.put(edge(from, to), onEdge ? apex : nodes.count() + feet.size());
                if (!onEdge) {
                    feet.add(Space.step(nodes.point(apex), 1, height));
                    apexes.add(apex);
                }
            }
        }
        Oriented added = nodes.pick(apexes.build().toArray());
        for (int e = 0; e < 3 * feet.size(); e++) {
            added.x()[e % 3][e / 3] = feet.get(e / 3)[e % 3];
        }
        return added;
    }

    private static List<Integer> edge(int from, int to) {
        return List.of(Math.min(from, to), Math.max(from, to));
    }

    private void add(int... triangle) {
        for (int k = 0; k < 3; k++) {
            int apex = triangle[(k + 2) % 3];
            Integer cut = cuts.get(edge(triangle[k], triangle[(k + 1) % 3]));
            if (cut != null) {
                if (cut != apex) {
                    add(triangle[k], cut, apex);
                    add(cut, triangle[(k + 1) % 3], apex);
                }
                return;
            }
        }
        corners.add(triangle[0]).add(triangle[1]).add(triangle[2]);
    }
}
