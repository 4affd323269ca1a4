package org.gridless.numerics.formula;

import static org.gridless.numerics.formula.ElementaryBounds.branched;
import static org.gridless.numerics.formula.ElementaryBounds.scalar;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.gridless.numerics.formula.Crossing.Finder;
import org.jspecify.annotations.Nullable;

/** Evaluates some formulas on boxes of their graph's first variables. Belongs to one thread. */
final class Encloser {
    private static final Set<Op> TRUTHS = EnumSet.range(Op.LESS, Op.NOT);
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** Rounding of this size, and of this share of a larger value, leaves nothing to prove. */
    private static final double LOST = 1e-2;

    private final int dimension;
    private final List<Expr> steps = new ArrayList<>();

    /** By the number of a node: its enclosure, or that of its real part. */
    private final Enclosure[] values;

    private final @Nullable ComplexEnclosure[] complex;
    private final Map<Expr, SampledBounds> sampled = new HashMap<>();

    private final OverflowBounds overflows = new OverflowBounds(this::re);

    /** The nodes whose enclosures on the last box do not come from those of their arguments. */
    private final BitSet rewritten = new BitSet();

    Encloser(List<Expr> formulas, int dimension) {
        this.dimension = dimension;
        List<Expr> order = formulas.get(0).graph().below(formulas);
        values = new Enclosure[Math.max(dimension, order.get(order.size() - 1).id() + 1)];
        complex = new ComplexEnclosure[values.length];
        for (Expr node : order) {
            if (node.isConstant()) {
                values[node.id()] = Enclosure.constant(node.value().re());
                complex[node.id()] = node.isComplex()
                        ? new ComplexEnclosure(
                                values[node.id()],
                                Enclosure.constant(node.value().im()))
                        : null;
            } else if (node.op() != Op.VARIABLE) {
                steps.add(node);
            } else if (node.id() >= dimension) {
                throw new IllegalArgumentException("variable " + node.id() + " has no range");
            }
        }
    }

    /** The number of operations of one pass. */
    int size() {
        return steps.size();
    }

    /** Encloses every node on a box. */
    void run(double[] from, double[] to) {
        for (int axis = 0; axis < dimension; axis++) {
            values[axis] = Enclosure.coordinate(from[axis], to[axis], axis, dimension);
        }
        overflows.clear();
        for (Expr node : steps) {
            if (node.isComplex()) {
                ComplexEnclosure z = complex(node);
                complex[node.id()] = z;
                values[node.id()] = z.re;
            } else {
                values[node.id()] = tightest(node);
            }
        }
    }

    /** The real part of a node, on the last box. */
    Enclosure re(Expr node) {
        return values[node.id()];
    }

    /** Both parts of a node, on the last box. */
    ComplexEnclosure parts(Expr node) {
        return node.isComplex() ? Objects.requireNonNull(complex[node.id()]) : ComplexEnclosure.of(re(node));
    }

    /** A real node, in another form where its operands overflow or their poles cancel. */
    private Enclosure tightest(Expr node) {
        Enclosure f = real(node);
        if (f.has(Enclosure.UNDEFINED)) {
            // An argument that has lost all digits is not known to lie outside the function's domain.
            Enclosure u = re(node.argument(node.op().hasOrder() ? 1 : 0));
            return u.has(Enclosure.EXHAUSTED) && !u.has(Enclosure.UNDEFINED) ? ElementaryBounds.unbounded(u) : f;
        }
        Enclosure other = node.hazards().has(Hazards.EXPONENTIAL) ? overflows.of(node, f) : null;
        if (other == null
                && (node.op() == Op.ADD || node.op() == Op.SUBTRACT)
                && node.hazards().has(Hazards.POLE)) {
            other = CancellingPoles.sum(node, f, this::re);
        }
        rewritten.set(node.id(), other != null);
        return other != null ? other : f;
    }

