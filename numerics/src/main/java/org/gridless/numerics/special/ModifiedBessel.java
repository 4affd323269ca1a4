package org.gridless.numerics.special;

import org.gridless.api.Complex;

/**
 * I and K of a real order from 0 up, in the closed right half plane without 0, by Temme's methods (1975): K at an order
 * within 1/2 of 0 from a series or a backward recurrence, then upward in the order; I from their Wronskian. The
 * exponential and a power of two are kept apart, so nothing overflows.
 */
public final class ModifiedBessel {
    private static final double NEGLIGIBLE = 1e-17;

    /** The most terms of the continued fraction for I. It takes about |z| of them beside the imaginary axis. */
    private static final int MAX_TERMS = 10_000_000;

    /** The recurrence is rescaled when its binary exponent passes this. */
    private static final int RESCALE = 250;

    /** The number mantissa × 2^twos. */
    public record Scaled(Complex mantissa, int twos) {
        /** This times a factor and exp(exponent), as an ordinary number. */
        Complex times(Complex factor, Complex exponent) {
            Complex turned = mantissa.times(factor);
            turned = exponent.im() == 0 ? turned : turned.times(Complex.cis(exponent.im()));
            double size = Math.max(-1e9, Math.min(1e9, exponent.re()));
            double whole = Math.abs(size) < 300 ? 0 : Math.rint(size / Math.log(2));
            // log 2 in two parts, so that the remainder is exact.
            double rest = Math.exp(Math.fma(-whole, Math.log(2), size) - whole * 2.3190468138462996e-17);
            int shift = (int) (whole + twos);
            return new Complex(Math.scalb(turned.re() * rest, shift), Math.scalb(turned.im() * rest, shift));
        }
    }

    /** K exp(z) at an order, and z K exp(z) at the next, both over 2^twos. */
    private record Pair(Complex at, Complex next, int twos) {}

    private ModifiedBessel() {}

    /** K(z) exp(z). */
    public static Scaled k(double order, Complex z) {
        if (isFar(order, z)) {
            return new Scaled(hankelSeries(order, z).over(Elementary.sqrt(z)).times(Math.sqrt(Math.PI / 2)), 0);
        }
        Pair pair = upward(order, z);
        return new Scaled(pair.at(), pair.twos());
    }

    /** I(z) exp(-z). */
    public static Scaled i(double order, Complex z) {
        if (isFar(order, z)) {
            Complex sum = hankelSeries(order, z.times(-1));
            if (z.im() != 0 && z.re() < 25) {
                Complex turn = Elementary.halfTurns(Math.signum(z.im()) * (order + 0.5));
                sum = sum.plus(turn.times(Elementary.exp(z.times(-2))).times(hankelSeries(order, z)));
            }
            return new Scaled(sum.over(Elementary.sqrt(z)).times(1 / Math.sqrt(2 * Math.PI)), 0);
        }
        Pair pair = upward(order, z);
        return new Scaled(Complex.ONE.over(pair.next().plus(ratio(order, z).times(pair.at()))), -pair.twos());
    }

    private static boolean isFar(double order, Complex z) {
        return z.abs() >= Math.max(22, order * order / 2);
    }

    private static Complex hankelSeries(double order, Complex z) {
        Complex inverse = Complex.ONE.over(z);
        Complex term = Complex.ONE;
        Complex sum = Complex.ONE;
        for (int k = 1; k < 44 && Elementary.size(term) > NEGLIGIBLE; k++) {
            term = term.times(inverse).times((order - k + 0.5) * (order + k - 0.5) / (2 * k));
            sum = sum.plus(term);
        }
        return sum;
    }

    /** z I(order + 1)/I(order), by its continued fraction from the bottom up. */
    private static Complex ratio(double order, Complex z) {
        // The dominant solution of the recurrence shows how deep to start.
        Complex square = z.times(z);
        Complex growth = Complex.of(2 * (order + 1));
        double gain = 1;
        int terms = 1;
        for (double size = z.abs(); gain < 1e10; terms++) {
            if (terms == MAX_TERMS) {
                return new Complex(Double.NaN, Double.NaN);
            }
            gain *= growth.abs() / size;
            growth = square.over(growth).plus(Complex.of(2 * (order + terms + 1)));
        }
        Complex ratio = Complex.ZERO;
        for (int k = terms + 1; k > 0; k--) {
            ratio = square.over(ratio.plus(Complex.of(2 * (order + k))));
        }
        return ratio;
    }

