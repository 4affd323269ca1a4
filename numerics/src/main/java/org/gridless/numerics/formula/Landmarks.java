package org.gridless.numerics.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.jspecify.annotations.Nullable;

/**
 * Where the first panels or steps of a method must end, so that its samples miss nothing of some formulas of one
 * variable. The places come from a {@link Survey}, are sorted, and lie strictly inside the interval.
 *
 * @param switches where a branch changes: the formula may jump or kink there
 * @param singular where it may have a pole, a root or a logarithm
 * @param grading further edges, which keep each panel within a few of the lengths that were proved in it
 * @param tops finds the tops of the narrow peaks and dips, and the shoulders of smooth steps; for the thread that owns the graph
 * @param unproved a place where nothing could be proved, if there is one
 */
public record Landmarks(
        List<Double> switches,
        List<Double> singular,
        List<Double> grading,
        Supplier<List<Double>> tops,
        Optional<Double> unproved) {
    /** Those of a constant. */
    public static final Landmarks NONE = new Landmarks(List.of(), List.of(), List.of(), List::of, Optional.empty());

    /** The knots of a table that are usually all kept. */
    public static final int USUAL_KNOTS = 128;

    /** A step in time has few stages, and so spans fewer proved lengths than a panel. */
    public static final int STEP_SPAN = 2;

    /** The passes on a finite interval, which last some seconds and suffice for 20 000 pulses. */
    private static final int PASSES = 2_000_000;

    /** On an infinite one, where no budget would suffice for a train of pulses. */
    private static final int ENDLESS_PASSES = 300_000;

    /** Formulas with more nodes than this are surveyed term by term. */
    private static final int LONG = 200;

    /**
     * Surveys an interval, whose ends may be infinite, for panels. The formulas use the first variable alone.
     *
     * @throws NotSolvedException if they have too many narrow pulses to list
     */
    public static Landmarks find(List<Expr> formulas, double from, double to) {
        return find(formulas, from, to, USUAL_KNOTS, Survey.SPAN);
    }

    /**
     * The same.
     *
     * @param maxKnots a table's knots are switches if there are at most this many; else only those that fence in its narrow features
     * @param span the proved lengths that a panel may span
     */
    public static Landmarks find(List<Expr> formulas, double from, double to, int maxKnots, int span) {
        return search(formulas, from, to, maxKnots, span, Double.isFinite(to - from) ? PASSES : ENDLESS_PASSES);
    }

    /** For one of many lines: it gives up after some passes, and is never refused. */
    public static Landmarks sketch(List<Expr> formulas, double from, double to, int passes) {
        return search(formulas, from, to, USUAL_KNOTS, Survey.SPAN, passes);
    }

    private static Landmarks search(List<Expr> formulas, double from, double to, int maxKnots, int span, int passes) {
        if (formulas.isEmpty() || !(from < to)) {
            return NONE;
        }
        List<Expr> order = formulas.get(0).graph().below(formulas);
        boolean plain = Terms.arePlain(order);
        TreeSet<Double> switches = new TreeSet<>(Knots.of(order, from, to, maxKnots));
        Set<Double> knots = switches.isEmpty() ? Set.of() : Set.copyOf(switches);
        TreeSet<Double> singular = new TreeSet<>();
        List<Consumer<Collection<Double>>> climbs = new ArrayList<>();
        TreeSet<Double> grading = new TreeSet<>();
        Optional<Double> unproved = Optional.empty();
        int left = passes;
        Deque<List<Expr>> groups = new ArrayDeque<>(plain ? List.of() : groups(formulas, order.size()));
        while (!groups.isEmpty()) {
            List<Expr> group = groups.remove();
            LineSurvey line = new LineSurvey(group, from, to, knots, Math.max(left, passes / 1000));
            left -= line.survey.passes();
            List<Expr> terms = line.survey.isSpent() || line.survey.unproved().isEmpty() ? List.of() : Terms.of(group);
            if (terms.size() > 1) {
                // A term without a proof must not hide the features of another.
                terms.forEach(term -> groups.add(List.of(term)));
                continue;
            }
            Cuts cuts = new Cuts(line);
            switches.addAll(line.switches);
            singular.addAll(line.singular);
            climbs.add(tops -> cuts.addPeaks(group, tops));
            cuts.addEdges(span, grading);
            Optional<double[]> range = line.unproved();
            if (passes == PASSES
                    && line.survey.isSpent()
                    && range.orElseThrow()[1] - range.get()[0] > (to - from) / 2) {
                throw new NotSolvedException(
                        "a formula has more narrow pulses or jumps than can be listed, and samples would miss them",
                        "Shorten the range to at most 20000 pulses, or put their mean in their place.");
            }
            if (unproved.isEmpty() && range.isPresent()) {
                unproved = line.survey.unproved().map(piece -> piece.middle(0));
            }
        }
        singular.removeAll(switches);
        Supplier<List<Double>> tops = () -> {
            TreeSet<Double> found = new TreeSet<>();
            climbs.forEach(climb -> climb.accept(found));
            return inside(found, from, to);
        };
        return new Landmarks(
                inside(switches, from, to), inside(singular, from, to), inside(grading, from, to), tops, unproved);
    }

    private static List<List<Expr>> groups(List<Expr> formulas, int nodes) {
        List<Expr> varying = new ArrayList<>(formulas);
        varying.removeIf(Expr::isConstant);
        return nodes > LONG ? Terms.of(varying).stream().map(List::of).toList() : List.of(varying);
    }

    private static List<Double> inside(NavigableSet<Double> places, double from, double to) {
        return places.isEmpty() ? List.of() : List.copyOf(places.subSet(from + 0.0, false, to + 0.0, false));
    }

    /** The singular points and the grading, sorted: all edges at which the formulas do not jump. */
    public List<Double> edges() {
        return union(singular, grading);
    }

    /** The singular points and the tops, sorted. */
    public List<Double> peaks() {
        return union(singular, tops.get());
    }

    /** What to warn of, if there is a place where nothing could be proved. */
    public Optional<String> warning() {
        return unproved.map(place -> Survey.warning(Survey.show(place)));
    }

    /** Warns if there is a place where nothing could be proved, and returns this. */
    public Landmarks warn(Run run) {
        warning().ifPresent(run::warn);
        return this;
    }

    /** The landmarks of both. */
    public Landmarks and(Landmarks other) {
        return new Landmarks(
                union(switches, other.switches),
                union(singular, other.singular),
                union(grading, other.grading),
                () -> union(tops.get(), other.tops.get()),
                unproved.or(other::unproved));
    }

    private static List<Double> union(List<Double> first, List<Double> second) {
        return second.isEmpty()
                ? first
                : Stream.concat(first.stream(), second.stream())
                        .sorted()
                        .distinct()
                        .toList();
    }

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

    /** The real formulas at whose zeros one of these formulas has a pole, a root or a logarithm. */
    public static List<Expr> singularitiesOf(List<Expr> formulas) {
        return collect(formulas, node -> switch (node.op()) {
            case DIVIDE, BESSEL_Y, HANKEL1 -> node.argument(1);
            case INTEGER_POWER -> node.argument(1).value().re() < 0 ? node.argument(0) : null;
            case POWER, LOG, LOG10, SQRT, CBRT -> node.argument(0);
            default -> null;
        });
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
