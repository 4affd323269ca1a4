package org.gridless.integral.internal.cells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.Dependence;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Parts;

/**
 * Finds bells, windows and bands that are too narrow for any sample to see. The arguments that make them are smooth, so
 * their maxima and zeros are easy to find. Immutable.
 */
final class Peaks {
    /** A bell hides if it rises by this many powers of e above every node of its cell. */
    private static final double RISE = 4;

    /** This many powers of e below its highest value, and below 1, it is rounding. A higher one may lie in a branch that is not taken. */
    private static final double DEPTH = 36;

    private final List<Bell> bells;
    private final List<Edge> edges = new ArrayList<>();

    /** The signs of several coordinates at whose zeros a formula switches. */
    private final List<Batch> oblique;

    /** A formula that switches, or may rise steeply, where another changes sign. */
    private record Edge(Batch formula, Batch sign, boolean switches) {}

    /** The exponent of a bell; one of x - xi travels with the point, and so passes through every cell. */
    private record Bell(Batch exponent, boolean travels) {}

    /** A place in a cell, and the value of a formula there. */
    private record Summit(double[] shares, double height) {}

    /**
     * The exponents of a model, as functions of one point; a kernel's are taken at a fixed other point.
     *
     * @param coupled whether exponents of both points count; beside a singularity its graded rule takes those
     */
    Peaks(Model model, double[] fixed, boolean coupled) {
        Graph graph = model.graph();
        Layout layout = model.layout();
        Map<Expr, Expr> inRow = new HashMap<>();
        for (int a = 0; a < layout.axes(); a++) {
            inRow.put(graph.variable(a), graph.constant(fixed[a]));
            inRow.put(graph.variable(layout.xi(a)), graph.variable(a));
            inRow.put(graph.variable(layout.offset(a)), graph.variable(a).plus(-fixed[a]));
        }
        List<Expr> all = model.formulas();
        boolean inRange = coupled
                && model.problem().time().isEmpty()
                && model.terms().stream().noneMatch(term -> term.integral().limited());
        bells = Stream.concat(
                        graph.below(all).stream()
                                .filter(node -> node.op() == Op.EXP)
                                .map(node -> Parts.of(node.argument(0)).re()),
                        Landmarks.bellsOf(all).stream().map(s -> s.apply(Op.ABS).times(-1)))
                .filter(exponent -> !Dependence.holdsUnknown(exponent, layout))
                .filter(exponent -> inRange || !model.holdsPoint(exponent) || !model.holdsXi(exponent))
                .map(exponent -> new Bell(
                        Batch.of(model.holdsXi(exponent) ? graph.substitute(exponent, inRow) : exponent),
                        IntStream.range(0, layout.axes())
                                .anyMatch(a -> exponent.dependsOn(graph.variable(layout.offset(a))))))
                .toList();
        oblique = Landmarks.switchesOf(all).stream()
                .filter(sign -> !Dependence.holdsUnknown(sign, layout))
                .map(sign -> model.holdsXi(sign) ? graph.substitute(sign, inRow) : sign)
                .filter(sign -> IntStream.range(0, layout.axes())
                                .filter(a -> sign.dependsOn(graph.variable(a)))
                                .count()
                        > 1)
                .map(Batch::of)
                .toList();
        Map<Expr, Expr> ones = new HashMap<>();
        IntStream.range(layout.unknown(0), layout.variables())
                .forEach(v -> ones.put(graph.variable(v), graph.constant(1)));
        for (Expr formula : all) {
            Expr known = graph.substitute(formula, ones);
            if (inRange || !model.holdsPoint(known) || !model.holdsXi(known)) {
                addEdges(model.holdsXi(known) ? graph.substitute(known, inRow) : known);
            }
        }
    }

    private void addEdges(Expr formula) {
        Batch whole = Batch.of(formula);
        Landmarks.switchesOf(List.of(formula)).forEach(sign -> edges.add(new Edge(whole, Batch.of(sign), true)));
        formula.graph().below(List.of(formula)).stream()
                .filter(node -> Set.of(Op.TANH, Op.COSH, Op.ERF, Op.ERFC, Op.ATAN, Op.EXP)
                        .contains(node.op()))
                .forEach(node -> edges.add(
                        new Edge(whole, Batch.of(Parts.of(node.argument(0)).re()), false)));
    }

    /** Whether a formula switches within a cell, along a curve that follows no axis. */
    boolean switchAcross(List<Cell> cells) {
        return oblique.stream()
                .anyMatch(sign -> cells.stream()
                        .map(cell ->
                                Arrays.stream(sign.at(cell.nodes.points())[0]).summaryStatistics())
                        .anyMatch(range -> range.getMin() < 0 && range.getMax() > 0));
    }

