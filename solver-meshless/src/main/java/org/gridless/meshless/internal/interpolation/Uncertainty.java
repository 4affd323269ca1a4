package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridless.api.Run;

/** What a fit knows of its own error. Points are in the coordinates of its sites, one array a point. Immutable. */
interface Uncertainty {
    Sites sites();

    /** The standard deviation of a new measurement at each point. */
    double[] deviations(double[][] points, Run run);

    /** The error at the site of each block when that is predicted from the sites outside the block; NaN if they are too few. */
    double[] errors(List<Blocks.Block> blocks, Run run);

    /** The root mean square error to expect at some points; NaN if it is unknown. */
    double crossValidation(double[][] points, Run run);

    /** The numbers of some points, grouped by their patch, and in runs short enough to share among threads. */
    static List<int[]> byPatch(double[][] points, CellCover cover, int most) {
        long[] keys = new long[points.length];
        Arrays.setAll(keys, p -> (long) cover.patchOf(points[p]) << 32 | p);
        Arrays.sort(keys);
        List<int[]> groups = new ArrayList<>();
        for (int from = 0, to = 1; to <= keys.length; to++) {
            if (to == keys.length || to - from == most || keys[to] >> 32 != keys[from] >> 32) {
                groups.add(
                        Arrays.stream(keys, from, to).mapToInt(key -> (int) key).toArray());
                from = to;
            }
        }
        return groups;
    }
}
