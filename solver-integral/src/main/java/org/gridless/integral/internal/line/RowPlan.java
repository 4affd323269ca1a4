package org.gridless.integral.internal.line;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.domain.Interval;
import org.gridless.integral.internal.model.KernelIntegral;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.StateFunction;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Knots;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Sections;
import org.gridless.numerics.formula.Shift;
import org.gridless.numerics.formula.Survey;

/**
 * What the formulas of an integral on an interval say about its rows: the limits, and the marks, at which the function
 * under the integral may jump, peak or be singular. Immutable.
 */
public final class RowPlan {
    /** A row is cut at each knot of a table that has at most this many. */
    private static final int MAX_KNOTS = 2048;

    /** On an infinite interval, offsets up to this are searched for so many tops. */
    private static final double FAR = 1e6;

    private static final int MAX_TOPS = 16;

    final Layout layout;
    final KernelIntegral integral;
    final double from;
    final double to;
    final double length;

    /** The relative roughness of a table in the function, if the tolerance allows that much; rows then do not follow it. */
    final double roughness;

    /**
     * The largest tail, against the row, of a piece that is accepted on the decay of its series. A faint layer can hide
     * below that tail, and an equation of the first kind magnifies what it adds.
     */
    final double largestTail;

    /** Gives the function that the rule must resolve, and then the kernel. */
    final Program values;

    /** Bounds the first's rounding; that of xi is included unless {@link #opaque}. */
    final KernelRounding noise;

    /** The states in that function. */
    final int[] states;

    /** Whether it is the kernel alone, which can be rewritten in the distance from a mark. */
    final boolean shifts;

    /** The share of a singular piece that rounding may cost before that is done. */
    final double blur;

    /** Whether it holds a lambda of xi. */
    final boolean opaque;

    /** Whether it holds xi itself, and not just the offset. */
    final boolean usesXi;

    /** Whether it has anything that could be sharp, so that the marks and the limits need a closer look. */
    final boolean mayBeSharp;

    /** Whether it may be sharp where xi = x. */
    final boolean diagonal;

    /** Of x: the two limits, and then xi and the offset of each mark that has a closed form. */
    final Program moving;

    final int movingMarks;

    /** Formulas of both points whose zeros have to be searched for in each row, innermost first. */
    final List<Program> searched = new ArrayList<>();

    final MovingFeatures moves;

    /** The least distance between two edges that the bounds on the function ask for; 0 if a peak moves with the point. */
    final double finest;

    final double[] places;
    final double[] offsets;

    /** A plan for rules that resolve a function: the kernel, or its product with an integrand. */
    RowPlan(Model model, KernelIntegral integral, Expr function) {
        this(model, integral, function, false);
    }

