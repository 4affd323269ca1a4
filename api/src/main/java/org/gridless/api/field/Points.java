package org.gridless.api.field;

import java.util.Arrays;

/** A batch of points, one array an axis. A buffer: it belongs to one thread, and only grows. */
public final class Points {
    private final double[][] axes;
    private final double[][] normals;
    private int count;

    /** An empty batch in this many dimensions. */
    public Points(int dimension) {
        axes = new double[dimension][0];
        normals = new double[dimension][0];
    }

    /** A batch that holds a copy of these coordinates, one array an axis. */
    public static Points of(double[]... axes) {
        Points points = new Points(axes.length);
        points.resize(axes[0].length);
        for (int a = 0; a < axes.length; a++) {
            if (axes[a].length != points.count) {
                throw new IllegalArgumentException("the axes differ in length");
            }
            System.arraycopy(axes[a], 0, points.axes[a], 0, points.count);
        }
        return points;
    }

    /** A batch that holds a copy of one or more points, one array a point. */
    public static Points ofRows(double[]... rows) {
        Points points = new Points(rows[0].length);
        for (double[] row : rows) {
            points.add(row);
        }
        return points;
    }

    /** A new batch with the same coordinates. */
    public Points copy() {
        Points copy = new Points(axes.length);
        Arrays.setAll(copy.axes, a -> Arrays.copyOf(axes[a], count));
        copy.count = count;
        return copy;
    }

    /** Appends a point. */
    public void add(double... point) {
        if (point.length != axes.length) {
            throw new IllegalArgumentException("a point has " + axes.length + " coordinates, not " + point.length);
        }
        resize(count + 1);
        for (int a = 0; a < axes.length; a++) {
            axes[a][count - 1] = point[a];
        }
    }

    /** The coordinates of one point, as a new array. */
    public double[] point(int index) {
        double[] point = new double[axes.length];
        for (int a = 0; a < axes.length; a++) {
            point[a] = axes[a][index];
        }
        return point;
    }

    /** Every {@link #axis}, in a new outer array. */
    public double[][] axes() {
        return axes.clone();
    }

    /** The number of coordinates of a point. */
    public int dimension() {
        return axes.length;
    }

    /** The number of points. */
    public int count() {
        return count;
    }

    /** Sets the number of points, keeping those that remain. Arrays fetched earlier may be stale afterwards. */
    public void resize(int newCount) {
        count = newCount;
        for (int a = 0; a < axes.length; a++) {
            if (axes[a].length < newCount) {
                axes[a] = Arrays.copyOf(axes[a], Math.max(newCount, 2 * axes[a].length));
            }
        }
    }

    /** The coordinates along an axis, to read or write; the array may be longer than the batch. */
    public double[] axis(int axis) {
        return axes[axis];
    }

    /** One component of the outward unit normals, to read or write; meaningful on a boundary or a surface. */
    public double[] normal(int axis) {
        if (normals[axis].length < count) {
            normals[axis] = Arrays.copyOf(normals[axis], axes[axis].length);
        }
        return normals[axis];
    }
}
