package org.gridless.numerics.form;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Formula;
import org.gridless.api.pde.Pde;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.geometry.PointFunction;

/**
 * The variables of a problem's formulas, in one graph: the coordinates, t, the outward normal, and the state. The state
 * has, for each real component, its value and then its derivative along each axis. A complex field has two components.
 */
public final class Variables {
    private final Graph graph;
    private final int dimension;
    private final boolean inTime;
    private final List<String> fields;
    private final int parts;
    private final Expr values;
    private final Expr gradients;

    /** What a formula may use beside the point and the time. */
    public enum Use {
        /** Not even the time, as for a material. */
        NO_TIME,
        NORMAL,
        FIELDS,
        GRADIENTS
    }

    /**
     * The variables for some real or complex fields.
     *
     * @throws InputException if they are too many
     */
    public Variables(int dimension, Optional<TimeSpan> time, List<String> fields, boolean complex) {
        this.dimension = dimension;
        inTime = time.isPresent();
        this.fields = fields;
        parts = complex ? 2 : 1;
        InputException.require(
                components() <= Pde.MAX_FIELDS, "fields", "at most " + Pde.MAX_FIELDS / 2 + " may be complex");
        graph = new Graph(IntStream.range(0, firstOfState() + components() * slots())
                .mapToObj(Integer::toString)
                .toArray(String[]::new));
        time.filter(span -> span.from() >= 0).ifPresent(span -> graph.nonNegative(dimension));
        values = sum(0, 1);
        gradients = sum(1, slots());
    }

    private Expr sum(int fromSlot, int toSlot) {
        Expr sum = graph.constant(0);
        for (int c = 0; c < components(); c++) {
            for (int slot = fromSlot; slot < toSlot; slot++) {
                sum = sum.plus(state(c, slot));
            }
        }
        return sum;
    }

    public Graph graph() {
        return graph;
    }

    public int dimension() {
        return dimension;
    }

    public boolean inTime() {
        return inTime;
    }

    public List<String> fields() {
        return fields;
    }

    /** The components of one field: 2 if the fields are complex, and else 1. */
    public int parts() {
        return parts;
    }

    /** The number of real components. */
    public int components() {
        return parts * fields.size();
    }

    /** The variables of one component: slot 0 is its value, and slot 1 + a its derivative along axis a. */
    public int slots() {
        return dimension + 1;
    }

    int firstOfState() {
        return 2 * dimension + 1;
    }

    public Expr time() {
        return graph.variable(dimension);
    }

    /** A component of the outward normal. */
    public Expr normal(int axis) {
        return graph.variable(dimension + 1 + axis);
    }

    /** A slot of a real component. */
    public Expr state(int component, int slot) {
        return graph.variable(firstOfState() + component * slots() + slot);
    }

    /** A slot of a field, which may be complex. */
    public Expr field(int field, int slot) {
        Expr real = state(parts * field, slot);
        return parts == 1 ? real : real.plus(state(2 * field + 1, slot).times(new Complex(0, 1)));
    }

    public boolean usesValues(Expr formula) {
        return formula.dependsOn(values);
    }

    public boolean usesGradients(Expr formula) {
        return formula.dependsOn(gradients);
    }

    public boolean usesState(Expr formula) {
        return usesValues(formula) || usesGradients(formula);
    }

    /** A formula with the slots of all components in a range set to 0. */
    public Expr zeroing(int fromSlot, int toSlot, Expr formula) {
        Map<Expr, Expr> zeros = new HashMap<>();
        for (int c = 0; c < components(); c++) {
            for (int slot = fromSlot; slot < toSlot; slot++) {
                zeros.put(state(c, slot), graph.constant(0));
            }
        }
        return usesState(formula) ? graph.substitute(formula, zeros) : formula;
    }

    /**
     * A formula of the point, and of t in a problem in time. It may be complex.
     *
     * @throws InputException if it is wrong
     */
    public Expr parse(Formula formula, String key, Use... uses) {
        return parse(formula, key, Map.of(), uses);
    }

    /** The same with some more names. */
    Expr parse(Formula formula, String key, Map<String, Expr> more, Use... uses) {
        List<Use> allowed = List.of(uses);
        String[] axes = PointFunction.coordinates(dimension);
        // A lambda takes the first of these, so their order is part of the API.
        Map<String, Expr> names = new LinkedHashMap<>();
        IntStream.range(0, dimension).forEach(a -> names.put(axes[a], graph.variable(a)));
        if (inTime && !allowed.contains(Use.NO_TIME)) {
            names.put("t", time());
        }
        for (int f = 0; f < fields.size() && allowed.contains(Use.FIELDS); f++) {
            names.put(fields.get(f), field(f, 0));
        }
        for (int a = 0; a < dimension && allowed.contains(Use.NORMAL); a++) {
            names.put("n" + axes[a], normal(a));
        }
        for (int e = 0; e < fields.size() * dimension && allowed.contains(Use.GRADIENTS); e++) {
            String name = fields.get(e / dimension) + "_" + axes[e % dimension];
            InputException.require(!fields.contains(name), "fields", name + " is the name of a derivative");
            names.put(name, field(e / dimension, 1 + e % dimension));
        }
        names.putAll(more);
        Expr parsed = graph.parse(formula, key, names);
        InputException.require(!parsed.isConstant() || parsed.value().isFinite(), key, "must be finite");
        return parsed;
    }

    /** The same for a formula that must be real. */
    public Expr parseReal(Formula formula, String key, Use... uses) {
        Expr parsed = parse(formula, key, uses);
        InputException.require(!parsed.isComplex(), key, "must be real and finite");
        return parsed;
    }

    /** A formula in another graph: at a point, a time and a normal, with 1 standing in for the state. */
    public Expr adopt(Expr formula, Graph other, IntFunction<Expr> coordinates, Expr time, double[] normal) {
        List<Expr> meanings = new ArrayList<>(
                IntStream.range(0, dimension).mapToObj(coordinates).toList());
        meanings.add(time);
        IntStream.range(0, dimension).forEach(a -> meanings.add(other.constant(normal[a])));
        meanings.addAll(Collections.nCopies(components() * slots(), other.constant(1)));
        return other.adopt(
                formula,
                meanings,
                IntStream.range(firstOfState(), meanings.size()).boxed().toList());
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
                .filter(node -> !node.isComplex() && !node.argument(0).isComplex())
                .map(node -> node.argument(0).apply(Op.SIGN));
    }
}
