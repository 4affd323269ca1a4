package org.gridless.phase.internal.radial;

import org.gridless.api.Complex;

/** Sums radial factors times the harmonics of an incident field in one direction, a run of modes at a time. */
final class AngularSum {
    private final boolean spherical;

    /** In the plane, cos θ and sin θ. In space, 1 - |cos θ| and the sign of cos θ. */
    private final double first;

    private final double second;

    /** In the plane, cos nθ and sin nθ. In space, P_n and P_n - P_(n-1), which stay accurate next to the axis. */
    private double a = 1;

    private double b;
    private int next;
    private double re;
    private double im;

    private AngularSum(boolean spherical, double first, double second) {
        this.spherical = spherical;
        this.first = first;
        this.second = second;
    }

    static AngularSum at(double angle, int dimension) {
        if (dimension == 2) {
            return new AngularSum(false, Math.cos(angle), Math.sin(angle));
        }
        boolean forward = Math.cos(angle) >= 0;
        return new AngularSum(
                true, 2 * Math.pow(forward ? Math.sin(angle / 2) : Math.cos(angle / 2), 2), forward ? 1 : -1);
    }

    /** Adds the next modes, whose radial factors are pairs of real and imaginary parts. */
    void add(double[] parts, double[] radial, int count) {
        for (int m = 0; m < count; m++, next++) {
            int e = 4 * next;
            double cos = spherical && second < 0 && (next & 1) == 1 ? -a : a;
            double x = parts[e] * cos + parts[e + 2] * b;
            double y = parts[e + 1] * cos + parts[e + 3] * b;
            re += x * radial[2 * m] - y * radial[2 * m + 1];
            im += x * radial[2 * m + 1] + y * radial[2 * m];
            if (spherical) {
                b = (next * b - (2 * next + 1) * first * a) / (next + 1);
                a += b;
            } else {
                a = cos * first - b * second;
                b = b * first + cos * second;
            }
        }
    }

    Complex value() {
        return new Complex(re, im);
    }
}
