package org.gridless.numerics.formula;

import java.util.List;
import org.gridless.api.Complex;

/**
 * What can go wrong when a node is evaluated in doubles, as far as its structure tells. Most formulas have no hazard,
 * and are then evaluated without any check.
 *
 * @param low a lower bound on the node for all values of the variables, if it is real
 * @param flags the hazards of the node and of all below it
 */
record Hazards(double low, double high, int flags) {
    /** A difference, or a function near its zero, can lose leading digits. */
    static final int CANCELS = 1;

    /** The value can be infinite at a finite point. */
    static final int POLE = 2;

    /** The value can leave the range of doubles at a moderate argument. */
    static final int EXPONENTIAL = 4;

    /** What cancellation left is a divisor, is under a logarithm, or is multiplied by a pole or a huge constant. */
    static final int MAGNIFIED_BY_POLE = 8;

    /** What cancellation left is multiplied by an exponential, or is the scaled argument of one. */
    static final int MAGNIFIED_BY_GROWTH = 16;

    /** A field is called, which has no more digits to give. */
    static final int CALLS = 32;

    /** It is, or uses, a bound on rounding. */
    static final int BOUND = 64;

    /** An operand that overflowed or underflowed can give a finite, wrong result. */
    static final int RANGE = 128;

    /** What cancels is a difference or a logarithm, and not just a sine near its zero. */
    static final int DIFFERENCE = 256;

    /** It is not affine in the variables. */
    private static final int CURVED = 512;

    /** A difference of such terms cancels, as in a square that is multiplied out. */
    private static final int CURVED_DIFFERENCE = 1024;

    /** It has a constant far from 1, which can make a small difference count. */
    private static final int SCALED = 2048;

    /** A step function has an argument that is not affine, so that rounding can move its jump far. */
    static final int DECIDES = 4096;

    /** It has a logarithm that can be infinite, which magnifies nothing to speak of. */
    static final int LOGARITHM = 8192;

    /** It is made of sizes, as bounds are. Those are many, and are not looked at further. */
    private static final int SIZES = 16384;

    /** It has a smooth step, whose tails cancel on whole regions and are meant to be 0. */
    private static final int SATURATES = 32768;

    /** A constant factor beyond this can make a staircase of a difference, which a solver would take for real. */
    private static final double HUGE_FACTOR = 1e10;

    /** An underflow times less than this, or less than this over an overflow, is negligible. */
    static final double LARGE = 1e30;

    /** A whole power beyond this counts as exponential. */
    private static final int HIGH_POWER = 8;

    /** A power beyond this magnifies the rounding of a sum, as in (1 + 1/x)^x. */
    private static final double HUGE_POWER = 1e6;

    private static final double INFINITY = Double.POSITIVE_INFINITY;

    static Hazards of(Op op, List<Expr> arguments, Complex value) {
        if (op == Op.CONSTANT) {
            double size = Math.abs(value.re()) + Math.abs(value.im());
            int flags = size > LARGE || (size > 0 && size < 1 / LARGE) ? EXPONENTIAL : 0;
            flags |= size > 256 || (size > 0 && size < 1.0 / 256) ? SCALED : 0;
            return value.im() == 0
                    ? new Hazards(value.re(), value.re(), flags)
                    : new Hazards(-INFINITY, INFINITY, flags);
        }
        int flags = op == Op.CALL ? CALLS : op == Op.ROUNDING ? BOUND : 0;
        boolean complex = false;
        for (int k = 0; k < arguments.size(); k++) {
            Expr argument = arguments.get(k);
            flags |= argument.hazards().flags;
            complex |= argument.isComplex();
        }
        if ((flags & SIZES) != 0 || op == Op.SIZE) {
            return new Hazards(-INFINITY, INFINITY, flags | SIZES);
        }
        if (arguments.isEmpty() || op == Op.CALL || Derivatives.isStep(op)) {
            return new Hazards(
                    -INFINITY, INFINITY, (flags & (CALLS | BOUND | DECIDES)) | (decides(op, flags) ? DECIDES : 0));
        }
        Expr a = arguments.get(0);
        Expr b = arguments.get(arguments.size() - 1);
        Hazards range =
                complex && op != Op.ABS ? new Hazards(-INFINITY, INFINITY, 0) : range(op, a.hazards(), b.hazards());
        boolean cancels = (flags & CALLS) == 0 && cancels(op, a, b, range);
        boolean sum = op == Op.ADD || op == Op.SUBTRACT;
        boolean affine = sum
                || op == Op.NEGATE
                || (op == Op.MULTIPLY && a.isConstant())
                || ((op == Op.MULTIPLY || op == Op.DIVIDE) && b.isConstant());
        flags |= (affine ? 0 : CURVED)
                | (sum && cancels && (flags & CURVED) != 0 ? CURVED_DIFFERENCE : 0)
                | (op == Op.TANH || op == Op.ERF || op == Op.ERFC ? SATURATES : 0)
                | (affine && !sum && isBlownUp(op, a, b, flags) ? MAGNIFIED_BY_POLE : 0)
                | (cancels && op == Op.POWER ? MAGNIFIED_BY_POLE : 0)
                | (sharpens(op, b) ? MAGNIFIED_BY_GROWTH : 0)
                | (cancels ? CANCELS | (op == Op.SIN || op == Op.COS ? 0 : DIFFERENCE) : 0)
                | (grows(op, b) ? EXPONENTIAL : 0)
                | (leavesRange(op, a, b) ? RANGE : 0)
                | (cancels ? difference(op, a.hazards(), b.hazards()) : 0)
                | poles(op, a.hazards(), b.hazards());
        return new Hazards(range.low, range.high, flags);
    }

