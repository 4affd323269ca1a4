package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.interpolation.Anisotropy;
import org.gridless.numerics.geometry.Geographic;
import org.gridless.numerics.linalg.Spectrum;
import org.gridless.numerics.linalg.Vectors;

/** Symmetric matrices as measures of distance, and their relation to an {@link Anisotropy}. */
final class Metric {
    private Metric() {}

    /** The number of entries that fix a symmetric matrix of trace 0. */
    static int freedom(int dimension) {
        return dimension * (dimension + 1) / 2 - 1;
    }

    /** exp(power S), for the symmetric S of trace 0 with these components in an orthonormal basis. */
    static double[][] stretch(int dimension, double[] s, double power) {
        double half = Math.sqrt(0.5);
        double third = dimension == 3 ? s[2] / Math.sqrt(6) : 0;
        double[][] lower = dimension == 2
                ? new double[][] {{half * s[0]}, {half * s[1], -half * s[0]}}
                : new double[][] {
                    {half * s[0] + third}, {half * s[1], third - half * s[0]}, {half * s[3], half * s[4], -2 * third}
                };
        return function(lower, value -> Math.exp(power * value));
    }

    /** The symmetric matrix that measures distances as a map of full rank does: the root of MᵀM. */
    static double[][] root(double[][] map) {
        return function(product(Vectors.transposed(map), map), Math::sqrt);
    }

    private static double[][] function(double[][] symmetric, DoubleUnaryOperator function) {
        int d = symmetric.length;
        double[][] vectors = identity(d);
        double[] values = Spectrum.of(symmetric, d, vectors, share -> {});
        double[][] out = new double[d][d];
        for (int k = 0; k < d; k++) {
            for (int a = 0; a < d * d; a++) {
                out[a / d][a % d] += function.applyAsDouble(values[k]) * vectors[a / d][k] * vectors[a % d][k];
            }
        }
        return out;
    }

    static double[][] identity(int dimension) {
        double[][] matrix = new double[dimension][dimension];
        IntStream.range(0, dimension).forEach(a -> matrix[a][a] = 1);
        return matrix;
    }

    static double[][] product(double[][] left, double[][] right) {
        double[][] out = new double[left.length][right[0].length];
        for (int i = 0; i < left.length; i++) {
            for (int k = 0; k < right.length; k++) {
                Vectors.add(left[i][k], right[k], out[i]);
            }
        }
        return out;
    }

    /** The permutation that puts east first and north second, where columns are named for longitude and latitude. */
    static double[][] compass(List<String> names) {
        double[][] axes = identity(names.size());
        return IntStream.concat(Arrays.stream(Geographic.among(names)), IntStream.range(0, names.size()))
                .distinct()
                .mapToObj(a -> axes[a])
                .toArray(double[][]::new);
    }

    /** The map to coordinates in which an anisotropy is round. */
    static double[][] of(Anisotropy anisotropy, int dimension) {
        double[][] axes = axes(
                Math.toRadians(anisotropy.azimuth()),
                Math.toRadians(anisotropy.dip()),
                Math.toRadians(anisotropy.roll()));
        double[] ratios = {1, anisotropy.ratio(), anisotropy.verticalRatio()};
        return IntStream.range(0, dimension)
                .mapToObj(k -> Vectors.times(1 / ratios[k], Arrays.copyOf(axes[k], dimension)))
                .toArray(double[][]::new);
    }

    /** The long, the second and the third axis. */
    private static double[][] axes(double azimuth, double dip, double roll) {
        double[] along = {Math.sin(azimuth) * Math.cos(dip), Math.cos(azimuth) * Math.cos(dip), -Math.sin(dip)};
        double[] right = {Math.cos(azimuth), -Math.sin(azimuth), 0};
        double[] up = {Math.sin(azimuth) * Math.sin(dip), Math.cos(azimuth) * Math.sin(dip), Math.cos(dip)};
        double[][] turn = {{1, 0, 0}, {0, Math.cos(roll), -Math.sin(roll)}, {0, Math.sin(roll), Math.cos(roll)}};
        return product(turn, new double[][] {along, right, up});
    }

    /**
     * The anisotropy that a square map makes round. By one-sided Jacobi rotations (Hestenes, 1958), which keep their accuracy
     * for axes in very different units.
     */
    static Anisotropy anisotropy(double[][] map) {
        int d = map.length;
        double[][] images = Vectors.transposed(map);
        double[][] directions = Arrays.copyOf(identity(3), d);
        for (int turn = 0; turn < 10 * d; turn++) {
            int a = turn % d;
            int b = (a + 1) % d;
            double angle = Math.atan(2
                            * Vectors.dot(images[a], images[b])
                            / (Vectors.dot(images[b], images[b]) - Vectors.dot(images[a], images[a])))
                    / 2;
            for (double[][] pair : Double.isNaN(angle) ? List.<double[][]>of() : List.of(images, directions)) {
                double[] first = Vectors.times(Math.cos(angle), pair[a]);
                Vectors.add(-Math.sin(angle), pair[b], first);
                pair[b] = Vectors.times(Math.cos(angle), pair[b]);
                Vectors.add(Math.sin(angle), pair[a], pair[b]);
                pair[a] = first;
            }
        }
        int[] order = IntStream.range(0, d)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> Vectors.norm(images[k])))
                .mapToInt(Integer::intValue)
                .toArray();
        double[] along = Vectors.times(directions[order[0]][0] < 0 ? -1 : 1, directions[order[0]]);
        double azimuth = Math.atan2(along[0], along[1]);
        double dip = Math.atan2(-along[2], Math.hypot(along[0], along[1]));
        double[][] level = axes(azimuth, dip, 0);
        double[] second = directions[order[1]];
        double roll = Math.atan(-Vectors.dot(second, level[2]) / Vectors.dot(second, level[1]));
        double least = Vectors.norm(images[order[0]]);
        IntToDoubleFunction ratio = k -> k < d ? Math.max(1e-30, least / Vectors.norm(images[order[k]])) : 1;
        return new Anisotropy(
                Math.toDegrees(azimuth) + 0.0,
                ratio.applyAsDouble(1),
                Math.toDegrees(dip) + 0.0,
                Math.toDegrees(roll) + 0.0,
                ratio.applyAsDouble(2));
    }
}
