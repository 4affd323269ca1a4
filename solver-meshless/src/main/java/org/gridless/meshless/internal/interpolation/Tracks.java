package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gridless.api.Run;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;

/**
 * Holds out whole survey lines and boreholes. A field that is smoother along them than across is predicted well in any
 * block of a line, and badly between the lines.
 */
final class Tracks {
    private static final int SAMPLE = 200;

    /** The next track is sought among so many of the nearest sites. */
    private static final int NEAREST = 400;

    /** Halving the spacing gains a fit of sixth order about 30; half of that is counted on. */
    private static final double BEST_GAIN = 15;

    /** An error counts up to so many medians, which is two standard deviations of a normal one. */
    private static final double CLIP = 3;

    private Tracks() {}

    /** The sites within some width of a straight line, through a point along a unit vector. */
    record Track(double[] point, double[] direction, double width) {
        /** From the line to a site. */
        double[] offset(Sites sites, int site) {
            double[] offset = sites.point(site);
            Vectors.add(-1, point, offset);
            Vectors.add(-Vectors.dot(offset, direction), direction, offset);
            return offset;
        }

        /** Those of some sites that are off it; none if they lie to one side, as the wanted points do not. */
        int[] beside(Sites sites, int[] members) {
            int[] rest = Arrays.stream(members)
                    .filter(site -> Statistics.norm(offset(sites, site)) > width)
                    .toArray();
            double[] side = rest.length == 0 ? direction : offset(sites, rest[0]);
            return Arrays.stream(rest).anyMatch(site -> Vectors.dot(offset(sites, site), side) < 0) ? rest : new int[0];
        }
    }

    /**
     * The error between lines, given that on lines which were left out, at twice their spacing. Where those are hardly
     * predicted at all, the finer spacing gains nothing; where they are resolved, it gains the full order.
     */
    static double atHalfSpacing(double error, Sites sites) {
        double share = error / Statistics.deviation(sites.values());
        return error > 0 ? error * Math.max(1 / BEST_GAIN, Math.min(1, Math.cbrt(share))) : 0;
    }

    /** The tracks beside some points, and the mean square share of the error midway between tracks that the points have. */
    record Trials(List<Blocks.Block> blocks, double exposure) {}

    /** The rms error at some points, as far as leaving out the tracks beside them shows it; 0 if there are none. */
    static double error(Uncertainty fit, double[][] points, Run run) {
        Trials trials = near(fit.sites(), points, SAMPLE);
        return atHalfSpacing(clippedRms(fit.errors(trials.blocks(), run)), fit.sites()) * Math.sqrt(trials.exposure());
    }

    /** For a sample of some points. */
    static Trials near(Sites sites, double[][] points, int count) {
        KdTree.Search search = sites.tree().search();
        int[] sample = ShapeSearch.spread(points.length, count);
        List<Blocks.Block> blocks = new ArrayList<>();
        double exposure = 0;
        for (int p : sample) {
            search.nearest(points[p], 1);
            int site = search.index(0);
            double distance = search.distance(0);
            if (Blocks.isTrack(sites.axes(), sites.point(site), distance, search)) {
                Track track = through(sites, site, search.index(search.indices().length - 1), distance);
                blocks.add(new Blocks.Block(site, distance, Optional.of(members -> track.beside(sites, members))));
                // The error grows from 0 on a track to its full size midway to the next.
                exposure += Math.pow(Math.min(1, 2 * distance / gap(sites, track, search)), 2) / sample.length;
            }
        }
        return new Trials(blocks, exposure);
    }

    /** Without a line, a few fits of high order are nearly singular, as the real ones are not. */
    static double clippedRms(double[] errors) {
        double[] sizes =
                Arrays.stream(errors).filter(Double::isFinite).map(Math::abs).toArray();
        double most = sizes.length == 0 ? 0 : CLIP * Statistics.median(sizes);
        return Blocks.rms(Arrays.stream(sizes).map(size -> Math.min(size, most)).toArray());
    }

    private static Track through(Sites sites, int site, int other, double width) {
        double[] direction = sites.point(other);
        Vectors.add(-1, sites.point(site), direction);
        return new Track(sites.point(site), Vectors.times(1 / Statistics.norm(direction), direction), width);
    }

    /** The distance to the nearest site off a track. */
    private static double gap(Sites sites, Track track, KdTree.Search search) {
        int found = search.nearest(track.point(), NEAREST);
        int k = 0;
        while (k < found - 1 && Statistics.norm(track.offset(sites, search.index(k))) <= track.width()) {
            k++;
        }
        return search.distance(k);
    }
}