    boolean has(int any) {
        return (flags & any) != 0;
    }

    /** Whether this very operation is a step function whose jump rounding can move far. */
    static boolean decides(Expr node) {
        return decides(
                node.op(),
                node.argument(0).hazards().flags
                        | node.argument(node.arguments().size() - 1).hazards().flags);
    }

    private static boolean decides(Op op, int flagsOfArguments) {
        return (op == Op.LESS || op == Op.LESS_OR_EQUAL || op == Op.SIGN || op == Op.FLOOR)
                && (flagsOfArguments & (CURVED | CALLS | BOUND)) == CURVED;
    }

    /** Whether this very operation can lose leading digits. */
    static boolean cancels(Expr node) {
        return !node.hazards().has(CALLS)
                && cancels(
                        node.op(),
                        node.argument(0),
                        node.argument(node.arguments().size() - 1),
                        node.hazards());
    }

    private static boolean cancels(Op op, Expr a, Expr b, Hazards result) {
        Hazards x = a.hazards();
        Hazards y = b.hazards();
        // Variables and constants count as exact, and so does a difference of two.
        boolean rounded = !a.arguments().isEmpty() || !b.arguments().isEmpty();
        return rounded
                && switch (op) {
                    case ADD -> result.canVanish() && !(x.low >= 0 && y.low >= 0) && !(x.high <= 0 && y.high <= 0);
                    case SUBTRACT -> result.canVanish() && !(x.low >= 0 && y.high <= 0) && !(x.high <= 0 && y.low >= 0);
                    case SIN, COS, TAN, LOG, LOG10, LOG1P, ASIN, ACOS, ACOSH, ATANH -> true;
                    case POWER -> (a.op() == Op.ADD || a.op() == Op.SUBTRACT) && Math.max(-y.low, y.high) > HUGE_POWER;
                    default -> false;
                };
    }

    /** Whether this very operation is exponential in its last argument, or a high power. */
    static boolean grows(Op op, Expr last) {
        return switch (op) {
            case EXP, EXPM1, SINH, COSH, SECH, GAMMA, ERFC, ERFCX, BESSEL_I, BESSEL_K, EXPINT, AIRY_AI, AIRY_BI -> true;
            case ERF -> last.isComplex();
            case POWER, INTEGER_POWER -> !last.isConstant() || last.value().abs() > HIGH_POWER;
            default -> false;
        };
    }

    private static boolean isBlownUp(Op op, Expr a, Expr b, int flags) {
        if (op == Op.NEGATE || (flags & (CURVED_DIFFERENCE | SATURATES)) != CURVED_DIFFERENCE) {
            return false;
        }
        double factor = (b.isConstant() ? b : a).value().abs();
        return (op == Op.DIVIDE ? 1 / factor : factor) > HUGE_FACTOR;
    }

    /** Whether this very operation makes a bell or a step of a difference that cancels and is then scaled up. */
    static boolean sharpens(Op op, Expr argument) {
        return switch (op) {
            case EXP, COSH, SECH, TANH, ERF, ERFC, ATAN ->
                !argument.isComplex()
                        && argument.hazards().has(CURVED_DIFFERENCE)
                        && argument.hazards().has(SCALED);
            default -> false;
        };
    }

    /** Whether this very operation can turn an operand that is out of range into a wrong number in range. */
    static boolean leavesRange(Op op, Expr a, Expr b) {
        return a.hazards().has(EXPONENTIAL)
                && switch (op) {
                    case MULTIPLY, DIVIDE -> b.hazards().has(EXPONENTIAL);
                    case LOG, LOG10, LOG1P, ASINH, ACOSH -> true;
                    case POWER -> !b.isConstant() || b.value().abs() < 0.1;
                    default -> false;
                };
    }

