package org.gridless.numerics.kernel;

import org.gridless.api.discretization.RadialKernel;

/**
 * A value with its derivatives to second order in three dimensions, as ten numbers in the order of {@link
 * org.gridless.api.field.Partial#index()}. An array may hold several, one after the other.
 */
public final class Jet {
    public static final int SIZE = 10;

    private Jet() {}

    /** How many of the ten numbers are of this order or below. */
    public static int length(int order) {
        return order == 0 ? 1 : order == 1 ? 4 : SIZE;
    }

    /** The place of the second derivative along two axes, a ≤ b. */
    public static int second(int a, int b) {
        return 4 + b + a * (5 - a) / 2;
    }

    /**
     * Writes the jet of φ(ε‖d‖) with respect to d. At d = 0 it is meaningful up to the kernel's smoothness.
     *
     * @param d three numbers
     */
    public static void radial(RadialKernel kernel, double shape, double[] d, int order, double[] out) {
        double r = shape * Math.sqrt(d[0] * d[0] + d[1] * d[1] + d[2] * d[2]);
        out[0] = kernel.value(r);
        if (order == 0) {
            return;
        }
        boolean center = r < 1e-50;
        double g = center && kernel.smoothness() < 2 ? 0 : shape * shape * kernel.slope(r);
        double h = center || order < 2 ? 0 : shape * shape * kernel.curvature(r);
        for (int a = 0; a < 3; a++) {
            out[1 + a] = g * d[a];
            for (int b = a; b < 3 && order > 1; b++) {
                out[second(a, b)] = h * (shape * d[a]) * (shape * d[b]) + (a == b ? g : 0);
            }
        }
    }

    /** Adds the product of the jet {@code w} and the jet at an offset in {@code f} to that offset in {@code sum}. */
    public static void addProduct(double[] w, double[] f, int at, int order, double[] sum) {
        sum[at] += w[0] * f[at];
        for (int a = 0; a < 3 && order > 0; a++) {
            sum[at + 1 + a] += w[0] * f[at + 1 + a] + w[1 + a] * f[at];
            for (int b = a; b < 3 && order > 1; b++) {
                int ab = second(a, b);
                sum[at + ab] += w[0] * f[at + ab] + w[1 + a] * f[at + 1 + b] + w[1 + b] * f[at + 1 + a] + w[ab] * f[at];
            }
        }
    }

    /** Divides the jet at an offset in {@code p} by the jet at an offset in {@code q}. */
    public static void divide(double[] p, int at, double[] q, int by, int order) {
        p[at] /= q[by];
        for (int a = 0; a < 3 && order > 0; a++) {
            p[at + 1 + a] = (p[at + 1 + a] - p[at] * q[by + 1 + a]) / q[by];
        }
        for (int a = 0; a < 3 && order > 1; a++) {
            for (int b = a; b < 3; b++) {
                int ab = second(a, b);
                double known = p[at + 1 + a] * q[by + 1 + b] + p[at + 1 + b] * q[by + 1 + a] + p[at] * q[by + ab];
                p[at + ab] = (p[at + ab] - known) / q[by];
            }
        }
    }
}
