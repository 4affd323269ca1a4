package org.gridless.integral.internal.cells;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.patches.CurvedBox;
import org.gridless.numerics.quadrature.Lagrange;

/** A box of parameters of one patch, with a number of Gauss points on each level. Immutable. */
public final class Cell {
    final int patch;
    final CurvedBox box;
    final double[] from;
    final double[] to;
    final Lagrange[] rules;
    final Rule nodes;
    final Bounds bounds;

    Cell(int patch, CurvedBox box, double[] from, double[] to, int[] counts) {
        this.patch = patch;
        this.box = box;
        this.from = from;
        this.to = to;
        rules = Arrays.stream(counts).mapToObj(Lagrange::new).toArray(Lagrange[]::new);
        nodes = composite(rules, 1);
        bounds = Bounds.of(at(0, 0.25, 0.5, 0.75, 1));
    }

    /** One cell for each patch, with this many points on each level. */
    public static List<Cell> whole(List<CurvedBox> patches, int count) {
        return IntStream.range(0, patches.size())
                .mapToObj(p -> {
                    int levels = patches.get(p).levels().size();
                    double[] ones = new double[levels];
                    int[] counts = new int[levels];
                    Arrays.fill(ones, 1);
                    Arrays.fill(counts, count);
                    return new Cell(p, patches.get(p), new double[levels], ones, counts);
                })
                .toList();
    }

    /** The nodes of some cells, one cell after another. */
    public static Points nodes(List<Cell> cells) {
        double[][] axes = new double[cells.get(0).levels()][];
        Arrays.setAll(
                axes,
                a -> cells.stream()
                        .flatMapToDouble(
                                cell -> Arrays.stream(cell.nodes.points().axis(a), 0, cell.size()))
                        .toArray());
        return Points.of(axes);
    }

    static int size(List<Cell> cells) {
        return cells.stream().mapToInt(Cell::size).sum();
    }

    int levels() {
        return from.length;
    }

    int size() {
        return nodes.points().count();
    }

    int[] counts() {
        return Arrays.stream(rules).mapToInt(Lagrange::size).toArray();
    }

    double volume() {
        return Vectors.sumAbs(nodes.weights(), 0, size());
    }

    /** The distance in the nodes' order between neighbors on a level. */
    int stride(int level) {
        return Arrays.stream(rules).skip(level + 1L).mapToInt(Lagrange::size).reduce(1, (a, b) -> a * b);
    }

    /** The product of some rules, each repeated on equal panels. */
    Rule composite(Lagrange[] lines, int panels) {
        double[][] parameters = new double[levels()][];
        double[][] weights = new double[levels()][];
        for (int l = 0; l < levels(); l++) {
            Lagrange line = lines[l];
            int n = line.size();
            double start = from[l];
            double width = (to[l] - from[l]) / panels;
            parameters[l] = IntStream.range(0, n * panels)
                    .mapToDouble(k -> start + width * (Math.floorDiv(k, n) + line.node(k % n)))
                    .toArray();
            weights[l] = IntStream.range(0, n * panels)
                    .mapToDouble(k -> width * line.weight(k % n))
                    .toArray();
        }
        Rule rule = new Rule(levels());
        box.append(parameters, weights, rule);
        return rule;
    }

    /** The points at these shares of every level. */
    Points at(double... shares) {
        double[][] parameters = new double[levels()][];
        Arrays.setAll(
                parameters,
                l -> Arrays.stream(shares)
                        .map(s -> from[l] + s * (to[l] - from[l]))
                        .toArray());
        Rule rule = new Rule(levels());
        box.append(parameters, parameters, rule);
        return rule.points();
    }

    /** The point at a share of each level. */
    Points point(double[] shares) {
        double[][] parameters = new double[levels()][];
        Arrays.setAll(parameters, l -> new double[] {from[l] + shares[l] * (to[l] - from[l])});
        Rule rule = new Rule(levels());
        box.append(parameters, parameters, rule);
        return rule.points();
    }

    Cell with(int[] counts) {
        return new Cell(patch, box, from, to, counts);
    }

    /** The same cell with another range of parameters on one level. */
    Cell with(int level, double start, double end) {
        double[] newFrom = from.clone();
        double[] newTo = to.clone();
        newFrom[level] = start;
        newTo[level] = end;
        return new Cell(patch, box, newFrom, newTo, counts());
    }

    /** Writes the shares of the cell's point nearest to a given one, level by level, and returns how far that is. */
    double locate(double[] point, double[] shares) {
        double[] nearest = point.clone();
        double distance = 0;
        for (int l = 0; l < levels(); l++) {
            CurvedBox.Level level = box.levels().get(l);
            double[] range = level.limits().at(nearest);
            double t = Math.max(from[l], Math.min(to[l], level.parameter(range, point[level.axis()])));
            shares[l] = (t - from[l]) / (to[l] - from[l]);
            nearest[level.axis()] = level.place(range, t);
            distance += Math.abs(nearest[level.axis()] - point[level.axis()]);
        }
        return distance;
    }

    /** The largest tail, over all lines along a level, of the values from an offset on. */
    Lagrange.Tail tail(double[] values, int offset, int level) {
        int stride = stride(level);
        int n = rules[level].size();
        double end = 0;
        double earlier = 0;
        for (int line = 0; line < size() / n; line++) {
            Lagrange.Tail tail = rules[level].tail(values, offset + line / stride * stride * n + line % stride, stride);
            end = Math.max(end, tail.size());
            earlier = Math.max(earlier, tail.size() == 0 ? 0 : tail.size() / tail.decay());
        }
        return new Lagrange.Tail(end, end == 0 ? 0 : end / earlier);
    }

    /** Divides values at the nodes by the Gauss weights of the unit cube. */
    double[] unweighted(double[] values, int offset) {
        double[] plain = Arrays.copyOfRange(values, offset, offset + size());
        for (int l = 0; l < levels(); l++) {
            int stride = stride(l);
            Lagrange rule = rules[l];
            Arrays.setAll(plain, k -> plain[k] / rule.weight(k / stride % rule.size()));
        }
        return plain;
    }
}
