package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.linalg.Vectors;

/**
 * The groups of points that are closer than 1e-12 of each axis's range.
 *
 * @param group the group of each point
 * @param members one point of each group
 */
record Duplicates(int[] group, int[] members) {
    private static final double NEAR = 1e-12;
    private static final int INDEX_BITS = 25;
    private static final double[] DIRECTION = {0.4387, 0.3253 + Math.PI * 1e-5, 0.2 + Math.E * 1e-2};

    /** Sorts the points along a slanting direction, in cells wider than the tolerance, and compares neighbors. */
    static Duplicates of(double[][] axes) {
        int n = axes[0].length;
        Bounds box = Bounds.of(axes, n);
        long[] keys = new long[n];
        for (int p = 0; p < n; p++) {
            double along = 0;
            for (int a = 0; a < axes.length; a++) {
                along += box.side(a) > 0 ? DIRECTION[a] * (axes[a][p] - box.min(a)) / box.side(a) : 0;
            }
            keys[p] = ((long) (along * (1L << (63 - INDEX_BITS))) << INDEX_BITS) | p;
        }
        Arrays.sort(keys);
        int[] group = new int[n];
        int[] members = new int[n];
        long[] cells = new long[n];
        int groups = 0;
        for (long key : keys) {
            int p = (int) (key & ((1 << INDEX_BITS) - 1));
            group[p] = groups;
            for (int g = groups - 1; g >= 0 && cells[g] >= (key >> INDEX_BITS) - 1 && group[p] == groups; g--) {
                group[p] = near(axes, box, p, members[g]) ? g : groups;
            }
            if (group[p] == groups) {
                cells[groups] = key >> INDEX_BITS;
                members[groups++] = p;
            }
        }
        return new Duplicates(group, Arrays.copyOf(members, groups));
    }

    private static boolean near(double[][] axes, Bounds box, int p, int q) {
        return IntStream.range(0, axes.length).allMatch(a -> Math.abs(axes[a][p] - axes[a][q]) <= NEAR * box.side(a));
    }

    /** One column with a row for each group, divided by a unit; its parts are those of {@link Sites}. */
    record Merged(double unit, double[] means, double[] counts, double[] scatter, double[] variances) {}

    /**
     * The mean of each group, which is exact if its values are equal.
     *
     * @param errors the deviation of each value, whose inverse square then weighs it; empty if none is stated
     */
    Merged merge(double[] values, double[] errors) {
        double largest = Vectors.largest(values);
        double unit = largest == 0 ? 1 : Math.scalb(1.0, Math.min(Math.getExponent(largest) + 1, Double.MAX_EXPONENT));
        double[] counts = new double[members.length];
        double[] weights = new double[members.length];
        double[] means = new double[members.length];
        for (int p = 0; p < group.length; p++) {
            double weight = errors.length == 0 ? 1 : Math.pow(Math.max(1e-50, Math.min(1e50, errors[p] / unit)), -2);
            counts[group[p]]++;
            weights[group[p]] += weight;
            means[group[p]] += weight * (values[p] / unit - values[members[group[p]]] / unit);
        }
        Arrays.setAll(means, g -> values[members[g]] / unit + means[g] / weights[g]);
        double[] scatter = new double[members.length];
        for (int p = 0; p < group.length; p++) {
            double miss = values[p] / unit - means[group[p]];
            scatter[group[p]] += miss * miss;
        }
        Arrays.setAll(weights, g -> 1 / weights[g]);
        return new Merged(unit, means, counts, scatter, errors.length == 0 ? errors : weights);
    }
}
