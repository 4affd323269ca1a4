package org.gridless.numerics.cut;

import java.util.List;
import org.gridless.numerics.geometry.Space;

/** The points x with normal·x = offset; in two dimensions a line. The normal has unit length. */
public record Plane(double[] normal, double offset) {
    /** The plane through a point. */
    public static Plane through(double[] point, double[] normal) {
        return new Plane(normal, Space.dot(normal, point));
    }

    /** How far a point lies in front of it. */
    public double height(double[] point) {
        return normal[0] * point[0] + normal[1] * point[1] + normal[2] * point[2] - offset;
    }

    /** The nearest parallel plane that keeps a distance from the first of some points that it passes too near. */
    public Plane clearOf(List<double[]> points, double distance) {
        for (double[] point : points) {
            double height = height(point);
            if (Math.abs(height) < distance) {
                return new Plane(normal, offset + height - Math.copySign(distance, height));
            }
        }
        return this;
    }

    /** 1 in front, -1 behind, and 0 within a tolerance. */
    int side(double[] point, double tolerance) {
        double height = height(point);
        return height > tolerance ? 1 : height < -tolerance ? -1 : 0;
    }

    /** Where it crosses a segment. The result does not depend on the order of the ends. */
    double[] crossing(double[] a, double[] b) {
        double first = height(a);
        double second = height(b);
        double[] point = new double[3];
        for (int k = 0; k < 3; k++) {
            point[k] = (second * a[k] - first * b[k]) / (second - first);
        }
        return point;
    }
}
