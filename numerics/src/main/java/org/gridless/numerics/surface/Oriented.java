package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;

/** Points of a surface and their unit normals, one array an axis. The arrays must not change once it is shared. */
public record Oriented(double[][] x, double[][] normal) {
    /** Points of the unit sphere. */
    public static Oriented onSphere(double[][] x) {
        return new Oriented(x, x);
    }

    /** A copy of a batch that has normals. */
    public static Oriented of(Points points) {
        return new Oriented(
                axes(points),
                IntStream.range(0, 3)
                        .mapToObj(a -> Arrays.copyOf(points.normal(a), points.count()))
                        .toArray(double[][]::new));
    }

    /** The Fibonacci points of the unit sphere. */
    public static Oriented fibonacci(int count) {
        double[][] x = new double[3][count];
        for (int k = 0; k < count; k++) {
            double z = 1 - (2.0 * k + 1) / count;
            double longitude = k * Math.PI * (3 - Math.sqrt(5));
            double radius = Math.sqrt((1 - z) * (1 + z));
            x[0][k] = radius * Math.cos(longitude);
            x[1][k] = radius * Math.sin(longitude);
            x[2][k] = z;
        }
        return onSphere(x);
    }

    /** A copy of the coordinates of a batch. */
    public static double[][] axes(Points points) {
        return Stream.of(points.axes())
                .map(axis -> Arrays.copyOf(axis, points.count()))
                .toArray(double[][]::new);
    }

    /** Some entries of each column. */
    public static double[][] pick(double[][] columns, int[] rows) {
        return Stream.of(columns)
                .map(column -> Arrays.stream(rows).mapToDouble(i -> column[i]).toArray())
                .toArray(double[][]::new);
    }

    public int count() {
        return x[0].length;
    }

    public Oriented pick(int[] rows) {
        return new Oriented(pick(x, rows), pick(normal, rows));
    }

    /** These points, and then some more. */
    public Oriented followedBy(Oriented more) {
        Oriented all = new Oriented(new double[3][], new double[3][]);
        for (int a = 0; a < 3; a++) {
            all.x[a] = Vectors.joined(x[a], more.x[a]);
            all.normal[a] = Vectors.joined(normal[a], more.normal[a]);
        }
        return all;
    }

    /** These points in an order that is random, but always the same. */
    Oriented shuffled() {
        int[] order = new int[count()];
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 1; i < order.length; i++) {
            int j = random.nextInt(i + 1);
            order[i] = order[j];
            order[j] = i;
        }
        return pick(order);
    }

    public double[] point(int i) {
        return new double[] {x[0][i], x[1][i], x[2][i]};
    }

    public double[] normalAt(int i) {
        return new double[] {normal[0][i], normal[1][i], normal[2][i]};
    }

    /** The normal of point i, times a vector. */
    public double facing(int i, double[] v) {
        return normal[0][i] * v[0] + normal[1][i] * v[1] + normal[2][i] * v[2];
    }

    /** Point i less an origin, times a vector. */
    public double along(int i, double[] origin, double[] v) {
        return (x[0][i] - origin[0]) * v[0] + (x[1][i] - origin[1]) * v[1] + (x[2][i] - origin[2]) * v[2];
    }

    /** Two orthonormal tangents and the normal, right-handed. The tangents are east and north, z being up. */
    public double[][] frame(int i) {
        double[] n = normalAt(i);
        double across = Math.sqrt(n[0] * n[0] + n[1] * n[1]);
        double[] east = across > 1e-150 ? new double[] {-n[1] / across, n[0] / across, 0} : new double[] {0, 1, 0};
        return new double[][] {east, Space.cross(n, east), n};
    }

    /** Cartesian vectors, from their two components in the frames; three are returned as they are. */
    public double[][] cartesian(double[][] components) {
        if (components.length == 3) {
            return components;
        }
        double[][] v = new double[3][count()];
        for (int i = 0; i < count(); i++) {
            double[][] e = frame(i);
            for (int a = 0; a < 3; a++) {
                v[a][i] = components[0][i] * e[0][a] + components[1][i] * e[1][a];
            }
        }
        return v;
    }

    /** The two components in the frames of Cartesian vectors. */
    public double[][] tangential(double[][] v) {
        double[][] components = new double[2][count()];
        for (int i = 0; i < count(); i++) {
            double[][] e = frame(i);
            for (int k = 0; k < 2; k++) {
                components[k][i] = v[0][i] * e[k][0] + v[1][i] * e[k][1] + v[2][i] * e[k][2];
            }
        }
        return components;
    }

    /** A copy as a batch. */
    public Points points() {
        Points points = Points.of(x);
        for (int a = 0; a < 3; a++) {
            System.arraycopy(normal[a], 0, points.normal(a), 0, count());
        }
        return points;
    }

    /** Keeps, in order, each point that has no kept one on its own side within a radius. */
    public int[] thinned(KdTree tree, double radius) {
        KdTree.Search search = tree.search();
        boolean[] covered = new boolean[count()];
        IntStream.Builder kept = IntStream.builder();
        for (int i = 0; i < covered.length; i++) {
            if (!covered[i]) {
                kept.add(i);
                double[] n = normalAt(i);
                for (int k = search.within(point(i), radius) - 1; k >= 0; k--) {
                    covered[search.index(k)] |= facing(search.index(k), n) > 0;
                }
            }
        }
        return kept.build().toArray();
    }

    /** The length of the diagonal of the bounding box of some points. */
    public static double diameter(double[][] x) {
        return Vectors.norm(Stream.of(x)
                .map(axis -> Arrays.stream(axis).summaryStatistics())
                .mapToDouble(range -> range.getMax() - range.getMin())
                .toArray());
    }

    /** Scales each vector to the length 1, in place. */
    static double[][] normalize(double[][] v) {
        for (int i = 0; i < v[0].length; i++) {
            double length = Math.sqrt(v[0][i] * v[0][i] + v[1][i] * v[1][i] + v[2][i] * v[2][i]);
            for (int a = 0; a < 3; a++) {
                v[a][i] /= length;
            }
        }
        return v;
    }
}
