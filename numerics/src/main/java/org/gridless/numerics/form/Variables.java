package org.gridless.numerics.form;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.geometry.PointFunction;

/** Parses a problem's formulas into one graph, whose variables are those of a {@link Sampler}. */
public record Variables(Graph graph, int dimension, boolean inTime) {
    public static Variables of(int dimension, boolean inTime) {
        List<String> names = new ArrayList<>(List.of(PointFunction.coordinates(dimension)));
        names.addAll(List.of("t", "u"));
        names.addAll(
                names.subList(0, dimension).stream().map(axis -> "n" + axis).toList());
        return new Variables(new Graph(names.toArray(String[]::new)), dimension, inTime);
    }

    public Expr time() {
        return graph.variable(dimension);
    }

    public Expr unknown() {
        return graph.variable(dimension + 1);
    }

    /** A component of the outward normal. */
    public Expr normal(int axis) {
        return graph.variable(dimension + 2 + axis);
    }

    /**
     * A real formula of the point, and of t in a problem in time.
     *
     * @throws InputException if it is wrong
     */
    public Expr parse(Formula formula, String key, boolean withUnknown, boolean withNormal) {
        Map<String, Expr> names = new LinkedHashMap<>(graph.variables());
        names.keySet()
                .removeIf(name -> (name.equals("t") && !inTime)
                        || (name.equals("u") && !withUnknown)
                        || (name.startsWith("n") && !withNormal));
        Expr parsed = graph.parse(formula, key, names);
        if (parsed.isComplex() || (parsed.isConstant() && !parsed.value().isFinite())) {
            throw new InputException(key, "must be real and finite");
        }
        return parsed;
    }

    /** Whether one of these has a branch, and so may jump. */
    public boolean mayJump(List<Expr> formulas) {
        return graph.below(formulas).stream()
                .anyMatch(node ->
                        Set.of(Op.LESS, Op.LESS_OR_EQUAL, Op.SIGN, Op.FLOOR).contains(node.op()));
    }

    /** For each sigmoid in some formulas, a sign that changes in its middle. */
    public Stream<Expr> fronts(List<Expr> formulas) {
        return graph.below(formulas).stream()
                .flatMap(node -> switch (node.op()) {
                    case TANH, ATAN, ERF, ERFC -> Stream.of(node);
                    case ADD ->
                        node.arguments().stream()
                                .filter(term -> term.op() == Op.EXP
                                        && node.arguments().stream().anyMatch(Expr::isConstant));
                    default -> Stream.<Expr>empty();
                })
                .filter(node -> !node.isComplex())
                .map(node -> node.argument(0).apply(Op.SIGN));
    }
}
