package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites formulas in the signed distance s from a point, so that they can be followed far closer to it than its own
 * rounding allows. Each node becomes its value at the point plus an increment that is free of cancellation (Kahan and
 * Fateman, 1999). A value that is 0 to within its rounding is taken to be 0: at {@code pi}, sin(x) becomes -sin(s).
 */
public final class Shift {
    /** A value within this many times its rounding of 0 is 0. */
    private static final double MARGIN = 4;

    /** Unless that rounding, against the terms, is above this: then a sine of a huge argument would vanish too. */
    private static final double COARSEST = 1e-11;

    private static final Set<Op> ROOTS = EnumSet.of(Op.POWER, Op.SQRT, Op.CBRT, Op.ASIN, Op.ACOS, Op.ACOSH);

    /**
     * A formula of s.
     *
     * @param base its value at s = 0, a constant; null if that is not a finite real number
     * @param error a bound on the rounding of the base
     * @param increment the whole less the base
     */
    private record Split(Expr whole, @Nullable Expr base, double error, Expr increment) {
        double at() {
            return base == null ? Double.NaN : base.value().re();
        }

        Expr known() {
            return Objects.requireNonNull(base);
        }
    }

    private final Graph graph = new Graph("s").keepingSmallResults();
    private boolean vanishes;

    private Shift() {}

    /** Whether a formula can have a pole, a logarithm or a root, beside which the rounding of the point matters most. */
    public static boolean mayBeSingular(Expr formula) {
        return formula.hazards().has(Hazards.POLE | Hazards.LOGARITHM)
                || formula.graph().below(List.of(formula)).stream().anyMatch(node -> ROOTS.contains(node.op()));
    }

    /** Formulas of one variable, about a point. See {@link #along}. */
    public static Optional<List<Expr>> about(List<Expr> formulas, double point) {
        return along(formulas, new double[] {point}, new double[] {1});
    }

    /**
     * Formulas on the line point + s direction, in a new graph of s. Empty if nothing would be gained: if no
     * difference in them vanishes at the point, or if they call a field, which takes the rounded point.
     */
    public static Optional<List<Expr>> along(List<Expr> formulas, double[] point, double[] direction) {
        Shift shift = new Shift();
        List<Expr> order = Expr.below(formulas);
        Map<Expr, Split> done = new HashMap<>();
        // Constants go first, so that a coordinate which equals one of them means the same.
        for (Expr node : order) {
            if (node.op() == Op.CALL) {
                return Optional.empty();
            } else if (node.isConstant()) {
                done.put(node, shift.constant(shift.graph.constant(node.value(), node.origin())));
            }
        }
        for (Expr node : order) {
            if (node.op() == Op.VARIABLE) {
                Split base = shift.constant(shift.graph.constant(point[node.id()]));
                Expr step = shift.graph.variable(0).times(direction[node.id()]);
                done.put(node, new Split(base.whole.plus(step), base.base, base.error, step));
            } else if (!node.isConstant()) {
                List<Split> arguments = new ArrayList<>();
                node.arguments().forEach(argument -> arguments.add(done.get(argument)));
                done.put(node, shift.apply(node.op(), arguments));
            }
        }
        return shift.vanishes
                ? Optional.of(formulas.stream()
                        .map(formula -> Objects.requireNonNull(done.get(formula)).whole)
                        .toList())
                : Optional.empty();
    }

    private Split constant(Expr value) {
        double re = value.value().re();
        return value.isComplex() || !Double.isFinite(re)
                ? new Split(value, null, 0, value)
                : new Split(value, value, Rounding.isShort(re) ? 0 : Math.ulp(re), graph.constant(0));
    }

    private Split number(double value) {
        return constant(graph.constant(value));
    }

    private Split apply(Op op, Split... arguments) {
        return apply(op, List.of(arguments));
    }

    private Split apply(Op op, List<Split> arguments) {
        Split a = arguments.get(0);
        Split b = arguments.get(arguments.size() - 1);
        Split other = a.base == null || b.base == null ? null : byIdentity(op, a, b);
        if (other != null) {
            return other;
        }
        Expr whole = graph.apply(op, arguments.stream().map(Split::whole).toList());
        if (whole.isComplex() || arguments.stream().anyMatch(argument -> argument.base == null)) {
            return new Split(whole, null, 0, whole);
        }
        Expr base = graph.apply(op, arguments.stream().map(Split::known).toList());
        if (base.isComplex() || !base.value().isFinite()) {
            return new Split(whole, null, 0, whole);
        }
        double value = base.value().re();
        double error = op == Op.WHERE ? Math.max(arguments.get(1).error, b.error) : error(op, a, b, value);
        Expr increment = whole.isConstant() ? graph.constant(0) : increment(op, a, b, whole, base);
        boolean cancels = switch (op) {
            case ADD, SUBTRACT -> a.at() != 0 && error < COARSEST * Math.abs(a.at());
            case SIN, COS, LOG -> a.at() != 0 && error < COARSEST;
            default -> false;
        };
        if (cancels && Math.abs(value) <= MARGIN * error) {
            vanishes |= !whole.isConstant();
            return new Split(increment, graph.constant(0), 0, increment);
        }
        return new Split(whole, base, error, value == 0 ? whole : increment);
    }

