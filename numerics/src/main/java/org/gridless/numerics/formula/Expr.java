package org.gridless.numerics.formula;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;
import org.jspecify.annotations.Nullable;

/**
 * A node of a {@link Graph}. Equal sub-formulas are one node, so identity is equality. A formula can be thousands of
 * nodes deep: walk it in the order of {@link Graph#below}, never by recursion.
 */
public final class Expr {
    private final Graph graph;
    private final int id;
    private final Shape shape;
    private final boolean complex;
    private final long variables;
    private Hazards hazards;
    private final Constants.@Nullable Origin origin;

    /** All that tells nodes apart. For a variable, {@code value} is its index. */
    record Shape(
            Op op,
            List<Expr> arguments,
            Complex value,
            @Nullable Call call) {}

    /** Which derivative of which field a {@link Op#CALL} takes, and the key by which messages call the field. */
    record Call(Field field, Partial partial, String key) {
        /** The field's refusal of a point, under this key. */
        InputException refusal(InputException cause) {
            return key.isEmpty() ? cause : new InputException(key, cause.reason());
        }
    }

    Expr(Graph graph, int id, Shape shape, Constants.@Nullable Origin origin) {
        this.origin = origin;
        hazards = Hazards.of(shape.op(), shape.arguments(), shape.value());
        this.graph = graph;
        this.id = id;
        this.shape = shape;
        boolean anyComplex = shape.value().im() != 0;
        long used = shape.op() == Op.VARIABLE ? 1L << (int) shape.value().re() : 0;
        for (Expr argument : shape.arguments()) {
            anyComplex |= argument.complex;
            used |= argument.variables;
        }
        variables = used;
        complex = switch (shape.op().typing()) {
            case SAME, REAL_ORDER -> anyComplex;
            case REAL_TO_COMPLEX, REAL_ORDER_TO_COMPLEX -> true;
            case REAL_RESULT, REAL_ARGUMENTS ->
                shape.call() != null && shape.call().field().complex();
        };
    }

    public Graph graph() {
        return graph;
    }

    /** The node's number in its graph; greater than those of its arguments. */
    public int id() {
        return id;
    }

    public Op op() {
        return shape.op();
    }

    public List<Expr> arguments() {
        return shape.arguments();
    }

    public Expr argument(int index) {
        return shape.arguments().get(index);
    }

    /** Whether it can have an imaginary part. A real formula is NaN outside its real domain. */
    public boolean isComplex() {
        return complex;
    }

    public boolean isConstant() {
        return shape.op() == Op.CONSTANT;
    }

    /** Whether it is this real constant. */
    public boolean is(double constant) {
        return isConstant() && !complex && shape.value().re() == constant;
    }

    /** The value of a constant. */
    public Complex value() {
        if (!isConstant()) {
            throw new IllegalStateException("not a constant");
        }
        return shape.value();
    }

    /** Whether it uses any of the variables that the other uses. */
    public boolean dependsOn(Expr variable) {
        return (variables & variable.variables) != 0;
    }

    public Expr plus(Expr other) {
        return graph.apply(Op.ADD, this, other);
    }

    public Expr plus(double constant) {
        return plus(graph.constant(constant));
    }

    public Expr minus(Expr other) {
        return graph.apply(Op.SUBTRACT, this, other);
    }

    public Expr times(Expr other) {
        return graph.apply(Op.MULTIPLY, this, other);
    }

    public Expr times(double constant) {
        return times(graph.constant(constant));
    }

    public Expr times(Complex constant) {
        return times(graph.constant(constant));
    }

    public Expr over(Expr other) {
        return graph.apply(Op.DIVIDE, this, other);
    }

    public Expr power(double exponent) {
        return graph.apply(Op.POWER, this, graph.constant(exponent));
    }

    /** A function of one argument, applied to this. */
    public Expr apply(Op function) {
        return graph.apply(function, this);
    }

    /** The derivative by a variable; empty if it needs one that a lambda, or a special function, does not offer. */
    public Optional<Expr> derivative(Expr variable) {
        return Derivatives.of(this, variable);
    }

    /** The same operation on other arguments. */
    public Expr with(List<Expr> arguments) {
        if (arguments.equals(shape.arguments())) {
            return this;
        }
        return shape.call() != null ? graph.call(shape.call(), arguments) : graph.apply(op(), arguments);
    }

    /** Whether a field occurs in it. */
    public boolean callsField() {
        return hazards.has(Hazards.CALLS);
    }

    /** The field of a {@link Op#CALL}. */
    public Field field() {
        return call().field();
    }

    /** For a {@link Op#CALL}: another field at the same point, which messages call by the same key. */
    public Expr calling(Field other) {
        return graph.call(new Call(other, Partial.VALUE, call().key()), arguments());
    }

    /** As {@link Graph#below}, but safe while the graph's own thread adds to it. */
    public static List<Expr> below(List<Expr> roots) {
        Map<Integer, Expr> found = new TreeMap<>();
        Deque<Expr> open = new ArrayDeque<>(roots);
        while (!open.isEmpty()) {
            Expr node = open.pop();
            if (found.put(node.id, node) == null) {
                open.addAll(node.arguments());
            }
        }
        return List.copyOf(found.values());
    }

    /** For a variable that no node uses yet. */
    void assumeNonNegative() {
        hazards = new Hazards(0, Double.POSITIVE_INFINITY, 0);
    }

    Hazards hazards() {
        return hazards;
    }

    /** What a constant was folded from, when it was first made. */
    Constants.@Nullable Origin origin() {
        return origin;
    }

    Call call() {
        return Objects.requireNonNull(shape.call());
    }
}
