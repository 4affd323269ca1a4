package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.kernel.Jet;
import org.gridless.numerics.linalg.Vectors;

/**
 * The map from the user's coordinates to those that a fit works in: a shift and then a matrix, which scales the axes
 * and may project on the line or plane that the data lie in.
 */
record Frame(double[] origin, double[][] matrix) {
    /** Points this much thinner than long lie on a line or a plane, whose digits may have been rounded. */
    private static final double FLAT = 1e-5;

    private static final double THIN = 3e-3;

    static Frame dividing(List<Double> divisors) {
        int d = divisors.size();
        double[][] matrix = new double[d][d];
        for (int a = 0; a < d; a++) {
            matrix[a][a] = 1 / divisors.get(a);
        }
        return new Frame(new double[d], matrix);
    }

    /** This frame, and then a square map of its working coordinates. */
    Frame then(double[][] map) {
        return new Frame(origin, Metric.product(map, matrix));
    }

    /** This frame of orthonormal rows, changed to measure distances as a map of the user's coordinates does. */
    Frame measuring(double[][] map) {
        if (matrix.length == origin.length) {
            return new Frame(origin, map);
        }
        return matrix.length == 0 ? this : then(Metric.root(Metric.product(map, Vectors.transposed(matrix))));
    }

    /** This scaling frame, centered on the points and projected on their span. One point spans no dimension. */
    Frame spanning(Points points, Run run) {
        int d = origin.length;
        Bounds box = Bounds.of(points);
        double[] center = IntStream.range(0, d).mapToDouble(box::middle).toArray();
        List<double[]> span = span(points, box, run);
        if (span.size() == d) {
            return new Frame(center, matrix);
        }
        run.warn(
                span.isEmpty()
                        ? "there is one point only, so the result is a constant"
                        : "the points lie on a " + (span.size() == 1 ? "line" : "plane")
                                + "; the result is constant across it, and the estimates of its error hold on it alone");
        List<double[]> directions = new ArrayList<>();
        for (double[] unitless : span) {
            double[] direction = new double[d];
            Arrays.setAll(direction, a -> unitless[a] * box.side(a) * matrix[a][a]);
            directions.add(normalized(reject(direction, directions)));
        }
        // Of all frames in a plane, take the one nearest the axes, which may then be scaled by themselves.
        List<double[]> rows = new ArrayList<>();
        for (int a = 0; a < d && rows.size() < span.size(); a++) {
            double[] shadow = new double[d];
            for (double[] direction : directions) {
                Vectors.add(direction[a], direction, shadow, 0, d);
            }
            if (Statistics.norm(reject(shadow, rows)) > 0.3) {
                rows.add(normalized(shadow));
            }
        }
        rows.forEach(row -> Arrays.setAll(row, a -> row[a] * matrix[a][a]));
        return new Frame(center, rows.toArray(double[][]::new));
    }

    /** Orthonormal directions from the first point to the others, farthest first, with each axis over its range. */
    private static List<double[]> span(Points points, Bounds box, Run run) {
        int d = points.dimension();
        double[] weights = new double[d];
        Arrays.setAll(weights, a -> box.side(a) > 8 * Math.ulp(box.middle(a)) ? 1 / box.side(a) : 0);
        List<double[]> span = new ArrayList<>();
        double[] offset = new double[d];
        while (span.size() < d) {
            double[] farthest = new double[d];
            double most = 0;
            for (int p = 1; p < points.count(); p++) {
                for (int a = 0; a < d; a++) {
                    offset[a] = (points.axis(a)[p] - points.axis(a)[0]) * weights[a];
                }
                if (Statistics.norm(reject(offset, span)) > most) {
                    most = Statistics.norm(offset);
                    System.arraycopy(offset, 0, farthest, 0, d);
                }
            }
            if (most < FLAT) {
                break;
            }
            if (most < THIN) {
                run.warn("the points lie nearly on a " + (span.size() == 1 ? "line" : "plane")
                        + "; values away from it are unreliable");
            }
            span.add(normalized(farthest));
        }
        return span;
    }

    private static double[] reject(double[] vector, List<double[]> units) {
        for (double[] unit : units) {
            Vectors.add(-Vectors.dot(unit, vector, 0, vector.length), unit, vector, 0, vector.length);
        }
        return vector;
    }

    private static double[] normalized(double[] vector) {
        double length = Statistics.norm(vector);
        return Arrays.stream(vector).map(v -> v / length).toArray();
    }

    /** Whether the working coordinates are the user's. */
    boolean isIdentity() {
        return matrix.length == origin.length
                && IntStream.range(0, origin.length).allMatch(a -> origin[a] == 0)
                && Arrays.deepEquals(matrix, Metric.identity(origin.length));
    }

    /** The working coordinates of some points, one array an axis; without any, a single axis of zeros. */
    double[][] apply(Points points) {
        double[][] out = new double[Math.max(1, matrix.length)][points.count()];
        for (int k = 0; k < matrix.length; k++) {
            for (int a = 0; a < origin.length; a++) {
                double[] from = points.axis(a);
                for (int p = 0; p < points.count(); p++) {
                    out[k][p] += matrix[k][a] * (from[p] - origin[a]);
                }
            }
        }
        return out;
    }

    /** A derivative in the user's coordinates, to second order, from the {@link Jet} in the working ones. */
    double derivative(double[] jet, Partial partial) {
        if (partial.order() == 0) {
            return jet[0];
        }
        int a = partial.x() > 0 ? 0 : partial.y() > 0 ? 1 : 2;
        int b = partial.z() > 0 ? 2 : partial.y() > 0 ? 1 : 0;
        double sum = 0;
        for (int k = 0; k < matrix.length; k++) {
            sum += partial.order() == 1 ? matrix[k][a] * jet[1 + k] : 0;
            for (int l = 0; l < matrix.length && partial.order() == 2; l++) {
                sum += matrix[k][a] * matrix[l][b] * jet[Jet.second(Math.min(k, l), Math.max(k, l))];
            }
        }
        return sum;
    }
}
