package org.gridless.numerics.formula;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.List;
import org.gridless.api.Complex;
import org.gridless.numerics.wide.Ball;
import org.gridless.numerics.wide.ComplexBall;
import org.gridless.numerics.wide.Transcendental;
import org.jspecify.annotations.Nullable;

/**
 * What a constant of a formula means beyond double precision. Without this, {@code sin(5*pi*x)/sin(pi*x)} would have a
 * pole near 1, since its two constants are rounded apart.
 */
final class Constants {
    /** A double that this many decimal digits give back was typed so. */
    private static final MathContext TYPED = new MathContext(13);

    private static final int MAX_DENOMINATOR = 360;

    /** The longest chain of operations that a constant remembers. */
    private static final int MAX_DEPTH = 10;

    /** The operation that was folded into a constant. */
    record Origin(Op op, List<Expr> arguments, int depth) {
        /** Null if the chain is too long. */
        static @Nullable Origin of(Op op, List<Expr> arguments) {
            int depth = 0;
            for (Expr argument : arguments) {
                Origin inner = argument.origin();
                depth = Math.max(depth, inner == null ? 0 : inner.depth);
            }
            return depth < MAX_DEPTH ? new Origin(op, List.copyOf(arguments), depth + 1) : null;
        }

        ComplexBall value(int bits) {
            return WideScalars.apply(
                    op,
                    arguments.stream().map(a -> meaning(a, bits)).toList(),
                    arguments.stream().anyMatch(Expr::isComplex),
                    bits);
        }
    }

    private Constants() {}

    /** Whether a constant overflowed or underflowed, so that only its origin tells what it is. */
    static boolean isOutOfRange(Complex value) {
        return !value.isFinite() || (value.abs() > 0 && value.abs() < Double.MIN_NORMAL);
    }

    /** A short decimal; else the result of its origin, if that agrees; else a simple fraction or multiple of pi. */
    static ComplexBall meaning(Expr constant, int bits) {
        Complex value = constant.value();
        Origin origin = constant.origin();
        if (origin != null && (isOutOfRange(value) || !(isTyped(value.re()) && isTyped(value.im())))) {
            ComplexBall result = origin.value(bits);
            if (isOutOfRange(value)
                    || (result.accuracy() > 60
                            && result.toComplex().minus(value).abs() <= 0x1p-49 * value.abs())) {
                return result;
            }
        }
        return new ComplexBall(meaning(value.re(), bits), meaning(value.im(), bits));
    }

    private static Ball meaning(double value, int bits) {
        if (!Double.isFinite(value) || (value == Math.rint(value) && Math.abs(value) < 0x1p53)) {
            return Ball.of(value, bits);
        }
        if (isTyped(value)) {
            BigDecimal decimal = new BigDecimal(value).round(TYPED);
            Ball digits = Ball.of(decimal.unscaledValue(), bits);
            Ball power = Ball.of(BigInteger.TEN.pow(Math.abs(decimal.scale())), bits);
            return decimal.scale() > 0 ? digits.over(power) : digits.times(power);
        }
        if (value == Math.E) {
            return Transcendental.exp(Ball.of(1, bits));
        }
        for (int below = 1; below <= MAX_DENOMINATOR && Math.abs(value) < 1e7; below++) {
            double above = Math.rint(value / Math.PI * below);
            if (Math.abs(above * Math.PI / below - value) <= 2 * Math.ulp(value)) {
                return Transcendental.pi(bits).times(above).over(below);
            }
            if (Math.rint(value * below) / below == value) {
                return Ball.of(Math.rint(value * below), bits).over(below);
            }
        }
        return Ball.of(value, bits);
    }

    private static boolean isTyped(double value) {
        return Double.isFinite(value) && new BigDecimal(value).round(TYPED).doubleValue() == value;
    }
}