    private static int poles(Op op, Hazards a, Hazards b) {
        int ofFirst = a.has(CANCELS) ? MAGNIFIED_BY_POLE : 0;
        return switch (op) {
            case MULTIPLY -> magnification(a, b) | magnification(b, a);
            case DIVIDE ->
                b.canVanish()
                        ? POLE | ofFirst | (b.has(CANCELS) ? MAGNIFIED_BY_POLE : 0)
                        : magnification(a, b) & MAGNIFIED_BY_GROWTH;
            case POWER, INTEGER_POWER -> a.canVanish() && b.low < 0 ? POLE | ofFirst : 0;
            case LOG, LOG10 -> a.canVanish() ? LOGARITHM | ofFirst : 0;
            case BESSEL_Y, HANKEL1, BESSEL_K, SPHERICAL_Y, EXPINT, GAMMA, LOG_GAMMA ->
                b.canVanish() ? POLE | (b.has(CANCELS) ? MAGNIFIED_BY_POLE : 0) : 0;
            case TAN -> POLE;
            case ATANH, LOG1P -> LOGARITHM;
            default -> 0;
        };
    }

    private static int magnification(Hazards cancelled, Hazards factor) {
        return cancelled.has(CANCELS) ? factor.magnifies() : 0;
    }

    /** Two poles, or two exponentials, magnify their own cancellation. */
    private static int difference(Op op, Hazards a, Hazards b) {
        return op == Op.ADD || op == Op.SUBTRACT ? a.magnifies() & b.magnifies() : 0;
    }

    private int magnifies() {
        boolean unbounded = high == INFINITY || low == -INFINITY;
        return (unbounded && has(POLE) ? MAGNIFIED_BY_POLE : 0)
                | (unbounded && has(EXPONENTIAL) ? MAGNIFIED_BY_GROWTH : 0);
    }

    /** Whether it comes near 0, against its own size where that is bounded. */
    private boolean canVanish() {
        double nearest = Math.max(low, -high);
        return !(nearest > 0) || (Double.isFinite(high - low) && nearest < (high - low) / 256);
    }

    private static Hazards range(Op op, Hazards a, Hazards b) {
        return switch (op) {
            case ADD -> between(a.low + b.low, a.high + b.high);
            case SUBTRACT -> between(a.low - b.high, a.high - b.low);
            case NEGATE -> between(-a.high, -a.low);
            case MULTIPLY -> product(a, b);
            case DIVIDE ->
                b.low >= 0 || b.high < 0
                        ? product(a, between(1 / b.high, 1 / (b.low + 0.0)))
                        : between(-INFINITY, INFINITY);
            case INTEGER_POWER ->
                b.low % 2 == 0 ? power(size(a), b.low) : a.low >= 0 ? power(a, b.low) : between(-INFINITY, INFINITY);
            case POWER ->
                b.low == b.high && b.low % 1 != 0
                        ? power(size(a), b.low)
                        : between(a.low >= 0 ? 0 : -INFINITY, INFINITY);
            case SQRT -> power(size(a), 0.5);
            case ABS -> size(a);
            case EXP -> between(Math.exp(a.low), Math.exp(a.high));
            case SIN, COS, TANH, ERF, SIGN -> between(-1, 1);
            case ATAN -> between(-Math.PI / 2, Math.PI / 2);
            case SECH -> between(0, 1);
            case ERFC -> between(0, 2);
            case COSH -> between(1, INFINITY);
            case MIN -> between(Math.min(a.low, b.low), Math.min(a.high, b.high));
            case MAX -> between(Math.max(a.low, b.low), Math.max(a.high, b.high));
            default -> between(-INFINITY, INFINITY);
        };
    }

    private static Hazards product(Hazards a, Hazards b) {
        double p = times(a.low, b.low);
        double q = times(a.low, b.high);
        double r = times(a.high, b.low);
        double s = times(a.high, b.high);
        return between(Math.min(Math.min(p, q), Math.min(r, s)), Math.max(Math.max(p, q), Math.max(r, s)));
    }

    private static double times(double a, double b) {
        return a == 0 || b == 0 ? 0 : a * b;
    }

    private static Hazards size(Hazards a) {
        return between(Math.max(0, Math.max(a.low, -a.high)), Math.max(-a.low, a.high));
    }

    private static Hazards power(Hazards base, double exponent) {
        double p = Math.pow(base.low + 0.0, exponent);
        double q = Math.pow(base.high, exponent);
        return between(Math.min(p, q), Math.max(p, q));
    }

    private static Hazards between(double low, double high) {
        return low <= high ? new Hazards(low, high, 0) : new Hazards(-INFINITY, INFINITY, 0);
    }
}
