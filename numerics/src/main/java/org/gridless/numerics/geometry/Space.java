package org.gridless.numerics.geometry;

import java.util.Arrays;
import org.gridless.api.field.Points;

/** Arithmetic on points of three coordinates. */
public final class Space {
    private Space() {}

    public static double dot(double[] a, double[] b) {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }

    public static double[] minus(double[] a, double[] b) {
        return new double[] {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
    }

    /** The point a + factor × b. */
    public static double[] step(double[] a, double factor, double[] b) {
        return new double[] {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
    }

    public static double[] times(double factor, double[] a) {
        return new double[] {factor * a[0], factor * a[1], factor * a[2]};
    }

    public static double[] cross(double[] a, double[] b) {
        return new double[] {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    }

    public static double length(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    public static double distance(double[] a, double[] b) {
        return length(minus(a, b));
    }

    public static double[] unit(double[] a) {
        return times(1 / length(a), a);
    }

    /** The unit vector along an axis, times a sign. */
    public static double[] axis(int axis, double sign) {
        double[] direction = new double[3];
        direction[axis] = sign;
        return direction;
    }

    /** A unit vector across a unit normal; in the plane z = 0 if the normal is. */
    public static double[] across(double[] normal) {
        return unit(cross(normal, axis(Math.abs(normal[2]) < 0.9 ? 2 : 0, 1)));
    }

    public static double[] mean(double[][] points) {
        double[] sum = new double[3];
        for (double[] point : points) {
            for (int a = 0; a < 3; a++) {
                sum[a] += point[a] / points.length;
            }
        }
        return sum;
    }

    /** One point of a batch. */
    public static double[] point(Points points, int index) {
        return Arrays.copyOf(points.point(index), 3);
    }
}