    /** A function written through others, which show where it vanishes or is singular; null if it needs none. */
    private @Nullable Split byIdentity(Op op, Split a, Split b) {
        boolean atOne = Math.abs(Math.abs(a.at()) - 1) <= MARGIN * a.error;
        return switch (op) {
            case TAN -> apply(Op.DIVIDE, apply(Op.SIN, a), apply(Op.COS, a));
            case LOG10 -> apply(Op.DIVIDE, apply(Op.LOG, a), apply(Op.LOG, number(10)));
            case LOG1P -> atOne ? apply(Op.LOG, apply(Op.ADD, a, number(1))) : null;
            case ATANH ->
                atOne ? scaled(apply(Op.SUBTRACT, apply(Op.LOG1P, a), apply(Op.LOG1P, scaled(a, -1))), 0.5) : null;
            case ACOS ->
                !atOne
                        ? null
                        : a.at() < 0
                                ? apply(Op.SUBTRACT, number(Math.PI), apply(Op.ACOS, scaled(a, -1)))
                                : twiceAtHalfRoot(Op.ASIN, apply(Op.SUBTRACT, number(1), a));
            case ASIN -> atOne ? apply(Op.SUBTRACT, number(Math.PI / 2), apply(Op.ACOS, a)) : null;
            case ACOSH -> atOne ? twiceAtHalfRoot(Op.ASINH, apply(Op.SUBTRACT, a, number(1))) : null;
            case LESS, LESS_OR_EQUAL, EQUAL -> b.whole.is(0) ? null : apply(op, apply(Op.SUBTRACT, a, b), number(0));
            default -> null;
        };
    }

    private Split scaled(Split a, double factor) {
        return apply(Op.MULTIPLY, a, number(factor));
    }

    private Split twiceAtHalfRoot(Op function, Split a) {
        return scaled(apply(function, apply(Op.SQRT, scaled(a, 0.5))), 2);
    }

    private static double error(Op op, Split a, Split b, double value) {
        if (Derivatives.isStep(op)) {
            return 0;
        }
        boolean unary = op.arity() == 1;
        double ofFirst = op.hasOrder() ? 0 : Scalars.real(op, a.at() + a.error, b.at()) - value;
        double ofLast = unary || op == Op.INTEGER_POWER ? 0 : Scalars.real(op, a.at(), b.at() + b.error) - value;
        return Math.abs(ofFirst) + Math.abs(ofLast) + (value == 0 ? 0 : Math.ulp(value));
    }

    private Expr increment(Op op, Split a, Split b, Expr whole, Expr base) {
        Expr step = a.increment;
        Expr direct = switch (op) {
            case ADD, SUBTRACT -> graph.apply(op, step, b.increment);
            case NEGATE -> step.apply(Op.NEGATE);
            case MULTIPLY -> step.times(b.whole).plus(a.known().times(b.increment));
            case DIVIDE -> step.minus(base.times(b.increment)).over(b.whole);
            case SIN -> turn(exact(Op.COS, a), exact(Op.SIN, a), step);
            case COS -> turn(exact(Op.SIN, a).apply(Op.NEGATE), exact(Op.COS, a), step);
            case EXP -> base.times(step.apply(Op.EXPM1));
            case LOG -> step.over(a.known()).apply(Op.LOG1P);
            case SQRT -> a.at() == 0 ? null : step.over(whole.plus(base));
            case INTEGER_POWER, POWER ->
                a.at() == 0 || !b.whole.isConstant() ? null : powerIncrement(a, b.known(), whole, base);
            default -> null;
        };
        // What cancels in the plain difference, the evaluator mends.
        return direct != null ? direct : whole.minus(base);
    }

    private Expr powerIncrement(Split a, Expr exponent, Expr whole, Expr base) {
        if (exponent.is(2)) {
            return a.increment.times(a.whole.plus(a.known()));
        }
        Expr ratio = a.increment.over(a.known());
        Expr near = base.times(ratio.apply(Op.LOG1P).times(exponent).apply(Op.EXPM1));
        return graph.apply(Op.WHERE, graph.apply(Op.LESS, graph.constant(-0.5), ratio), near, whole.minus(base));
    }

    /** The increment of a sine or a cosine with this slope and value. */
    private static Expr turn(Expr slope, Expr value, Expr step) {
        return slope.times(step.apply(Op.SIN))
                .minus(value.times(2).times(step.times(0.5).apply(Op.SIN).power(2)));
    }

    /** The sine or cosine of a base, and 0 if it is within rounding of that. */
    private Expr exact(Op op, Split a) {
        Expr value = a.known().apply(op);
        return a.error < COARSEST && value.value().abs() <= MARGIN * a.error ? graph.constant(0) : value;
    }
}
