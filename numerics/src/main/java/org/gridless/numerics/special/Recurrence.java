package org.gridless.numerics.special;

/** Carries J and Y from a base order in (-1/2, 1/2] to any order, by C(v + 1) = (2v/x) C(v) - C(v - 1). */
final class Recurrence {
    private static final int RESCALE_BITS = 600;
    private static final double RESCALE_AT = 0x1p600;

    /** A binary exponent of Y at which Y has overflowed and J has underflowed, whatever the mantissa. */
    private static final int HOPELESS_EXPONENT = 3000;

    private Recurrence() {}

    /** The number in (-1/2, 1/2] that differs from |order| by an integer. The subtraction is exact. */
    static double baseOrder(double order) {
        double size = Math.abs(order);
        double base = size - Math.rint(size);
        return base == -0.5 ? 0.5 : base;
    }

    /** Recurs both parts of the Hankel function upward, which is stable while |order| is at most x. */
    static double oscillatory(
            double order, double x, double j0, double y0, double j1, double y1, Wanted wanted, double[] out) {
        double size = Math.abs(order);
        for (double v = baseOrder(order) + 1; v <= size + 0.25; v++) {
            // A division each step: the rounding error of a stored 2/x would add up along the way.
            double factor = 2 * v / x;
            double j2 = factor * j1 - j0;
            double y2 = factor * y1 - y0;
            j0 = j1;
            y0 = y1;
            j1 = j2;
            y1 = y2;
        }
        return reflect(order, j0, y0, 0, wanted, out);
    }

    /**
     * Recurs Y upward and gets J from the Wronskian. Needs |order| above x, or x below the first zero of J.
     *
     * @param y1 Y of the order after the base order, times 2^shift
     * @param shift the exponent of a small x, else 0; it keeps the factors 2v/x in range
     */
    static double monotone(double order, double x, double y0, double y1, int shift, Wanted wanted, double[] out) {
        double size = Math.abs(order);
        double unit = powerOfTwo(shift);
        double mantissa = x / unit;
        double unitSquared = unit * unit;
        int exponent = 0;
        for (double v = baseOrder(order) + 1; v <= size + 0.25 && exponent < HOPELESS_EXPONENT; v++) {
            double y2 = 2 * v / mantissa * y1 - unitSquared * y0;
            y0 = y1;
            y1 = y2;
            exponent -= shift;
            if (Math.abs(y1) > RESCALE_AT) {
                y0 /= RESCALE_AT;
                y1 /= RESCALE_AT;
                exponent += RESCALE_BITS;
            }
        }
        if (wanted == Wanted.Y && order >= 0) {
            return scale(y0, exponent);
        }
        double ratio = 0; // ends as x J(size + 1) / J(size)
        for (int k = depth(size, x); k > 0; k--) {
            ratio = x * x / (2 * (size + k) - ratio);
        }
        return reflect(order, 2 / Math.PI / (ratio * y0 - mantissa * y1), y0, exponent, wanted, out);
    }

    /**
     * How far above an order the downward recurrence for J must start. Its error is about the inverse square of the
     * growth of a dominant solution over that distance.
     */
    static int depth(double order, double x) {
        double previous = 0;
        double current = 1;
        int steps = 0;
        while (Math.abs(current) < 1e10) {
            steps++;
            double next = 2 * (order + steps) / x * current - previous;
            previous = current;
            current = next;
        }
        return steps;
    }

    /** Delivers from J = j 2^-exponent and Y = y 2^exponent of order |order|, by H1(-v) = exp(i pi v) H1(v). */
    private static double reflect(double order, double j, double y, int exponent, Wanted wanted, double[] out) {
        if (order >= 0) {
            return wanted.deliver(scale(j, -exponent), scale(y, exponent), out);
        }
        double cos = HalfTurns.cos(-order);
        double sin = HalfTurns.sin(-order);
        return wanted.deliver(
                scale(cos * j, -exponent) - scale(sin * y, exponent),
                scale(sin * j, -exponent) + scale(cos * y, exponent),
                out);
    }

    private static double scale(double value, int exponent) {
        return Math.abs(exponent) <= Double.MAX_EXPONENT ? value * powerOfTwo(exponent) : Math.scalb(value, exponent);
    }

    /** 2^exponent, for an exponent of at most 1023 in size. */
    static double powerOfTwo(int exponent) {
        return exponent < Double.MIN_EXPONENT
                ? Double.MIN_NORMAL / 2
                : Double.longBitsToDouble((long) (exponent + Double.MAX_EXPONENT) << 52);
    }
}
