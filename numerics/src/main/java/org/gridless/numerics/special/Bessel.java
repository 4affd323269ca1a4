package org.gridless.numerics.special;

/**
 * Bessel and Hankel functions of real order and argument.
 *
 * <p>For orders up to 500 the error is below 1e-13 of the envelope sqrt(J^2 + Y^2) where the functions oscillate, and
 * of the value where they are monotone; it grows slowly with the order. A call costs O(1) for x above order^2/4 and at
 * most O(order) below. Calls allocate nothing and are safe from any thread. An order beyond {@link #MAX_ORDER} in size,
 * or a NaN, gives NaN.
 */
public final class Bessel {
    /** The largest size of an order. It bounds a call to milliseconds. */
    public static final double MAX_ORDER = 1e6;

    /** Below this argument power series are used, and from it on the amplitudes of the Hankel function. */
    static final double SERIES_LIMIT = 2;

    private Bessel() {}

    /** The function of the first kind. A negative x needs an integer order, else NaN; 0 and infinity give limits. */
    public static double j(double order, double x) {
        double size = Math.abs(order);
        if (order != Math.rint(order) || size > MAX_ORDER) {
            return evaluate(order, x, Wanted.J, Wanted.NO_OUTPUT);
        }
        int n = (int) size;
        double radius = Math.abs(x);
        double value = radius < SERIES_LIMIT
                ? PowerSeries.integerJ(n, radius)
                : evaluate(size, radius, Wanted.J, Wanted.NO_OUTPUT);
        return (n & 1) == 1 && (order < 0) != (x < 0) ? -value : value;
    }

    /**
     * The function of the second kind: NaN for a negative x, and an infinity on overflow. At 0 it is the limit from the
     * right: minus infinity for an order from 0 up, and an infinity of either sign or 0 for a negative order.
     */
    public static double y(double order, double x) {
        return evaluate(order, x, Wanted.Y, Wanted.NO_OUTPUT);
    }

    /** Writes the parts of H1 = J + iY, in one pass: J to {@code out[0]} and Y to {@code out[1]}. */
    public static void hankel(double order, double x, double[] out) {
        evaluate(order, x, Wanted.HANKEL, out);
        if (x < 0) {
            out[0] = j(order, x);
        }
    }

    /**
     * Writes the real and imaginary parts of H1(x) exp(-ix). For x above |order| + 2 the factor exp(ix) is never formed,
     * so the result is smooth in x. NaN for a negative x.
     */
    public static void scaledHankel(double order, double x, double[] out) {
        if (x >= SERIES_LIMIT && x >= Math.abs(order)) {
            evaluate(order, x, Wanted.SCALED, out);
            return;
        }
        evaluate(order, x, Wanted.HANKEL, out);
        if (x > 0) {
            double cos = Math.cos(x);
            double sin = Math.sin(x);
            Wanted.SCALED.deliver(out[0] * cos + out[1] * sin, out[1] * cos - out[0] * sin, out);
        }
    }

    private static double evaluate(double order, double x, Wanted wanted, double[] out) {
        if (!(Math.abs(order) <= MAX_ORDER && x >= 0)) {
            return wanted.deliver(Double.NaN, Double.NaN, out);
        }
        if (x == Double.POSITIVE_INFINITY) {
            return wanted.deliver(0, 0, out);
        }
        if (x == 0) {
            return atOrigin(order, wanted, out);
        }
        if (x >= HankelAmplitudes.ASYMPTOTIC_LIMIT && x >= order * order / 4) {
            return HankelAmplitudes.direct(order, x, wanted, out);
        }
        return fromBaseOrder(order, x, wanted, out);
    }

    /** Evaluates at the base order, then recurs to the order asked for. Needs a positive, finite x. */
    static double fromBaseOrder(double order, double x, Wanted wanted, double[] out) {
        return x < SERIES_LIMIT
                ? PowerSeries.start(order, x, wanted, out)
                : HankelAmplitudes.start(order, x, wanted, out);
    }

    private static double atOrigin(double order, Wanted wanted, double[] out) {
        if (order >= 0) {
            return wanted.deliver(order == 0 ? 1 : 0, Double.NEGATIVE_INFINITY, out);
        }
        return wanted.deliver(infinityTimes(HalfTurns.sin(-order)), infinityTimes(-HalfTurns.cos(order)), out);
    }

    private static double infinityTimes(double factor) {
        return factor == 0 ? 0 : factor * Double.POSITIVE_INFINITY;
    }
}
