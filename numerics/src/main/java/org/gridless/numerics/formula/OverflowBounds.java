package org.gridless.numerics.formula;

import static org.gridless.numerics.formula.ElementaryBounds.exp;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.gridless.api.Complex;
import org.gridless.numerics.formula.Crossing.Finder;
import org.gridless.numerics.special.Bessel;
import org.gridless.numerics.special.ModifiedBessel;
import org.gridless.numerics.wide.Ball;
import org.gridless.numerics.wide.Transcendental;
import org.jspecify.annotations.Nullable;

/**
 * Encloses real operations whose operands leave the range of doubles, as in {@code gamma(201 + x)/gamma(200 + x)}. Each
 * operand is written as m exp(g), and the exponents cancel before they are applied. Belongs to one thread.
 */
final class OverflowBounds {
    private static final Enclosure ZERO = Enclosure.constant(0);
    private static final Enclosure ONE = Enclosure.constant(1);

    /** An operand beyond this size, or a divisor below its inverse, is taken apart: its Taylor terms may overflow. */
    private static final double HUGE = 1e250;

    /** From this argument on, a function is its exponential times a slowly varying factor. */
    private static final double FAR = 30;

    /** Deeper parts of an operand are taken as they are, which bounds the recursion. */
    private static final int MAX_DEPTH = 40;

    private final Function<Expr, Enclosure> plain;
    private final Map<Expr, Scaled> known = new HashMap<>();
    private final Map<Expr, Scaled> constants = new HashMap<>();

    /** The function {@code factor * exp(exponent)}. */
    private record Scaled(Enclosure factor, Enclosure exponent) {
        Scaled times(Scaled other) {
            return new Scaled(factor.times(other.factor), exponent.plus(other.exponent));
        }

        Scaled power(double p) {
            return new Scaled(ElementaryBounds.power(factor, p, Finder.NONE), exponent.times(p));
        }

        Scaled plus(Scaled other, double sign) {
            Enclosure gap = other.exponent.minus(exponent);
            return gap.lo + gap.hi <= 0
                    ? new Scaled(factor.plus(other.factor.times(exp(gap)).times(sign)), exponent)
                    : new Scaled(factor.times(exp(gap.times(-1))).plus(other.factor.times(sign)), other.exponent);
        }
    }

    /** Takes the enclosures of the nodes in doubles. */
    OverflowBounds(Function<Expr, Enclosure> plain) {
        this.plain = plain;
    }

    /** Forgets the last box. */
    void clear() {
        known.clear();
    }

