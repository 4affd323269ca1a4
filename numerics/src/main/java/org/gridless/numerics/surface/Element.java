package org.gridless.numerics.surface;

import java.util.Arrays;
import org.gridless.numerics.geometry.Space;

/**
 * The shape functions and the geometry of one triangle of a {@link Triangulation}, at one place (u, v) of the reference
 * triangle. A buffer: it belongs to one thread, and its arrays are to be read only.
 */
public final class Element {
    /** A flatter triangle is given this height, as a share of its length, so that its gradients stay finite. */
    private static final double LEAST_HEIGHT = 1e-7;

    /** Rows of u, v and a weight; exact to degree 2 and 4 (Dunavant, 1985). */
    private static final double[][][] RULES = {
        orbits(1 / 6.0, 1 / 3.0), orbits(0.445948490915965, 0.223381589678011, 0.091576213509771, 0.109951743655322)
    };

    public final double[] values;

    /** For each shape function, its gradient along the surface. */
    public final double[][] gradients;

    public final double[] point = new double[3];
    public final double[] normal = new double[3];

    /** The derivatives of the point by u and v. */
    public final double[][] tangents = new double[2][3];

    /** The gradients of u and v. */
    final double[][] duals = new double[2][3];

    private final Triangulation mesh;
    private final double[][] slopes;
    private int triangle;
    private double area;

    public Element(Triangulation mesh) {
        this.mesh = mesh;
        values = new double[mesh.width()];
        gradients = new double[values.length][3];
        slopes = new double[2][values.length];
    }

    private static double[][] orbits(double... placesAndWeights) {
        double[][] rule = new double[placesAndWeights.length / 2 * 3][];
        for (int q = 0; q < rule.length; q++) {
            double a = placesAndWeights[q / 3 * 2];
            rule[q] = new double[] {
                q % 3 == 1 ? 1 - 2 * a : a, q % 3 == 2 ? 1 - 2 * a : a, placesAndWeights[q / 3 * 2 + 1]
            };
        }
        return rule;
    }

    /** The points of the rule that integrates a product of two shape functions. */
    public int rulePoints() {
        return RULES[mesh.degree() - 1].length;
    }

    /** Moves to a point of that rule, and returns its weight. */
    public double placeOnRule(int newTriangle, int index) {
        double[] row = RULES[mesh.degree() - 1][index];
        place(newTriangle, row[0], row[1]);
        return row[2] * area;
    }

    public void place(int newTriangle, double u, double v) {
        triangle = newTriangle;
        shapes(u, v);
        double[][] x = mesh.nodes().x();
        for (int a = 0; a < 3; a++) {
            double first = x[a][mesh.node(triangle, 0)];
            point[a] = first;
            tangents[0][a] = 0;
            tangents[1][a] = 0;
            for (int k = 1; k < values.length; k++) {
                double offset = x[a][mesh.node(triangle, k)] - first;
                point[a] += values[k] * offset;
                tangents[0][a] += slopes[0][k] * offset;
                tangents[1][a] += slopes[1][k] * offset;
            }
        }
        cross(tangents[0], tangents[1], normal);
        double longest = Math.max(Space.dot(tangents[0], tangents[0]), Space.dot(tangents[1], tangents[1]));
        if (!(Space.length(normal) > LEAST_HEIGHT * longest)) {
            widen(longest);
        }
        double jacobian = Space.length(normal);
        area = mesh.shares()[triangle] * jacobian / 2;
        for (int a = 0; a < 3; a++) {
            normal[a] /= jacobian;
        }
        cross(tangents[1], normal, duals[0]);
        cross(normal, tangents[0], duals[1]);
        for (int a = 0; a < 3; a++) {
            duals[0][a] /= jacobian;
            duals[1][a] /= jacobian;
            for (int k = 0; k < values.length; k++) {
                gradients[k][a] = slopes[0][k] * duals[0][a] + slopes[1][k] * duals[1][a];
            }
        }
    }

    /** The area that the triangle would count for if it were stretched everywhere as it is here. */
    public double area() {
        return area;
    }

    /** The square of the longest edge. */
    double longestSquare() {
        double[] third = Space.minus(tangents[0], tangents[1]);
        return Math.max(
                Space.dot(third, third),
                Math.max(Space.dot(tangents[0], tangents[0]), Space.dot(tangents[1], tangents[1])));
    }

    private void widen(double longest) {
        int longer = Space.dot(tangents[0], tangents[0]) == longest ? 0 : 1;
        double[] side = Space.cross(mesh.nodes().normalAt(mesh.node(triangle, 0)), tangents[longer]);
        side = Space.unit(Space.dot(side, side) > 1e-4 * longest ? side : Space.across(Space.unit(tangents[longer])));
        tangents[1 - longer] =
                Space.step(tangents[1 - longer], (2 - 4 * longer) * LEAST_HEIGHT * Math.sqrt(longest), side);
        cross(tangents[0], tangents[1], normal);
    }

    private void shapes(double u, double v) {
        double[] l = {1 - u - v, u, v};
        Arrays.fill(slopes[0], 0);
        Arrays.fill(slopes[1], 0);
        for (int k = 0; k < 3; k++) {
            int next = (k + 1) % 3;
            boolean linear = mesh.degree() == 1;
            values[k] = linear ? l[k] : l[k] * (2 * l[k] - 1);
            for (int d = 0; d < 2; d++) {
                slopes[d][k] = slope(k, d) * (linear ? 1 : 4 * l[k] - 1);
                if (!linear) {
                    values[3 + k] = 4 * l[k] * l[next];
                    slopes[d][3 + k] = 4 * (slope(k, d) * l[next] + l[k] * slope(next, d));
                }
            }
        }
    }

    /** Of a barycentric coordinate, by u or by v. */
    private static int slope(int coordinate, int direction) {
        return coordinate == 0 ? -1 : coordinate == direction + 1 ? 1 : 0;
    }

    private static void cross(double[] a, double[] b, double[] out) {
        out[0] = a[1] * b[2] - a[2] * b[1];
        out[1] = a[2] * b[0] - a[0] * b[2];
        out[2] = a[0] * b[1] - a[1] * b[0];
    }
}
