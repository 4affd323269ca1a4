package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import org.gridless.api.Run;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;

/**
 * Picks the sites of each patch: the nearest ones, and beside a gap, a track or a cluster also distant ones from ever
 * thinner subsets, so that the fit sees the other side. Safe to use from several threads.
 */
final class Neighborhoods {
    private static final double GAP = 4;
    private static final double CROWDED = 0.02;

    private final Sites sites;
    private final CellCover cover;
    private final Bounds root;
    private final boolean[] gaps;
    private final int size;
    private final boolean smooths;
    private final double[] spacing;
    private final Levels levels;

    /**
     * The sites of a patch.
     *
     * @param tests points of the patch, within the data's box, at which a fit is judged
     * @param far the greatest distance from these to a site, over the sites' median spacing
     */
    record Neighborhood(int[] members, double[] center, double radius, double[][] tests, double far) {
        boolean hasGap() {
            return far > GAP;
        }
    }

    Neighborhoods(Sites sites, CellCover cover, int size, boolean smooths, Run run) {
        this.smooths = smooths;
        this.sites = sites;
        this.cover = cover;
        root = cover.box();
        levels = new Levels(sites, root);
        gaps = new boolean[cover.leaves().size()];
        this.size = size;
        spacing = new double[sites.count()];
        Parallel.loop(
                run,
                "measuring the spacing",
                spacing.length,
                sites.tree()::search,
                (search, p) -> spacing[p] = search.distance(search.nearest(sites.point(p), 2) - 1));
    }

    Neighborhood of(CellCover.Cell cell, KdTree.Search search) {
        int d = sites.dimension();
        int found = search.nearest(cell.center(), size);
        int[] members = search.indices();
        double radius = Math.max(cell.radius(), search.distance(found - 1));
        double[][] tests = new double[2 << d][d];
        double farthest = 0;
        for (int t = 0; t < tests.length; t++) {
            for (int a = 0; a < d; a++) {
                double step = (t >> d == 0 ? 0.9 : 0.4) * (((t >> a) & 1) == 0 ? -1 : 1) * cell.half()[a];
                tests[t][a] = Math.max(sites.box().min(a), Math.min(sites.box().max(a), cell.center()[a] + step));
            }
            search.nearest(tests[t], 1);
            farthest = Math.max(farthest, search.distance(0));
        }
        double far = farthest / Statistics.median(Statistics.pick(spacing, members));
        gaps[cell.index()] = far > 2 * GAP;
        boolean more = found < sites.count();
        int[] apart = smooths ? members : thin(members, cell);
        if (more && (far > GAP || apart.length < 0.8 * found)) {
            int[] wide = levels.widen(apart, cell.center(), radius);
            return new Neighborhood(smooths ? wide : thin(wide, cell), cell.center(), 0, tests, far);
        }
        return new Neighborhood(apart, cell.center(), radius, tests, far);
    }

    /**
     * Leaves out sites that would ruin the condition and add nothing: those outside the patch's ball that look like
     * another from its center, and those that repeat another to rounding in both place and value.
     */
    private int[] thin(int[] members, CellCover.Cell cell) {
        int[] kept = new int[members.length];
        int count = 0;
        for (int site : members) {
            double squared = 0;
            for (int a = 0; a < sites.dimension(); a++) {
                squared += (sites.axes()[a][site] - cell.center()[a]) * (sites.axes()[a][site] - cell.center()[a]);
            }
            boolean needed = squared < cell.radius() * cell.radius();
            double reach = needed ? 1e-6 * cell.radius() : CROWDED * Math.sqrt(squared);
            boolean repeats = false;
            for (int k = 0; k < count && spacing[site] < reach && !repeats; k++) {
                double[] offset = sites.point(site);
                Vectors.add(-1, sites.point(kept[k]), offset, 0, offset.length);
                repeats = Statistics.norm(offset) < reach
                        && (!needed || Math.abs(sites.values()[site] - sites.values()[kept[k]]) < 1e-9);
            }
            if (!repeats) {
                kept[count++] = site;
            }
        }
        return Arrays.copyOf(kept, count);
    }

    Levels levels() {
        return levels;
    }

    /** The share of the cover's box taken by the patches so far that reach far from any site. */
    double gapShare() {
        return cover.leaves().stream()
                        .filter(cell -> gaps[cell.index()])
                        .mapToDouble(cell -> Arrays.stream(cell.half()).reduce(1, (a, b) -> 2 * a * b))
                        .sum()
                / root.volume();
    }
}
