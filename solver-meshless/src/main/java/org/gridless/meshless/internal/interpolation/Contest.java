package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;

/** Decides between splines of high order and kriging, by their errors at the same held-out sites. */
final class Contest {
    /** Splines whose typical error is below this share of the deviation of the values need no rival. */
    private static final double RESOLVED = 1e-3;

    /** Splines can overshoot and kriging hardly does, so they must bring the typical error below this share of its. */
    private static final double MARGIN = 0.7;

    /** The number of held-out sites. */
    static final int TRIALS = 96;

    private Contest() {}

    static boolean isResolved(double[] splineErrors, double[] values) {
        return Arrays.stream(splineErrors).allMatch(Double::isNaN)
                || typical(splineErrors) <= RESOLVED * Statistics.deviation(values);
    }

    static boolean splinesWin(double[] splineErrors, double[] krigingErrors) {
        return splineErrors.length == 0 || !(typical(splineErrors) > MARGIN * typical(krigingErrors));
    }

    /** The geometric mean of their sizes, which a few sites beside a pole or a jump do not decide. */
    private static double typical(double[] errors) {
        // Nor do a few that are met exactly.
        double floor = Double.MIN_NORMAL
                + 1e-3
                        * Statistics.median(Arrays.stream(errors)
                                .map(e -> Double.isFinite(e) ? Math.abs(e) : 0)
                                .toArray());
        return Math.exp(Arrays.stream(errors)
                .filter(Double::isFinite)
                .map(e -> Math.log(Math.max(Math.abs(e), floor)))
                .average()
                .orElse(Double.NaN));
    }

    /** Whether a site's value differs from its nearest neighbors'. Where data are flat, as rain is on a dry day, any fit is exact. */
    static boolean isTelling(KdTree.Search search, double[] point, double[] values) {
        int found = search.nearest(point, 6);
        return IntStream.range(1, found).anyMatch(k -> values[search.index(k)] != values[search.index(0)]);
    }

    /** Points halfway between pairs of sites, which fall in the gaps among the data. */
    static double[][] between(Sites sites, int count) {
        SplittableRandom random = new SplittableRandom(sites.count());
        return Stream.generate(() -> {
                    double[] point = Vectors.times(0.5, sites.point(random.nextInt(sites.count())));
                    Vectors.add(0.5, sites.point(random.nextInt(sites.count())), point);
                    return point;
                })
                .limit(count)
                .toArray(double[][]::new);
    }

    /** Whole tracks beside points among the data; none unless a quarter of those points lie beside one. */
    static List<Blocks.Block> tracks(Sites sites) {
        List<Blocks.Block> tracks =
                Tracks.near(sites, between(sites, TRIALS), TRIALS).blocks();
        return 4 * tracks.size() < TRIALS ? List.of() : telling(sites, tracks);
    }

    /** Up to {@link #TRIALS} of some blocks whose sites are telling. */
    static List<Blocks.Block> telling(Sites sites, List<Blocks.Block> blocks) {
        KdTree.Search search = sites.tree().search();
        List<Blocks.Block> telling = blocks.stream()
                .filter(block -> isTelling(search, sites.point(block.site()), sites.values()))
                .toList();
        return Arrays.stream(ShapeSearch.spread(telling.size(), TRIALS))
                .mapToObj(telling::get)
                .toList();
    }
}
