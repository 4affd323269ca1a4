package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.data.Samples;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;

/**
 * Data on a surface: projected onto it, with equal points merged.
 *
 * @param columns the values in the nodes' order
 * @param merged the rows that were merged into another
 */
public record SurfaceData(SurfaceNodes nodes, double[][] columns, int skipped, int merged) {
    private static final double SAME = 1e-10;

    /** Takes rows with three coordinates, or on the sphere with longitude and latitude. */
    public static SurfaceData of(Samples given, Manifold surface, String key, Run run) {
        return of(given, false, surface, key, run);
    }

    /** The same; a vector's components east and north become Cartesian before rows are merged, as the poles need. */
    public static SurfaceData of(Samples given, boolean vector, Manifold surface, String key, Run run) {
        if (given.hasErrors()) {
            throw new InputException("data.errors", "only the kind interpolation weighs data by their errors");
        }
        Samples samples = given.complete();
        int skipped = given.count() - samples.count();
        if (samples.count() == 0) {
            throw new InputException(key, "has no usable row");
        }
        if (skipped > 0) {
            run.warn(skipped + (skipped == 1 ? " row" : " rows") + " skipped: an entry is missing");
        }
        double[][] x = Oriented.axes(samples.points());
        Oriented sites = surface.project(x.length == 2 && surface.isSphere() ? fromDegrees(x, key) : x, key);
        double[][] values = IntStream.range(0, samples.components())
                .mapToObj(samples::values)
                .toArray(double[][]::new);
        if (vector) {
            values = sites.cartesian(values);
        }
        int[] first = firstEqual(sites.x(), surface.diameter());
        int[] kept = IntStream.range(0, first.length).filter(i -> first[i] == i).toArray();
        SurfaceNodes nodes = new SurfaceNodes(sites.pick(kept), surface.isSphere(), false);
        int[] copies = new int[first.length];
        Arrays.stream(first).forEach(i -> copies[i]++);
        double[][] columns = new double[values.length][];
        for (int c = 0; c < values.length; c++) {
            double[] mean = new double[first.length];
            double slack = 1e-9
                    * Stream.of(values)
                            .limit(vector ? 3 : c + 1)
                            .skip(vector ? 0 : c)
                            .mapToDouble(Vectors::largest)
                            .max()
                            .orElse(0);
            for (int i = 0; i < first.length; i++) {
                mean[first[i]] += values[c][i] / copies[first[i]];
                if (Math.abs(values[c][i] - values[c][first[i]]) > slack) {
                    run.warn("some duplicate points have values that differ; each was merged by their mean");
                }
            }
            columns[c] = nodes.sorted(Oriented.pick(new double[][] {mean}, kept)[0]);
        }
        return new SurfaceData(nodes, columns, skipped, first.length - kept.length);
    }

    /** Points of the unit sphere, from longitudes and latitudes in degrees. */
    public static double[][] fromDegrees(double[][] lonLat, String key) {
        double[][] x = new double[3][lonLat[0].length];
        for (int i = 0; i < x[0].length; i++) {
            if (Math.abs(lonLat[1][i]) > 90) {
                throw new InputException(
                        key,
                        "the latitude " + lonLat[1][i] + " is beyond ±90 degrees; are longitude and latitude swapped?");
            }
            double longitude = Math.toRadians(lonLat[0][i] % 360);
            double latitude = Math.toRadians(lonLat[1][i]);
            x[0][i] = Math.cos(latitude) * Math.cos(longitude);
            x[1][i] = Math.cos(latitude) * Math.sin(longitude);
            x[2][i] = Math.sin(latitude);
        }
        return x;
    }

    /** For each point, the first that is the same. */
    static int[] firstEqual(double[][] x, double diameter) {
        int[] first = new int[x[0].length];
        Arrays.fill(first, -1);
        KdTree.Search search = new KdTree(x, first.length).search();
        for (int i = 0; i < first.length; i++) {
            if (first[i] < 0) {
                first[i] = i;
                for (int k = search.within(new double[] {x[0][i], x[1][i], x[2][i]}, SAME * diameter) - 1;
                        k >= 0;
                        k--) {
                    first[search.index(k)] = first[search.index(k)] < 0 ? i : first[search.index(k)];
                }
            }
        }
        return first;
    }
}
