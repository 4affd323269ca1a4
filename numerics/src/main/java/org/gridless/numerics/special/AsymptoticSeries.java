package org.gridless.numerics.special;

/**
 * The even and odd halves of Hankel's series, the sum of a(k) / x^k with a(k) = a(k - 1) (4v^2 - (2k - 1)^2) / (8k).
 * With sign -1 the terms of each half alternate, which gives P and Q. Exact to rounding for x from max(20, v^2/4) on,
 * and at any x for the orders 1/2 and 3/2, where the series ends.
 */
final class AsymptoticSeries {
    /** At x = 20 the terms are smallest here, and below the rounding error. */
    private static final int LAST_TERM = 42;

    private AsymptoticSeries() {}

    static double even(double order, double x, double sign) {
        return sum(order, x, sign, 1, 1);
    }

    static double odd(double order, double x, double sign) {
        return sum(order, x, sign, (order - 0.5) * (order + 0.5) / 2 / x, 2);
    }

    private static double sum(double order, double x, double sign, double first, int nextIndex) {
        if (x > 1e30) {
            return first; // the other terms are negligible, and slow to underflow
        }
        double square = order * order;
        double step = sign / (4 * x * x);
        double term = first;
        double tail = 0;
        for (double k = nextIndex; k < LAST_TERM && Math.abs(term) > 1e-17; k += 2) {
            term *= (square - (k - 0.5) * (k - 0.5)) * (square - (k + 0.5) * (k + 0.5)) * step / (k * (k + 1));
            tail += term;
        }
        return first + tail;
    }
}
