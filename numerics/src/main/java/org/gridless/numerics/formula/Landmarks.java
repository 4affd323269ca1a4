package org.gridless.numerics.formula;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The places where formulas of one variable change character, read from their structure. Sampling alone can step over
 * a narrow window or peak; the argument that makes it is usually smooth, and its zeros and extrema are easy to find.
 *
 * @param switches sorted places where a branch changes: the formula may jump or kink there
 * @param peaks sorted places where it may be singular, or have a narrow peak or front
 */
public record Landmarks(List<Double> switches, List<Double> peaks) {
    /** The search for one switch stops at this many; a method's own refinement has to find the rest. */
    public static final int MAX_SWITCHES = 100_000;

    private static final int USUAL_KNOTS = 128;

    /** An argument with more landmarks than this oscillates, so that its peaks are no surprise. */
    private static final int MAX_PEAKS = 1000;

    /** The size of an exponent that marks the flank of a peak or a front. */
    private static final double FLANK = 4;

    /** The real formulas whose change of sign makes one of these formulas change its branch, innermost first. */
    public static List<Expr> switchesOf(List<Expr> formulas) {
        return collect(formulas, node -> switch (node.op()) {
            case ABS, SIGN, ATAN2 -> node.argument(0);
            case LESS, LESS_OR_EQUAL, EQUAL, MIN, MAX -> node.argument(0).minus(node.argument(1));
            // The size of a sine, with a sign that changes exactly where the floor does.
            case FLOOR ->
                node.argument(0)
                        .times(Math.PI)
                        .apply(Op.SIN)
                        .apply(Op.ABS)
                        .plus(Double.MIN_NORMAL)
                        .times(node.times(Math.PI).apply(Op.COS));
            default -> null;
        });
    }

    /** The real formulas at whose zeros and extrema one of these formulas may be singular or sharp. */
    public static List<Expr> peaksOf(List<Expr> formulas) {
        return collect(formulas, node -> switch (node.op()) {
            case DIVIDE -> node.argument(1);
            case INTEGER_POWER -> node.argument(1).value().re() < 0 ? node.argument(0) : null;
            case POWER -> node.argument(node.argument(0).isConstant() ? 1 : 0);
            case EXP, LOG, LOG10, SQRT, CBRT, TANH, ATAN, ERF, ERFC -> node.argument(0);
            case BESSEL_Y, HANKEL1 -> node.argument(1);
            default -> null;
        });
    }

    /** The real formulas at whose zeros one of these formulas has a pole, a root or a logarithm. */
    public static List<Expr> singularitiesOf(List<Expr> formulas) {
        return collect(formulas, node -> switch (node.op()) {
            case DIVIDE, BESSEL_Y, HANKEL1 -> node.argument(1);
            case INTEGER_POWER -> node.argument(1).value().re() < 0 ? node.argument(0) : null;
            case POWER, LOG, LOG10, SQRT, CBRT -> node.argument(0);
            default -> null;
        });
    }

    /** The real formulas that make a function of these formulas negligible, or constant, once they are large. */
    public static List<Expr> decaysOf(List<Expr> formulas) {
        return collect(formulas, node -> switch (node.op()) {
            case EXP, COSH, SINH, TANH, ERF, ERFC -> node.argument(0);
            default -> null;
        });
    }

    /** Searches the inside of an interval, whose ends may be infinite. The formulas use the first variable alone. */
    public static Landmarks find(List<Expr> formulas, double from, double to) {
        return find(formulas, from, to, USUAL_KNOTS);
    }

    /** The same. A table's knots are switches if there are at most this many; else only those that fence in its narrow features. */
    public static Landmarks find(List<Expr> formulas, double from, double to, int maxKnots) {
        TreeSet<Double> switches = new TreeSet<>(Knots.of(formulas, from, to, maxKnots));
        TreeSet<Double> probes = new TreeSet<>();
        for (Expr sign : switchesOf(formulas)) {
            probes.addAll(extrema(sign, from, to, probes));
            List<Double> zeros = Zeros.of(sign, from, to, probes, MAX_SWITCHES);
            switches.addAll(zeros);
            probes.addAll(zeros);
        }
        TreeSet<Double> peaks = new TreeSet<>();
        for (Expr argument : peaksOf(formulas)) {
            TreeSet<Double> found = new TreeSet<>(extrema(argument, from, to, probes));
            TreeSet<Double> near = new TreeSet<>(probes);
            near.addAll(found);
            found.addAll(Zeros.of(argument, from, to, near, MAX_PEAKS));
            if (found.size() < MAX_PEAKS) {
                peaks.addAll(found);
            }
        }
        // A factor that vanishes at a peak, as in x*exp(-x^2), hides it; its flanks still show.
        probes.addAll(peaks.size() < MAX_PEAKS ? peaks : Set.of());
        for (Expr argument : decaysOf(formulas)) {
            List<Double> flanks = Zeros.of(argument.apply(Op.ABS).plus(-FLANK), from, to, probes, MAX_PEAKS);
            peaks.addAll(flanks.size() < MAX_PEAKS ? flanks : List.of());
        }
        peaks.removeAll(switches);
        return new Landmarks(List.copyOf(switches), List.copyOf(peaks));
    }

    private static List<Double> extrema(Expr formula, double from, double to, Set<Double> probes) {
        return formula.derivative(formula.graph().variable(0))
                .map(slope -> Zeros.of(slope, from, to, probes, MAX_PEAKS))
                .orElse(List.of());
    }

    private static List<Expr> collect(List<Expr> formulas, Function<Expr, @Nullable Expr> pick) {
        Set<Expr> found = new LinkedHashSet<>();
        for (Expr node : formulas.get(0).graph().below(formulas)) {
            Expr picked = pick.apply(node);
            Expr real = picked == null ? null : Parts.of(picked).re();
            if (real != null && !real.isConstant()) {
                found.add(real);
            }
        }
        return List.copyOf(found);
    }
}
