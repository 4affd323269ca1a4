package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Scope;
import org.gridless.numerics.wide.ComplexBall;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of some formulas over the same real variables. Building a node folds constants, drops neutral operands,
 * and returns the existing node if there is one. Belongs to one thread; a {@link Program} made from it does not.
 */
public final class Graph {
    private static final int MAX_INTEGER_POWER = 64;

    /** The precision at which constants that overflowed are folded, as in gamma(200)/gamma(198). */
    private static final int OVERFLOW_BITS = 192;

    private final Map<Expr.Shape, Expr> byShape = new HashMap<>();
    private final List<Expr> nodes = new ArrayList<>();
    private final Map<String, Expr> variables = new LinkedHashMap<>();
    private boolean relative;
    private boolean parsing;

    /** A graph over these variables, at most 64. The coordinates come first: fields are taken at those. */
    public Graph(String... variableNames) {
        if (variableNames.length > Long.SIZE) {
            throw new IllegalArgumentException("at most 64 variables");
        }
        for (String name : variableNames) {
            variables.put(name, intern(new Expr.Shape(Op.VARIABLE, List.of(), Complex.of(nodes.size()), null)));
        }
    }

    /**
     * Makes the programs that are compiled from now on keep the relative accuracy of a result that cancellation makes
     * small, such as the tail of 1 - tanh(x). That is slow, so by default they mend a cancellation only where a pole or
     * an exponential magnifies it.
     */
    public Graph keepingSmallResults() {
        relative = true;
        return this;
    }

    /**
     * Says that a variable is never negative, before any formula is built. Fewer operations can then cancel or overflow,
     * and need watching: 1 + x or exp(-x), say.
     */
    public void nonNegative(int variable) {
        if (nodes.size() > variables.size()) {
            throw new IllegalStateException("formulas have been built");
        }
        variable(variable).assumeNonNegative();
    }

    boolean keepsSmallResults() {
        return relative;
    }

    /** The variables by name, in their order. */
    public Map<String, Expr> variables() {
        return Collections.unmodifiableMap(variables);
    }

    public Expr variable(int index) {
        return nodes.get(Objects.checkIndex(index, variables.size()));
    }

    /**
     * Parses a formula of this graph's variables.
     *
     * @param key the name by which messages call the formula
     * @throws InputException if it is wrong
     */
    public Expr parse(Formula formula, String key) {
        return parse(formula, key, variables);
    }

    /** Parses a formula whose variables stand for these nodes, as in a change of coordinates. */
    public Expr parse(Formula formula, String key, Map<String, Expr> meanings) {
        Names names = new Names(this, formula instanceof Formula.Text text ? text.scope() : Scope.EMPTY, meanings);
        parsing = true;
        try {
            return WrittenConstants.shared(names.resolve(formula, key));
        } finally {
            parsing = false;
        }
    }

    /**
     * The value of a formula without variables.
     *
     * @throws InputException if it is wrong, or NaN
     */
    public static Complex valueOf(Formula formula, String key) {
        Expr value = new Graph().parse(formula, key);
        if (!value.isConstant()) {
            throw new InputException(key, "must be a number");
        }
        return value.value();
    }

    public Expr constant(double value) {
        return constant(Complex.of(value));
    }

    public Expr constant(Complex value) {
        return constant(value, null);
    }

    Expr constant(Complex value, Constants.@Nullable Origin origin) {
        // Adding zero turns -0.0 into 0.0, so that zero is one node and lies above every branch cut.
        Expr.Shape shape =
                new Expr.Shape(Op.CONSTANT, List.of(), new Complex(value.re() + 0.0, value.im() + 0.0), null);
        // Constants that are rounded or out of range differ by their origins.
        return origin != null && (origin.isRounded() || Constants.isOutOfRange(value))
                ? add(shape, origin)
                : byShape.computeIfAbsent(shape, s -> add(s, origin));
    }