    private static Pair upward(double order, Complex z) {
        int steps = (int) Math.rint(order);
        double mu = order - steps;
        Pair base = z.abs() <= 1.5 ? series(mu, z) : backward(mu, z);
        int shift = Math.getExponent(Elementary.size(z));
        Complex inverse = Complex.ONE.over(Elementary.scalb(z, -shift));
        Complex at = base.at();
        Complex next = base.next();
        int twos = 0;
        for (int n = 1; n <= steps; n++) {
            Complex higher = next.times(inverse);
            next = higher.times(2 * (mu + n)).plus(Elementary.scalb(at.times(z), shift));
            at = higher;
            twos -= shift;
            int excess = Math.getExponent(Elementary.size(next));
            if (Math.abs(excess) > RESCALE) {
                at = Elementary.scalb(at, -excess);
                next = Elementary.scalb(next, -excess);
                twos += excess;
            }
        }
        return new Pair(at, next, twos);
    }

    private static Pair series(double mu, Complex z) {
        double even = PowerSeries.inverseGammaEven(mu);
        double odd = PowerSeries.inverseGammaOdd(mu);
        Complex log = Complex.of(Math.log(2)).minus(Elementary.log(z));
        Complex sigma = log.times(mu);
        // Not exp(sigma), which would magnify the rounding error of the logarithm.
        Complex power = Complex.cis(sigma.im()).times(Math.pow(z.abs(), -mu) * Math.pow(2, mu));
        Complex inverse = Complex.ONE.over(power);
        Complex sinhOverMu = mu == 0
                ? log
                : (sigma.abs() < 1 ? Elementary.expm1(sigma.times(2)).times(inverse) : power.minus(inverse))
                        .times(0.5 / mu);
        double gammaPlus = 1 / (even + mu * odd);
        double gammaMinus = 1 / (even - mu * odd);
        Complex f =
                sinhOverMu.times(even).minus(power.plus(inverse).times(odd / 2)).times(gammaPlus * gammaMinus);
        Complex p = power.times(gammaPlus / 2);
        Complex q = inverse.times(gammaMinus / 2);
        Complex step = z.times(z).times(0.25);
        Complex coefficient = Complex.ONE;
        Complex at = f;
        Complex next = p;
        double bound = 1;
        for (double k = 1; bound > NEGLIGIBLE; k++) {
            f = f.times(k).plus(p).plus(q).times(1 / ((k - mu) * (k + mu)));
            p = p.times(1 / (k - mu));
            q = q.times(1 / (k + mu));
            coefficient = coefficient.times(step).times(1 / k);
            bound *= Elementary.size(step) / ((k - mu) * (k + mu));
            at = at.plus(coefficient.times(f));
            next = next.plus(coefficient.times(p.minus(f.times(k))));
        }
        Complex growth = Elementary.exp(z);
        return new Pair(at.times(growth), next.times(growth).times(2), 0);
    }

    /** Miller's algorithm for Tricomi's U(mu + 1/2 + n, 2 mu + 1, 2z), whose terms fall as exp(-sqrt(8 n z)). */
    private static Pair backward(double mu, Complex z) {
        Complex ratio = Complex.ZERO;
        Complex sum = Complex.ONE;
        for (int n = 12 + (int) (360 / (z.abs() + z.re())); n > 0; n--) {
            double above = (n + 0.5 - mu) * (n + 0.5 + mu);
            double re = 2 * (n + z.re()) - above * ratio.re();
            double im = 2 * z.im() - above * ratio.im();
            double norm = 1 / (re * re + im * im);
            ratio = new Complex(re * norm, -im * norm);
            sum = sum.times(ratio).times((n - 0.5 - mu) * (n - 0.5 + mu) / n).plus(Complex.ONE);
        }
        Complex at = Complex.of(Math.sqrt(Math.PI / 2)).over(Elementary.sqrt(z).times(sum));
        return new Pair(at, at.times(z.plus(Complex.of(mu + 0.5)).plus(ratio.times(mu * mu - 0.25))), 0);
    }
}
