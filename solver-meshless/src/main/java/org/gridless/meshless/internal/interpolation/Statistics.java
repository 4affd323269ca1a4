package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import org.gridless.numerics.linalg.Vectors;

/** Summaries of short arrays. */
final class Statistics {
    private Statistics() {}

    static double[] pick(double[] all, int[] indices) {
        double[] picked = new double[indices.length];
        for (int k = 0; k < indices.length; k++) {
            picked[k] = all[indices[k]];
        }
        return picked;
    }

    static double median(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted.length % 2 == 1
                ? sorted[sorted.length / 2]
                : (sorted[sorted.length / 2 - 1] + sorted[sorted.length / 2]) / 2;
    }

    /** The value below which a share of some values lie. */
    static double quantile(double[] values, double share) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted[(int) (share * sorted.length)];
    }

    static double[] sizes(double[] values) {
        return Arrays.stream(values).map(Math::abs).toArray();
    }

    static double norm(double[] values) {
        return Math.sqrt(Vectors.dot(values, values, 0, values.length));
    }

    static double deviation(double[] values) {
        double mean = Arrays.stream(values).average().orElse(0);
        return Math.sqrt(Arrays.stream(values)
                .map(v -> (v - mean) * (v - mean))
                .average()
                .orElse(0));
    }
}
