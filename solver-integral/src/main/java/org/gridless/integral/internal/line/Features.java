package org.gridless.integral.internal.line;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.api.domain.Interval;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.integral.internal.model.StateFunction;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Knots;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Sections;
import org.gridless.numerics.formula.Survey;
import org.gridless.numerics.formula.Zeros;

/** Finds the first panels of an equation on an interval, from surveys of its formulas. Sampling alone steps over features. */
public final class Features {
    /** With more edges than this, the unknowns allowed would not suffice. */
    private static final int MAX_EDGES = 300;

    static final int MAX_KNOTS = 64;
    /** On an infinite interval, a kernel is searched for narrow peaks up to this distance from the origin. */
    private static final double NEAR = 1024;

    private static final int GENERATIONS = 12;
    private static final int MAX_INHERITED = 200;

    private Features() {}

    /** The landmarks, along one variable, of the parts of some formulas that hold no other variable. */
    public static Landmarks along(List<Expr> formulas, Expr variable, double from, double to) {
        return along(formulas, variable, from, to, MAX_KNOTS);
    }

    /** The same, with every knot of a table that has at most this many. */
    static Landmarks along(List<Expr> formulas, Expr variable, double from, double to, int maxKnots) {
        return Sections.ofParts(formulas, variable, from, to, maxKnots, Survey.SPAN);
    }

