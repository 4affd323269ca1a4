package org.gridless.numerics.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A flat convex piece of a boundary: a point, a segment, or a polygon with its vertices in order.
 *
 * @param normal of unit length, and outward once a boundary is finished
 * @param label what lies beyond it: a condition, or a neighboring cell
 * @param onto for a piece that stands for a curved one, moves a point onto the true boundary
 */
public record Facet(
        double[][] vertices,
        double[] normal,
        int label,
        @Nullable UnaryOperator<double[]> onto) {
    /** The facet through one to three points, with either normal; empty if it has no extent. */
    public static Optional<Facet> through(@Nullable UnaryOperator<double[]> onto, double[]... vertices) {
        double[] normal = vertices.length == 1
                ? Space.axis(0, 1)
                : Space.cross(
                        Space.minus(vertices[1], vertices[0]),
                        vertices.length == 2 ? Space.axis(2, 1) : Space.minus(vertices[2], vertices[0]));
        return Space.length(normal) > 0
                ? Optional.of(new Facet(vertices, Space.unit(normal), 0, onto))
                : Optional.empty();
    }

    public Facet withLabel(int other) {
        return new Facet(vertices, normal, other, onto);
    }

    Facet flipped() {
        return new Facet(vertices, Space.times(-1, normal), label, onto);
    }

    /** The same with the opposite normal, and its vertices in the opposite order. */
    Facet reversed() {
        double[][] order = new double[vertices.length][];
        Arrays.setAll(order, k -> vertices[vertices.length - 1 - k]);
        return new Facet(order, Space.times(-1, normal), label, onto);
    }

    public double[] centroid() {
        return Space.mean(vertices);
    }

    /** The center of its length or area; {@link #centroid} is the mean of its vertices. */
    public double[] centerOfArea() {
        double[] center = centroid();
        double measure = measure();
        for (int k = 2; k < vertices.length && measure > 0; k++) {
            Facet triangle = new Facet(new double[][] {vertices[0], vertices[k - 1], vertices[k]}, normal, label, onto);
            center = Space.step(center, triangle.measure() / measure, Space.minus(triangle.centroid(), centroid()));
        }
        return center;
    }

    /** The point of the true boundary that a point of this facet stands for. */
    public double[] onBoundary(double[] point) {
        return onto == null ? point : onto.apply(point);
    }

    /** Its length or area; 1 for a point. */
    public double measure() {
        if (vertices.length < 3) {
            return vertices.length == 1 ? 1 : Space.distance(vertices[0], vertices[1]);
        }
        double area = 0;
        for (int k = 2; k < vertices.length; k++) {
            area += Space.length(Space.cross(
                            Space.minus(vertices[k - 1], vertices[0]), Space.minus(vertices[k], vertices[0])))
                    / 2;
        }
        return area;
    }

    /** The greatest distance of a vertex from a point. */
    public double reach(double[] point) {
        double square = 0;
        for (double[] vertex : vertices) {
            double[] offset = Space.minus(vertex, point);
            square = Math.max(square, Space.dot(offset, offset));
        }
        return Math.sqrt(square);
    }

    /** The point of this facet that is nearest to another. */
    public double[] nearest(double[] point) {
        double[] foot = Space.step(point, -height(point), normal);
        if (vertices.length > 2 && covers(foot)) {
            return foot;
        }
        double[] best = vertices[0];
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < vertices.length && vertices.length > 1; k++) {
            double[] from = vertices[k];
            double[] to = vertices[k + 1 < vertices.length ? k + 1 : 0];
            double along = 0;
            double length = 0;
            for (int a = 0; a < 3; a++) {
                along += (point[a] - from[a]) * (to[a] - from[a]);
                length += (to[a] - from[a]) * (to[a] - from[a]);
            }
            double share = along <= 0 ? 0 : along >= length ? 1 : along / length;
            double square = 0;
            for (int a = 0; a < 3; a++) {
                double gap = from[a] + share * (to[a] - from[a]) - point[a];
                square += gap * gap;
            }
            if (square < least) {
                least = square;
                best = Space.step(from, share, Space.minus(to, from));
            }
        }
        return best;
    }

    /** How far a point lies in front of this facet's plane. */
    public double height(double[] point) {
        return side(point, normal, vertices[0]);
    }

    /** The part behind a plane; null if there is none. */
    public @Nullable Facet behind(double[] direction, double[] through) {
        return behind(direction, through, null);
    }

    /** The same; the points where the plane cuts this facet's edges are added to a list. */
    @Nullable
    Facet behind(double[] direction, double[] through, @Nullable List<double[]> cuts) {
        int n = vertices.length;
        int outside = 0;
        for (double[] vertex : vertices) {
            outside += side(vertex, direction, through) > 0 ? 1 : 0;
        }
        if (outside == 0 || outside == n) {
            return outside == 0 ? this : null;
        }
        List<double[]> kept = new ArrayList<>(n + 1);
        for (int k = 0; k < n; k++) {
            double[] next = vertices[(k + 1) % n];
            double here = side(vertices[k], direction, through);
            double there = side(next, direction, through);
            if (here <= 0) {
                kept.add(vertices[k]);
            }
            if ((here > 0) != (there > 0) && (n > 2 || k == 0)) {
                double[] cut = Space.step(vertices[k], here / (here - there), Space.minus(next, vertices[k]));
                kept.add(cut);
                if (cuts != null) {
                    cuts.add(cut);
                }
            }
        }
        return new Facet(kept.toArray(new double[0][]), normal, label, onto);
    }

    /** The parts on both sides of a plane; this alone if it reaches no farther than a tolerance across. */
    public List<Facet> split(double[] direction, double[] through, double tolerance) {
        if (!reaches(direction, through, tolerance) || !reaches(Space.times(-1, direction), through, tolerance)) {
            return List.of(this);
        }
        return List.of(
                Objects.requireNonNull(behind(direction, through)),
                Objects.requireNonNull(behind(Space.times(-1, direction), through)));
    }

    /** The halves across its longest extent. */
    public List<Facet> halves() {
        double[] center = centroid();
        double[] far = Arrays.stream(vertices)
                .max(Comparator.comparingDouble(vertex -> Space.distance(vertex, center)))
                .orElseThrow();
        return split(Space.unit(Space.minus(far, center)), center, 0);
    }

    /** Whether a vertex lies more than a tolerance in front of a plane. */
    boolean reaches(double[] direction, double[] through, double tolerance) {
        for (double[] vertex : vertices) {
            if (side(vertex, direction, through) > tolerance) {
                return true;
            }
        }
        return false;
    }

    /** Whether a ray crosses it. */
    boolean isHit(double[] origin, double[] direction) {
        double distance = -height(origin) / Space.dot(normal, direction);
        return distance > 0 && Double.isFinite(distance) && covers(Space.step(origin, distance, direction));
    }

    /** Whether it holds a point of its plane. */
    private boolean covers(double[] point) {
        if (vertices.length < 3) {
            return vertices.length == 1
                    || Space.dot(Space.minus(point, vertices[0]), Space.minus(point, vertices[1])) < 0;
        }
        double least = 0;
        double most = 0;
        for (int k = 0; k < vertices.length; k++) {
            double turn = Space.dot(
                    normal,
                    Space.cross(
                            Space.minus(vertices[k], point), Space.minus(vertices[(k + 1) % vertices.length], point)));
            least = Math.min(least, turn);
            most = Math.max(most, turn);
        }
        // Clipping leaves edges of no length, whose turn is rounding.
        return Math.min(most, -least) < 1e-12 * Math.max(most, -least);
    }

    private static double side(double[] point, double[] direction, double[] through) {
        return (point[0] - through[0]) * direction[0]
                + (point[1] - through[1]) * direction[1]
                + (point[2] - through[2]) * direction[2];
    }
}
