package org.gridless.numerics.special;

import org.gridless.api.Complex;

/**
 * Cylinder functions of real order and complex argument, cut along the negative axis. All come from {@link
 * ModifiedBessel} by the connection formulas. An order beyond {@link Bessel#MAX_ORDER} in size gives NaN.
 */
public final class ComplexBessel {
    private static final Complex NAN = new Complex(Double.NaN, Double.NaN);

    private ComplexBessel() {}

    public static Complex j(double order, Complex z) {
        if (z.im() == 0 && z.re() >= 0) {
            return Complex.of(Bessel.j(order, z.re()));
        }
        double side = Elementary.side(z);
        return combine(order, rotated(z), Elementary.halfTurns(side * order / 2), Complex.ZERO);
    }

    public static Complex y(double order, Complex z) {
        if (z.im() == 0 && z.re() >= 0) {
            return Complex.of(Bessel.y(order, z.re()));
        }
        if (order < 0) {
            Complex turn = Elementary.halfTurns(-order);
            Complex first = j(-order, z).times(turn.im());
            return turn.re() == 0 ? first : first.plus(y(-order, z).times(turn.re()));
        }
        double side = Elementary.side(z);
        Complex turn = Elementary.halfTurns(side * order / 2);
        return combine(
                order,
                rotated(z),
                turn.times(new Complex(0, side)),
                turn.conjugate().times(-2 / Math.PI));
    }

    /** The Hankel function of the first kind. */
    public static Complex hankel(double order, Complex z) {
        if (z.im() == 0 && z.re() >= 0) {
            double[] parts = new double[2];
            Bessel.hankel(order, z.re(), parts);
            return new Complex(parts[0], parts[1]);
        }
        double side = Elementary.side(z);
        Complex turn = Elementary.halfTurns(side * order / 2);
        return combine(order, rotated(z), turn.times(1 - side), turn.conjugate().times(new Complex(0, -2 / Math.PI)));
    }

    public static Complex i(double order, Complex z) {
        if (z.re() == 0 && z.im() == 0) {
            return Complex.of(Bessel.j(order, 0));
        }
        return z.re() >= 0
                ? combine(order, z, Complex.ONE, Complex.ZERO)
                : combine(order, z.times(-1), Elementary.halfTurns(Elementary.side(z) * order), Complex.ZERO);
    }

    public static Complex k(double order, Complex z) {
        if (z.re() == 0 && z.im() == 0) {
            return Complex.of(Double.POSITIVE_INFINITY);
        }
        double side = Elementary.side(z);
        return z.re() >= 0
                ? combine(order, z, Complex.ZERO, Complex.ONE)
                : combine(
                        Math.abs(order),
                        z.times(-1),
                        new Complex(0, -side * Math.PI),
                        Elementary.halfTurns(-side * Math.abs(order)));
    }

    /** The argument turned by a right angle into the right half plane. */
    private static Complex rotated(Complex z) {
        double side = Elementary.side(z);
        return new Complex(side * z.im(), -side * z.re());
    }

    /** a I(w) + b K(w), for w in the right half plane. */
    private static Complex combine(double order, Complex w, Complex a, Complex b) {
        double size = Math.abs(order);
        if (w.re() == Double.POSITIVE_INFINITY && w.im() == 0) {
            return Complex.of(Elementary.size(a) == 0 ? 0 : a.re() * w.re());
        }
        if (!(size <= Bessel.MAX_ORDER) || !w.isFinite()) {
            return NAN;
        }
        Complex ofK = order < 0 ? b.plus(a.times(2 / Math.PI * HalfTurns.sin(size))) : b;
        Complex sum = Elementary.size(a) == 0
                ? Complex.ZERO
                : ModifiedBessel.i(size, w).times(a, w);
        return Elementary.size(ofK) == 0
                ? sum
                : sum.plus(ModifiedBessel.k(size, w).times(ofK, w.times(-1)));
    }
}
