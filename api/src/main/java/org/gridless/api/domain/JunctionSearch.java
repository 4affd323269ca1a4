package org.gridless.api.domain;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Finds the vertices that lie on an edge between its ends: the T-junctions of a mesh. Belongs to one thread. */
final class JunctionSearch {
    /** Loose triangles by the million would take hours, and cannot be mended anyway. */
    private static final long MAX_TESTS = 200_000_000;

    private final double[] points;
    private final double distance;

    /** The candidates in their order along each axis, and their coordinates there. */
    private final int[][] order = new int[3][];

    private final double[][] sorted = new double[3][];
    private long tests;

    JunctionSearch(double[] points, int[] candidates, double distance) {
        this.points = points;
        this.distance = distance;
        for (int a = 0; a < 3; a++) {
            int axis = a;
            order[a] = Arrays.stream(candidates)
                    .boxed()
                    .sorted(Comparator.comparingDouble(v -> points[3 * v + axis]))
                    .mapToInt(v -> v)
                    .toArray();
            sorted[a] = Arrays.stream(order[a])
                    .mapToDouble(v -> points[3 * v + axis])
                    .toArray();
        }
    }

    /** The candidates on the edge between two vertices, in their order from the first. */
    int[] between(int from, int to) {
        int axis = 0;
        int start = 0;
        int end = Integer.MAX_VALUE;
        for (int a = 0; a < 3; a++) {
            int low = firstAbove(sorted[a], Math.min(points[3 * from + a], points[3 * to + a]) - 2 * distance);
            int high = firstAbove(sorted[a], Math.max(points[3 * from + a], points[3 * to + a]) + 2 * distance);
            if (high - low < end - start) {
                axis = a;
                start = low;
                end = high;
            }
        }
        tests += end - start;
        return (tests > MAX_TESTS ? IntStream.empty() : Arrays.stream(order[axis], start, end))
                .filter(v -> v != from && v != to && liesOn(points, v, from, to, distance))
                .boxed()
                .sorted(Comparator.comparingDouble(v -> Welding.distance(points, from, v)))
                .mapToInt(v -> v)
                .toArray();
    }

    /** Whether a vertex is within a distance of the edge between two others, and between its ends. */
    static boolean liesOn(double[] points, int vertex, int from, int to, double distance) {
        double along = 0;
        double length = 0;
        for (int a = 0; a < 3; a++) {
            double step = points[3 * to + a] - points[3 * from + a];
            along += (points[3 * vertex + a] - points[3 * from + a]) * step;
            length += step * step;
        }
        if (!(along > 0 && along < length)) {
            return false;
        }
        double square = 0;
        for (int a = 0; a < 3; a++) {
            double gap = points[3 * vertex + a]
                    - points[3 * from + a]
                    - along / length * (points[3 * to + a] - points[3 * from + a]);
            square += gap * gap;
        }
        return square <= distance * distance;
    }

    private static int firstAbove(double[] values, double limit) {
        int low = 0;
        for (int high = values.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (values[middle] > limit) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