    private Expr folded(Op op, List<Expr> arguments) {
        List<Complex> values = new ArrayList<>(arguments.size());
        arguments.forEach(argument -> values.add(argument.value()));
        Complex value = Scalars.fold(op, values);
        Constants.Origin origin = Constants.Origin.of(op, arguments);
        boolean overflowed = false;
        for (Expr argument : arguments) {
            overflowed |= argument.origin() != null && Constants.isOutOfRange(argument.value());
        }
        if (overflowed && origin != null) {
            ComplexBall wide = origin.value(OVERFLOW_BITS);
            value = wide.accuracy() > 40 ? wide.toComplex() : value;
        }
        if (origin != null && value.abs() == 0 && canUnderflow(op, arguments)) {
            // A 0 would swallow the huge factor that it is meant for, as in 1000^x*exp(-1000).
            value = Complex.of(origin.value(OVERFLOW_BITS).re().sign() * Double.MIN_VALUE);
        }
        return parsing && origin != null && !overflowed
                ? WrittenConstants.fold(this, origin, value)
                : constant(value, origin);
    }

    private static boolean canUnderflow(Op op, List<Expr> arguments) {
        Expr last = arguments.get(arguments.size() - 1);
        return (op == Op.MULTIPLY || op == Op.DIVIDE || Hazards.grows(op, last))
                && !last.is(0)
                && (op.hasOrder() || !arguments.get(0).is(0))
                && arguments.stream().allMatch(a -> !a.isComplex() && (a.value().isFinite() || a.origin() != null));
    }

    /** The first component of a field, at the point with these real coordinates. */
    public Expr call(Field field, List<Expr> point) {
        return call(new Expr.Call(field, Partial.VALUE, ""), point);
    }

    Expr call(Expr.Call call, List<Expr> point) {
        if (call.partial().order() == 0 && point.stream().allMatch(Expr::isConstant)) {
            double[] at = point.stream().mapToDouble(c -> c.value().re()).toArray();
            try {
                return constant(call.field().at(at));
            } catch (InputException e) {
                throw call.refusal(e);
            }
        }
        return intern(new Expr.Shape(Op.CALL, List.copyOf(point), Complex.ZERO, call));
    }

    public Expr apply(Op op, Expr... arguments) {
        return apply(op, List.of(arguments));
    }

    Expr apply(Op op, List<Expr> arguments) {
        boolean constant = true;
        for (int k = 0; k < arguments.size(); k++) {
            constant &= arguments.get(k).isConstant();
            if (op.needsReal(k) && arguments.get(k).isComplex()) {
                throw new IllegalArgumentException(op + " needs real arguments");
            }
        }
        if (constant) {
            return folded(op, arguments);
        }
        return node(
                op, parsing ? arguments.stream().map(WrittenConstants::shared).toList() : arguments);
    }

    private Expr node(Op op, List<Expr> arguments) {
        Expr simpler = simplify(op, arguments.get(0), arguments.get(arguments.size() - 1), arguments);
        if (simpler != null) {
            return simpler;
        }
        boolean swap = (op == Op.ADD || op == Op.MULTIPLY)
                && arguments.get(0).id() > arguments.get(1).id();
        List<Expr> ordered = swap ? List.of(arguments.get(1), arguments.get(0)) : List.copyOf(arguments);
        return intern(new Expr.Shape(op, ordered, Complex.ZERO, null));
    }

    /** The nodes that these depend on, themselves included, arguments first. */
    public List<Expr> below(Collection<Expr> roots) {
        BitSet needed = new BitSet();
        roots.forEach(root -> needed.set(root.id()));
        List<Expr> order = new ArrayList<>();
        for (int id = needed.length() - 1; id >= 0; id = needed.previousSetBit(id - 1)) {
            Expr node = nodes.get(id);
            order.add(node);
            for (Expr argument : node.arguments()) {
                needed.set(argument.id());
            }
        }
        Collections.reverse(order);
        return order;
    }

