package org.gridless.phase.internal.panel;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where panels start from.
 *
 * @param edges ascending, from one end to the other
 * @param breaks those of the inner edges at which A may jump
 * @param cutLeft whether the first edge is a cut next to a singular end, where A is known to be rough
 */
public record Layout(double[] edges, double[] breaks, boolean cutLeft, boolean cutRight) {
    /** The layout between two ends, with those of the breaks and hints that lie inside. */
    public static Layout of(
            double from, double to, double[] breaks, double[] hints, boolean cutLeft, boolean cutRight) {
        double[] hard = merge(from, to, new double[] {from, to}, breaks);
        return new Layout(
                merge(from, to, hard, hints), Arrays.copyOfRange(hard, 1, hard.length - 1), cutLeft, cutRight);
    }

    /** Adds points to ascending edges, except those outside and those within rounding of another. */
    private static double[] merge(double from, double to, double[] edges, double[] points) {
        double[] sorted = points.clone();
        Arrays.sort(sorted);
        double[] all = new double[edges.length + sorted.length];
        int count = 0;
        int next = 0;
        for (double point : sorted) {
            if (point > from && point < to) {
                while (edges[next] < point) {
                    all[count++] = edges[next++];
                }
                double margin = 64 * Math.ulp(point);
                if (point - all[count - 1] > margin && edges[next] - point > margin) {
                    all[count++] = point;
                }
            }
        }
        while (next < edges.length) {
            all[count++] = edges[next++];
        }
        return Arrays.copyOf(all, count);
    }

    public double from() {
        return edges[0];
    }

    public double to() {
        return edges[edges.length - 1];
    }

    /** This layout with more edges. */
    public Layout with(double... hints) {
        return new Layout(merge(from(), to(), edges, hints), breaks, cutLeft, cutRight);
    }

    /** The edges from one point to another, both included; descending if the first is the greater. */
    public double[] between(double start, double end) {
        double low = Math.min(start, end);
        double high = Math.max(start, end);
        double[] part = merge(low, high, new double[] {low, high}, edges);
        return start < end
                ? part
                : IntStream.range(0, part.length)
                        .mapToDouble(e -> part[part.length - 1 - e])
                        .toArray();
    }
}
