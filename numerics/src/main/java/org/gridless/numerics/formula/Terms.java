package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Takes sums apart. A sum is resolved if its terms are, and each of those is quicker to survey than the whole. */
public final class Terms {
    private Terms() {}

    /** The terms of some formulas that are not constant, without their signs and constant factors. */
    public static List<Expr> of(List<Expr> formulas) {
        Set<Expr> reached = new HashSet<>(formulas);
        List<Expr> order =
                formulas.isEmpty() ? List.of() : formulas.get(0).graph().below(formulas);
        List<Expr> terms = new ArrayList<>();
        for (int k = order.size() - 1; k >= 0; k--) {
            Expr node = order.get(k);
            if (!reached.contains(node) || node.arguments().isEmpty()) {
                continue;
            }
            boolean linear = switch (node.op()) {
                case ADD, SUBTRACT, NEGATE -> true;
                case MULTIPLY ->
                    node.argument(0).isConstant() || node.argument(1).isConstant();
                case DIVIDE -> node.argument(1).isConstant();
                default -> false;
            };
            (linear ? reached : terms).addAll(linear ? node.arguments() : List.of(node));
        }
        return terms;
    }

    /** Whether all of some nodes only add, scale or combine lambdas, tables and variables, so that bounds tell nothing. */
    static boolean arePlain(List<Expr> nodes) {
        for (Expr node : nodes) {
            boolean plain = switch (node.op()) {
                case CONSTANT, VARIABLE, CALL, ADD, SUBTRACT, NEGATE -> true;
                case MULTIPLY -> isSimple(node.argument(0)) || isSimple(node.argument(1));
                case DIVIDE -> isSimple(node.argument(1));
                default -> false;
            };
            if (!plain) {
                return false;
            }
        }
        return true;
    }

    /** Whether some formulas hold a lambda, a table or a solution, which bounds do not see into. */
    public static boolean areSampled(List<Expr> formulas) {
        for (Expr node : formulas.isEmpty() ? formulas : formulas.get(0).graph().below(formulas)) {
            if (node.op() == Op.CALL
                    || (node.op().hasOrder() && !node.argument(0).isConstant())) {
                return true;
            }
        }
        return false;
    }

    private static boolean isSimple(Expr factor) {
        return factor.isConstant() || factor.op() == Op.CALL;
    }
}
