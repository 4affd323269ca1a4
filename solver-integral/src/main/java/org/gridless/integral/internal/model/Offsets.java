package org.gridless.integral.internal.model;

import java.util.List;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;

/**
 * Writes differences such as {@code x - xi}, {@code 1 + 2*x - 2*xi} and {@code x^2 - xi^2} in terms of the offset xi -
 * x. Subtraction would lose all that lies within 1e-16 of x, which for the power -1/2 is 1e-8 of the integral.
 */
final class Offsets {
    private Offsets() {}

    /** A formula, and the same as {@code ofFirst * first + ofSecond * second + rest}. */
    private record Sum(Expr whole, double ofFirst, double ofSecond, Expr rest) {
        Sum times(double factor, Expr product) {
            return new Sum(product, factor * ofFirst, factor * ofSecond, rest.times(factor));
        }
    }

    static Expr carry(Expr formula, Layout layout) {
        Graph graph = formula.graph();
        Expr result = graph.<Expr>fold(formula, (node, arguments) -> exponentialLessOne(versine(node.with(arguments))));
        for (int a = 0; a < layout.axes(); a++) {
            Expr x = graph.variable(a);
            Expr xi = graph.variable(layout.xi(a));
            Expr offset = graph.variable(layout.offset(a));
            if (result.dependsOn(x) && result.dependsOn(xi)) {
                result = replace(result, x, xi, offset);
                result = replace(result, x.power(2), xi.power(2), offset.times(x.plus(xi)));
            }
        }
        return result;
    }

    /** Writes c - c cos z, which periodic kernels have and which cancels at z = 0, as 2c sin²(z/2). */
    private static Expr versine(Expr node) {
        if (node.op() != Op.SUBTRACT) {
            return node;
        }
        Expr second = node.argument(1);
        for (Expr factor : second.op() == Op.MULTIPLY ? second.arguments() : List.of(second)) {
            if (factor.op() == Op.COS && node.argument(0).times(factor).equals(second)) {
                return node.argument(0)
                        .times(2)
                        .times(factor.argument(0).times(0.5).apply(Op.SIN).power(2));
            }
        }
        return node;
    }

    /** Writes 1 - exp(z) and exp(z) - 1, which cancel at z = 0, with expm1. */
    private static Expr exponentialLessOne(Expr node) {
        for (int one = 0; one < 2 && node.op() == Op.SUBTRACT; one++) {
            Expr other = node.argument(1 - one);
            if (node.argument(one).is(1) && other.op() == Op.EXP && !other.isComplex()) {
                return other.argument(0).apply(Op.EXPM1).times(2 * one - 1);
            }
        }
        return node;
    }

    private static Expr replace(Expr root, Expr first, Expr second, Expr difference) {
        Expr zero = root.graph().constant(0);
        return root.graph()
                .<Sum>fold(root, (node, inner) -> {
                    if (node.equals(first) || node.equals(second)) {
                        return new Sum(node, node.equals(first) ? 1 : 0, node.equals(second) ? 1 : 0, zero);
                    }
                    Sum sum = combine(
                            node.op(), node.with(inner.stream().map(Sum::whole).toList()), inner);
                    if (sum.ofSecond() == 0 || sum.ofFirst() != -sum.ofSecond()) {
                        return sum;
                    }
                    Expr whole = sum.rest().plus(difference.times(sum.ofSecond()));
                    return new Sum(whole, 0, 0, whole);
                })
                .whole();
    }

    private static Sum combine(Op op, Expr whole, List<Sum> inner) {
        if (inner.stream().anyMatch(sum -> sum.ofFirst() != 0 || sum.ofSecond() != 0)) {
            Sum a = inner.get(0);
            Sum b = inner.get(inner.size() - 1);
            if (op == Op.ADD || op == Op.SUBTRACT) {
                Sum c = b.times(op == Op.ADD ? 1 : -1, whole);
                return new Sum(
                        whole,
                        a.ofFirst() + c.ofFirst(),
                        a.ofSecond() + c.ofSecond(),
                        a.rest().plus(c.rest()));
            }
            if (op == Op.NEGATE) {
                return a.times(-1, whole);
            }
            if (op == Op.MULTIPLY && isRealConstant(a)) {
                return b.times(a.whole().value().re(), whole);
            }
            if ((op == Op.MULTIPLY || op == Op.DIVIDE) && isRealConstant(b)) {
                double factor = b.whole().value().re();
                return a.times(op == Op.DIVIDE ? 1 / factor : factor, whole);
            }
        }
        return new Sum(whole, 0, 0, whole);
    }

    private static boolean isRealConstant(Sum sum) {
        return sum.whole().isConstant() && !sum.whole().isComplex();
    }
}