    private Enclosure real(Expr node) {
        Op op = node.op();
        Expr first = node.argument(0);
        Expr last = node.argument(node.arguments().size() - 1);
        Enclosure a = re(first);
        Enclosure b = re(last);
        if (op != Op.WHERE && (a.has(Enclosure.UNDEFINED) || b.has(Enclosure.UNDEFINED))) {
            return Enclosure.undefined();
        }
        if (op.hasOrder() && !first.isConstant()) {
            return sample(node, false);
        }
        Finder finder = level -> crossing(last, level, true);
        return switch (op) {
            case CALL -> sample(node, false);
            case ADD -> first.isConstant() ? b.plus(a.value) : last.isConstant() ? a.plus(b.value) : a.plus(b);
            case SUBTRACT -> last.isConstant() ? a.plus(-b.value) : a.minus(b);
            case MULTIPLY -> product(first, last);
            case DIVIDE -> last.isConstant() ? a.times(1 / b.value) : a.times(ElementaryBounds.power(b, -1, finder));
            case NEGATE -> a.times(-1);
            case POWER, INTEGER_POWER -> power(first, last);
            case LESS, LESS_OR_EQUAL -> less(first, last, op == Op.LESS_OR_EQUAL);
            case EQUAL -> Branches.zero(a.minus(b), crossing(first, last, a.minus(b)));
            case AND -> truth(first).times(truth(last));
            case OR -> Branches.not(Branches.not(truth(first)).times(Branches.not(truth(last))));
            case NOT -> Branches.not(truth(first));
            case WHERE -> Branches.select(truth(first), re(node.argument(1)), b);
            case MIN ->
                Branches.select(less(first, last, false), a, b).within(Math.min(a.lo, b.lo), Math.min(a.hi, b.hi));
            case MAX ->
                Branches.select(less(first, last, false), b, a).within(Math.max(a.lo, b.lo), Math.max(a.hi, b.hi));
            case SIZE -> size(a).plus(size(parts(first).im));
            case ABS ->
                first.isComplex()
                        ? ElementaryBounds.power(parts(first).norm(), 0.5, finder)
                        : Branches.select(negative(first), a.times(-1), a).within(a.near(), a.far());
            case SIGN ->
                Branches.negative(a.times(-1), crossing(first, 0, false), false).minus(negative(first));
            case FLOOR -> Branches.floor(a, crossing(first, Math.floor(a.hi), false));
            case RE, CONJ -> a;
            case IM -> parts(first).im;
            case ATAN2 -> ElementaryBounds.angle(a, b, negative(first));
            case SIN -> ElementaryBounds.sin(a);
            case COS -> ElementaryBounds.cos(a);
            case TAN -> ElementaryBounds.tan(a, finder);
            case ASIN, ACOS -> branched(a, scalar(op), -1, 1, true, finder);
            case ATANH -> branched(a, scalar(op), -1, 1, false, finder);
            case ACOSH -> branched(a, scalar(op), 1, INFINITY, true, finder);
            case LOG1P -> branched(a, scalar(op), -1, INFINITY, false, finder);
            case ATAN -> ElementaryBounds.atan(a);
            case ASINH -> ElementaryBounds.asinh(a);
            case SINH -> ElementaryBounds.sinh(a);
            case COSH -> ElementaryBounds.cosh(a);
            case TANH -> ElementaryBounds.tanh(a);
            case SECH -> ElementaryBounds.sech(a);
            case EXP -> ElementaryBounds.exp(a);
            case EXPM1 -> ElementaryBounds.expm1(a);
            case LOG -> ElementaryBounds.log(a, finder);
            case LOG10 -> ElementaryBounds.log(a, finder).times(1 / Math.log(10));
            case SQRT -> ElementaryBounds.power(a, 0.5, finder);
            case CBRT -> ElementaryBounds.cbrt(a, finder);
            case ERF, ERFC -> SpecialBounds.erf(op, a);
            case ERFCX -> SpecialBounds.erfcx(a);
            case GAMMA, LOG_GAMMA, DIGAMMA, TRIGAMMA -> SpecialBounds.gamma(op, a, finder);
            case AIRY_AI, AIRY_BI, AIRY_AI_PRIME, AIRY_BI_PRIME -> SpecialBounds.airy(op, a);
            case BESSEL_J, BESSEL_Y, SPHERICAL_J, SPHERICAL_Y -> SpecialBounds.cylinder(op, a.value, b, finder);
            case BESSEL_I, BESSEL_K, EXPINT -> SpecialBounds.exponential(op, a.value, b, finder);
            case LEGENDRE, LEGENDRE_PRIME -> SpecialBounds.legendre(op, a.value, b);
            default -> throw new IllegalArgumentException(op + " is no real operation of a formula");
        };
    }

