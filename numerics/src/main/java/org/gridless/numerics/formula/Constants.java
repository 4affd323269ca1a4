package org.gridless.numerics.formula;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

    /** Decimals of so many digits are all told apart as doubles, but one computed double in fifty looks like one. */
    private static final MathContext LONG_TYPED = new MathContext(15);

    private static final int MAX_DENOMINATOR = 360;

    /** The longest chain of operations that a constant remembers. */
    private static final int MAX_DEPTH = 64;

    /**
     * The operation that was folded into a constant.
     *
     * @param error a bound on the rounding of a constant that is a node of its own; 0 for one that stands for its value
     */
    record Origin(Op op, List<Expr> arguments, int depth, double error) {
        /** Null if the chain is too long. */
        static @Nullable Origin of(Op op, List<Expr> arguments) {
            int depth = 0;
            for (Expr argument : arguments) {
                Origin inner = argument.origin();
                depth = Math.max(depth, inner == null ? 0 : inner.depth);
            }
            return depth < MAX_DEPTH ? new Origin(op, List.copyOf(arguments), depth + 1, 0) : null;
        }

        Origin withError(double bound) {
            return new Origin(op, arguments, depth, bound);
        }

        boolean isRounded() {
            return error > 0;
        }

        ComplexBall value(int bits) {
            return value(bits, new HashMap<>());
        }

        private ComplexBall value(int bits, Map<Expr, ComplexBall> known) {
            List<ComplexBall> inner = new ArrayList<>();
            for (Expr argument : arguments) {
                ComplexBall meant = known.get(argument);
                inner.add(meant != null ? meant : meaning(argument, bits, known));
                known.put(argument, inner.get(inner.size() - 1));
            }
            return WideScalars.apply(op, inner, arguments.stream().anyMatch(Expr::isComplex), bits);
        }
    }

    private Constants() {}

    /** Whether a constant overflowed or underflowed, so that only its origin tells what it is. */
    static boolean isOutOfRange(Complex value) {
        return !value.isFinite() || (value.abs() > 0 && value.abs() < Double.MIN_NORMAL);
    }

    /** A short decimal; else the result of its origin, if that agrees; else a simple fraction or multiple of pi. */
    static ComplexBall meaning(Expr constant, int bits) {
        return meaning(constant, bits, new HashMap<>());
    }

    private static ComplexBall meaning(Expr constant, int bits, Map<Expr, ComplexBall> known) {
        Complex value = constant.value();
        Origin origin = constant.origin();
        if (origin != null && (origin.isRounded() || isOutOfRange(value) || !isTyped(value))) {
            ComplexBall result = origin.value(bits, known);
            double distance = result.toComplex().minus(value).abs();
            if (isOutOfRange(value)
                    || (origin.isRounded() && result.isKnown() && distance <= 4 * origin.error())
                    || (result.accuracy() > 60 && distance <= 0x1p-49 * value.abs())) {
                return result;
            }
        }
        return meaning(value, bits);
    }

    /** The same for a number without an origin. */
    static ComplexBall meaning(Complex value, int bits) {
        return new ComplexBall(meaning(value.re(), bits), meaning(value.im(), bits));
    }

    /** Whether a number has so few decimal digits that it may have been typed. */
    static boolean isTyped(Complex value) {
        return isTyped(value.re()) && isTyped(value.im());
    }

    private static Ball meaning(double value, int bits) {
        if (!Double.isFinite(value) || (value == Math.rint(value) && Math.abs(value) < 0x1p53)) {
            return Ball.of(value, bits);
        }
        if (isTyped(value)) {
            return decimal(new BigDecimal(value).round(TYPED), bits);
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
        BigDecimal decimal = new BigDecimal(value).round(LONG_TYPED);
        return decimal.doubleValue() == value ? decimal(decimal, bits) : Ball.of(value, bits);
    }

    private static Ball decimal(BigDecimal decimal, int bits) {
        Ball digits = Ball.of(decimal.unscaledValue(), bits);
        Ball power = Ball.of(BigInteger.TEN.pow(Math.abs(decimal.scale())), bits);
        return decimal.scale() > 0 ? digits.over(power) : digits.times(power);
    }

    private static boolean isTyped(double value) {
        return Double.isFinite(value) && new BigDecimal(value).round(TYPED).doubleValue() == value;
    }
}
