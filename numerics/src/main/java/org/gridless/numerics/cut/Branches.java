package org.gridless.numerics.cut;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.gridless.api.NotSolvedException;
import org.gridless.numerics.form.Variables;
import org.gridless.numerics.formula.BoxBounds;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.jspecify.annotations.Nullable;

/**
 * Some formulas, and what becomes of them on the two sides of their innermost condition on the place. Following the
 * sides to the end leaves formulas that neither jump nor kink from place to place. Grows while a domain is cut, and is
 * only read afterwards.
 */
final class Branches {
    /** The most steps of one {@code floor} that are followed. */
    private static final int MAX_STEPS = 64;

    final List<Expr> formulas;

    /** A comparison; null at the end. */
    final @Nullable Expr condition;

    private final Variables variables;
    private final Map<List<Expr>, Branches> known;
    private final @Nullable Branches[] sides = new Branches[2];
    private final @Nullable Program program;

    private Branches(List<Expr> formulas, Variables variables, Map<List<Expr>, Branches> known) {
        this.formulas = formulas;
        this.variables = variables;
        this.known = known;
        condition = variables.graph().below(formulas).stream()
                .filter(node -> (node.op() == Op.LESS || node.op() == Op.LESS_OR_EQUAL) && isOfPlace(node, variables))
                .findFirst()
                .orElse(null);
        program = condition == null ? null : Program.of(condition);
    }

    /** Of formulas on a box, in the user's coordinates. */
    static Branches of(List<Expr> formulas, Variables variables, double[] from, double[] to) {
        return new Branches(
                formulas.stream()
                        .map(formula -> variables
                                .graph()
                                .<Expr>fold(
                                        formula,
                                        (node, arguments) -> compared(node.with(arguments), variables, from, to)))
                        .toList(),
                variables,
                new HashMap<>());
    }

    private static boolean isOfPlace(Expr node, Variables variables) {
        return !variables.usesState(node)
                && !node.dependsOn(variables.time())
                && node.arguments().stream().noneMatch(Expr::isComplex);
    }

    /** A node that switches, written with comparisons. */
    private static Expr compared(Expr node, Variables variables, double[] from, double[] to) {
        if (node.arguments().isEmpty() || !isOfPlace(node, variables)) {
            return node;
        }
        Graph graph = node.graph();
        Expr a = node.argument(0);
        Expr b = node.arguments().size() > 1 ? node.argument(1) : graph.constant(0);
        return switch (node.op()) {
            case ABS -> graph.apply(Op.WHERE, graph.apply(Op.LESS, a, b), a.apply(Op.NEGATE), a);
            case SIGN -> graph.apply(Op.WHERE, graph.apply(Op.LESS, a, b), graph.constant(-1), graph.constant(1));
            case MIN -> graph.apply(Op.WHERE, graph.apply(Op.LESS, a, b), a, b);
            case MAX -> graph.apply(Op.WHERE, graph.apply(Op.LESS, a, b), b, a);
            case FLOOR -> steps(a, new BoxBounds(a, from.length).on(from, to));
            default -> node;
        };
    }

    private static Expr steps(Expr argument, BoxBounds.Range range) {
        if (!(range.most() - range.least() <= MAX_STEPS)) {
            throw new NotSolvedException(
                    "a formula has more than " + MAX_STEPS + " steps, which cells cannot follow",
                    "Use the method direct-galerkin, or put their mean in their place.");
        }
        Graph graph = argument.graph();
        Expr value = graph.constant(Math.floor(range.most()));
        for (double level = Math.floor(range.most()); level > range.least(); level--) {
            value = graph.apply(
                    Op.WHERE, graph.apply(Op.LESS, argument, graph.constant(level)), graph.constant(level - 1), value);
        }
        return value;
    }

    /** The formula that is negative where the condition holds. */
    Expr level() {
        Expr own = Objects.requireNonNull(condition);
        return own.argument(0).minus(own.argument(1));
    }

    /** The formulas where the condition holds, or where it does not. */
    Branches side(boolean holds) {
        Branches side = sides[holds ? 1 : 0];
        if (side == null) {
            Graph graph = variables.graph();
            Map<Expr, Expr> decided = Map.of(Objects.requireNonNull(condition), graph.constant(holds ? 1 : 0));
            side = known.computeIfAbsent(
                    formulas.stream()
                            .map(formula -> graph.substitute(formula, decided))
                            .toList(),
                    own -> new Branches(own, variables, known));
            sides[holds ? 1 : 0] = side;
        }
        return side;
    }

    /** The end that holds at a point in the user's coordinates; null if no cell took that way. */
    @Nullable
    Branches at(double[] point) {
        if (program == null) {
            return this;
        }
        Evaluator holds = program.evaluator(1);
        for (int a = 0; a < variables.dimension(); a++) {
            holds.input(a)[0] = point[a];
        }
        holds.run(1);
        Branches side = sides[holds.re(0)[0] != 0 ? 1 : 0];
        return side == null ? null : side.at(point);
    }

    /** A side that some cell has taken; else null. */
    @Nullable
    Branches taken(boolean holds) {
        return sides[holds ? 1 : 0];
    }
}
