package org.gridless.integral.internal.line;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridless.api.domain.Interval;
import org.gridless.integral.internal.model.Dependence;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Knots;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Zeros;

/** Reads from the formulas where an equation on an interval changes character. Sampling alone steps over such places. */
public final class Features {
    private static final int MAX_PEAKS = 60;
    static final int MAX_KNOTS = 64;
    private static final int GENERATIONS = 12;
    private static final int MAX_INHERITED = 200;

    private Features() {}

    /** The landmarks, along one variable, of the parts of some formulas that hold no other variable. */
    public static Landmarks along(List<Expr> formulas, Expr variable, double from, double to) {
        return along(formulas, variable, from, to, MAX_KNOTS);
    }

    /** The same, with every knot of a table that has at most this many. */
    static Landmarks along(List<Expr> formulas, Expr variable, double from, double to, int maxKnots) {
        Graph graph = variable.graph();
        Predicate<Expr> alone = node -> node.dependsOn(variable)
                && graph.variables().values().stream().noneMatch(v -> !v.equals(variable) && node.dependsOn(v));
        Set<Expr> parts = new LinkedHashSet<>();
        for (Expr node : graph.below(formulas)) {
            if (!node.arguments().isEmpty() && alone.test(node)) {
                parts.add(node);
            }
        }
        Set<Expr> inner =
                parts.stream().flatMap(node -> node.arguments().stream()).collect(Collectors.toSet());
        List<Expr> outermost = parts.stream()
                .filter(node -> !inner.contains(node))
                .map(node -> graph.substitute(node, Map.of(variable, graph.variable(0))))
                .toList();
        return outermost.isEmpty()
                ? new Landmarks(List.of(), List.of())
                : Landmarks.find(outermost, from, to, maxKnots);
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
        double extent = Stream.concat(places.peaks().stream().map(place -> place - origin), offsets.peaks().stream())
                .mapToDouble(Math::abs)
                .max()
                .orElse(0);
        return extent > 1e-100 && extent < 0.1 ? Math.scalb(1.0, Math.getExponent(extent)) : 1;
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
    static NavigableSet<Double> breakpoints(Model model, double from, double to) {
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
        List<Double> peaks = Stream.concat(ofPoint.peaks().stream(), ofIntegrands.peaks().stream())
                .toList();
        if (peaks.size() <= MAX_PEAKS) {
            peaks.forEach(place -> add(breaks, place, 1e-13 * Math.min(to - from, 1)));
        }
        return breaks;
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
                    .filter(f -> model.holdsPoint(f) && model.holdsXi(f) && !Dependence.holdsUnknown(f, model.layout()))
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
