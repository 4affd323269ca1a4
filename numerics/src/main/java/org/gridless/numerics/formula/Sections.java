package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The landmarks along one variable of formulas that have several. */
public final class Sections {
    /** The passes for one term. A spot takes a few hundred; a ridge, which no budget suffices for, is left to the method. */
    private static final int PASSES = 6000;

    /** What may be neglected at a singular point, as a share of the integral. */
    private static final double NEGLIGIBLE = 1e-10;

    /** A feature whose core covers more than this share of an axis moves along it. */
    private static final double MOVING = 0.25;

    /** The core of a feature is made of the pieces up to this many times the length of its finest. */
    private static final double CORE = 8;

    private Sections() {}

    /** The largest parts of some formulas that use some of these variables, and no others. */
    public static List<Expr> partsOf(List<Expr> formulas, List<Expr> variables) {
        Graph graph = variables.get(0).graph();
        List<Expr> others = new ArrayList<>(graph.variables().values());
        others.removeAll(variables);
        Set<Expr> parts = new LinkedHashSet<>();
        List<Expr> order = graph.below(formulas);
        for (Expr node : order) {
            if (!node.arguments().isEmpty() && uses(node, variables) && !uses(node, others)) {
                parts.add(node);
            }
        }
        Set<Expr> outermost = new HashSet<>(formulas);
        order.stream().filter(node -> !parts.contains(node)).forEach(node -> outermost.addAll(node.arguments()));
        return parts.stream().filter(outermost::contains).toList();
    }

    private static boolean uses(Expr node, List<Expr> variables) {
        for (Expr variable : variables) {
            if (node.dependsOn(variable)) {
                return true;
            }
        }
        return false;
    }

    /** Those of the parts that hold no other variable; see {@link Landmarks#find(List, double, double, int, int)}. */
    public static Landmarks ofParts(
            List<Expr> formulas, Expr variable, double from, double to, int maxKnots, int span) {
        List<Expr> parts = partsOf(formulas, List.of(variable));
        if (parts.isEmpty()) {
            return Landmarks.NONE;
        }
        Graph line = new Graph("s");
        List<Expr> meanings = variable.graph().variables().values().stream()
                .map(any -> line.variable(0))
                .toList();
        return Landmarks.find(
                parts.stream().map(part -> line.adopt(part, meanings)).toList(), from, to, maxKnots, span);
    }

    /** The terms of some formulas without their factors of a single variable, whose features {@link #ofParts} finds. */
    public static List<Expr> coupled(List<Expr> formulas) {
        Predicate<Expr> mixed = node -> node.graph().variables().values().stream()
                        .filter(node::dependsOn)
                        .count()
                > 1;
        Set<Expr> found = new LinkedHashSet<>();
        for (List<Expr> terms = Terms.of(formulas); !terms.isEmpty(); ) {
            List<Expr> inner = new ArrayList<>();
            for (Expr term : terms.stream().filter(mixed).toList()) {
                boolean product = term.op() == Op.MULTIPLY || term.op() == Op.DIVIDE;
                if (product && !mixed.test(term.argument(1))) {
                    inner.add(term.argument(0));
                } else if (term.op() == Op.MULTIPLY && !mixed.test(term.argument(0))) {
                    inner.add(term.argument(1));
                } else {
                    found.add(term);
                }
            }
            terms = Terms.of(inner);
        }
        return List.copyOf(found);
    }

    /** Surveys a term on a box of its graph's first variables, for {@link #spots} and {@link #moves}. */
    public static Survey survey(Expr term, double[] from, double[] to) {
        return Survey.of(List.of(term), from, to, NEGLIGIBLE, PASSES, piece -> true);
    }

    /** Whether a survey has a narrow feature that moves along an axis, or has not ruled that out. */
    public static boolean moves(Survey survey, int axis) {
        return survey.isSpent()
                || IntStream.range(0, survey.whole().from.length)
                        .filter(other -> other != axis)
                        .anyMatch(other -> extent(narrow(survey, other), axis)
                                > MOVING * survey.whole().side(axis));
    }

    /** Edges along an axis for the features that stay at one place on it. */
    public static Landmarks spots(Survey survey, int axis, double span) {
        Piece whole = survey.whole();
        TreeSet<Double> edges = new TreeSet<>(List.of(whole.from(axis), whole.to(axis)));
        List<Piece> narrow = narrow(survey, axis);
        for (int first = 0, last = 0; first < narrow.size(); first = last) {
            double end = narrow.get(first).to(axis);
            for (; last < narrow.size() && narrow.get(last).from(axis) <= end; last++) {
                end = Math.max(end, narrow.get(last).to(axis));
            }
            List<Piece> run = narrow.subList(first, last);
            if (extent(run, axis) <= MOVING * whole.side(axis)) {
                run.stream()
                        .sorted(Comparator.comparingDouble(piece -> piece.length(axis)))
                        .forEach(piece -> enclose(piece.middle(axis), span * piece.length(axis), edges));
            }
        }
        return new Landmarks(
                List.of(),
                List.of(),
                List.copyOf(edges.subSet(whole.from(axis), false, whole.to(axis), false)),
                List::of,
                Optional.empty());
    }

    /** In the order of their starts. */
    private static List<Piece> narrow(Survey survey, int axis) {
        double[] sides = new double[survey.whole().from.length];
        sides[axis] = survey.whole().side(axis) / Survey.SPAN;
        return survey.finerThan(sides).stream()
                .sorted(Comparator.comparingDouble(piece -> piece.from(axis)))
                .toList();
    }

    /** How much of an axis the core of some pieces covers. */
    private static double extent(List<Piece> pieces, int axis) {
        double least = pieces.stream().mapToDouble(Sections::finest).min().orElse(0);
        double covered = 0;
        double end = Double.NEGATIVE_INFINITY;
        for (Piece piece : pieces.stream()
                .filter(piece -> finest(piece) <= CORE * least)
                .sorted(Comparator.comparingDouble(piece -> piece.from(axis)))
                .toList()) {
            covered += Math.max(0, piece.to(axis) - Math.max(end, piece.from(axis)));
            end = Math.max(end, piece.to(axis));
        }
        return covered;
    }

    private static double finest(Piece piece) {
        double[] lengths = new double[piece.from.length];
        Arrays.setAll(lengths, piece::length);
        return Arrays.stream(lengths).filter(length -> length > 0).min().orElse(0);
    }

    /** Shortens the panel around a place, if it is longer than allowed. */
    private static void enclose(double place, double allowed, NavigableSet<Double> edges) {
        Double left = edges.floor(place);
        Double right = edges.higher(place);
        if (left != null && right != null && right - left > 1.01 * allowed + 64 * Math.ulp(place)) {
            edges.add(
                    place - left < allowed
                            ? left + Math.min(allowed, (right - left) * 0.75)
                            : right - place < allowed ? right - Math.min(allowed, (right - left) * 0.75) : place);
            enclose(place, allowed, edges);
        }
    }
}
