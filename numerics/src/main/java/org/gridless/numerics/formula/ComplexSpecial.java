package org.gridless.numerics.formula;

import org.gridless.api.Complex;

/** The error and gamma functions of a complex argument, to about 1e-13 where they are well conditioned. */
final class ComplexSpecial {
    private static final double ROOT_PI = Math.sqrt(Math.PI);

    /** B(2k) / (2k (2k - 1)), the coefficients of Stirling's series. */
    private static final double[] STIRLING = {
        1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360, 1.0 / 156
    };

    private ComplexSpecial() {}

    static Complex erf(Complex z) {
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

    static Complex erfc(Complex z) {
        if (suitsSeries(z)) {
            return Complex.ONE.minus(erf(z));
        }
        if (z.re() < 0) {
            return Complex.of(2).minus(erfc(z.times(-1)));
        }
        // Laplace's continued fraction, from the bottom up.
        Complex fraction = z;
        for (int n = z.abs() < 10 ? 200 : 20; n > 0; n--) {
            fraction = z.plus(Complex.of(n / 2.0).over(fraction));
        }
        return ComplexScalars.elementary(Op.EXP, z.times(z).times(-1)).over(fraction.times(ROOT_PI));
    }

    /** The Taylor series loses a factor exp(2 Re(z)²) to cancellation. */
    private static boolean suitsSeries(Complex z) {
        return Math.abs(z.re()) < 1.2 && z.abs() < 10;
    }

    static Complex gamma(Complex z) {
        if (z.re() < 0) {
            Complex sine = ComplexScalars.elementary(Op.SIN, z.times(Math.PI));
            return Complex.of(Math.PI).over(sine.times(gamma(Complex.ONE.minus(z))));
        }
        Complex w = z;
        Complex skipped = Complex.ONE;
        while (w.abs() < 12) {
            skipped = skipped.times(w);
            w = w.plus(Complex.ONE);
        }
        Complex log = w.minus(Complex.of(0.5))
                .times(ComplexScalars.elementary(Op.LOG, w))
                .minus(w);
        Complex power = w;
        for (double coefficient : STIRLING) {
            log = log.plus(Complex.of(coefficient).over(power));
            power = power.times(w).times(w);
        }
        return ComplexScalars.elementary(Op.EXP, log)
                .times(Math.sqrt(2) * ROOT_PI)
                .over(skipped);
    }
}
