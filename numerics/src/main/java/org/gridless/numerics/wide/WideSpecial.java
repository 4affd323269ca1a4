package org.gridless.numerics.wide;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.Gamma;
import org.gridless.api.Complex;
import org.gridless.numerics.special.Bessel;
import org.gridless.numerics.special.ExponentialIntegral;
import org.gridless.numerics.special.ModifiedBessel;
import org.jspecify.annotations.Nullable;

/**
 * Special functions of a real ball. Near 0, where formulas cancel their first terms, they have the full precision. Far
 * out, where they overflow, a wide exponential multiplies a factor that has the accuracy of a double. A function gives
 * null where it has neither form.
 */
public final class WideSpecial {
    /** The binary logarithm of the relative error of a special function in doubles. */
    public static final int DOUBLE_ERROR = -50;

    private static final int MAX_SERIES_ORDER = 1000;

    private WideSpecial() {}

    public static Ball erf(Ball x) {
        if (Math.abs(x.toDouble()) > 3) {
            return Transcendental.withSignOf(x, erfc(x.abs()).negate().plus(1));
        }
        Ball sum = x.times(x).negate().series(k -> 2L * k - 1, k -> k * (2L * k + 1));
        return sum.times(x).scalb(1).over(Transcendental.pi(x.bits()).sqrt());
    }

    public static Ball erfc(Ball x) {
        return x.toDouble() > 3
                ? slowFactor(x, Erfcx::value)
                        .times(Transcendental.exp(x.times(x).negate()))
                : erf(x).negate().plus(1);
    }

    public static Ball erfcx(Ball x) {
        return x.toDouble() > 3 ? slowFactor(x, Erfcx::value) : erfc(x).times(Transcendental.exp(x.times(x)));
    }

