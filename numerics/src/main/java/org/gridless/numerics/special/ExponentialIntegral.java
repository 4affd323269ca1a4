package org.gridless.numerics.special;

import org.apache.commons.numbers.gamma.Gamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.gridless.api.Complex;

/** E_n(z), the integral of exp(-zt)/t^n from 1 to infinity, for a real order, cut along the negative axis. */
public final class ExponentialIntegral {
    private static final double NEGLIGIBLE = 1e-17;

    private ExponentialIntegral() {}

    public static Complex value(double order, Complex z) {
        if (!(Math.abs(order) <= Bessel.MAX_ORDER) || !z.isFinite()) {
            return Complex.of(z.re() == Double.POSITIVE_INFINITY ? 0 : Double.NaN);
        }
        if (z.re() == 0 && z.im() == 0) {
            return Complex.of(order > 1 ? 1 / (order - 1) : Double.POSITIVE_INFINITY);
        }
        if (order < 0 && 1 - order > z.abs()) {
            return byLowerGamma(1 - order, z);
        }
        // The series loses a factor exp(|z| + Re z) to cancellation, and the fraction is slow where that is small.
        return z.abs() + z.re() < 2 && z.abs() < 600
                ? series(order, z)
                : scaledFar(order, z).times(Elementary.exp(z.times(-1)));
    }

    /** E_n(z) exp(z) by Legendre's continued fraction, from the bottom up. Needs |z| above 1 and above 1 - n. */
    public static Complex scaledFar(double order, Complex z) {
        int terms = 30 + (int) (240 / Math.max(1, z.abs() + z.re()) + 8 * Math.sqrt(Math.max(0, -order)));
        Complex tail = Complex.ZERO;
        for (int k = terms; k > 0; k--) {
            tail = Complex.of(-k * (order - 1 + k)).over(tail.plus(z).plus(Complex.of(order + 2 * k)));
        }
        return Complex.ONE.over(tail.plus(z).plus(Complex.of(order)));
    }

    private static Complex byLowerGamma(double a, Complex z) {
        Complex term = Complex.of(1 / a);
        Complex sum = term;
        for (int k = 1; Elementary.size(term) > NEGLIGIBLE * Elementary.size(sum); k++) {
            term = term.times(z).times(1 / (a + k));
            sum = sum.plus(term);
        }
        return wholeGamma(a, z).minus(sum.times(Elementary.exp(z.times(-1))));
    }

    /** Gamma(a)/z^a, for a positive a. */
    private static Complex wholeGamma(double a, Complex z) {
        double size = Gamma.value(a) * Math.pow(z.abs(), -a);
        size = size > 0 && Double.isFinite(size) ? size : Math.exp(LogGamma.value(a) - a * Math.log(z.abs()));
        return z.im() == 0 && z.re() > 0
                ? Complex.of(size)
                : Elementary.halfTurns(-a * (Math.atan2(z.im(), z.re()) / Math.PI))
                        .times(size);
    }

    private static Complex series(double order, Complex z) {
        double pole = Math.rint(order - 1);
        Complex sum = pole < 0 ? wholeGamma(1 - order, z) : Complex.ZERO;
        Complex term = Complex.ONE;
        for (int k = 0; k <= z.abs() + 1 || Elementary.size(term) > NEGLIGIBLE / 1000 * Elementary.size(sum); k++) {
            sum = sum.plus(k == pole ? term.times(atPole(k, order - 1 - k, z)) : term.times(1 / (order - 1 - k)));
            term = term.times(z).times(-1.0 / (k + 1));
        }
        return sum;
    }

    /** The series' term k together with Gamma(1 - n) z^(n - 1), n = k + 1 + offset: each alone has a pole at offset 0. */
    private static Complex atPole(int k, double offset, Complex z) {
        double rest = offset == 0
                ? PowerSeries.inverseGammaOdd(0)
                : -Math.log1p(PowerSeries.inverseGammaLessOne(-offset)) / offset;
        for (int j = 1; j <= k; j++) {
            rest -= offset == 0 ? 1.0 / j : Math.log1p(offset / j) / offset;
        }
        Complex rate = Elementary.log(z).plus(Complex.of(rest));
        return offset == 0
                ? rate.times(-1)
                : Elementary.expm1(rate.times(offset)).times(-1 / offset);
    }
}
