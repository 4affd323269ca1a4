package org.gridless.numerics.special;

import org.gridless.api.Complex;

/** The logarithm of the gamma function and its two derivatives, for a complex argument, by Stirling's series. */
public final class ComplexGamma {
    /** B(2k) / (2k (2k - 1)), the coefficients of the series. */
    private static final double[] STIRLING = {
        1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360, 1.0 / 156, -3617.0 / 122400
    };

    /** From this modulus on, and this far from the negative axis, the series is exact to rounding. */
    private static final double FAR = 12;

    private ComplexGamma() {}

    public static Complex gamma(Complex z) {
        if (needsReflection(z)) {
            return Complex.of(Math.PI).over(Elementary.sinPi(z).times(gamma(Complex.ONE.minus(z))));
        }
        Complex w = z;
        Complex skipped = Complex.ONE;
        for (; w.abs() < FAR; w = w.plus(Complex.ONE)) {
            skipped = skipped.times(w);
        }
        return Elementary.exp(logGamma(w)).over(skipped);
    }

    /** The branch that is real for a positive argument, and continuous off the negative axis. */
    public static Complex logGamma(Complex z) {
        if (needsReflection(z)) {
            // With the argument moved into [-1/2, 1/2], the sine stays off the cut of the logarithm.
            double whole = Math.rint(z.re());
            double side = Elementary.side(z);
            Complex sine = Elementary.sinPi(new Complex(z.re() - whole, Math.abs(z.im())));
            Complex log = Elementary.log(sine);
            return new Complex(Math.log(Math.PI) - log.re(), side * (Math.PI * whole - log.im()))
                    .minus(logGamma(Complex.ONE.minus(z)));
        }
        Complex w = z;
        Complex sum = Complex.of(Math.log(2 * Math.PI) / 2);
        for (; w.abs() < FAR; w = w.plus(Complex.ONE)) {
            sum = sum.minus(Elementary.log(w));
        }
        return sum.plus(w.minus(Complex.of(0.5)).times(Elementary.log(w)).minus(w))
                .plus(tail(w, 0));
    }

    public static Complex digamma(Complex z) {
        if (needsReflection(z)) {
            Complex cosine = Elementary.sinPi(z.plus(Complex.of(0.5)));
            return digamma(Complex.ONE.minus(z))
                    .minus(cosine.over(Elementary.sinPi(z)).times(Math.PI));
        }
        return z.abs() < FAR
                ? digamma(z.plus(Complex.ONE)).minus(Complex.ONE.over(z))
                : Elementary.log(z).minus(Complex.of(0.5).over(z)).plus(tail(z, 1));
    }

    public static Complex trigamma(Complex z) {
        if (needsReflection(z)) {
            Complex ratio = Complex.of(Math.PI).over(Elementary.sinPi(z));
            return ratio.times(ratio).minus(trigamma(Complex.ONE.minus(z)));
        }
        Complex inverse = Complex.ONE.over(z);
        return z.abs() < FAR
                ? trigamma(z.plus(Complex.ONE)).plus(inverse.times(inverse))
                : inverse.plus(inverse.times(inverse).times(0.5)).plus(tail(z, 2));
    }

    /** What the logarithm exceeds (z - 1/2) log z - z + log(2 pi)/2 by, far from 0. */
    public static Complex stirlingTail(Complex z) {
        return tail(z, 0);
    }

    private static boolean needsReflection(Complex z) {
        return z.re() < 0 && Math.abs(z.im()) < FAR;
    }

    /** A derivative of the sum of STIRLING[k] / z^(2k + 1). */
    private static Complex tail(Complex z, int derivative) {
        Complex inverse = Complex.ONE.over(z);
        Complex sum = Complex.ZERO;
        for (int k = STIRLING.length - 1; k >= 0; k--) {
            double factor = derivative == 0 ? 1 : derivative == 1 ? -(2 * k + 1) : (2 * k + 1) * (2 * k + 2);
            sum = sum.times(inverse).times(inverse).plus(Complex.of(factor * STIRLING[k]));
        }
        for (int d = 0; d <= derivative; d++) {
            sum = sum.times(inverse);
        }
        return sum;
    }
}
