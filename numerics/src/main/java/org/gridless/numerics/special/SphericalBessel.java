package org.gridless.numerics.special;

import org.gridless.api.Complex;

/** The spherical Bessel functions, sqrt(pi/2x) times those of order n + 1/2. A negative x needs a whole order. */
public final class SphericalBessel {
    private static final double FACTOR = Math.sqrt(Math.PI / 2);

    private SphericalBessel() {}

    public static double j(double order, double x) {
        if (x == 0) {
            return order == 0 ? 1 : order > 0 ? 0 : Math.signum(Bessel.j(order + 0.5, 1e-9)) / 0.0;
        }
        if (order == 0 && Double.isFinite(x)) {
            return Math.sin(x) / x;
        }
        return parity(order, x) * FACTOR * Bessel.j(order + 0.5, Math.abs(x)) / Math.sqrt(Math.abs(x));
    }

    public static double y(double order, double x) {
        if (order < 0 && order == Math.rint(order)) {
            return parity(order + 1, -1) * j(-order - 1, x);
        }
        return parity(order + 1, x) * FACTOR * Bessel.y(order + 0.5, Math.abs(x)) / Math.sqrt(Math.abs(x));
    }

    public static Complex j(double order, Complex z) {
        return z.im() == 0 && z.re() >= 0 ? Complex.of(j(order, z.re())) : scale(ComplexBessel.j(order + 0.5, z), z);
    }

    public static Complex y(double order, Complex z) {
        return z.im() == 0 && z.re() >= 0 ? Complex.of(y(order, z.re())) : scale(ComplexBessel.y(order + 0.5, z), z);
    }

    private static Complex scale(Complex cylinder, Complex z) {
        return cylinder.over(Elementary.sqrt(z)).times(FACTOR);
    }

    private static double parity(double order, double x) {
        return x >= 0 || order % 2 == 0 ? 1 : Math.abs(order % 2) == 1 ? -1 : Double.NaN;
    }
}
