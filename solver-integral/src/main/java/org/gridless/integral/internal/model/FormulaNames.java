package org.gridless.integral.internal.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.domain.BoundaryCurve;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;

/** The names that each formula of an equation may use, and the nodes they stand for. Belongs to one thread. */
final class FormulaNames {
    static final int MAX_ORDER = 4;

    private static final List<String> POINT = List.of("x", "y", "z");
    private static final List<String> INTEGRATED = List.of("xi", "eta", "zeta");
    private static final List<String> POINT_ON_CURVE = List.of("x", "y", "nx", "ny");
    private static final List<String> INTEGRATED_ON_CURVE = List.of("xi", "eta", "nxi", "neta");

    final Layout layout;
    final Graph graph;
    final Map<String, Expr> point = new LinkedHashMap<>();
    final Map<String, Expr> integrated = new LinkedHashMap<>();
    final Map<String, Expr> values = new LinkedHashMap<>();
    final Map<String, Expr> derivatives = new LinkedHashMap<>();
    final Map<String, Expr> named = new LinkedHashMap<>();

    FormulaNames(IntegralEquation problem, Layout layout, List<String> termNames) {
        this.layout = layout;
        graph = layout.graph();
        boolean boundary = problem.domain() instanceof BoundaryCurve;
        if (problem.domain() instanceof Interval line && line.min() >= 0) {
            graph.nonNegative(0);
            graph.nonNegative(layout.xi(0));
        }
        for (int a = 0; a < layout.axes(); a++) {
            point.put(a < layout.space() ? (boundary ? POINT_ON_CURVE : POINT).get(a) : "t", graph.variable(a));
            integrated.put(
                    a < layout.space() ? (boundary ? INTEGRATED_ON_CURVE : INTEGRATED).get(a) : "tau",
                    graph.variable(layout.xi(a)));
        }
        for (int f = 0; f < problem.equations().size(); f++) {
            int real = f * layout.parts();
            for (int k = 0; k <= layout.order(real); k++) {
                String name = problem.equations().get(f).field() + "x".repeat(k);
                requireFree(name, "fields");
                (k == 0 ? values : derivatives).put(name, unknown(layout.state(real, k), layout.order(real) + 1));
            }
        }
        for (int n = 0; n < termNames.size(); n++) {
            requireFree(termNames.get(n), problem.equations().size() > 1 ? "equations" : "terms");
            named.put(termNames.get(n), sum(problem.equations().size() + n));
        }
    }

    /** The value of a sum of terms: those of each equation, and then the named ones. */
    Expr sum(int index) {
        return unknown(layout.states() + index * layout.parts(), 1);
    }

    private Expr unknown(int real, int toImaginary) {
        Expr re = graph.variable(layout.unknown(real));
        return layout.parts() == 1
                ? re
                : re.plus(graph.variable(layout.unknown(real + toImaginary)).times(Complex.I));
    }

    private void requireFree(String name, String key) {
        if (Stream.of(point, integrated, values, derivatives, named).anyMatch(names -> names.containsKey(name))) {
            throw new InputException(key, "the name " + name + " is taken; choose another");
        }
    }

    /** Parses a formula of some groups of names; a lambda takes the first names in that order. */
    Expr parse(Formula formula, String key, List<Map<String, Expr>> groups) {
        Map<String, Expr> names = new LinkedHashMap<>();
        groups.forEach(names::putAll);
        if (formula instanceof Field opaque
                && names.values().stream().limit(opaque.dimension()).anyMatch(Expr::isComplex)) {
            throw new InputException(key, "a lambda takes real arguments, and the unknown is complex; give a text");
        }
        return graph.parse(formula, key, names);
    }

    /** Parses a formula of the point, the unknowns and the named terms. */
    Expr outer(Formula formula, String key) {
        return parse(formula, key, List.of(point, values, derivatives, named));
    }

    Expr kernel(Formula formula, String key) {
        Expr kernel = parse(formula, key, List.of(point, integrated, values, derivatives));
        if (StateFunction.holdsUnknown(kernel, layout)) {
            throw new InputException(
                    key, "must not hold the unknown; move that factor to integrand, which is u by default");
        }
        return kernel;
    }

    Expr integrand(Formula formula, String key) {
        if (formula instanceof Field opaque) {
            boolean unknownsOnly = opaque.dimension() <= values.size();
            return parse(formula, key, unknownsOnly ? List.of(values) : List.of(integrated, values));
        }
        return parse(formula, key, List.of(point, integrated, values, derivatives));
    }
}
