package org.gridless.levin.internal.waves;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.gridless.api.Complex;
import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.report.Forwarding;

/** Writes the fields in a formula as the sums of waves that they offer, so that their oscillation costs nothing. */
public final class FieldWaves {
    private FieldWaves() {}

    /** An amplitude or a phase of a field, which may jump at each of its knots. */
    private record Piecewise(Field field) implements Forwarding {}

    /** The formula with each such field replaced, where only sums, products and branches separate it from the top. */
    public static Expr expand(Expr formula) {
        Graph graph = formula.graph();
        if (!formula.callsField()) {
            return formula;
        }
        Map<Expr, Expr> expanded = new HashMap<>();
        UnaryOperator<Expr> known = node -> expanded.getOrDefault(node, node);
        for (Expr node : graph.below(List.of(formula))) {
            List<Expr> operands = Expansion.operands(node);
            if (node.op() == Op.CALL) {
                sum(node).ifPresent(sum -> expanded.put(node, sum));
            } else if (isEvenPowerOfModulus(node)
                    && expanded.containsKey(node.argument(0).argument(0))) {
                Expr inner = known.apply(node.argument(0).argument(0));
                expanded.put(
                        node,
                        inner.times(inner.apply(Op.CONJ))
                                .power(node.argument(1).value().re() / 2));
            } else if (operands.stream().anyMatch(expanded::containsKey)) {
                List<Expr> arguments = new ArrayList<>(node.arguments());
                int first = node.op() == Op.WHERE ? 1 : 0;
                for (int k = first; k < first + operands.size(); k++) {
                    arguments.set(k, known.apply(arguments.get(k)));
                }
                expanded.put(node, node.with(arguments));
            }
        }
        return known.apply(formula);
    }

    /** Whether some formulas hold an expanded field, at all of whose knots panels must end. */
    public static boolean occurIn(List<Expr> formulas) {
        return formulas.stream().anyMatch(Expr::callsField)
                && formulas.get(0).graph().below(formulas).stream()
                        .anyMatch(node -> node.op() == Op.CALL && node.field() instanceof Piecewise);
    }

    private static boolean isEvenPowerOfModulus(Expr node) {
        return node.op() == Op.INTEGER_POWER
                && node.argument(0).op() == Op.ABS
                && node.argument(1).value().re() > 0
                && node.argument(1).value().re() % 2 == 0;
    }

    private static Optional<Expr> sum(Expr call) {
        Graph graph = call.graph();
        return call.field().waves(0, Partial.VALUE).stream()
                .map(wave -> call.calling(new Piecewise(wave.amplitude()))
                        .times(graph.apply(
                                Op.EXP,
                                call.calling(new Piecewise(wave.phase())).times(Complex.I))))
                .reduce(Expr::plus);
    }
}
