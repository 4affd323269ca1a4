package org.gridless.numerics.fit;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;

/** Chooses a missing shape: of 15 from 0.02 to 2 over the spacing, the one with the least leave-one-out error. */
public final class ShapeSearch {
    /** What a fit may miss its data by, relative to the largest. */
    public static final double RESIDUAL = 1e-6;

    private static final int CANDIDATES = 15;

    private ShapeSearch() {}

    /** The shapes to try, from the most peaked to the flattest. */
    private static double[] candidates(double spacing) {
        return IntStream.range(0, CANDIDATES)
                .mapToDouble(k -> 2 * Math.pow(0.01, k / (CANDIDATES - 1.0)) / spacing)
                .toArray();
    }

    /**
     * The mean squared leave-one-out error at up to 200 points of a fit's stencil, for the data there; infinite if the
     * space cannot be factored or misses the data.
     */
    public static double loss(RadialFit fit, RadialSpace space, double[] data) {
        int n = fit.stencil().size();
        double[] coefficients = new double[n + space.monomials().size()];
        if (fit.factor(space) != RadialFit.Outcome.FACTORED
                || !(fit.solve(data, coefficients) <= RESIDUAL * Vectors.largest(data, 0, n))) {
            return Double.POSITIVE_INFINITY;
        }
        int[] places = spread(n, 200);
        double[] diagonal = fit.diagonal(places);
        double sum = 0;
        for (int k = 0; k < places.length; k++) {
            sum += diagonal[k] > 0 ? Math.pow(coefficients[places[k]] / diagonal[k], 2) : 0;
        }
        return sum / places.length;
    }

    /** The space with the candidate of least loss; with the most peaked one if none passes. */
    public static RadialSpace best(RadialSpace space, double spacing, ToDoubleFunction<RadialSpace> loss) {
        RadialSpace best = space.withShape(2 / spacing);
        double least = Double.POSITIVE_INFINITY;
        for (double shape : candidates(spacing)) {
            double error = loss.applyAsDouble(space.withShape(shape));
            if (error < least) {
                least = error;
                best = space.withShape(shape);
            } else if (Double.isInfinite(error) && Double.isFinite(least)) {
                break;
            }
        }
        return best;
    }

    /** The mean distance from a point to the nearest other one, over a sample; 1 if there is no other. */
    public static double meanSpacing(double[][] axes, KdTree tree) {
        KdTree.Search search = tree.search();
        return Arrays.stream(spread(tree.count(), 1000))
                .mapToDouble(p -> search.distance(search.nearest(
                                Arrays.stream(axes).mapToDouble(axis -> axis[p]).toArray(), 2)
                        - 1))
                .filter(distance -> distance > 0)
                .average()
                .orElse(1);
    }

    /** Up to {@code most} of the numbers below {@code count}, one from each of equal runs, in no regular pattern. */
    public static int[] spread(int count, int most) {
        if (count <= most) {
            return IntStream.range(0, count).toArray();
        }
        SplittableRandom random = new SplittableRandom(count);
        return IntStream.range(0, most)
                .map(k -> random.nextInt((int) ((long) k * count / most), (int) ((k + 1L) * count / most)))
                .toArray();
    }
}
