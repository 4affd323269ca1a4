package org.gridless.numerics.cut;

import java.util.List;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Spectrum;

/**
 * The least box around a cell that was found: along its largest faces, or along its principal axes.
 *
 * @param center the centroid
 * @param low for each axis, the least coordinate of the cell, measured from the centroid
 * @param spread the mean of x xᵀ over the cell, about the centroid
 */
public record Frame(double[] center, double[][] axes, double[] low, double[] high, double volume, double[][] spread) {
    /** A box along the principal axes must be this much smaller than one along the faces to be taken. */
    private static final double ALONG_FACES = 0.85;

    /** The frame of what a closed surface with outward normals bounds. */
    static Frame of(List<Polygon> surface) {
        int d = Math.min(3, surface.get(0).vertices().length);
        double[] origin = surface.get(0).vertices()[0];
        double[] first = new double[3];
        double[][] spread = new double[3][3];
        double volume = 0;
        for (Polygon polygon : surface) {
            volume += addCones(polygon, origin, d, first, spread);
        }
        double[] mean = Space.times(1 / volume, first);
        for (int k = 0; k < 9; k++) {
            spread[k / 3][k % 3] = spread[k / 3][k % 3] / volume - mean[k / 3] * mean[k % 3];
        }
        double[] center = Space.step(origin, 1, mean);
        Frame faces = along(facing(surface, d), surface, center, volume, spread);
        if (!(volume > 0) || ALONG_FACES * faces.box() <= volume) {
            return faces;
        }
        Frame principal = along(principal(spread, d), surface, center, volume, spread);
        return principal.box() < ALONG_FACES * faces.box() ? principal : faces;
    }

    /** Adds the moments of the simplices between a polygon and an origin, and returns their signed volume. */
    private static double addCones(Polygon polygon, double[] origin, int d, double[] first, double[][] second) {
        double[][] v = polygon.vertices();
        double[] a = Space.minus(v[0], origin);
        double total = 0;
        for (int k = d - 1; k < v.length; k++) {
            double[] b = d == 2 ? new double[3] : Space.minus(v[k - 1], origin);
            double[] c = Space.minus(v[k], origin);
            double volume = d == 2 ? (a[0] * c[1] - a[1] * c[0]) / 2 : Space.dot(a, Space.cross(b, c)) / 6;
            double weight = volume / ((d + 1) * (d + 2));
            for (int i = 0; i < 3; i++) {
                double sum = a[i] + b[i] + c[i];
                first[i] += volume * sum / (d + 1);
                for (int j = 0; j < 3; j++) {
                    second[i][j] += weight * (a[i] * a[j] + b[i] * b[j] + c[i] * c[j] + sum * (a[j] + b[j] + c[j]));
                }
            }
            total += volume;
        }
        return total;
    }

    private static double[][] facing(List<Polygon> surface, int d) {
        Polygon largest = surface.get(0);
        for (Polygon polygon : surface) {
            largest = polygon.area() > largest.area() ? polygon : largest;
        }
        double[] first = largest.normal();
        if (d == 2) {
            return new double[][] {first, {-first[1], first[0], 0}};
        }
        double[] second = Space.across(first);
        double most = 0;
        for (Polygon polygon : surface) {
            double cosine = Space.dot(first, polygon.normal());
            if (polygon.area() > most && Math.abs(cosine) < 0.9) {
                most = polygon.area();
                second = Space.unit(Space.step(polygon.normal(), -cosine, first));
            }
        }
        return new double[][] {first, second, Space.cross(first, second)};
    }

    private static double[][] principal(double[][] spread, int d) {
        double[][] turned = new double[d][3];
        double[][] scaled = new double[d][];
        double trace = spread[0][0] + spread[1][1] + spread[2][2];
        for (int a = 0; a < d; a++) {
            turned[a][a] = 1;
            scaled[a] = Space.times(1 / trace, spread[a]);
        }
        Spectrum.of(scaled, d, turned, share -> {});
        double[][] axes = new double[d][3];
        for (int k = 0; k < d * d; k++) {
            axes[k / d][k % d] = turned[k % d][k / d];
        }
        return axes;
    }

    private static Frame along(
            double[][] axes, List<Polygon> surface, double[] center, double volume, double[][] spread) {
        double[] low = new double[axes.length];
        double[] high = new double[axes.length];
        for (int a = 0; a < axes.length; a++) {
            Plane plane = Plane.through(center, axes[a]);
            for (Polygon polygon : surface) {
                for (double[] vertex : polygon.vertices()) {
                    double height = plane.height(vertex);
                    low[a] = height < low[a] ? height : low[a];
                    high[a] = height > high[a] ? height : high[a];
                }
            }
        }
        return new Frame(center, axes, low, high, volume, spread);
    }

    public int dimension() {
        return axes.length;
    }

    /** The side of the box along an axis. */
    public double side(int axis) {
        return high[axis] - low[axis];
    }

    private double box() {
        return side(0) * side(1) * (dimension() == 3 ? side(2) : 1);
    }

    /** The axis of the longest side. */
    public int longest() {
        int axis = side(1) > side(0) ? 1 : 0;
        return dimension() == 3 && side(2) > side(axis) ? 2 : axis;
    }

    /** The longest side. */
    public double size() {
        return side(longest());
    }

    /** The shortest side. */
    public double least() {
        return Math.min(side(0), Math.min(side(1), side(dimension() - 1)));
    }

    /** The width, along a unit vector, of a slab with the cell's own second moment. */
    public double thickness(double[] direction) {
        double square = 0;
        for (int a = 0; a < 3; a++) {
            square += direction[a] * Space.dot(spread[a], direction);
        }
        return Math.max(Math.sqrt(12 * Math.max(0, square)), 0.1 * least());
    }

    /** The coordinate of a point along an axis, measured from the centroid. */
    public double coordinate(double[] point, int axis) {
        double[] along = axes[axis];
        return along[0] * (point[0] - center[0])
                + along[1] * (point[1] - center[1])
                + along[2] * (point[2] - center[2]);
    }

    /** The distance of a point from the box. */
    public double distance(double[] point) {
        double square = 0;
        for (int a = 0; a < axes.length; a++) {
            double at = coordinate(point, a);
            double gap = Math.max(0, Math.max(low[a] - at, at - high[a]));
            square += gap * gap;
        }
        return Math.sqrt(square);
    }

    /** The plane across an axis, at a share of the box's side. */
    public Plane across(int axis, double share) {
        return new Plane(axes[axis], Space.dot(axes[axis], center) + low[axis] + share * side(axis));
    }
}
