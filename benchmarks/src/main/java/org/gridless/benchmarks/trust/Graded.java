package org.gridless.benchmarks.trust;

import java.util.List;
import java.util.TreeSet;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.numbers.core.Sum;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * The reference rule: Gauss panels that are told where a feature and the jumps are. Points are distances from the
 * feature, so that its width costs no digits.
 */
record Graded(double place, double[] edges) {
    private static final GaussIntegrator GAUSS = new GaussIntegratorFactory().legendreHighPrecision(16);
    private static final int EVEN_PANELS = 256;

    /** Panels between two values of the coordinate. */
    static Graded around(Feature feature, double from, double to, List<Double> breaks) {
        double place = feature.place();
        TreeSet<Double> edges = new TreeSet<>(List.of(0.0));
        for (int k = 0; k <= EVEN_PANELS; k++) {
            edges.add(from + (to - from) * k / EVEN_PANELS - place);
        }
        breaks.forEach(point -> edges.add(point - place));
        double first = from - place;
        double last = to - place;
        for (double u = 1.0 / 32; u * feature.width() < last - first; u += u < 1 ? 1.0 / 32 : u < 64 ? 0.5 : u / 4) {
            edges.add(u * feature.width());
            edges.add(-u * feature.width());
        }
        edges.addAll(List.of(first, last));
        return new Graded(
                place,
                edges.subSet(first, true, last, true).stream()
                        .mapToDouble(edge -> edge)
                        .toArray());
    }

    /** The integral of a function of the coordinate and of its distance from the feature. */
    double integrate(DoubleBinaryOperator function) {
        Sum sum = Sum.create();
        for (int p = 1; p < edges.length; p++) {
            double half = (edges[p] - edges[p - 1]) / 2;
            for (int j = 0; j < GAUSS.getNumberOfPoints(); j++) {
                double distance = edges[p - 1] + half * (1 + GAUSS.getPoint(j));
                sum.addProduct(half * GAUSS.getWeight(j), function.applyAsDouble(place + distance, distance));
            }
        }
        return sum.getAsDouble();
    }

    /**
     * The least eigenvalue of -u'' + q u with u = 0 at both ends, by shooting with Magnus' method of order 4.
     *
     * @param above a bound on it
     */
    double groundState(DoubleBinaryOperator q, double below, double above) {
        int steps = 8 * (edges.length - 1);
        double[][] samples = new double[steps][];
        for (int k = 0; k < steps; k++) {
            double h = (edges[k / 8 + 1] - edges[k / 8]) / 8;
            double middle = edges[k / 8] + (k % 8 + 0.5) * h;
            double offset = h / Math.sqrt(12);
            double left = q.applyAsDouble(place + middle - offset, middle - offset);
            double right = q.applyAsDouble(place + middle + offset, middle + offset);
            samples[k] = new double[] {h, (left + right) / 2, h * offset * (left - right) / 2};
        }
        double low = below;
        double high = above;
        for (int halving = 0; halving < 56; halving++) {
            double lambda = (low + high) / 2;
            boolean crosses = hasZero(samples, lambda);
            low = crosses ? low : lambda;
            high = crosses ? lambda : high;
        }
        return low;
    }

    private static boolean hasZero(double[][] samples, double lambda) {
        double u = 0;
        double slope = 1;
        for (double[] sample : samples) {
            double h = sample[0];
            double coupling = h * (sample[1] - lambda);
            double commutator = sample[2];
            // The exponential of a small traceless matrix, whose square is this times the identity.
            double square = commutator * commutator + h * coupling;
            double even = 1 + square / 2 * (1 + square / 12 * (1 + square / 30));
            double odd = 1 + square / 6 * (1 + square / 20 * (1 + square / 42));
            double next = even * u + odd * (commutator * u + h * slope);
            slope = even * slope + odd * (coupling * u - commutator * slope);
            u = next;
            if (u < 0) {
                return true;
            }
        }
        return false;
    }
}
