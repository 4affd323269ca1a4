package org.gridless.numerics.fit;

import java.util.Arrays;
import org.gridless.numerics.linalg.Vectors;

/**
 * Some points, shifted to a center and divided by a radius, so that a fit on them does not depend on where they lie or
 * on their units. A buffer: it belongs to one thread, and only grows.
 */
public final class Stencil {
    private final double[] center = new double[3];
    private double[][] axes = new double[3][0];
    private int[] members = new int[0];
    private int dimension;
    private int size;
    private double radius = 1;

    /**
     * Takes the points of these numbers; the array of numbers is kept, not copied.
     *
     * @param all every point, one array an axis
     * @param scale the radius; 0 for the distance to the farthest point, or 1 if that is 0
     */
    public void set(double[][] all, int[] numbers, double[] middle, double scale) {
        members = numbers;
        size = numbers.length;
        axes = Vectors.atLeast(axes, 3, size);
        for (int a = all.length; a < dimension; a++) {
            center[a] = 0;
            Arrays.fill(axes[a], 0);
        }
        dimension = all.length;
        radius = scale > 0 ? scale : farthest(all, middle);
        double inverse = 1 / radius;
        for (int a = 0; a < dimension; a++) {
            double[] from = all[a];
            double[] to = axes[a];
            double origin = middle[a];
            center[a] = origin;
            for (int i = 0; i < size; i++) {
                to[i] = (from[numbers[i]] - origin) * inverse;
            }
        }
    }

    private double farthest(double[][] all, double[] middle) {
        double most = 0;
        for (int member : members) {
            double squared = 0;
            for (int a = 0; a < dimension; a++) {
                squared += (all[a][member] - middle[a]) * (all[a][member] - middle[a]);
            }
            most = Math.max(most, squared);
        }
        return most > 0 ? Math.sqrt(most) : 1;
    }

    public int dimension() {
        return dimension;
    }

    public int size() {
        return size;
    }

    public double radius() {
        return radius;
    }

    /** A copy of the center. */
    public double[] center() {
        return Arrays.copyOf(center, dimension);
    }

    /** The numbers of the points, to read only. */
    public int[] members() {
        return members;
    }

    /** The local coordinates, to read only: three arrays, of zeros beyond the dimension. */
    public double[][] axes() {
        return axes;
    }

    /** Writes the three local coordinates of a point. */
    public void toLocal(double[] point, double[] local) {
        for (int a = 0; a < 3; a++) {
            local[a] = a < dimension ? (point[a] - center[a]) * (1 / radius) : 0;
        }
    }

    /** Writes a factor times the squared distances from a local point to the first {@code count} points. */
    public void squares(double x, double y, double z, double factor, int count, double[] out) {
        double[] xs = axes[0];
        double[] ys = axes[1];
        double[] zs = axes[2];
        for (int i = 0; i < count; i++) {
            double dx = xs[i] - x;
            double dy = ys[i] - y;
            double dz = zs[i] - z;
            out[i] = factor * (dx * dx + dy * dy + dz * dz);
        }
    }

    /** Writes the entries of an array over all points that belong to these. */
    public void gather(double[] all, double[] out) {
        for (int i = 0; i < size; i++) {
            out[i] = all[members[i]];
        }
    }
}
