package org.gridless.numerics.formula;

import java.util.List;

/**
 * Running error bounds (Wilkinson): a formula for how far rounding can move another formula's value. It shows
 * cancellation, as in {@code (1 - cos(x))/x^2}, and the digits that a large argument costs a sine. The roughness of a table counts as rounding.
 */
public final class Rounding {
    /** The unit of the bounds: half the spacing of the doubles at 1. */
    public static final double UNIT = 0x1p-53;

    /** The special functions' own error, in units. */
    private static final double SPECIAL = 20;

    private Rounding() {}

    /**
     * A first-order bound on the absolute error, in {@link #UNIT}s. The variables count as exact. It may be infinite or
     * NaN where the formula has no derivative. Where the evaluator falls back on wide arithmetic, it is the error of that.
     */
    public static Expr bound(Expr root) {
        Expr bound = root.graph().<Expr>fold(root, Rounding::propagate);
        boolean mendable = root.hazards().has(Hazards.CANCELS | Hazards.POLE | Hazards.LOGARITHM | Hazards.EXPONENTIAL);
        return mendable && !bound.isConstant() ? root.graph().apply(Op.ROUNDING, root, bound) : bound;
    }

    private static Expr propagate(Expr node, List<Expr> inner) {
        Graph graph = node.graph();
        if (node.op() == Op.VARIABLE || Derivatives.isStep(node.op())) {
            return graph.constant(0);
        }
        if (node.isConstant() && WrittenConstants.lostDigits(node) > 0) {
            return graph.constant(WrittenConstants.lostDigits(node) / UNIT);
        }
        if (node.isConstant()) {
            return isShort(node.value().re()) && isShort(node.value().im()) ? graph.constant(0) : size(node);
        }
        Expr a = node.argument(0);
        Expr b = node.argument(inner.size() - 1);
        Expr ea = inner.get(0);
        Expr eb = inner.get(inner.size() - 1);
        return switch (node.op()) {
            case NEGATE, ABS, RE, IM, CONJ, SIZE -> ea;
            case WHERE -> graph.apply(Op.WHERE, a, inner.get(1), eb);
            case MIN -> graph.apply(Op.WHERE, graph.apply(Op.LESS, a, b), ea, eb);
            case MAX -> graph.apply(Op.WHERE, graph.apply(Op.LESS, a, b), eb, ea);
            case ADD, SUBTRACT -> ea.plus(eb).plus(size(node));
            case MULTIPLY -> ea.times(size(b)).plus(eb.times(size(a))).plus(size(node));
            case DIVIDE -> ea.plus(eb.times(size(node))).over(size(b)).plus(size(node));
            // A slope of 1 bounds these without a second transcendental function.
            case SIN, COS -> a.isComplex() ? ea.plus(1).times(size(node).plus(1)) : ea.plus(size(node));
            // Where these oscillate, value and slope have the same envelope.
            case BESSEL_J, BESSEL_Y, HANKEL1, SPHERICAL_J, SPHERICAL_Y, BESSEL_I, BESSEL_K, EXPINT ->
                size(node).times(eb.plus(SPECIAL));
            case LEGENDRE -> bySlopes(node, inner).plus(size(node).plus(1).times(size(a).apply(Op.SQRT)));
            case AIRY_AI, AIRY_BI ->
                size(node).times(ea.times(size(a).apply(Op.SQRT)).plus(SPECIAL));
            case SCALED_HANKEL1 -> size(node).times(2);
            case CALL -> size(node).times(2).plus(roughness(node));
            default -> bySlopes(node, inner);
        };
    }

    private static Expr bySlopes(Expr node, List<Expr> inner) {
        Expr sum = size(node);
        for (int k = 0; k < inner.size(); k++) {
            // The rounding of a constant exponent is left out: its bound would cost a logarithm.
            boolean matters = !inner.get(k).is(0) && !node.argument(k).isConstant();
            Expr slope = matters ? Derivatives.slope(node, k) : null;
            sum = slope == null ? sum : sum.plus(size(slope).times(inner.get(k)));
        }
        return sum;
    }

    /** Whether {@link Graph#keepingSmallResults} could make some formulas more accurate. */
    public static boolean mayCancel(List<Expr> formulas) {
        return formulas.stream()
                .map(Expr::hazards)
                .anyMatch(hazards -> hazards.has(Hazards.DIFFERENCE) && !hazards.has(Hazards.MAGNIFIED_BY_POLE));
    }

    /** Whether some formulas call a field of several variables that is pieced together, so that it jumps a little. */
    public static boolean hasSeams(List<Expr> formulas) {
        return formulas.get(0).graph().below(formulas).stream()
                .anyMatch(node -> node.op() == Op.CALL
                        && node.arguments().size() > 1
                        && node.call().field().roughness().isPresent());
    }

    private static Expr roughness(Expr node) {
        Expr.Call call = node.call();
        return call.field()
                .roughness()
                .map(sizes -> node.graph()
                        .call(new Expr.Call(sizes, call.partial(), call.key()), node.arguments())
                        .times(1 / UNIT))
                .orElse(node.graph().constant(0));
    }

    private static Expr size(Expr node) {
        return node.apply(Op.SIZE);
    }

    /** Whether a number has so few binary digits that it is surely what was meant, like 0.5 or 1e6. */
    static boolean isShort(double value) {
        return Long.numberOfTrailingZeros(Double.doubleToLongBits(value)) >= 12;
    }
}