    private static Enclosure size(Enclosure u) {
        return Branches.select(Branches.negative(u, null, false), u.times(-1), u)
                .within(u.near(), u.far());
    }

    private Enclosure product(Expr first, Expr last) {
        if (first.isConstant() || last.isConstant()) {
            return first.isConstant()
                    ? re(last).times(re(first).value)
                    : re(first).times(re(last).value);
        }
        return first.equals(last)
                ? ElementaryBounds.square(re(first))
                : re(first).times(re(last));
    }

    private Enclosure power(Expr base, Expr exponent) {
        Finder finder = level -> crossing(base, level, true);
        Enclosure u = re(base);
        Enclosure p = re(exponent);
        if (p.lo == p.hi) {
            return ElementaryBounds.power(u, p.lo, finder).across(p.crossings);
        }
        // A negative base has whole powers, as in (-1)^floor(x).
        if (u.lo < 0 && p.isPiecewiseConstant() && p.hi - p.lo <= 2) {
            return ElementaryBounds.power(u, p.lo, finder)
                    .or(ElementaryBounds.power(u, Math.floor(p.lo) + 1, finder))
                    .or(ElementaryBounds.power(u, p.hi, finder))
                    .across(p.crossings);
        }
        return u.lo < 0 && (p.isPiecewiseConstant() || p.has(Enclosure.ROUGH))
                ? ElementaryBounds.unbounded(p)
                : ElementaryBounds.exp(p.times(ElementaryBounds.log(u, finder)));
    }

    private ComplexEnclosure complex(Expr node) {
        Op op = node.op();
        Expr first = node.argument(0);
        Expr last = node.argument(node.arguments().size() - 1);
        ComplexEnclosure a = parts(first);
        ComplexEnclosure b = parts(last);
        Finder finder = level -> crossing(last, level, true);
        if (op == Op.CALL || op == Op.SCALED_HANKEL1 || (op.hasOrder() && !first.isConstant())) {
            return new ComplexEnclosure(sample(node, false), sample(node, true));
        }
        return switch (op) {
            case ADD -> a.plus(b);
            case SUBTRACT -> a.plus(b.times(-1));
            case MULTIPLY -> a.times(b);
            case DIVIDE ->
                a.times(
                        last.isComplex()
                                ? b.inverse(finder)
                                : ComplexEnclosure.of(ElementaryBounds.power(b.re, -1, finder)));
            case NEGATE -> a.times(-1);
            case CONJ -> a.conjugate();
            case POWER, INTEGER_POWER -> {
                Finder ofBase = level -> crossing(first, level, true);
                yield last.isConstant() && !last.isComplex()
                        ? a.power(b.re.value, ofBase)
                        : b.times(a.log(ofBase)).exp();
            }
            case WHERE -> {
                Enclosure truth = truth(first);
                ComplexEnclosure yes = parts(node.argument(1));
                yield new ComplexEnclosure(Branches.select(truth, yes.re, b.re), Branches.select(truth, yes.im, b.im));
            }
            default ->
                op == Op.HANKEL1 && !last.isComplex()
                        ? ComplexEnclosure.hankel(a.re.value, b.re, finder)
                        : b.apply(op, op.hasOrder() ? a.re.value : 0, finder);
        };
    }

    private Enclosure sample(Expr node, boolean imaginary) {
        return sampled.computeIfAbsent(node, n -> new SampledBounds(n, dimension > 1))
                .of(node.arguments().stream().map(this::re).toArray(Enclosure[]::new), imaginary);
    }