    /** The same; {@code alwaysSplit} cuts every row at its point, whatever the function is. */
    public RowPlan(Model model, KernelIntegral integral, Expr function, boolean alwaysSplit) {
        layout = model.layout();
        this.integral = integral;
        Interval interval = (Interval) model.problem().domain();
        from = interval.from();
        to = interval.to();
        length = Features.length(model);
        Graph graph = model.graph();
        Expr xi = graph.variable(layout.xi(0));
        Expr offset = graph.variable(layout.offset(0));
        List<Expr> whole = List.of(function);
        values = Program.of(function, integral.kernel());
        states = IntStream.range(0, layout.states())
                .filter(s -> function.dependsOn(graph.variable(layout.unknown(s))))
                .toArray();
        Optional<Expr> byXi = function.derivative(xi);
        Optional<Expr> byOffset = function.derivative(offset);
        usesXi = function.dependsOn(xi);
        opaque = byXi.isEmpty() || byOffset.isEmpty();
        shifts = !opaque && function.equals(integral.kernel()) && Shift.mayBeSingular(function);
        blur = Math.max(1e-14, model.problem().tolerance().orElse(0) / 100);
        noise = KernelRounding.of(
                function,
                byXi.orElse(graph.constant(0)).times(xi),
                byOffset.orElse(graph.constant(0)).times(offset));
        List<Expr> guards = Stream.concat(
                        Landmarks.switchesOf(whole).stream(), Landmarks.singularitiesOf(whole).stream())
                .filter(model::holdsXi)
                .toList();
        boolean calls = graph.below(whole).stream().anyMatch(node -> node.op() == Op.CALL && model.holdsXi(node));

        double wiggle = Knots.wiggle(whole, Features.MAX_KNOTS);
        largestTail = model.isFirstKindInHighest() ? 1e-13 : 1e-5;
        roughness = wiggle <= model.problem().tolerance().orElse(1) ? wiggle : 0;
        int knots = roughness > 0 ? Features.MAX_KNOTS : MAX_KNOTS;
        Landmarks fixed = Features.along(whole, xi, from, to, knots);
        List<Expr> surveyed = new ArrayList<>();
        List<Expr> coupled = Features.coupled(model, function);
        List<Survey> surveys = Features.surveys(model, function, from, to);
        for (int k = 0; k < surveys.size(); k++) {
            if (!interval.isFinite() || Sections.moves(surveys.get(k), 1)) {
                surveyed.add(coupled.get(k));
            }
            if (interval.isFinite()) {
                fixed = fixed.and(Sections.spots(surveys.get(k), 1, Survey.SPAN));
            }
        }
        moves = new MovingFeatures(surveyed, from, to);
        Landmarks ofOffset = Features.along(whole, offset, from - to, to - from, knots);
        finest = surveyed.isEmpty()
                ? Math.min(Features.leastGap(fixed.edges()), Features.leastGap(ofOffset.edges()))
                : 0;
        places = sorted(fixed, calls ? model.problem().breakpoints() : List.of());
        // Far out on a half line, any feature of the offset is narrow beside the panels.
        offsets = sorted(
                fromTops(ofOffset),
                interval.isFinite()
                        ? List.of()
                        : Features.along(whole, offset, -FAR, FAR, knots).tops().get().stream()
                                .limit(MAX_TOPS)
                                .toList());
        mayBeSharp = alwaysSplit
                || calls
                || !guards.isEmpty()
                || !interval.isFinite()
                || places.length + offsets.length + surveyed.size() > 0;
        diagonal = alwaysSplit || (mayBeSharp && model.holdsPoint(function));
        List<Expr> closed =
                new ArrayList<>(List.of(integral.from().get(0), integral.to().get(0)));
        guards.stream()
                .filter(guard -> !StateFunction.holdsUnknown(guard, layout))
                .filter(guard -> guard.dependsOn(graph.variable(0)) || (guard.dependsOn(xi) && guard.dependsOn(offset)))
                .flatMap(guard -> Stream.concat(slope(guard).stream(), Stream.of(guard)))
                .filter(model::holdsXi)
                .distinct()
                .forEach(guard -> addZeros(model, guard, closed));
        moving = new Program(graph, closed);
        movingMarks = closed.size() / 2 - 1;
    }

    /** Whether a point is 0 and an end, where it can be approached far more closely than anywhere else. */
    boolean endsAtOrigin(double x) {
        return x == 0 && (from == 0 || to == 0);
    }

    /** Rows are graded toward each mark, so the top of a peak serves in place of the edges around it, and costs less. */
    private static Landmarks fromTops(Landmarks found) {
        List<Double> peaks = found.peaks();
        List<Double> edges = found.grading();
        List<Double> kept = new ArrayList<>();
        for (int k = 0; k < edges.size(); k++) {
            double edge = edges.get(k);
            double gap = Math.min(
                    k > 0 ? edge - edges.get(k - 1) : Double.POSITIVE_INFINITY,
                    k + 1 < edges.size() ? edges.get(k + 1) - edge : Double.POSITIVE_INFINITY);
            if (peaks.stream().noneMatch(peak -> Math.abs(peak - edge) < 2 * gap)) {
                kept.add(edge);
            }
        }
        return peaks.size() > MAX_TOPS
                ? found
                : new Landmarks(found.switches(), peaks, kept, List::of, found.unproved());
    }

    private static double[] sorted(Landmarks landmarks, List<Double> more) {
        return Stream.of(landmarks.switches(), landmarks.edges(), more)
                .flatMap(List::stream)
                .mapToDouble(place -> place)
                .sorted()
                .toArray();
    }

    private Optional<Expr> slope(Expr guard) {
        Graph graph = guard.graph();
        return guard.derivative(graph.variable(layout.xi(0)))
                .flatMap(first ->
                        guard.derivative(graph.variable(layout.offset(0))).map(first::plus));
    }

    private void addZeros(Model model, Expr guard, List<Expr> closed) {
        Graph graph = guard.graph();
        Expr slope = slope(guard).orElse(guard);
        if (model.holdsXi(slope)
                || Landmarks.switchesOf(List.of(guard)).stream().anyMatch(model::holdsXi)) {
            searched.add(Program.of(guard));
            return;
        }
        Expr x = graph.variable(0);
        Expr xi = graph.variable(layout.xi(0));
        Expr offset = graph.variable(layout.offset(0));
        Expr zero = graph.constant(0);
        closed.add(
                graph.substitute(guard, Map.of(xi, zero, offset, zero.minus(x))).over(zero.minus(slope)));
        closed.add(graph.substitute(guard, Map.of(xi, x, offset, zero)).over(zero.minus(slope)));
    }
}
