package org.gridless.numerics.cut;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.gridless.numerics.geometry.Space;

/**
 * Where a plane passes through a cell, as trapezoids. It is found from the edges that the cell's surface has in the
 * plane, by a sweep that counts windings, so those edges need not meet exactly. The plane may run along a wall: the
 * section is where the cell lies on both of its sides. Belongs to one cut.
 */
final class Section {
    private final Plane plane;
    private final double tolerance;
    private final int dimension;
    private final double[] u;
    private final double[] v;
    private final List<Edge> edges = new ArrayList<>();

    /**
     * An edge, from its lesser u to its greater.
     *
     * @param side of the plane on which its polygon lies: 0 behind, 1 in front
     * @param winding 1 if the cell lies at greater v, and else -1
     */
    private record Edge(double u0, double v0, double u1, double v1, int side, int winding) {
        double at(double u) {
            return u <= u0 ? v0 : u >= u1 ? v1 : v0 + (v1 - v0) * (u - u0) / (u1 - u0);
        }
    }

    /** A trapezoid that is still growing to the right. */
    private record Open(Edge bottom, Edge top, double from) {}

    /** The sweep runs along the cell's box, where that leaves the fewest trapezoids. */
    Section(Plane plane, Frame frame, double tolerance) {
        this.plane = plane;
        this.tolerance = tolerance;
        dimension = frame.dimension();
        double[] n = plane.normal();
        double[] along = Space.axis(2, 1);
        double most = 0;
        for (int a = 0; a < 3 && dimension == 3; a++) {
            double[] inPlane = Space.step(frame.axes()[a], -Space.dot(frame.axes()[a], n), n);
            if (Space.length(inPlane) > most + 1e-9) {
                most = Space.length(inPlane);
                along = Space.unit(inPlane);
            }
        }
        u = along;
        v = Space.cross(n, u);
    }

    /** Takes the edges in the plane of a polygon of the cell's surface that lies on one side, -1 or 1. */
    void add(Polygon polygon, int side) {
        double[][] corners = polygon.vertices();
        for (int k = 0; k < corners.length; k++) {
            if (plane.side(corners[k], tolerance) != 0) {
                continue;
            }
            double[] next = corners[(k + 1) % corners.length];
            if (dimension == 2) {
                double at = Space.dot(v, corners[k]);
                edges.add(new Edge(0, at, 1, at, (side + 1) / 2, k == 0 ? -side : side));
            } else if (plane.side(next, tolerance) == 0) {
                boolean forward = Space.dot(u, next) > Space.dot(u, corners[k]);
                double[] left = forward ? corners[k] : next;
                double[] right = forward ? next : corners[k];
                edges.add(new Edge(
                        Space.dot(u, left),
                        Space.dot(v, left),
                        Space.dot(u, right),
                        Space.dot(v, right),
                        (side + 1) / 2,
                        forward ? side : -side));
            }
        }
    }

    /** The section, with the plane's normal and a label. */
    List<Polygon> polygons(int label) {
        edges.sort(Comparator.comparingDouble(Edge::u0));
        double[] stops = new double[2 * edges.size()];
        Arrays.setAll(stops, k -> k % 2 == 0 ? edges.get(k / 2).u0 : edges.get(k / 2).u1);
        Arrays.sort(stops);
        List<Polygon> polygons = new ArrayList<>();
        List<Edge> active = new ArrayList<>();
        List<Open> open = List.of();
        int next = 0;
        double left = stops.length == 0 ? 0 : stops[0];
        for (int k = 1; k < stops.length; k++) {
            if (dimension == 3 ? stops[k] - stops[k - 1] <= 1e-3 * tolerance : stops[k] == stops[k - 1]) {
                continue;
            }
            double middle = (stops[k] + stops[k - 1]) / 2;
            while (next < edges.size() && edges.get(next).u0 < middle) {
                active.add(edges.get(next++));
            }
            active.removeIf(edge -> edge.u1 < middle);
            active.sort(Comparator.comparingDouble(edge -> edge.at(middle)));
            List<Open> now = inside(active, open, left, middle);
            for (Open ended : open) {
                if (!now.contains(ended)) {
                    close(ended, left, polygons);
                }
            }
            open = now;
            left = stops[k];
        }
        for (Open ended : open) {
            close(ended, left, polygons);
        }
        return polygons.stream()
                .map(own -> new Polygon(own.vertices(), own.normal(), own.area(), label, null))
                .toList();
    }

    /** The trapezoids of one slab; those that go on from the last slab are kept as they are. */
    private List<Open> inside(List<Edge> active, List<Open> before, double left, double middle) {
        List<Open> now = new ArrayList<>();
        int[] windings = new int[2];
        Edge bottom = null;
        for (int k = 0; k < active.size(); k++) {
            Edge edge = active.get(k);
            windings[edge.side] += edge.winding;
            if (k + 1 < active.size() && active.get(k + 1).at(middle) - edge.at(middle) <= 1e-3 * tolerance) {
                continue;
            }
            boolean within = windings[0] > 0 && windings[1] > 0;
            if (within && bottom == null) {
                bottom = edge;
            } else if (!within && bottom != null) {
                now.add(continued(before, new Open(bottom, edge, left), middle));
                bottom = null;
            }
        }
        return now;
    }

    private Open continued(List<Open> before, Open fresh, double middle) {
        for (Open old : before) {
            if (isSame(old.bottom, fresh.bottom, middle) && isSame(old.top, fresh.top, middle)) {
                return old;
            }
        }
        return fresh;
    }

    /** The polygons on the two sides of the plane each bring a copy of an edge. */
    private boolean isSame(Edge old, Edge now, double middle) {
        return old.u1 > middle && Math.abs(old.at(middle) - now.at(middle)) <= 1e-3 * tolerance;
    }

    private void close(Open open, double right, List<Polygon> out) {
        double[][] corners = {
            {open.from, open.bottom.at(open.from)},
            {right, open.bottom.at(right)},
            {right, open.top.at(right)},
            {open.from, open.top.at(open.from)}
        };
        List<double[]> kept = new ArrayList<>();
        for (int k = 0; k < 4; k++) {
            boolean pointed = k >= 2 && corners[k][1] - corners[3 - k][1] <= 1e-3 * tolerance;
            if (dimension == 2 ? k % 3 == 0 : !pointed) {
                double[] point = Space.step(Space.times(plane.offset(), plane.normal()), corners[k][1], v);
                kept.add(dimension == 2 ? point : Space.step(point, corners[k][0], u));
            }
        }
        if (kept.size() >= dimension) {
            out.add(Polygon.of(kept.toArray(new double[0][]), plane.normal(), Polygon.INNER, null));
        }
    }
}
