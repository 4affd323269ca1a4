package org.gridless.numerics.cut;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;
import org.jspecify.annotations.Nullable;

/**
 * A convex piece of a cell's surface. Its vertices run counterclockwise around its normal; in two dimensions it is a
 * segment with the normal on its right.
 *
 * @param label on the domain's boundary, the number of the boundary entry; else {@link #INNER} or {@link #INTERFACE}
 * @param curvature of the round face that it stands for, if it does
 */
public record Polygon(
        double[][] vertices,
        double[] normal,
        double area,
        int label,
        @Nullable Curvature curvature) {
    /** The label of a cut within one material, and so of the small steps between the flat pieces of an interface. */
    static final int INNER = -1;

    /** The label of a cut along a jump of the formulas. */
    static final int INTERFACE = -2;

    /** One whose vertices run either way. */
    static Polygon of(double[][] vertices, double[] normal, int label, @Nullable Curvature curvature) {
        double area = signedArea(vertices, normal);
        double[][] ordered = vertices;
        if (area < 0) {
            ordered = new double[vertices.length][];
            for (int k = 0; k < vertices.length; k++) {
                ordered[k] = vertices[vertices.length - 1 - k];
            }
        }
        return new Polygon(ordered, normal, Math.abs(area), label, curvature);
    }

    private static double signedArea(double[][] vertices, double[] normal) {
        double[] o = vertices[0];
        if (vertices.length == 2) {
            return normal[0] * (vertices[1][1] - o[1]) - normal[1] * (vertices[1][0] - o[0]);
        }
        double twice = 0;
        for (int k = 2; k < vertices.length; k++) {
            twice += Space.dot(normal, Space.cross(Space.minus(vertices[k - 1], o), Space.minus(vertices[k], o)));
        }
        return twice / 2;
    }

    /** The mean of its vertices. */
    public double[] center() {
        return Space.mean(vertices);
    }

    Plane plane() {
        return Plane.through(vertices[0], normal);
    }

    /** The greatest height of a vertex over a plane. */
    double highest(Plane plane) {
        double most = Double.NEGATIVE_INFINITY;
        for (double[] vertex : vertices) {
            most = Math.max(most, plane.height(vertex));
        }
        return most;
    }

    /** The least height of a vertex over a plane. */
    double lowest(Plane plane) {
        double least = Double.POSITIVE_INFINITY;
        for (double[] vertex : vertices) {
            least = Math.min(least, plane.height(vertex));
        }
        return least;
    }

    /** The same, seen from its other side. */
    Polygon flipped() {
        return of(vertices, Space.times(-1, normal), label, curvature);
    }

    /** The part on one side, -1 or 1, of a plane that crosses it. */
    Polygon part(Plane plane, int side, double tolerance) {
        List<double[]> kept = new ArrayList<>(vertices.length + 1);
        for (int k = 0; k < vertices.length; k++) {
            double[] next = vertices[(k + 1) % vertices.length];
            int here = plane.side(vertices[k], tolerance);
            if (here != -side) {
                kept.add(vertices[k]);
            }
            if (here * plane.side(next, tolerance) < 0 && (vertices.length > 2 || k == 0)) {
                kept.add(plane.crossing(vertices[k], next));
            }
        }
        return of(kept.toArray(new double[0][]), normal, label, curvature);
    }

    /** The point of the round face that a point of it stands for, if that face is known. */
    public double[] onTrueBoundary(double[] point) {
        UnaryOperator<double[]> onto = curvature == null ? null : curvature.onto();
        return onto == null ? point : onto.apply(point);
    }

    /** How far the round face that it stands for lies outside it, on the mean. */
    public double bulge() {
        return curvature == null ? 0 : curvature.meanBulge();
    }

    /** Its edges within a round face. */
    public List<Curvature.Crease> creases() {
        return curvature == null ? List.of() : curvature.creases();
    }

    /** The same as a facet. */
    public Facet facet() {
        return new Facet(vertices, normal, label, null);
    }
}
