package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.fit.RadialFit;
import org.gridless.numerics.fit.RadialFunctions;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Geographic;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Spectrum;
import org.gridless.numerics.linalg.Vectors;

/** Decides whether the axes are in different units, by how well the data predict themselves. */
final class AxisScales {
    private static final int PROBES = 200;
    private static final int NEIGHBORS = 30;

    /** Division must bring the error below this share: on noisy data the two differ by chance. */
    private static final double MARGIN = 0.75;

    /** No survey is this much longer than wide, so beyond it a tie goes to the ranges. */
    private static final double OBLONG = 100;

    private AxisScales() {}

    /**
     * The ranges of the axes, if they differ threefold and dividing by them predicts clearly better.
     *
     * @param names of the axes, if they are the user's; longitude and latitude share their unit and so their divisor
     */
    static Optional<double[]> choose(double[][] axes, double[] values, List<String> names) {
        Bounds box = Bounds.of(axes, values.length);
        double[] ranges = IntStream.range(0, axes.length).mapToDouble(box::side).toArray();
        int[] degrees = Geographic.among(names);
        double common = Arrays.stream(Statistics.pick(ranges, degrees)).max().orElse(0);
        Arrays.stream(degrees).forEach(a -> ranges[a] = common);
        double shortest = Arrays.stream(ranges).min().orElseThrow();
        if (box.size() <= 3 * shortest || shortest == 0) {
            return Optional.empty();
        }
        double[][] scaled = new double[axes.length][];
        Arrays.setAll(
                scaled, a -> Arrays.stream(axes[a]).map(x -> x / ranges[a]).toArray());
        // Neighbors on one track or borehole predict nothing in any units; those in a thinner subset may.
        for (int count = values.length; ; count /= 4) {
            int[] subset = ShapeSearch.spread(values.length, count);
            double plain = medianError(axes, values, subset);
            double divided = medianError(scaled, values, subset);
            if (Double.isFinite(Math.min(plain, divided)) || count < 4 * NEIGHBORS) {
                double margin = box.size() > OBLONG * shortest ? 1 : MARGIN;
                return margin * plain < divided ? Optional.empty() : Optional.of(ranges);
            }
        }
    }

    private static double medianError(double[][] all, double[] allValues, int[] subset) {
        double[][] axes =
                Stream.of(all).map(axis -> Statistics.pick(axis, subset)).toArray(double[][]::new);
        double[] values = Statistics.pick(allValues, subset);
        KdTree.Search search = new KdTree(axes, values.length).search();
        RadialSpace space = RadialSpace.polyharmonic(axes.length, 2, 1);
        RadialFit fit = new RadialFit();
        RadialFunctions functions = new RadialFunctions();
        double[] f = new double[NEIGHBORS];
        double[] coefficients = new double[NEIGHBORS + 4];
        int[] probes = ShapeSearch.spread(values.length, PROBES);
        double[] errors = new double[probes.length];
        for (int k = 0; k < probes.length; k++) {
            int p = probes[k];
            double[] point = Arrays.stream(axes).mapToDouble(axis -> axis[p]).toArray();
            int found = search.nearest(point, NEIGHBORS + 1);
            fit.stencil().set(axes, Arrays.copyOfRange(search.indices(), 1, found), point, 0);
            errors[k] = Double.POSITIVE_INFINITY;
            if (roundness(axes, fit.stencil().members()) >= 0.01 && fit.factor(space) == RadialFit.Outcome.FACTORED) {
                fit.stencil().gather(values, f);
                fit.solve(f, coefficients);
                double[] here = functions.at(space, fit.stencil(), point, 0)[0];
                errors[k] = Math.abs(Vectors.dot(here, coefficients, 0, found + axes.length) - values[p]);
            }
        }
        return Statistics.median(errors);
    }

    /** The least singular value of some centered points over the largest. */
    static double roundness(double[][] axes, int[] members) {
        double[] spreads = spreads(axes, members);
        return spreads[0] > 0 ? spreads[0] / spreads[axes.length - 1] : 0;
    }

    /** The singular values of some centered points, but for a factor, the least first. */
    static double[] spreads(double[][] axes, int[] members) {
        int d = axes.length;
        double[][] centered = new double[d][];
        double largest = 0;
        for (int a = 0; a < d; a++) {
            double[] x = Statistics.pick(axes[a], members);
            double sum = 0;
            for (double coordinate : x) {
                sum += coordinate;
            }
            for (int k = 0; k < x.length; k++) {
                x[k] -= sum / x.length;
            }
            centered[a] = x;
            largest = Math.max(largest, Vectors.largest(x));
        }
        if (largest == 0) {
            return new double[d];
        }
        double[][] moments = new double[d][d];
        for (int a = 0; a < d * d; a++) {
            moments[a / d][a % d] =
                    Vectors.dot(centered[a / d], centered[a % d], 0, members.length) / (largest * largest);
        }
        double[] squares = Spectrum.of(moments, d, new double[0][], share -> {});
        Arrays.sort(squares);
        Arrays.setAll(squares, a -> Math.sqrt(Math.max(0, squares[a])));
        return squares;
    }
}
