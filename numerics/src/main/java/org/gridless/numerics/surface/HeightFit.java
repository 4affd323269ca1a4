package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.Optional;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Cholesky;
import org.gridless.numerics.linalg.Vectors;

/**
 * A polynomial that is fitted by least squares to the heights of some points over their principal plane.
 *
 * @param foot the point of the fit above or below the one that it was made for
 * @param residual the standard deviation of the heights about the fit
 * @param radius the distance of the farthest point
 */
record HeightFit(double[] foot, double[] normal, double residual, double radius) {
    /** Keeps the normal equations definite where the points lie on a conic. */
    private static final double RIDGE = 1e-12;

    /** The fit around a point; empty if its neighbors lie near a line, unless there is no other choice. */
    static Optional<HeightFit> of(double[][] x, double[] origin, int[] near, int degree, boolean lastChoice) {
        double[] normal = CloudNormals.leastAxis(x, near, lastChoice);
        if (normal.length == 0) {
            return Optional.empty();
        }
        double[] east = Space.across(normal);
        double[] north = Space.cross(normal, east);
        double[][] local = new double[3][near.length];
        double radius = 0;
        for (int j = 0; j < near.length; j++) {
            double[] d = {x[0][near[j]] - origin[0], x[1][near[j]] - origin[1], x[2][near[j]] - origin[2]};
            local[0][j] = Space.dot(d, east);
            local[1][j] = Space.dot(d, north);
            local[2][j] = Space.dot(d, normal);
            radius = Math.max(radius, Space.length(d));
        }
        double[][] terms = monomials(Vectors.times(1 / radius, local[0]), Vectors.times(1 / radius, local[1]), degree);
        double[][] gram = new double[terms.length][terms.length];
        double[] c = new double[terms.length];
        for (int m = 0; m < terms.length; m++) {
            for (int k = 0; k <= m; k++) {
                gram[m][k] = Vectors.dot(terms[m], terms[k]) + (k == m ? RIDGE * near.length : 0);
            }
            c[m] = Vectors.dot(terms[m], local[2]);
        }
        if (!Cholesky.factor(gram, 0, c.length, share -> {})) {
            return Optional.of(new HeightFit(origin, normal, Vectors.largest(local[2]), radius));
        }
        Cholesky.forward(gram, 0, c.length, c);
        Cholesky.backward(gram, 0, c.length, c);
        for (int m = 0; m < terms.length; m++) {
            Vectors.add(-c[m], terms[m], local[2]);
        }
        return Optional.of(new HeightFit(
                Space.step(origin, c[0], normal),
                Space.unit(Space.step(Space.step(normal, -c[1] / radius, east), -c[2] / radius, north)),
                Vectors.norm(local[2]) / Math.sqrt(Math.max(1, near.length - terms.length)),
                radius));
    }

    /** 1, a, b, a², ab, b² and so on, at each point. */
    static double[][] monomials(double[] a, double[] b, int degree) {
        double[][] terms = new double[(degree + 1) * (degree + 2) / 2][];
        terms[0] = new double[a.length];
        Arrays.fill(terms[0], 1);
        for (int d = 1, m = 1; d <= degree; d++) {
            for (int k = 0; k <= d; k++, m++) {
                terms[m] = k < d ? Vectors.times(a, terms[m - d]) : Vectors.times(b, terms[m - d - 1]);
            }
        }
        return terms;
    }
}
