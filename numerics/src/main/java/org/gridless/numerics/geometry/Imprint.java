package org.gridless.numerics.geometry;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/** The lines in which other triangles meet one triangle, and the fragments between them. Belongs to one thread. */
final class Imprint {
    private final Facet facet;
    private final double tolerance;
    private final List<double[][]> segments = new ArrayList<>();
    private final List<Facet> coplanar = new ArrayList<>();

    /** For a triangle whose vertices turn left about its normal; what is within the tolerance touches it. */
    Imprint(Facet facet, double tolerance) {
        this.facet = facet;
        this.tolerance = tolerance;
    }

    /** Notes another triangle, and says whether it touches. */
    boolean add(Facet other) {
        double[][] v = other.vertices();
        if (Math.abs(Space.dot(facet.normal(), other.normal())) > 0.99
                && (liesIn(other, facet) || liesIn(facet, other))) {
            coplanar.add(other);
            boolean touches = covers(other, facet.centroid());
            for (int k = 0; k < 3; k++) {
                touches |= add(v[k], v[(k + 1) % 3]);
            }
            return touches;
        }
        List<double[]> ends = new ArrayList<>(3);
        for (int k = 0; k < 3; k++) {
            double[] next = v[(k + 1) % 3];
            double here = facet.height(v[k]);
            double there = facet.height(next);
            if (Math.abs(here) <= tolerance) {
                ends.add(v[k]);
            } else if (Math.abs(there) > tolerance && here * there < 0) {
                ends.add(Space.step(v[k], here / (here - there), Space.minus(next, v[k])));
            }
        }
        return ends.size() > 1 && add(ends.get(0), ends.get(1));
    }

    private boolean add(double[] from, double[] to) {
        double[][] segment = {from, to};
        return Space.length(Space.cross(facet.normal(), Space.minus(to, from))) > tolerance
                && meets(segment, facet, tolerance)
                && segments.add(segment);
    }

    /** The convex parts of the triangle that no line crosses. */
    List<Facet> fragments() {
        List<Facet> fragments = new ArrayList<>();
        Deque<Map.Entry<Facet, List<double[][]>>> open = new ArrayDeque<>(List.of(Map.entry(facet, segments)));
        while (!open.isEmpty()) {
            Facet part = open.peek().getKey();
            List<double[][]> crossing = new ArrayList<>(open.pop().getValue());
            crossing.removeIf(segment -> !meets(segment, part, 0));
            List<Facet> halves = List.of(part);
            while (halves.size() == 1 && !crossing.isEmpty()) {
                double[][] knife = crossing.remove(crossing.size() / 2);
                double[] across = Space.unit(Space.cross(facet.normal(), Space.minus(knife[1], knife[0])));
                halves = part.split(across, knife[0], tolerance);
            }
            if (halves.size() == 1) {
                fragments.add(part);
            } else {
                halves.forEach(half -> open.push(Map.entry(half, crossing)));
            }
        }
        return fragments;
    }

    /** The other triangles that lie on this one at a point. */
    List<Facet> coincident(double[] point) {
        return coplanar.stream().filter(other -> covers(other, point)).toList();
    }

    private boolean covers(Facet other, double[] point) {
        return Math.abs(other.height(point)) <= 2 * tolerance && meets(new double[][] {point, point}, other, 0);
    }

    private boolean liesIn(Facet triangle, Facet plane) {
        double[][] v = triangle.vertices();
        return Math.abs(plane.height(v[0])) <= tolerance
                && Math.abs(plane.height(v[1])) <= tolerance
                && Math.abs(plane.height(v[2])) <= tolerance;
    }

    /** Whether a segment, seen along the normal, comes within a margin of a polygon. */
    private boolean meets(double[][] segment, Facet polygon, double margin) {
        double[][] v = polygon.vertices();
        double from = 0;
        double to = 1;
        for (int k = 0; k < v.length && from <= to; k++) {
            double[] outward = Space.cross(Space.minus(v[(k + 1) % v.length], v[k]), polygon.normal());
            double length = Space.length(outward);
            // Cutting leaves edges of no length, whose direction is rounding.
            if (length > 1e-3 * tolerance) {
                double first = Space.dot(outward, Space.minus(segment[0], v[k])) - margin * length;
                double last = Space.dot(outward, Space.minus(segment[1], v[k])) - margin * length;
                if (first > 0 && last > 0) {
                    return false;
                }
                from = first > 0 ? Math.max(from, first / (first - last)) : from;
                to = last > 0 ? Math.min(to, first / (first - last)) : to;
            }
        }
        return from <= to;
    }
}