    /** The enclosure of a node; null if doubles will do. */
    @Nullable
    Enclosure of(Expr node, Enclosure inDoubles) {
        Expr a = node.argument(0);
        Expr b = node.argument(node.arguments().size() - 1);
        boolean needed = switch (node.op()) {
            case MULTIPLY -> isHuge(a) || isHuge(b);
            case DIVIDE -> isHuge(a) || isHuge(b) || isTiny(b);
            case ADD, SUBTRACT -> isHuge(a) && isHuge(b);
            case LOG, SQRT, POWER, INTEGER_POWER -> (isHuge(a) || isTiny(a)) && (a.equals(b) || b.isConstant());
            default -> false;
        };
        if (!needed || a.isComplex() || b.isComplex()) {
            return null;
        }
        Scaled f = scaled(node.op() == Op.LOG ? a : node, 0);
        // A pole or a zero of the factor is a crossing, which only the enclosure in doubles places.
        boolean smooth = f.factor.isBounded()
                && f.exponent.isBounded()
                && !f.factor.has(Enclosure.ROUGH)
                && (node.op() != Op.LOG || f.factor.lo > 0);
        if (f.factor.far() > HUGE
                && f.exponent.isBounded()
                && f.exponent.lo < -Math.log(HUGE)
                && inDoubles.isBounded()) {
            // A part that could not be taken apart on this box overflows, and the rest underflows. Their product is
            // unknown.
            return Enclosure.between(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
        if (f.factor.has(Enclosure.UNDEFINED) || !(smooth || inDoubles.has(Enclosure.EXHAUSTED))) {
            return null;
        }
        if (node.op() == Op.LOG) {
            return ElementaryBounds.log(f.factor, Finder.NONE).plus(f.exponent);
        }
        Enclosure product = f.factor.times(exp(f.exponent)).copy();
        // A factor that may be 0 leaves open whether the product overflows, and a smaller box will tell.
        if (!product.overflows() && !f.factor.has(Enclosure.EXHAUSTED) && !f.exponent.has(Enclosure.EXHAUSTED)) {
            product.flags &= ~Enclosure.EXHAUSTED;
        }
        return product;
    }

    private boolean isHuge(Expr node) {
        return node.hazards().has(Hazards.EXPONENTIAL) && plain.apply(node).far() > HUGE;
    }

    private boolean isTiny(Expr node) {
        return node.hazards().has(Hazards.EXPONENTIAL) && plain.apply(node).near() < 1 / HUGE;
    }

    private Scaled scaled(Expr node, int depth) {
        if (node.isConstant()) {
            return constants.computeIfAbsent(node, OverflowBounds::constant);
        }
        Scaled f = known.get(node);
        if (f == null) {
            boolean splits = depth < MAX_DEPTH
                    && node.hazards().has(Hazards.EXPONENTIAL)
                    && node.arguments().stream().noneMatch(Expr::isComplex);
            f = splits ? split(node, depth + 1) : null;
            f = f != null ? f : new Scaled(plain.apply(node), ZERO);
            known.put(node, f);
        }
        return f;
    }

    private static Scaled constant(Expr node) {
        double value = node.value().re();
        if (!node.hazards().has(Hazards.EXPONENTIAL)) {
            return new Scaled(Enclosure.constant(value), ZERO);
        }
        Ball size = Constants.meaning(node, 128).re().abs();
        double log = size.sign() > 0 ? Transcendental.log(size).toDouble() : Math.log(Math.abs(value));
        return new Scaled(Enclosure.constant(Math.signum(value)), Enclosure.constant(log));
    }

    private @Nullable Scaled split(Expr node, int depth) {
        Op op = node.op();
        Expr a = node.argument(0);
        Expr b = node.argument(node.arguments().size() - 1);
        return switch (op) {
            case MULTIPLY -> scaled(a, depth).times(scaled(b, depth));
            case DIVIDE -> scaled(a, depth).times(scaled(b, depth).power(-1));
            case ADD, SUBTRACT -> scaled(a, depth).plus(scaled(b, depth), op == Op.ADD ? 1 : -1);
            case NEGATE -> scaled(a, depth).times(new Scaled(Enclosure.constant(-1), ZERO));
            case SQRT -> scaled(a, depth).power(0.5);
            case POWER, INTEGER_POWER -> power(scaled(a, depth), b);
            default -> op.hasOrder() && !a.isConstant() ? null : function(op, plain.apply(a).value, plain.apply(b));
        };
    }

    private @Nullable Scaled power(Scaled base, Expr exponent) {
        Enclosure p = plain.apply(exponent);
        if (base.factor.lo > 0) {
            return new Scaled(
                    ONE, p.times(ElementaryBounds.log(base.factor, Finder.NONE).plus(base.exponent)));
        }
        // Scaled to a size of 1, the factor cannot underflow as a whole.
        double size = base.factor.far();
        Scaled unit = size > 1 / HUGE && size < HUGE
                ? new Scaled(base.factor.times(1 / size), base.exponent.plus(Math.log(size)))
                : base;
        return exponent.isConstant() ? unit.power(p.value) : null;
    }

    private static @Nullable Scaled function(Op op, double order, Enclosure u) {
        if (op == Op.EXP || !(u.near() > FAR)) {
            return op == Op.EXP ? new Scaled(ONE, u) : null;
        }
        double sign = Math.signum(u.lo);
        Enclosure size = u.times(sign);
        Enclosure half = Enclosure.constant(0.5);
        return switch (op) {
            case SINH -> new Scaled(half.times(sign), size);
            case COSH -> new Scaled(half, size);
            case SECH -> new Scaled(Enclosure.constant(2), size.times(-1));
            default -> sign > 0 ? positive(op, order, u) : null;
        };
    }

    private static @Nullable Scaled positive(Op op, double order, Enclosure u) {
        return switch (op) {
            case EXPM1 -> new Scaled(exp(u.times(-1)).times(-1).plus(1), u);
            case GAMMA -> new Scaled(ONE, SpecialBounds.gamma(Op.LOG_GAMMA, u, Finder.NONE));
            case ERFC ->
                new Scaled(SpecialBounds.erfcx(u), ElementaryBounds.square(u).times(-1));
            case BESSEL_I, BESSEL_K -> bessel(op == Op.BESSEL_I, Math.abs(order), u);
            default -> null;
        };
    }

    /** Beyond the square of the order, the scaled function falls like a root. */
    private static @Nullable Scaled bessel(boolean first, double order, Enclosure u) {
        if (!u.isBounded() || u.lo < 2 * order * order || order > Bessel.MAX_ORDER) {
            return null;
        }
        DoubleUnaryOperator g = x -> {
            ModifiedBessel.Scaled value =
                    first ? ModifiedBessel.i(order, Complex.of(x)) : ModifiedBessel.k(order, Complex.of(x));
            return Math.scalb(value.mantissa().re(), value.twos());
        };
        return new Scaled(Majorant.cauchy(2 * g.applyAsDouble(u.lo), u.lo / 2).monotone(u, g), u.times(first ? 1 : -1));
    }
}
