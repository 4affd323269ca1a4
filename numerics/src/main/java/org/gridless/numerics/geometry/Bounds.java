package org.gridless.numerics.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Points;

/** A box in one to three dimensions, which may be flat. Immutable. */
public final class Bounds {
    private final double[] min;
    private final double[] max;

    public Bounds(double[] min, double[] max) {
        this.min = min.clone();
        this.max = max.clone();
    }

    /** The smallest box around the first {@code count} points, given by one array an axis. */
    public static Bounds of(double[][] axes, int count) {
        double[] min = new double[axes.length];
        double[] max = new double[axes.length];
        for (int a = 0; a < axes.length; a++) {
            min[a] = Double.POSITIVE_INFINITY;
            max[a] = Double.NEGATIVE_INFINITY;
            for (int p = 0; p < count; p++) {
                min[a] = Math.min(min[a], axes[a][p]);
                max[a] = Math.max(max[a], axes[a][p]);
            }
        }
        return new Bounds(min, max);
    }

    /** The smallest box around some points. */
    public static Bounds of(Points points) {
        return of(points.axes(), points.count());
    }

    public int dimension() {
        return min.length;
    }

    public double min(int axis) {
        return min[axis];
    }

    public double max(int axis) {
        return max[axis];
    }

    public double side(int axis) {
        return max[axis] - min[axis];
    }

    public double middle(int axis) {
        return min[axis] + side(axis) / 2;
    }

    /** The longest side. */
    public double size() {
        return IntStream.range(0, min.length).mapToDouble(this::side).max().orElseThrow();
    }

    public double volume() {
        return IntStream.range(0, min.length).mapToDouble(this::side).reduce(1, (a, b) -> a * b);
    }

    /** The coordinate a fraction of the way along an axis; 1 gives the upper end exactly. */
    public double along(int axis, double fraction) {
        return fraction == 1 ? max[axis] : min[axis] + fraction * side(axis);
    }

    /** What counts as no distance along an axis: 1e-9 of the side, or rounding if the box lies far out. */
    public double tolerance(int axis) {
        return Math.max(1e-9 * side(axis), 8 * Math.ulp(Math.max(Math.abs(min[axis]), Math.abs(max[axis]))));
    }

    /** The greatest tolerance of any axis. */
    public double tolerance() {
        return IntStream.range(0, min.length).mapToDouble(this::tolerance).max().orElseThrow();
    }

    /** Where a point lies: -1 inside, 0 on the boundary within the tolerance, 1 outside. */
    public int locate(double[] point) {
        int place = -1;
        for (int a = 0; a < min.length; a++) {
            place = Math.max(place, Shape.sign(Math.max(min[a] - point[a], point[a] - max[a]), tolerance(a)));
        }
        return place;
    }

    /** The smallest box around both. */
    public Bounds union(Bounds other) {
        Bounds both = new Bounds(min, max);
        Arrays.setAll(both.min, a -> Math.min(min[a], other.min[a]));
        Arrays.setAll(both.max, a -> Math.max(max[a], other.max[a]));
        return both;
    }

    /** The common part, which has a negative side if there is none. */
    public Bounds intersection(Bounds other) {
        Bounds common = new Bounds(min, max);
        Arrays.setAll(common.min, a -> Math.max(min[a], other.min[a]));
        Arrays.setAll(common.max, a -> Math.min(max[a], other.max[a]));
        return common;
    }

    /** The box as a domain; a flat side is widened a little. */
    public Domain domain() {
        List<Interval> ranges = IntStream.range(0, min.length)
                .mapToObj(a -> new Interval(min[a], side(a) > 0 ? max[a] : max[a] + tolerance()))
                .toList();
        return ranges.size() == 1 ? ranges.get(0) : new Box(ranges);
    }
}
