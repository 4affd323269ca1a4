package org.gridless.numerics.special;

import org.gridless.api.Complex;

/** The error functions of a complex argument, to about 1e-13 where they are well conditioned. */
public final class ComplexErf {
    private static final double ROOT_PI = Math.sqrt(Math.PI);

    private ComplexErf() {}

    public static Complex erf(Complex z) {
        if (!suitsSeries(z)) {
            return z.re() < 0 ? erfc(z.times(-1)).minus(Complex.ONE) : Complex.ONE.minus(erfc(z));
        }
        Complex step = z.times(z).times(-1);
        Complex term = z;
        Complex sum = z;
        for (int n = 1; term.abs() > 1e-17 * sum.abs(); n++) {
            term = term.times(step).times(1.0 / n);
            sum = sum.plus(term.times(1.0 / (2 * n + 1)));
        }
        return sum.times(2 / ROOT_PI);
    }

    public static Complex erfc(Complex z) {
        if (suitsSeries(z)) {
            return Complex.ONE.minus(erf(z));
        }
        if (z.re() < 0) {
            return Complex.of(2).minus(erfc(z.times(-1)));
        }
        return Elementary.exp(minusSquare(z)).times(erfcx(z));
    }

    /** exp(z²) erfc(z). */
    public static Complex erfcx(Complex z) {
        if (suitsSeries(z)) {
            return erfc(z).times(Elementary.exp(minusSquare(z).times(-1)));
        }
        if (z.re() < 0) {
            return Elementary.exp(minusSquare(z).times(-1)).times(2).minus(erfcx(z.times(-1)));
        }
        // Laplace's continued fraction, from the bottom up.
        Complex fraction = z;
        for (int n = z.abs() < 10 ? 200 : 20; n > 0; n--) {
            fraction = z.plus(Complex.of(n / 2.0).over(fraction));
        }
        return Complex.ONE.over(fraction.times(ROOT_PI));
    }

    private static Complex minusSquare(Complex z) {
        return new Complex((z.im() - z.re()) * (z.im() + z.re()), -2 * z.re() * z.im());
    }

    /** The Taylor series loses a factor exp(2 Re(z)²) to cancellation. */
    private static boolean suitsSeries(Complex z) {
        return Math.abs(z.re()) < 1.2 && z.abs() < 10;
    }
}
