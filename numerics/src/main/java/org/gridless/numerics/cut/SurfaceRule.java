package org.gridless.numerics.cut;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Space;

/**
 * Points with positive weights and normals on some polygons. A polygon that is small beside its cell sees little of a
 * polynomial's variation, and gets fewer points; so a finely faceted wall costs little more than a coarse one.
 *
 * @param owners for each point, its polygon
 */
public record SurfaceRule(Points points, double[] weights, Polygon[] owners) {

    /** Across an edge in the plane. */
    private static final LineRules.Line ONE_POINT = LineRules.GAUSS.ofDegree(1);

    /** The relative error that a rule of fewer points may leave. */
    private static final double LEFT = 1e-9;

    /**
     * A rule for polynomials of a degree.
     *
     * @param share of an edge, given as a vector: its length over that of the cells whose polynomials these are
     */
    public static SurfaceRule of(
            List<Polygon> polygons, int degree, ToDoubleFunction<double[]> share, LineRules lines) {
        int d = Math.min(3, polygons.get(0).vertices().length);
        List<double[][]> quadrangles = new ArrayList<>();
        List<Polygon> sources = new ArrayList<>();
        List<LineRules.Line[]> factors = new ArrayList<>();
        int total = 0;
        for (Polygon polygon : polygons) {
            double[][] v = polygon.vertices();
            for (int k = 1; k < v.length - d + 2; k += 2) {
                double[][] q = d == 2
                        ? new double[][] {v[0], v[1], v[1], v[0]}
                        : new double[][] {v[0], v[k], v[k + 1], v[k + 2 < v.length ? k + 2 : 0]};
                LineRules.Line[] own = {
                    lines.ofDegree(needed(degree + d - 2, share, q[0], q[1], q[3], q[2])),
                    d == 2 ? ONE_POINT : lines.ofDegree(needed(degree + 1, share, q[0], q[3], q[1], q[2]))
                };
                quadrangles.add(q);
                sources.add(polygon);
                factors.add(own);
                total += own[0].count() * own[1].count();
            }
        }
        SurfaceRule rule = new SurfaceRule(new Points(d), new double[total], new Polygon[total]);
        rule.points.resize(total);
        for (int k = 0, at = 0; k < factors.size(); k++) {
            at = rule.fill(at, quadrangles.get(k), sources.get(k), factors.get(k)[0], factors.get(k)[1]);
        }
        return rule;
    }

    /** The degree that is needed along two opposite edges. A polynomial of degree n swings about n times across its cell. */
    private static int needed(
            int degree, ToDoubleFunction<double[]> share, double[] a, double[] b, double[] c, double[] e) {
        double phase =
                degree * Math.max(share.applyAsDouble(Space.minus(b, a)), share.applyAsDouble(Space.minus(e, c)));
        double error = phase * phase / 24;
        int count = 1;
        // The ratio of the errors of Gauss's rules on a wave. One point would miss the slope of the area.
        while (count < degree / 2 + 1 && (error > LEFT || count < 2)) {
            count++;
            error *= phase * phase / (16.0 * (2 * count - 1) * (2 * count));
        }
        return 2 * count - 1;
    }

    private int fill(int first, double[][] q, Polygon polygon, LineRules.Line along, LineRules.Line across) {
        int d = points.dimension();

        double[] n = polygon.normal();
        double[] side = Space.minus(q[1], q[0]);
        double[] up = Space.minus(q[3], q[0]);
        double[] twist = Space.minus(Space.minus(q[2], q[3]), side);
        double base = d == 2 ? polygon.area() : Space.dot(n, Space.cross(side, up));
        double byFirst = Space.dot(n, Space.cross(side, twist));
        double bySecond = Space.dot(n, Space.cross(twist, up));
        int at = first;
        for (int a = 0; a < d; a++) {
            double[] x = points.axis(a);
            at = first;
            for (int i = 0; i < along.count(); i++) {
                double s = along.nodes()[i];
                for (int j = 0; j < across.count(); j++, at++) {
                    double t = across.nodes()[j];
                    x[at] = q[0][a] + s * side[a] + t * (up[a] + s * twist[a]);
                    weights[at] = along.weights()[i] * across.weights()[j] * (base + s * byFirst + t * bySecond);
                }
            }
            Arrays.fill(points.normal(a), first, at, n[a]);
        }
        Arrays.fill(owners, first, at, polygon);
        return at;
    }

    public int count() {
        return weights.length;
    }

    /** A copy of the points, moved onto the round faces that their polygons stand for. */
    public Points onTrueBoundary() {
        Points moved = points.copy();
        for (int a = 0; a < points.dimension(); a++) {
            System.arraycopy(points.normal(a), 0, moved.normal(a), 0, count());
        }
        for (int p = 0; p < count(); p++) {
            if (owners[p].curvature() != null) {
                double[] point = owners[p].onTrueBoundary(Space.point(points, p));
                for (int a = 0; a < points.dimension(); a++) {
                    moved.axis(a)[p] = point[a];
                }
            }
        }
        return moved;
    }

    /** Whether a point is the first of its polygon. */
    // Two polygons are the same only if they are one object, and comparing their parts would cost more.
    @SuppressWarnings("ReferenceEquality")
    public boolean startsPolygon(int point) {
        return point == 0 || owners[point] != owners[point - 1];
    }
}
