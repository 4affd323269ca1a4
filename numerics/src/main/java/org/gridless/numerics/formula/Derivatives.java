package org.gridless.numerics.formula;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Symbolic differentiation on the graph. A step function has the derivative zero, and a kink that of its side. */
final class Derivatives {
    private Derivatives() {}

    static Optional<Expr> of(Expr root, Expr variable) {
        Graph graph = root.graph();
        return graph.<Optional<Expr>>fold(root, (node, inner) -> {
            if (node.equals(variable) || !node.dependsOn(variable) || isStep(node.op())) {
                return Optional.of(graph.constant(node.equals(variable) ? 1 : 0));
            }
            if (inner.stream().anyMatch(Optional::isEmpty)) {
                return Optional.empty();
            }
            return chain(node, inner.stream().map(Optional::orElseThrow).toList());
        });
    }

    static boolean isStep(Op op) {
        return switch (op) {
            case LESS, LESS_OR_EQUAL, EQUAL, AND, OR, NOT, SIGN, FLOOR -> true;
            default -> false;
        };
    }

    private static Optional<Expr> chain(Expr node, List<Expr> d) {
        Graph graph = node.graph();
        Expr a = node.argument(0);
        Expr b = node.argument(d.size() - 1);
        Expr da = d.get(0);
        Expr db = d.get(d.size() - 1);
        Expr direct = switch (node.op()) {
            case ADD, SUBTRACT, NEGATE, RE, IM, CONJ -> node.with(d);
            case MULTIPLY -> da.times(b).plus(a.times(db));
            case DIVIDE -> da.minus(node.times(db)).over(b);
            case WHERE -> graph.apply(Op.WHERE, a, d.get(1), db);
            case MIN -> graph.apply(Op.WHERE, graph.apply(Op.LESS, a, b), da, db);
            case MAX -> graph.apply(Op.WHERE, graph.apply(Op.LESS, a, b), db, da);
            case ABS ->
                a.isComplex()
                        ? a.apply(Op.CONJ).times(da).apply(Op.RE).over(node)
                        : a.apply(Op.SIGN).times(da);
            default -> null;
        };
        if (direct != null) {
            return Optional.of(direct);
        }
        Expr sum = graph.constant(0);
        for (int k = 0; k < d.size(); k++) {
            if (!d.get(k).is(0)) {
                Expr slope = slope(node, k);
                if (slope == null) {
                    return Optional.empty();
                }
                sum = sum.plus(slope.times(d.get(k)));
            }
        }
        return Optional.of(sum);
    }

    /** The derivative of a smooth function by one of its arguments; null if it is not available. */
    static @Nullable Expr slope(Expr f, int argument) {
        Graph graph = f.graph();
        Expr one = graph.constant(1);
        Expr a = f.argument(0);
        Expr b = f.argument(f.arguments().size() - 1);
        return switch (f.op()) {
            case POWER, INTEGER_POWER ->
                argument == 0 ? b.times(graph.apply(Op.POWER, a, b.plus(-1))) : f.times(a.apply(Op.LOG));
            case SIN -> a.apply(Op.COS);
            case COS -> a.apply(Op.SIN).apply(Op.NEGATE);
            case TAN -> f.power(2).plus(1);
            case ASIN -> one.over(one.minus(a).times(a.plus(1)).apply(Op.SQRT));
            case ACOS -> graph.constant(-1).over(one.minus(a).times(a.plus(1)).apply(Op.SQRT));
            case ATAN -> one.over(a.power(2).plus(1));
            case ATAN2 ->
                (argument == 0 ? b : a.apply(Op.NEGATE)).over(a.power(2).plus(b.power(2)));
            case SINH -> a.apply(Op.COSH);
            case COSH -> a.apply(Op.SINH);
            case TANH -> a.apply(Op.COSH).power(-2);
            case ASINH -> one.over(a.power(2).plus(1).apply(Op.SQRT));
            case ACOSH -> one.over(a.plus(-1).apply(Op.SQRT).times(a.plus(1).apply(Op.SQRT)));
            case ATANH -> one.over(one.minus(a).times(a.plus(1)));
            case EXP -> f;
            case LOG -> one.over(a);
            case LOG10 -> graph.constant(1 / Math.log(10)).over(a);
            case SQRT -> graph.constant(0.5).over(f);
            case CBRT -> graph.constant(1.0 / 3).over(f.power(2));
            case ERF, ERFC ->
                a.power(2).apply(Op.NEGATE).apply(Op.EXP).times((f.op() == Op.ERF ? 2 : -2) / Math.sqrt(Math.PI));
            case ERFCX -> a.times(f).times(2).plus(-2 / Math.sqrt(Math.PI));
            case EXPM1 -> a.apply(Op.EXP);
            case LOG1P -> one.over(a.plus(1));
            case SECH -> f.times(a.apply(Op.TANH)).apply(Op.NEGATE);
            case GAMMA -> f.times(a.apply(Op.DIGAMMA));
            case LOG_GAMMA -> a.apply(Op.DIGAMMA);
            case DIGAMMA -> a.apply(Op.TRIGAMMA);
            case BESSEL_J,
                    BESSEL_Y,
                    HANKEL1,
                    BESSEL_I,
                    BESSEL_K,
                    SPHERICAL_J,
                    SPHERICAL_Y,
                    EXPINT,
                    LEGENDRE,
                    LEGENDRE_PRIME -> argument == 0 ? null : byRecurrence(f, a, b);
            case AIRY_AI -> a.apply(Op.AIRY_AI_PRIME);
            case AIRY_BI -> a.apply(Op.AIRY_BI_PRIME);
            case AIRY_AI_PRIME -> a.times(a.apply(Op.AIRY_AI));
            case AIRY_BI_PRIME -> a.times(a.apply(Op.AIRY_BI));
            case CALL -> fieldSlope(f, argument);
            default -> null;
        };
    }

    /** The slope of a function of an order n, from its neighbors in the order. */
    private static Expr byRecurrence(Expr f, Expr n, Expr z) {
        Graph graph = f.graph();
        Expr lower = f.with(List.of(n.plus(-1), z));
        Expr higher = f.with(List.of(n.plus(1), z));
        return switch (f.op()) {
            case BESSEL_I -> lower.plus(higher).times(0.5);
            case BESSEL_K -> lower.plus(higher).times(-0.5);
            case SPHERICAL_J, SPHERICAL_Y ->
                n.isConstant() && !n.is(-0.5)
                        ? n.times(lower)
                                .minus(n.plus(1).times(higher))
                                .over(n.times(2).plus(1))
                        : n.times(f).over(z).minus(higher);
            case EXPINT -> lower.apply(Op.NEGATE);
            case LEGENDRE -> graph.apply(Op.LEGENDRE_PRIME, n, z);
            // Legendre's equation. The evaluator takes the limit at its singular points.
            case LEGENDRE_PRIME ->
                n.times(n.plus(1))
                        .times(graph.apply(Op.LEGENDRE, n, z))
                        .minus(z.times(f).times(2))
                        .over(z.plus(-1).times(z.plus(1)));
            default -> lower.minus(higher).times(0.5);
        };
    }

    private static @Nullable Expr fieldSlope(Expr f, int axis) {
        Expr.Call call = f.call();
        if (axis > 2 || call.partial().order() >= call.field().order()) {
            return null;
        }
        return f.graph().call(new Expr.Call(call.field(), call.partial().along(axis), call.key()), f.arguments());
    }
}
