package org.gridless.levin.internal.waves;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;

/**
 * A phase as a linear combination of formulas. In this form the phases of a product's factors cancel exactly when they
 * are in resonance, instead of leaving their rounding behind.
 */
record PhaseSum(Map<Expr, Double> terms) {
    static final PhaseSum ZERO = new PhaseSum(Map.of());

    /** A longer sum is kept as one term. */
    private static final int MAX_TERMS = 16;

    static PhaseSum of(Expr phase) {
        Map<Expr, Double> terms = new HashMap<>();
        Deque<Map.Entry<Expr, Double>> open = new ArrayDeque<>(List.of(Map.entry(phase, 1.0)));
        for (int visited = 0; !open.isEmpty(); visited++) {
            Map.Entry<Expr, Double> next = open.pop();
            Expr node = next.getKey();
            double factor = next.getValue();
            if (visited > 4 * MAX_TERMS) {
                return new PhaseSum(Map.of(phase, 1.0));
            }
            // A multiple of a sum stays whole: omega*(x - 1000) is more accurate than its expansion.
            if (Math.abs(factor) == 1 && (node.op() == Op.ADD || node.op() == Op.SUBTRACT)) {
                open.push(Map.entry(node.argument(0), factor));
                open.push(Map.entry(node.argument(1), node.op() == Op.ADD ? factor : -factor));
            } else if (node.op() == Op.NEGATE) {
                open.push(Map.entry(node.argument(0), -factor));
            } else if (node.op() == Op.MULTIPLY && node.arguments().stream().anyMatch(Expr::isConstant)) {
                int constant = node.argument(0).isConstant() ? 0 : 1;
                open.push(Map.entry(
                        node.argument(1 - constant),
                        factor * node.argument(constant).value().re()));
            } else if (!node.is(0)) {
                add(terms, node, factor);
            }
        }
        return new PhaseSum(terms);
    }

    PhaseSum plus(PhaseSum other) {
        Map<Expr, Double> sum = new HashMap<>(terms);
        other.terms.forEach((term, factor) -> add(sum, term, factor));
        return new PhaseSum(sum);
    }

    PhaseSum negated() {
        Map<Expr, Double> opposite = new HashMap<>();
        terms.forEach((term, factor) -> opposite.put(term, -factor));
        return new PhaseSum(opposite);
    }

    Expr toExpr(Graph graph) {
        return terms.entrySet().stream()
                .sorted(Comparator.comparingInt(term -> term.getKey().id()))
                .map(term -> term.getKey().times(term.getValue()))
                .reduce(graph.constant(0), Expr::plus);
    }

    private static void add(Map<Expr, Double> terms, Expr term, double factor) {
        terms.merge(term, factor, (a, b) -> a + b == 0 ? null : a + b);
    }
}
