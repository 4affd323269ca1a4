package org.gridless.numerics.formula;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gridless.api.NotSolvedException;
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

    /** An argument with more landmarks than this mostly oscillates, so that its peaks are no surprise. */
    private static final int USUAL_PEAKS = 1000;

    /** A power of at least this order is sharp where its base is 1. */
    private static final double HIGH_ORDER = 200;

    /** The real formulas whose change of sign makes one of these formulas change its branch, innermost first. */
    public static List<Expr> switchesOf(List<Expr> formulas) {
        return collect(formulas, Landmarks::switchOf);
    }

    private static @Nullable Expr switchOf(Expr node) {
        return switch (node.op()) {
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
        };
    }

    /** The real formulas at whose zeros and extrema one of these formulas may be singular or sharp. */
    public static List<Expr> peaksOf(List<Expr> formulas) {
        return collect(formulas, Landmarks::peakOf);
    }

    private static @Nullable Expr peakOf(Expr node) {
        return switch (node.op()) {
            case DIVIDE -> node.argument(1);
            case INTEGER_POWER -> node.argument(1).value().re() < 0 ? node.argument(0) : null;
            case POWER -> node.argument(node.argument(0).isConstant() ? 1 : 0);
            case EXP, LOG, LOG10, SQRT, CBRT, TANH, ATAN, ERF, ERFC -> node.argument(0);
            case BESSEL_Y, HANKEL1 -> node.argument(1);
            default -> null;
        };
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
        return collect(formulas, Landmarks::decayOf);
    }

    private static @Nullable Expr decayOf(Expr node) {
        return switch (node.op()) {
            case EXP, COSH, SINH, TANH, ERF, ERFC -> node.argument(0);
            case POWER, INTEGER_POWER ->
                node.argument(0).isConstant()
                        ? node.argument(1)
                        : order(node) >= HIGH_ORDER
                                ? node.argument(0).power(2).plus(-1).times(order(node) / 2)
                                : null;
            default -> null;
        };
    }

    /** Those, and the arguments of bells. Each is of order 1 within the feature that it makes. */
    public static List<Expr> narrowingsOf(List<Expr> formulas) {
        return Stream.concat(decaysOf(formulas).stream(), bellsOf(formulas).stream())
                .toList();
    }

    /** The real formulas by which, or by whose powers, something is divided. */
    public static List<Expr> divisorsOf(List<Expr> formulas) {
        return collect(
                formulas,
                node -> node.op() == Op.DIVIDE ? node.argument(1) : order(node) < 0 ? node.argument(0) : null);
    }

    /** The s of each bell 1/(1 + s), or of a power of one. */
    public static List<Expr> bellsOf(List<Expr> formulas) {
        return divisorsOf(formulas).stream()
                .map(Landmarks::base)
                .filter(sum -> constantTerm(sum) > 0)
                .map(sum -> sum.times(1 / constantTerm(sum)).plus(-1))
                .toList();
    }

    /** The constant exponent of a power; 0 for any other node. */
    private static double order(Expr node) {
        return (node.op() == Op.POWER || node.op() == Op.INTEGER_POWER)
                        && node.argument(1).isConstant()
                ? node.argument(1).value().re()
                : 0;
    }

    /** Without constant factors, roots and powers around it. */
    private static Expr base(Expr node) {
        if (node.op() == Op.MULTIPLY && node.arguments().stream().anyMatch(Expr::isConstant)) {
            return base(node.argument(node.argument(0).isConstant() ? 1 : 0));
        }
        return node.op() == Op.SQRT || order(node) > 0 ? base(node.argument(0)) : node;
    }

    private static double constantTerm(Expr sum) {
        return sum.isConstant()
                ? sum.value().re()
                : sum.op() == Op.ADD ? constantTerm(sum.argument(0)) + constantTerm(sum.argument(1)) : 0;
    }

    /**
     * Searches the inside of an interval, whose ends may be infinite. The formulas use the first variable alone.
     *
     * @throws NotSolvedException if they have too many narrow pulses to list
     */
    public static Landmarks find(List<Expr> formulas, double from, double to) {
        return find(formulas, from, to, USUAL_KNOTS);
    }

    /** The same. A table's knots are switches if there are at most this many; else only those that fence in its narrow features. */
    public static Landmarks find(List<Expr> formulas, double from, double to, int maxKnots) {
        for (int maxPeaks : new int[] {USUAL_PEAKS, MAX_SWITCHES}) {
            LandmarkSearch search = new LandmarkSearch(formulas, from, to, maxKnots, maxPeaks);
            if (search.crowds().stream().noneMatch(places -> hidesPulses(formulas, places, to - from))) {
                return search.found();
            }
        }
        throw new NotSolvedException(
                "a formula has more narrow pulses than can be listed, and samples would miss them",
                "Shorten the range to at most " + MAX_SWITCHES / 5 + " pulses, or put their mean in their place.");
    }

    /** A quicker search, for one of many lines. It passes over a part with hundreds of peaks, however narrow. */
    public static Landmarks sketch(List<Expr> formulas, double from, double to) {
        return new LandmarkSearch(formulas, from, to, USUAL_KNOTS, USUAL_PEAKS).found();
    }

    /** Whether the sketch of some parts passes over narrow pulses of the formula that they come from. */
    public static boolean skipsPulses(List<Expr> parts, Expr whole, double from, double to) {
        return new LandmarkSearch(parts, from, to, USUAL_KNOTS, USUAL_PEAKS)
                .crowds().stream().anyMatch(places -> hidesPulses(List.of(whole), places, to - from));
    }

    /** On an infinite range poles do not count: no list holds them all, and their skirts give them away. */
    private static boolean hidesPulses(List<Expr> formulas, List<Double> places, double length) {
        return formulas.get(0).graph().below(formulas).stream()
                .filter(node -> switchOf(node) != null
                        || decayOf(node) != null
                        || (peakOf(node) != null && Double.isFinite(length)))
                .anyMatch(node -> Combs.isComb(node.isComplex() ? node.apply(Op.ABS) : node, places));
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
