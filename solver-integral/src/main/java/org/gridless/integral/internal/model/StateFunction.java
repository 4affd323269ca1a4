package org.gridless.integral.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Rounding;

/**
 * A real formula of the unknowns, with what Newton's method and the error estimate need of it. Immutable.
 *
 * @param uses the states and slots in it, slots numbered after the states
 * @param value gives the formula
 * @param slopes gives its derivative by each of {@code uses}
 * @param rounding gives the formula, and a bound on its rounding in {@link Rounding#UNIT}s
 */
public record StateFunction(Expr formula, int[] uses, boolean linear, Batch value, Batch slopes, Batch rounding) {
    public static StateFunction of(Expr formula, Layout layout) {
        Graph graph = formula.graph();
        int[] uses = IntStream.range(0, layout.states() + layout.slots())
                .filter(k -> formula.dependsOn(graph.variable(layout.unknown(k))))
                .toArray();
        List<Expr> slopes = Arrays.stream(uses)
                .mapToObj(k -> slope(formula, graph.variable(layout.unknown(k))))
                .toList();
        boolean linear = Stream.concat(slopes.stream(), Landmarks.switchesOf(List.of(formula)).stream())
                .noneMatch(f -> holdsUnknown(f, layout));
        return new StateFunction(
                formula,
                uses,
                linear,
                Batch.of(formula),
                new Batch(graph, slopes),
                Batch.of(formula, Rounding.bound(formula)));
    }

    /** Whether a formula holds a state or a slot. */
    public static boolean holdsUnknown(Expr formula, Layout layout) {
        for (int v = layout.unknown(0); v < layout.variables(); v++) {
            if (formula.dependsOn(formula.graph().variable(v))) {
                return true;
            }
        }
        return false;
    }

    /** A lambda has no derivative; a central difference is close enough for Newton's method. */
    private static Expr slope(Expr formula, Expr variable) {
        return formula.derivative(variable).orElseGet(() -> {
            Graph graph = formula.graph();
            Expr step = variable.apply(Op.ABS).plus(1e-3).times(1e-5);
            return graph.substitute(formula, Map.of(variable, variable.plus(step)))
                    .minus(graph.substitute(formula, Map.of(variable, variable.minus(step))))
                    .over(step.times(2));
        });
    }
}
