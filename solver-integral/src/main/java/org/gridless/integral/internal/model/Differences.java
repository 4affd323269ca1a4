package org.gridless.integral.internal.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;

/**
 * Writes f(xi) - f(x) as a multiple of the offset xi - x, by the addition theorems of the functions in f (Kahan and
 * Fateman, 1999). Kernels of moving boundaries and of parametrized curves divide such a difference by the offset.
 *
 * @param offset xi - x
 */
public record Differences(Expr x, Expr xi, Expr offset) {
    /** Powers up to this are multiplied out. */
    private static final int MAX_POWER = 8;

    /**
     * A kernel on an interval with all such differences rewritten. Not for one whose terms cancel further, such as the
     * double layer: wide arithmetic can mend that only while x and xi are its only variables.
     */
    public static Expr rewrite(Expr kernel, Layout layout) {
        Graph graph = kernel.graph();
        Differences differences =
                new Differences(graph.variable(0), graph.variable(layout.xi(0)), graph.variable(layout.offset(0)));
        return layout.axes() > 1
                ? kernel
                : graph.<Expr>fold(kernel, (node, arguments) -> differences.rewrite(node.with(arguments)));
    }

    /** A node in that form if it is such a difference of either sign; else the node itself. */
    private Expr rewrite(Expr node) {
        if (node.op() != Op.SUBTRACT) {
            return node;
        }
        for (int first = 0; first < 2; first++) {
            Expr atX = node.argument(first);
            if (atX.dependsOn(x)
                    && !atX.dependsOn(xi)
                    && !atX.dependsOn(offset)
                    && node.argument(1 - first).dependsOn(xi)
                    && moved(atX).equals(node.argument(1 - first))) {
                Optional<Expr> increment = x.graph().<Optional<Expr>>fold(atX, this::increment);
                return first == 0
                        ? increment.map(value -> value.apply(Op.NEGATE)).orElse(node)
                        : increment.orElse(node);
            }
        }
        return node;
    }

    private Expr moved(Expr formula) {
        return x.graph().substitute(formula, Map.of(x, xi));
    }

    /** The increment of a node from those of its arguments; empty for a function without a rule. */
    private Optional<Expr> increment(Expr node, List<Optional<Expr>> increments) {
        if (node.equals(x) || !node.dependsOn(x)) {
            return Optional.of(node.equals(x) ? offset : x.graph().constant(0));
        }
        if (node.isComplex() || increments.stream().anyMatch(Optional::isEmpty)) {
            return Optional.empty();
        }
        Expr a = node.argument(0);
        Expr b = node.argument(increments.size() - 1);
        Expr da = increments.get(0).orElseThrow();
        Expr db = increments.get(increments.size() - 1).orElseThrow();
        Expr mean = a.plus(moved(a)).times(0.5);
        return Optional.ofNullable(
                switch (node.op()) {
                    case ADD -> da.plus(db);
                    case SUBTRACT -> da.minus(db);
                    case NEGATE -> da.apply(Op.NEGATE);
                    case MULTIPLY -> da.times(moved(b)).plus(a.times(db));
                    case DIVIDE -> db.is(0) ? da.over(b) : null;
                    case SQRT -> da.over(node.plus(moved(node)));
                    case SIN ->
                        mean.apply(Op.COS).times(da.times(0.5).apply(Op.SIN)).times(2);
                    case COS ->
                        mean.apply(Op.SIN).times(da.times(0.5).apply(Op.SIN)).times(-2);
                    case EXP -> node.plus(moved(node)).times(da.times(0.5).apply(Op.TANH));
                    case INTEGER_POWER ->
                        b.value().re() > 0 && b.value().re() <= MAX_POWER
                                ? da.times(powerSum(a, (int) b.value().re()))
                                : null;
                    default -> null;
                });
    }

    /** (A^n - a^n)/(A - a), where A is a at xi. */
    private Expr powerSum(Expr a, int n) {
        Expr sum = x.graph().constant(1);
        for (int k = 1; k < n; k++) {
            sum = sum.times(moved(a)).plus(a.power(k));
        }
        return sum;
    }
}