    /** Whether halving a cell along a level can bring anything into view: not if all bells and edges run along it. */
    boolean variesAlong(Cell cell, int level) {
        // Two places could lie alike on both sides of a bell.
        List<Points> three = DoubleStream.of(0.1, 0.5, 0.9)
                .mapToObj(share -> cell.point(IntStream.range(0, cell.levels())
                        .mapToDouble(l -> l == level ? share : 0.37)
                        .toArray()))
                .toList();
        return Stream.concat(bells.stream().map(Bell::exponent), edges.stream().map(Edge::sign))
                .anyMatch(part -> three.stream()
                                .map(place -> part.at(place)[0][0])
                                .distinct()
                                .count()
                        > 1);
    }

    /** The numbers of the cells in which something hides. */
    Set<Integer> hiddenIn(List<Cell> cells) {
        Set<Integer> hiding = new TreeSet<>();
        for (Bell bell : bells) {
            double[][] heights =
                    cells.stream().map(cell -> heights(bell.exponent(), cell)).toArray(double[][]::new);
            double highest = Arrays.stream(heights)
                    .mapToDouble(height -> height[1])
                    .max()
                    .orElseThrow();
            IntStream.range(0, heights.length)
                    .filter(c -> heights[c][1]
                            > Math.max(heights[c][0] + RISE, Math.max(Math.min(highest, 0) - DEPTH, -700)))
                    .flatMap(c -> bell.travels() ? IntStream.range(0, heights.length) : IntStream.of(c))
                    .forEach(hiding::add);
        }
        IntStream.range(0, cells.size())
                .filter(c -> edges.stream().anyMatch(edge -> isMissed(edge, cells.get(c))))
                .forEach(hiding::add);
        return hiding;
    }

    /** The highest value at a node, and the highest that a search reaches from there. */
    private static double[] heights(Batch exponent, Cell cell) {
        double[] atNodes = exponent.at(cell.nodes.points())[0];
        Summit start = highest(cell, atNodes, 1);
        boolean steep = start.height() + highest(cell, atNodes, -1).height() > DEPTH;
        return new double[] {start.height(), (steep ? climb(exponent, 1, cell, start) : start).height()};
    }

    /** Whether a formula, on one side of an edge, is far from the polynomial through its values at the nodes. */
    private static boolean isMissed(Edge edge, Cell cell) {
        double[] signs = edge.sign().at(cell.nodes.points())[0];
        Summit[] ends = {highest(cell, signs, 1), highest(cell, signs, -1)};
        double range = ends[0].height() + ends[1].height();
        for (int side = 0; side < 2 && range > (edge.switches() ? 0 : DEPTH); side++) {
            if (ends[side].height() <= 0 && -ends[side].height() < range / 4) {
                ends[side] = climb(edge.sign(), 1 - 2 * side, cell, ends[side]);
            }
        }
        // On a curved seam, rounding alone may carry the sign a little across.
        if (!(Math.min(ends[0].height(), ends[1].height()) > 1e-10 * range && range > (edge.switches() ? 0 : DEPTH))) {
            return false;
        }
        double[][] sides = {ends[0].shares(), ends[1].shares()};
        for (int step = 0; step < 35; step++) {
            double[] middle = Vectors.times(0.5, sides[0]);
            Vectors.add(0.5, sides[1], middle);
            sides[edge.sign().at(cell.point(middle))[0][0] > 0 ? 0 : 1] = middle;
        }
        double[][] values = edge.formula().at(cell.nodes.points());
        double tail = IntStream.range(0, cell.levels())
                .mapToDouble(l -> cell.tail(values[0], 0, l).size())
                .sum();
        CellSpace polynomials = new CellSpace(List.of(cell), new double[1][0]);
        return Arrays.stream(sides)
                .map(cell::point)
                .anyMatch(point ->
                        Math.abs(edge.formula().at(point)[0][0] - polynomials.interpolate(values, point)[0])
                                > 100 * tail + 1e-11 * Vectors.largest(values[0]));
    }

    /** The node at which some values, times a sign, are highest. */
    private static Summit highest(Cell cell, double[] values, int sign) {
        int best = 0;
        for (int k = 0; k < values.length; k++) {
            best = sign * values[k] > sign * values[best] ? k : best;
        }
        double[] shares = new double[cell.levels()];
        cell.locate(cell.nodes.points().point(best), shares);
        return new Summit(shares, sign * values[best]);
    }

    /** A compass search, which keeps off the cell's faces: a switch on one is no part of the cell. */
    private static Summit climb(Batch formula, int sign, Cell cell, Summit start) {
        Summit best = start;
        double step = 0.1;
        for (int round = 0; round < 200 && step > 1e-9; round++) {
            double before = best.height();
            for (int k = 0; k < 2 * cell.levels(); k++) {
                double[] moved = best.shares().clone();
                moved[k / 2] = Math.max(1e-9, Math.min(1 - 1e-9, moved[k / 2] + (k % 2 == 0 ? step : -step)));
                double value = sign * formula.at(cell.point(moved))[0][0];
                best = value > best.height() ? new Summit(moved, value) : best;
            }
            step /= best.height() > before ? 1 : 3;
        }
        return best;
    }
}
