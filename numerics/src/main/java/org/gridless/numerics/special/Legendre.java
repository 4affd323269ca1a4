package org.gridless.numerics.special;

import org.gridless.api.Complex;

/** Legendre polynomials by their recurrence. A degree that is not whole, or beyond {@link #MAX_DEGREE}, gives NaN. */
public final class Legendre {
    /** The largest size of a degree. It bounds a call to milliseconds. */
    public static final double MAX_DEGREE = 1e6;

    private Legendre() {}

    /** Whether there is a polynomial of this degree; that of -n - 1 is that of n. */
    public static boolean isDegree(double degree) {
        return degree == Math.rint(degree) && Math.abs(degree) <= MAX_DEGREE;
    }

    /** The polynomial, or its derivative. */
    public static Complex value(double degree, Complex z, boolean derivative) {
        if (!isDegree(degree)) {
            return Complex.of(Double.NaN);
        }
        int n = (int) (degree < 0 ? -degree - 1 : degree);
        if (z.re() < 0) {
            return value(n, z.times(-1), derivative).times(n % 2 == 1 != derivative ? -1 : 1);
        }
        // Near 1 the recurrence runs on differences (Reinsch), lest its error grow as the square of the degree.
        boolean nearOne = z.re() > 0.5;
        Complex offset = z.minus(Complex.ONE);
        Complex other = Complex.ZERO;
        Complex value = Complex.ONE;
        Complex slope = Complex.ZERO;
        for (int k = 0; k < n; k++) {
            slope = derivative ? z.times(slope).plus(value.times(k + 1)) : slope;
            Complex next = (nearOne ? offset : z).times(value).times(2 * k + 1).plus(other.times(nearOne ? k : -k));
            next = new Complex(next.re() / (k + 1), next.im() / (k + 1));
            other = nearOne ? next : value;
            value = nearOne ? value.plus(next) : next;
        }
        return derivative ? slope : value;
    }
}