    /** The length against which a panel counts as small. On a half line it is 1, unless the formulas show that all happens far closer to its end. */
    static double length(Model model) {
        Interval interval = (Interval) model.problem().domain();
        if (interval.isFinite()) {
            return interval.to() - interval.from();
        }
        Graph graph = model.graph();
        List<Expr> all = formulas(model);
        Landmarks places = along(all, graph.variable(0), interval.from(), interval.to());
        Landmarks offsets = along(
                all, graph.variable(model.layout().offset(0)), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        double origin = Refinement.origin(interval.from(), interval.to());
        double extent = Stream.concat(places.edges().stream().map(place -> place - origin), offsets.edges().stream())
                .mapToDouble(Math::abs)
                .max()
                .orElse(0);
        return extent > 1e-100 && extent < 0.1 ? Math.scalb(1.0, Math.getExponent(extent)) : 1;
    }

    /** The least distance between two of some ascending places; infinite if there are no two. */
    static double leastGap(List<Double> places) {
        return IntStream.range(1, places.size())
                .mapToDouble(k -> places.get(k) - places.get(k - 1))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** The relative roughness of the tables that are too long to get a panel between each two knots. */
    static double wiggle(Model model) {
        return Knots.wiggle(formulas(model), MAX_KNOTS);
    }

    private static List<Expr> formulas(Model model) {
        return Stream.concat(
                        model.formulas().stream(),
                        model.terms().stream()
                                .flatMap(term -> Stream.of(
                                        term.integral().from().get(0),
                                        term.integral().to().get(0))))
                .toList();
    }

    /** The ends, and the places between them where the solution may jump, kink, peak or be singular. */
    static NavigableSet<Double> breakpoints(Model model, double from, double to, Run run) {
        Graph graph = model.graph();
        Expr x = graph.variable(0);
        Expr xi = graph.variable(model.layout().xi(0));
        List<Expr> all = formulas(model);
        List<Expr> integrands =
                model.terms().stream().map(term -> term.integrand().formula()).toList();
        Landmarks ofPoint = along(all, x, from, to);
        Landmarks ofIntegrands = along(integrands, xi, from, to);
        NavigableSet<Double> breaks = new TreeSet<>(List.of(from + 0.0, to + 0.0));
        List<Double> switches = new ArrayList<>(ofPoint.switches());
        switches.addAll(ofIntegrands.switches());
        switches.addAll(model.problem().breakpoints());
        switches.forEach(place -> add(breaks, place, 0));
        List<Double> sources = new ArrayList<>(breaks);
        sources.addAll(along(all, xi, from, to).switches());
        inherit(model, sources, breaks);
        Landmarks found = ofPoint.and(ofIntegrands).warn(run);
        for (RealTerm term : model.terms()) {
            for (Survey survey : surveys(
                    model, term.integral().kernel().times(term.integrand().formula()), from, to)) {
                found = found.and(Sections.spots(survey, 0, Survey.SPAN));
            }
        }
        List<Double> edges = found.edges();
        if (edges.size() <= MAX_EDGES) {
            edges.forEach(place -> add(breaks, place, 1e-13 * Math.min(to - from, 1)));
        } else {
            run.warn(
                    "the formulas have more narrow features than the first panels can follow, and some may be missed, as near x = "
                            + Survey.show(edges.get(edges.size() / 2)));
        }
        return breaks;
    }

    /** The terms of a function under an integral that couple the two points, as formulas of x and xi; the unknowns are 1. */
    static List<Expr> coupled(Model model, Expr function) {
        Layout layout = model.layout();
        Graph known = new Graph("x", "xi", "offset");
        Graph plane = new Graph("x", "xi");
        Expr whole = known.adopt(
                function,
                IntStream.range(0, layout.variables())
                        .mapToObj(v -> v < layout.unknown(0) ? known.variable(v) : known.constant(1))
                        .toList(),
                IntStream.range(layout.unknown(0), layout.variables()).boxed().toList());
        List<Expr> meanings =
                List.of(plane.variable(0), plane.variable(1), plane.variable(1).minus(plane.variable(0)));
        return Sections.coupled(List.of(whole)).stream()
                .map(term -> plane.adopt(term, meanings))
                .toList();
    }

    /** Their surveys, on the square of an interval; of an infinite one, near its origin. */
    static List<Survey> surveys(Model model, Expr function, double from, double to) {
        Interval interval = (Interval) model.problem().domain();
        double origin = Refinement.origin(interval.from(), interval.to());
        boolean finite = interval.isFinite();
        double start = finite ? from : Math.max(from, origin - NEAR);
        double end = finite ? to : Math.min(to, origin + NEAR);
        return coupled(model, function).stream()
                .map(term -> Sections.survey(term, new double[] {start, start}, new double[] {end, end}))
                .toList();
    }

    /** Adds the places where a moving limit or a moving switch passes a breakpoint, generation after generation. */
    private static void inherit(Model model, List<Double> sources, NavigableSet<Double> breaks) {
        Graph graph = model.graph();
        Expr x = graph.variable(0);
        Expr xi = graph.variable(model.layout().xi(0));
        Expr offset = graph.variable(model.layout().offset(0));
        Set<Expr> moving = new LinkedHashSet<>();
        for (RealTerm term : model.terms()) {
            Stream.of(term.integral().from().get(0), term.integral().to().get(0))
                    .filter(limit -> !limit.isConstant() && !limit.equals(x))
                    .forEach(limit -> moving.add(xi.minus(limit)));
            Landmarks.switchesOf(
                            List.of(term.integral().kernel(), term.integrand().formula()))
                    .stream()
                    .filter(f ->
                            model.holdsPoint(f) && model.holdsXi(f) && !StateFunction.holdsUnknown(f, model.layout()))
                    .filter(f -> !f.equals(offset) && !f.equals(x.minus(xi)) && !f.equals(xi.minus(x)))
                    .forEach(moving::add);
        }
        List<Double> parents = sources;
        int limit = breaks.size() + MAX_INHERITED;
        for (int generation = 0; generation < GENERATIONS && breaks.size() < limit; generation++) {
            List<Double> children = new ArrayList<>();
            for (Expr sign : moving) {
                for (double parent : parents.subList(0, Math.min(parents.size(), MAX_INHERITED))) {
                    Expr place = graph.constant(parent);
                    Expr passing = graph.substitute(sign, Map.of(xi, place, offset, place.minus(x)));
                    Zeros.of(passing, breaks.first(), breaks.last(), Set.of(), 8).stream()
                            .filter(zero -> add(breaks, zero, 1e-9 * Math.min(breaks.last() - breaks.first(), 1)))
                            .forEach(children::add);
                }
            }
            parents = children;
        }
    }

    private static boolean add(NavigableSet<Double> breaks, double place, double apart) {
        double gap = Math.max(apart, Mesh.narrowest(place, 1e-200) / 8);
        return place > breaks.first()
                && place < breaks.last()
                && breaks.subSet(place - gap, true, place + gap, true).isEmpty()
                && breaks.add(place + 0.0);
    }
}
