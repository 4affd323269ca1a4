package org.gridless.numerics.special;

/**
 * J, Y and their derivatives for the orders v, v + 1, ..., v + m at one argument, in O(v + m) time.
 *
 * <p>Above order x, Y overflows and J underflows while their products still matter. So a function and its derivative
 * are held as two mantissas, the larger of them between 1 and 2 in size, with one binary exponent: J of order v + k is
 * {@code jMantissa(k)} times 2^{@code jExponent(k)}. Immutable.
 */
public final class BesselSequence {
    /** The largest order v + m. */
    public static final double MAX_ORDER = 2e6;

    /** The smallest argument. */
    public static final double MIN_ARGUMENT = 1e-100;

    private final double x;
    private final double base;

    /** The first order is base + first. Orders are kept in these two parts, as their sum would be rounded. */
    private final int first;

    private final int last;
    private final Column j;
    private final Column y;

    private BesselSequence(double order, int steps, double x) {
        this.x = x;
        base = Recurrence.baseOrder(order);
        first = (int) Math.rint(order - base);
        last = first + steps;
        j = new Column(steps + 1);
        y = new Column(steps + 1);
        double[] seeds = new double[4];
        Bessel.fromBaseOrder(order, x, Wanted.SEEDS, seeds);
        ascend(seeds[1], seeds[3], y);
        if (x >= Bessel.SERIES_LIMIT && base + last <= x) {
            ascend(seeds[0], seeds[2], j); // stable, as every order oscillates
        } else {
            descend();
        }
    }

    /**
     * Computes the orders {@code order + k} for k from 0 to {@code steps}, both included.
     *
     * @throws IllegalArgumentException if the order or the steps are negative, their sum exceeds {@link #MAX_ORDER}, or
     *     x is not finite and at least {@link #MIN_ARGUMENT}
     */
    public static BesselSequence of(double order, int steps, double x) {
        if (!(order >= 0 && steps >= 0 && order + steps <= MAX_ORDER)) {
            throw new IllegalArgumentException(
                    "Bessel orders must ascend within 0 to 2e6, but start at " + order + " with " + steps + " steps");
        }
        if (!(x >= MIN_ARGUMENT && x < Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException("The Bessel argument must be finite and at least 1e-100, but is " + x);
        }
        return new BesselSequence(order, steps, x);
    }

    /** J over 2^{@link #jExponent}. */
    public double jMantissa(int k) {
        return j.values[k];
    }

    /** The derivative of J over 2^{@link #jExponent}. */
    public double jPrimeMantissa(int k) {
        return j.slopes[k];
    }

    /** The binary exponent that J and its derivative share. */
    public int jExponent(int k) {
        return j.exponents[k];
    }

    /** Y over 2^{@link #yExponent}. */
    public double yMantissa(int k) {
        return y.values[k];
    }

    /** The derivative of Y over 2^{@link #yExponent}. */
    public double yPrimeMantissa(int k) {
        return y.slopes[k];
    }

    /** The binary exponent that Y and its derivative share. */
    public int yExponent(int k) {
        return y.exponents[k];
    }

    private void ascend(double value, double above, Column column) {
        int exponent = 0;
        for (int n = 0; n <= last; n++) {
            if (Math.abs(above) > 1e100) {
                int shift = Math.getExponent(above);
                value *= Recurrence.powerOfTwo(-shift);
                above *= Recurrence.powerOfTwo(-shift);
                exponent += shift;
            }
            if (n >= first) {
                column.set(n - first, value, (base + n) / x * value - above, exponent);
            }
            double next = neighbour(n + 1, above, value);
            value = above;
            above = next;
        }
    }

    /** Miller's downward recurrence for J, normalised by the Wronskian J Y' - J' Y = 2/(pi x) at the last order. */
    private void descend() {
        double value = 1;
        double above = 0;
        int exponent = 0;
        for (int n = last + Recurrence.depth(base + last, x); n >= first; n--) {
            if (Math.abs(value) > 1e100) {
                int shift = Math.getExponent(value);
                value *= Recurrence.powerOfTwo(-shift);
                above *= Recurrence.powerOfTwo(-shift);
                exponent += shift;
            }
            if (n <= last) {
                j.set(n - first, value, (base + n) / x * value - above, exponent);
            }
            double below = neighbour(n, value, above);
            above = value;
            value = below;
        }
        int top = last - first;
        double factor = 2 / (Math.PI * x * (j.values[top] * y.slopes[top] - j.slopes[top] * y.values[top]));
        int offset = j.exponents[top] + y.exponents[top];
        for (int k = 0; k <= top; k++) {
            j.set(k, factor * j.values[k], factor * j.slopes[k], j.exponents[k] - offset);
        }
    }

    /** From the function at order base + n and at one neighbouring order, its value at the other. */
    private double neighbour(int n, double value, double opposite) {
        return 2.0 * n / x * value + (2 * base / x * value - opposite);
    }

    /** One function and its derivative at every order. */
    private static final class Column {
        final double[] values;
        final double[] slopes;
        final int[] exponents;

        Column(int size) {
            values = new double[size];
            slopes = new double[size];
            exponents = new int[size];
        }

        void set(int k, double value, double slope, int exponent) {
            int shift = Math.getExponent(Math.max(Math.abs(value), Math.abs(slope)));
            double scale = Recurrence.powerOfTwo(-shift);
            values[k] = value * scale;
            slopes[k] = slope * scale;
            exponents[k] = exponent + shift;
        }
    }
}