    /**
     * Computes something for each node below a root from the same for its arguments, and returns the root's.
     *
     * @param rule given a node and the results for its arguments
     */
    public <T> T fold(Expr root, BiFunction<Expr, List<T>, T> rule) {
        Map<Expr, T> done = new HashMap<>();
        for (Expr node : below(List.of(root))) {
            List<T> arguments = new ArrayList<>(node.arguments().size());
            for (Expr argument : node.arguments()) {
                arguments.add(done.get(argument));
            }
            done.put(node, rule.apply(node, arguments));
        }
        return Objects.requireNonNull(done.get(root));
    }

    /** A formula with some of its nodes replaced. */
    public Expr substitute(Expr root, Map<Expr, Expr> replacements) {
        return this.<Expr>fold(root, (node, arguments) -> {
            Expr replacement = replacements.get(node);
            return replacement != null ? replacement : node.with(arguments);
        });
    }

    /** A formula of another graph, rebuilt in this one with these nodes for its variables. The other is only read. */
    public Expr adopt(Expr foreign, List<Expr> meanings) {
        return adopt(foreign, meanings, List.of());
    }

    /**
     * The same where the meanings of some variables are mere stand-ins, as 1 for an unknown. A table or a lambda of those
     * may refuse such a value, and counts as 1.
     */
    public Expr adopt(Expr foreign, List<Expr> meanings, List<Integer> standIns) {
        return foreign.graph().<Expr>fold(foreign, (node, arguments) -> switch (node.op()) {
            case CONSTANT -> constant(node.value(), node.origin());
            case VARIABLE -> meanings.get(node.id());
            case CALL ->
                standIns.stream().anyMatch(v -> node.dependsOn(foreign.graph().variable(v)))
                        ? constant(1)
                        : call(node.call(), arguments);
            default -> apply(node.op(), arguments);
        });
    }

    private @Nullable Expr simplify(Op op, Expr a, Expr b, List<Expr> all) {
        return switch (op) {
            case ADD -> a.is(0) ? b : b.is(0) ? a : Rewrites.sum(a, b, 1);
            case SUBTRACT ->
                b.is(0) ? a : a.is(0) ? b.apply(Op.NEGATE) : a.equals(b) ? constant(0) : Rewrites.sum(a, b, -1);
            case MULTIPLY -> a.is(0) || b.is(1) ? a : b.is(0) || a.is(1) ? b : Rewrites.product(a, b);
            case DIVIDE -> a.is(0) || b.is(1) ? a : null;
            case NEGATE -> a.op() == Op.NEGATE ? a.argument(0) : null;
            case POWER -> simplifyPower(a, b);
            case WHERE -> all.get(1).equals(b) || a.is(0) ? b : a.isConstant() ? all.get(1) : null;
            case RE, CONJ -> a.isComplex() ? null : a;
            case IM -> a.isComplex() ? null : constant(0);
            default -> null;
        };
    }

    private @Nullable Expr simplifyPower(Expr base, Expr exponent) {
        if (base.is(Math.E)) {
            return exponent.apply(Op.EXP);
        }
        if (!exponent.isConstant() || exponent.isComplex()) {
            return null;
        }
        double n = exponent.value().re();
        if (n == 0 || n == 1 || n == 0.5) {
            return n == 0 ? constant(1) : n == 1 ? base : base.apply(Op.SQRT);
        }
        return n == Math.rint(n) && Math.abs(n) <= MAX_INTEGER_POWER ? apply(Op.INTEGER_POWER, base, exponent) : null;
    }

    private Expr intern(Expr.Shape shape) {
        return byShape.computeIfAbsent(shape, s -> add(s, null));
    }

    private Expr add(Expr.Shape shape, Constants.@Nullable Origin origin) {
        Expr node = new Expr(this, nodes.size(), shape, origin);
        nodes.add(node);
        return node;
    }
}
