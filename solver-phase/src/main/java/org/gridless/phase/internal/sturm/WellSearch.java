package org.gridless.phase.internal.sturm;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Locates the minima of q/w, from a table with the rows x, p, q and w. */
final class WellSearch {
    /** The deepest wells of q/w get points of their own, up to this many. */
    private static final int MAX_WELLS = 16;

    private WellSearch() {}

    /** Points around the bottoms of the deepest wells of q/w, which may be narrower than the first table is fine. */
    static DoubleStream points(SturmLiouvilleSystem system, double[][] table) {
        double[] level = new double[table[0].length];
        Arrays.setAll(level, j -> table[2][j] / table[3][j]);
        DoubleStream.Builder places = DoubleStream.builder();
        IntStream.range(1, level.length - 1)
                .filter(j -> level[j] <= level[j - 1]
                        && level[j] < level[j + 1]
                        && Math.max(level[j - 1], level[j + 1]) - level[j] > 1e-10 * Math.abs(level[j]))
                .boxed()
                .sorted(Comparator.comparingDouble(j -> level[j]))
                .limit(MAX_WELLS)
                .forEach(j -> {
                    double width = table[0][j + 1] - table[0][j - 1];
                    double bottom = table[0][j];
                    for (double step = width / 3; step > 1e-7 * width; step /= 2) {
                        system.run(
                                new double[] {
                                    bottom,
                                    Math.max(table[0][j - 1], bottom - step),
                                    Math.min(table[0][j + 1], bottom + step)
                                },
                                0,
                                3);
                        double here = system.q(0) / system.w(0);
                        bottom +=
                                system.q(1) / system.w(1) < here ? -step : system.q(2) / system.w(2) < here ? step : 0;
                    }
                    places.add(bottom);
                    for (double distance = width; distance > 1e-6 * width; distance /= 4) {
                        places.add(bottom - distance).add(bottom + distance);
                    }
                });
        return places.build();
    }
}