    /** By Stirling's series, whose tail is small enough for a double. */
    public static @Nullable Ball logGamma(Ball x) {
        if (!(x.toDouble() > 30)) {
            return null;
        }
        Ball tail = slowFactor(x, t -> {
            double s = 1 / (t * t);
            return (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680 - s / 1188)))) / t;
        });
        Ball constant = Transcendental.log(Transcendental.pi(x.bits()).scalb(1)).scalb(-1);
        return x.plus(-0.5).times(Transcendental.log(x)).minus(x).plus(constant).plus(tail);
    }

    public static @Nullable Ball gamma(Ball x) {
        Ball log = logGamma(x);
        if (log != null) {
            return Transcendental.exp(log);
        }
        Ball mirrored = logGamma(x.negate().plus(1));
        if (mirrored != null) {
            Ball pi = Transcendental.pi(x.bits());
            return pi.over(Transcendental.sin(x.times(pi)).times(Transcendental.exp(mirrored)));
        }
        return x.logSize() < -1 ? slowFactor(x.plus(1), Gamma::value).over(x) : null;
    }

    /**
     * J or I of an order from 0 up that is whole or half-whole, by its power series.
     *
     * @param sign -1 for J, 1 for I
     * @param spherical whether the function is the spherical one of this order
     */
    public static @Nullable Ball besselSeries(double order, Ball x, int sign, boolean spherical) {
        double nu = order + (spherical ? 0.5 : 0);
        if (!(nu >= 0 && nu <= MAX_SERIES_ORDER && 2 * nu % 1 == 0 && x.toDouble() * x.toDouble() < 64 + 16 * nu)) {
            return null;
        }
        long twice = (long) (2 * nu);
        Ball leading = Ball.of(1, x.bits());
        for (long k = twice; k > 1; k -= 2) {
            leading = leading.times(x).over((double) k);
        }
        if ((twice % 2 == 1) != spherical) {
            Ball root = x.scalb(1).over(Transcendental.pi(x.bits())).sqrt();
            leading = spherical ? leading.over(root) : leading.times(root);
        }
        return leading.times(x.times(x).times(sign).series(k -> 1, k -> 2L * k * (2L * k + twice)));
    }

    /** Y where it overflows, at an argument below its order, by the recurrence from the lowest orders. */
    public static @Nullable Ball besselY(double order, Ball x) {
        double at = x.toDouble();
        if (!(order >= 2 && order <= MAX_SERIES_ORDER && at > 1e-100) || Math.abs(Bessel.y(order, at)) < 1e300) {
            return null;
        }
        double lowest = order % 1;
        double doubt = Math.log(1 + at) / Math.log(2) + Math.max(DOUBLE_ERROR, 1 - x.accuracy());
        Ball before = Ball.of(Bessel.y(lowest, at), x.bits());
        Ball value = Ball.of(Bessel.y(lowest + 1, at), x.bits());
        Ball inverse = Ball.of(2, x.bits()).over(x);
        for (int k = 1; k + lowest < order - 0.5; k++) {
            Ball next = value.times(inverse).times(k + lowest).minus(before);
            before = value;
            value = next;
        }
        // The recurrence is stable upward, so that the result is as accurate as its start.
        return value.blurred(value.logSize() + doubt);
    }

    /** I for the sign 1, and K for -1, at a positive argument. */
    public static @Nullable Ball modifiedBessel(double order, Ball x, int sign) {
        double at = x.toDouble();
        if (!(at > 1e-300 && at < 1e300 && Math.abs(order) <= Bessel.MAX_ORDER)
                || (sign > 0 && order < 0 && at < 20 - 2 * order)) {
            return null;
        }
        double nu = Math.abs(order);
        ModifiedBessel.Scaled scaled =
                sign > 0 ? ModifiedBessel.i(nu, Complex.of(at)) : ModifiedBessel.k(nu, Complex.of(at));
        return slowFactor(x, t -> scaled.mantissa().re())
                .times(Ball.of(1, x.bits()).blurred(DOUBLE_ERROR + Math.log(1 + nu) / Math.log(2)))
                .scalb(scaled.twos())
                .times(Transcendental.exp(x.times(sign)));
    }

    /** Bi for the sign 1, and Ai for -1, where they are exponential. */
    public static @Nullable Ball airy(Ball x, int sign) {
        Ball third = x.over(3).sqrt();
        Ball bessel =
                x.toDouble() > 12 ? modifiedBessel(1.0 / 3, x.times(x.sqrt()).over(1.5), sign) : null;
        if (bessel == null) {
            return null;
        }
        return sign > 0 ? bessel.times(third).scalb(1) : bessel.times(third).over(Transcendental.pi(x.bits()));
    }

    public static @Nullable Ball exponentialIntegral(double order, Ball x) {
        return x.toDouble() > 2 + Math.max(0, -order) && Math.abs(order) <= Bessel.MAX_ORDER
                ? slowFactor(
                                x,
                                t -> ExponentialIntegral.scaledFar(order, Complex.of(t))
                                        .re())
                        .times(Transcendental.exp(x.negate()))
                : null;
    }

    /** Legendre's polynomial, or its derivative. */
    public static @Nullable ComplexBall legendre(double degree, ComplexBall z, boolean derivative) {
        double n = degree < 0 ? -degree - 1 : degree;
        if (n % 1 != 0 || n > MAX_SERIES_ORDER) {
            return null;
        }
        int bits = z.re().bits();
        ComplexBall before = ComplexBall.of(Ball.of(0, bits));
        ComplexBall slope = before;
        ComplexBall value = before.plus(1);
        for (int k = 0; k < n; k++) {
            slope = derivative ? z.times(slope).plus(value.times(Ball.of(k + 1, bits))) : slope;
            ComplexBall next = z.times(value)
                    .times(Ball.of(2 * k + 1, bits))
                    .minus(before.times(Ball.of(k, bits)))
                    .over(Ball.of(k + 1, bits));
            before = value;
            value = next;
        }
        return derivative ? slope : value;
    }

    /** A function in doubles that changes no faster than its argument does, relatively. */
    private static Ball slowFactor(Ball x, DoubleUnaryOperator function) {
        Ball value = Ball.of(function.applyAsDouble(x.toDouble()), x.bits());
        return x.sign() == 0
                ? x.failure(x)
                : value.blurred(value.logSize() + Math.max(DOUBLE_ERROR - 1, 1 - x.accuracy()));
    }
}
