package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gridless.api.Run;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.KdTree;

/**
 * Holds out whole survey lines, contours and boreholes. A field that is smoother along them than across is predicted well in any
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
                Track track = Track.through(sites, site, distance, search);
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

    /** The distance to the nearest site off a track. */
    private static double gap(Sites sites, Track track, KdTree.Search search) {
        int found = search.nearest(track.point(), NEAREST);
        int k = 0;
        while (k < found - 1 && track.holds(sites.point(search.index(k)))) {
            k++;
        }
        return search.distance(k);
    }
}