    private Enclosure truth(Expr condition) {
        return TRUTHS.contains(condition.op())
                ? re(condition)
                : Branches.not(Branches.zero(re(condition), crossing(condition, 0, false)));
    }

    private Enclosure negative(Expr node) {
        return Branches.negative(re(node), crossing(node, 0, false), false);
    }

    private Enclosure less(Expr left, Expr right, boolean orEqual) {
        Enclosure difference = re(left).minus(re(right));
        return Branches.negative(difference, crossing(left, right, difference), orEqual);
    }

    private @Nullable Crossing crossing(Expr left, Expr right, Enclosure difference) {
        if (left.isConstant() || right.isConstant()) {
            return crossing(left.isConstant() ? right : left, re(left.isConstant() ? left : right).value, false);
        }
        return difference.contains(0) && difference.isMonotone()
                ? new Crossing(left, right, 0, false, difference)
                : null;
    }

    /** Where a node passes a level, if that is a crossing. A zero may be that of a factor, or of the base of a power. */
    private @Nullable Crossing crossing(Expr node, double level, boolean singular) {
        for (Expr part = node; part != null; part = level == 0 ? vanishingPart(part, singular) : null) {
            Enclosure u = re(part);
            if (!part.isComplex() && u.contains(level) && u.isMonotone()) {
                return new Crossing(part, null, level, singular, u);
            }
        }
        return null;
    }

    private @Nullable Expr vanishingPart(Expr node, boolean singular) {
        if (node.arguments().isEmpty() || !mayVanish(node)) {
            return null;
        }
        Expr first = node.argument(0);
        Expr last = node.argument(node.arguments().size() - 1);
        return switch (node.op()) {
            case NEGATE, ABS, SQRT, CBRT, CONJ, POWER, INTEGER_POWER, DIVIDE -> first;
            case MULTIPLY -> !mayVanish(first) || first.equals(last) ? last : mayVanish(last) ? null : first;
            case MIN, MAX -> !singular ? null : first.is(0) ? last : last.is(0) ? first : null;
            default -> null;
        };
    }

    private boolean mayVanish(Expr node) {
        return (node.isComplex() ? parts(node).norm() : re(node)).contains(0);
    }

    /** The innermost part of a formula that is not resolved on the last box, though its arguments are. */
    Expr culprit(Expr formula) {
        Expr node = formula;
        while (true) {
            Expr worst = null;
            double most = 0;
            for (Expr argument : node.arguments()) {
                ComplexEnclosure z = parts(argument);
                double misfit = z.re.misfit() + z.im.misfit();
                double relative = misfit < INFINITY ? misfit / (z.re.terms[0] + z.im.terms[0]) : 2;
                double weight = node.op() == Op.ADD || node.op() == Op.SUBTRACT ? misfit : relative;
                if (relative > Enclosure.TOLERANCE
                        && weight > most
                        && !(node.op() == Op.WHERE && isDropped(node, argument))) {
                    worst = argument;
                    most = weight;
                }
            }
            if (worst == null || rewritten.get(node.id())) {
                return node;
            }
            node = worst;
        }
    }

    /** Whether a pole has magnified the rounding in a node to most of its range, which no smaller box would narrow. */
    boolean takesNoise(Expr node) {
        if (!node.hazards().has(Hazards.MAGNIFIED_BY_POLE)) {
            return false;
        }
        List<Expr> lost = new ArrayList<>();
        for (Expr step : steps) {
            Enclosure u = re(step);
            if (step.hazards().has(Hazards.MAGNIFIED_BY_POLE)
                    && u.noise > LOST * Math.max(1, Math.abs(u.value))
                    && u.isNoise()) {
                lost.add(step);
            }
        }
        return !lost.isEmpty() && !Collections.disjoint(lost, Expr.below(List.of(node)));
    }

    private boolean isDropped(Expr where, Expr branch) {
        Enclosure truth = truth(where.argument(0));
        return truth.lo == truth.hi && !branch.equals(where.argument(truth.lo != 0 ? 1 : 2));
    }
}
