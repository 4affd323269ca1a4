package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.gridless.api.Run;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.KdTree;

/**
 * Picks what cross-validation holds out. On lines, tracks and boreholes a single site is predicted by its neighbors on the
 * same line, which says nothing of the gaps; so a site is held out with all others as near to it as a wanted point is to the
 * data.
 */
final class Blocks {
    /** A site is on a line if so many of the nearest are this much thinner than long. */
    private static final int ALONG = 7;

    private static final double THIN = 0.2;

    private Blocks() {}

    /**
     * A site, and the distance up to which the others are held out with it.
     *
     * @param line takes from some sites those on a line or a plane that is held out too
     */
    record Block(int site, double radius, Optional<UnaryOperator<int[]>> line) {
        Block(int site, double radius) {
            this(site, radius, Optional.empty());
        }

        /** Of some sites beyond the radius, those that are not held out. */
        int[] rest(int[] members) {
            return line.map(filter -> filter.apply(members)).orElse(members);
        }
    }

    /** The rms error to expect at some points, from about {@code count} blocks and from whole lines. */
    static double crossValidation(Uncertainty fit, double[][] points, int count, Run run) {
        double blocks = rms(fit.errors(near(fit.sites(), points, count), run));
        double tracks = Math.max(Tracks.error(fit, points, run), GridLines.error(fit, points, run));
        return tracks > blocks ? tracks : blocks;
    }

    /** Single sites, evenly among all. */
    static List<Block> single(Sites sites, int most) {
        return Arrays.stream(ShapeSearch.spread(sites.count(), most))
                .mapToObj(site -> new Block(site, 0))
                .toList();
    }

    /**
     * About {@code count} blocks for some wanted points. Each point takes the sites nearest to it in turn, so that the
     * blocks lie where the answer is wanted, and a few points still have many.
     */
    static List<Block> near(Sites sites, double[][] points, int count) {
        KdTree.Search search = sites.tree().search();
        KdTree.Search beside = sites.tree().search();
        int[] sample = ShapeSearch.spread(points.length, count);
        List<Block> blocks = new ArrayList<>();
        for (int p : sample) {
            int found = search.nearest(points[p], Math.max(1, count / sample.length));
            for (int k = 0; k < found; k++) {
                int site = search.index(k);
                double distance = search.distance(0);
                double radius = isTrack(sites.axes(), sites.point(site), distance, beside) ? 2 * distance : distance;
                blocks.add(new Block(site, Math.min(radius, widest(sites, site))));
            }
        }
        return blocks;
    }

    /**
     * Whether a site lies on a line that is sampled more closely than a distance. A stretch of such a line is still
     * predicted along it, so it must be as long as the gap to the next line before that tells of the gap.
     */
    static boolean isTrack(double[][] axes, double[] site, double distance, KdTree.Search search) {
        if (axes.length == 1 || search.nearest(site, ALONG) < ALONG || search.distance(2) > distance) {
            return false;
        }
        double[] spreads = AxisScales.spreads(axes, search.indices());
        return spreads[spreads.length - 2] < THIN * spreads[spreads.length - 1];
    }

    /** A radius that leaves some sites, however far outside the data a point lies. */
    private static double widest(Sites sites, int site) {
        double widest = 0;
        for (int a = 0; a < sites.dimension(); a++) {
            double x = sites.axes()[a][site];
            widest = Math.max(
                    widest, Math.max(x - sites.box().min(a), sites.box().max(a) - x));
        }
        return 0.75 * widest;
    }

    /** The root mean square of the errors that are known; NaN if none is. */
    static double rms(double[] errors) {
        return Math.sqrt(Arrays.stream(errors)
                .filter(Double::isFinite)
                .map(e -> e * e)
                .average()
                .orElse(Double.NaN));
    }
}
