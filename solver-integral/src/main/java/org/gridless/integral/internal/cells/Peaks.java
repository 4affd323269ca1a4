package org.gridless.integral.internal.cells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.Dependence;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Parts;

/**
 * Finds bells that are too narrow for any sample to see. The argument of such an exponential is smooth, so its maximum
 * is easy to climb to. Immutable.
 */
final class Peaks {
    /** A bell hides if it rises by this many powers of e above every node of its cell. */
    private static final double RISE = 4;

    /** Below its highest value by this many powers of e, it is rounding. */
    private static final double DEPTH = 36;

    private final List<Batch> exponents;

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
        List<Expr> all = new ArrayList<>(model.exact());
        model.balances().forEach(balance -> all.add(balance.formula()));
        model.terms()
                .forEach(term -> all.addAll(
                        List.of(term.integral().kernel(), term.integrand().formula())));
        boolean inRange = coupled
                && model.problem().time().isEmpty()
                && model.terms().stream().noneMatch(term -> term.integral().limited());
        exponents = graph.below(all).stream()
                .filter(node -> node.op() == Op.EXP && !Dependence.holdsUnknown(node, layout))
                .map(node -> Parts.of(node.argument(0)).re())
                .filter(exponent -> inRange || !model.holdsPoint(exponent) || !model.holdsXi(exponent))
                .map(exponent -> Batch.of(model.holdsXi(exponent) ? graph.substitute(exponent, inRow) : exponent))
                .toList();
    }

    /** The numbers of the cells in which a bell hides. */
    Set<Integer> hiddenIn(List<Cell> cells) {
        Set<Integer> hiding = new TreeSet<>();
        for (Batch exponent : exponents) {
            double[][] heights =
                    cells.stream().map(cell -> climb(exponent, cell)).toArray(double[][]::new);
            double highest = Arrays.stream(heights)
                    .mapToDouble(height -> height[1])
                    .max()
                    .orElseThrow();
            IntStream.range(0, heights.length)
                    .filter(c -> heights[c][1] > Math.max(heights[c][0] + RISE, Math.max(highest - DEPTH, -700)))
                    .forEach(hiding::add);
        }
        return hiding;
    }

    /** The highest value at a node, and the highest that a compass search reaches from there. */
    private static double[] climb(Batch exponent, Cell cell) {
        double[] atNodes = exponent.at(cell.nodes.points())[0];
        int best = IntStream.range(0, atNodes.length)
                .boxed()
                .max(Comparator.comparingDouble(k -> atNodes[k]))
                .orElseThrow();
        double height = atNodes[best];
        double[] shares = new double[cell.levels()];
        cell.locate(cell.nodes.points().point(best), shares);
        double step = Arrays.stream(atNodes).min().orElseThrow() < height - DEPTH ? 0.1 : 0;
        for (int round = 0; round < 200 && step > 1e-9; round++) {
            double before = height;
            for (int k = 0; k < 2 * shares.length; k++) {
                double[] moved = shares.clone();
                moved[k / 2] = Math.max(0, Math.min(1, shares[k / 2] + (k % 2 == 0 ? step : -step)));
                double value = exponent.at(cell.point(moved))[0][0];
                shares = value > height ? moved : shares;
                height = value > height ? value : height;
            }
            step /= height > before ? 1 : 3;
        }
        return new double[] {atNodes[best], height};
    }
}
