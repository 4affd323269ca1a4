package org.gridless.integral.internal.cells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.integral.internal.engine.TanhSinh;
import org.gridless.integral.internal.engine.Weights;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.KernelIntegral;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.patches.CurvedBox;
import org.gridless.numerics.quadrature.Lagrange;

/**
 * The rule of an integral over cells, for one point after another. A whole cell away from any singularity uses its own
 * Gauss points. Any other is clipped to the limits and split at the point, level by level, with the substitution s = τ³
 * toward a singular point and the tanh-sinh rule toward a singular plane. Belongs to one thread.
 */
public final class CellRule {
    private static final int BATCH = 256;

    /** A cell within this share of its own extent of a singular point takes the graded rule. */
    private static final double NEAR = 0.6;

    /** Coordinates that differ by this share of the domain agree. */
    private static final double COINCIDENT = 1e-12;

    private final Plan plan;
    private final Layout layout;
    private final List<Cell> cells;
    private final IntUnaryOperator graded;
    private final boolean keepsPoints;
    private final Evaluator kernel;
    private final Map<UnitRule, double[][]> lines = new HashMap<>();
    private final double[] xi;
    private final double[] offset;
    private final List<double[]> own = new ArrayList<>();
    private double[] x = new double[0];
    private double[] limits = new double[0];
    private boolean near;

    /** An integral, prepared. Immutable. */
    public record Plan(
            Layout layout, KernelIntegral integral, Diagonal diagonal, Program kernel, Batch limits, Bounds domain) {
        /** Prepares an integral on some cells. */
        public static Plan of(Model model, KernelIntegral integral, Expr function, List<Cell> cells) {
            Bounds domain = cells.stream()
                    .map(cell -> cell.bounds)
                    .reduce(Bounds::union)
                    .orElseThrow();
            Diagonal diagonal = Diagonal.of(model, integral, function, Cell.nodes(cells));
            return new Plan(
                    model.layout(), integral, diagonal, Program.of(integral.kernel()), integral.limits(), domain);
        }

        /** The lower limits at a point, and then the upper ones; they must lie in the domain. */
        public double[] limitsAt(double[] point) {
            double[] ends = limits.at(point);
            for (int k = 0; k < ends.length; k++) {
                int a = k % point.length;
                if (integral.limited() && integral.over().get(a) && a < layout.space()) {
                    ends[k] = integral.inside(ends[k], domain.min(a), domain.max(a), k == a ? "from" : "to", point);
                }
            }
            return ends;
        }

        /** The same plan with a rule that is graded toward the point whatever the kernel is. */
        public Plan alwaysGraded() {
            Diagonal point = new Diagonal(Collections.nCopies(layout.axes(), Diagonal.Kind.POINT));
            return new Plan(layout, integral, diagonal.isSmooth() ? point : diagonal, kernel, limits, domain);
        }
    }

    private record UnitRule(Diagonal.Kind kind, int count) {}

    /** The points of one level: parameters, coordinates, offsets and weights, and whether they are the cell's own. */
    private record Line(double[] t, double[] place, double[] offset, double[] weight, boolean atNodes) {}

    /**
     * A workspace.
     *
     * @param graded the number of points on each side of a split, for a cell with some number on that level
     * @param keepsPoints whether points off the cells' own stay as they are, or become weights on those
     */
    public CellRule(Plan plan, List<Cell> cells, IntUnaryOperator graded, boolean keepsPoints) {
        this.plan = plan;
        this.cells = cells;
        this.graded = graded;
        this.keepsPoints = keepsPoints;
        layout = plan.layout();
        kernel = plan.kernel().evaluator(BATCH);
        xi = new double[layout.axes()];
        offset = new double[layout.axes()];
    }

    /** The row at a point. */
    public Weights at(double[] point) {
        x = point;
        limits = plan.limitsAt(point);
        double sign = 1;
        for (int a = 0; a < x.length; a++) {
            Arrays.fill(kernel.input(a), x[a]);
            sign *= limits[x.length + a] < limits[a] ? -1 : 1;
        }
        boolean stays = plan.integral().over().subList(0, layout.space()).contains(false);
        int patch = stays ? cells.get(CellSpace.locate(cells, x, new double[x.length])).patch : -1;
        double[] shared = new double[Cell.size(cells)];
        own.clear();
        int start = 0;
        for (Cell cell : cells) {
            near = plan.diagonal().kinds().contains(Diagonal.Kind.POINT)
                    && distance(cell.bounds) < NEAR * extent(cell.bounds);
            if (isWhole(cell)) {
                wholeCell(cell, shared, start);
            } else if (patch < 0 || patch == cell.patch) {
                double[] moments = integrate(cell, 0, sign);
                System.arraycopy(moments, 0, shared, start, moments.length);
            }
            start += cell.size();
        }
        double[][] columns = new double[2 * x.length + 1][];
        Arrays.setAll(columns, k -> own.stream().mapToDouble(entry -> entry[k]).toArray());
        return new Weights(shared, columns, 0);
    }

    private double distance(Bounds bounds) {
        return IntStream.range(0, x.length)
                .filter(a -> plan.diagonal().kinds().get(a) == Diagonal.Kind.POINT)
                .mapToDouble(a -> Math.max(bounds.min(a) - x[a], x[a] - bounds.max(a)))
                .max()
                .orElse(0);
    }

    private double extent(Bounds bounds) {
        return IntStream.range(0, x.length)
                .filter(a -> plan.diagonal().kinds().get(a) == Diagonal.Kind.POINT)
                .mapToDouble(bounds::side)
                .max()
                .orElse(0);
    }

    private boolean isWhole(Cell cell) {
        if (near || plan.integral().limited() || layout.axes() > layout.space()) {
            return false;
        }
        for (int a = 0; a < x.length; a++) {
            Diagonal.Kind kind = plan.diagonal().kinds().get(a);
            boolean along = kind == Diagonal.Kind.KINK || kind == Diagonal.Kind.PLANE;
            if (along && Math.abs(x[a] - cell.bounds.middle(a)) < cell.bounds.side(a)) {
                return false;
            }
        }
        return true;
    }

    private void wholeCell(Cell cell, double[] shared, int start) {
        for (int first = 0; first < cell.size(); first += BATCH) {
            int count = Math.min(BATCH, cell.size() - first);
            for (int a = 0; a < x.length; a++) {
                double[] places = kernel.input(layout.xi(a));
                double[] offsets = kernel.input(layout.offset(a));
                System.arraycopy(cell.nodes.points().axis(a), first, places, 0, count);
                for (int k = 0; k < count; k++) {
                    offsets[k] = places[k] - x[a];
                }
            }
            kernel.run(count);
            double[] weights = cell.nodes.weights();
            for (int k = 0; k < count; k++) {
                shared[start + first + k] = weights[first + k] * value(k);
            }
        }
    }

    /** The kernel at a point of the batch; 0 if it is not finite only because that point rounds onto a singularity. */
    private double value(int index) {
        double value = kernel.re(0)[index];
        if (Double.isFinite(value)) {
            return value;
        }
        double[] place = new double[x.length];
        Arrays.setAll(place, a -> kernel.input(layout.xi(a))[index]);
        if (plan.diagonal().isSingular()
                && IntStream.range(0, x.length)
                        .anyMatch(a -> Math.abs(place[a] - x[a])
                                < COINCIDENT * plan.domain().side(a))) {
            return 0;
        }
        throw new InputException(
                plan.integral().key(), "is not finite at " + PointFunction.show(x) + ", " + PointFunction.show(place));
    }

    /** The integrals of the kernel against the polynomials of the levels from one on; none if the points are kept. */
    private double[] integrate(Cell cell, int level, double weight) {
        Line line = line(cell, level);
        int axis = cell.box.levels().get(level).axis();
        Lagrange rule = cell.rules[level];
        int stride = keepsPoints ? 0 : cell.stride(level);
        double[] moments = new double[rule.size() * stride];
        double[] cardinal = new double[rule.size()];
        boolean last = level == cell.levels() - 1;
        for (int k = 0; k < line.t.length; k++) {
            if (last && k % BATCH == 0) {
                evaluate(line, axis, k);
            }
            xi[axis] = line.place[k];
            offset[axis] = line.offset[k];
            double w = weight * line.weight[k];
            double[] inner = last ? moments : integrate(cell, level + 1, w);
            if (keepsPoints) {
                keep(last ? w * value(k % BATCH) : 0);
                continue;
            }
            if (line.atNodes) {
                if (last) {
                    moments[k] = w * value(k % BATCH);
                } else {
                    System.arraycopy(inner, 0, moments, k * stride, stride);
                }
                continue;
            }
            rule.cardinal((line.t[k] - cell.from[level]) / (cell.to[level] - cell.from[level]), cardinal, 0);
            if (last) {
                Vectors.add(w * value(k % BATCH), cardinal, moments);
            }
            for (int j = 0; j < cardinal.length && !last; j++) {
                for (int m = 0; m < stride; m++) {
                    moments[j * stride + m] += cardinal[j] * inner[m];
                }
            }
        }
        return moments;
    }

    private void keep(double weight) {
        if (weight != 0) {
            double[] entry = Arrays.copyOf(xi, 2 * xi.length + 1);
            System.arraycopy(offset, 0, entry, xi.length, xi.length);
            entry[2 * xi.length] = weight;
            own.add(entry);
        }
    }

    private void evaluate(Line line, int axis, int first) {
        int count = Math.min(BATCH, line.t.length - first);
        for (int a = 0; a < x.length; a++) {
            Arrays.fill(kernel.input(layout.xi(a)), 0, count, xi[a]);
            Arrays.fill(kernel.input(layout.offset(a)), 0, count, offset[a]);
        }
        System.arraycopy(line.place, first, kernel.input(layout.xi(axis)), 0, count);
        System.arraycopy(line.offset, first, kernel.input(layout.offset(axis)), 0, count);
        kernel.run(count);
    }

    private Line line(Cell cell, int depth) {
        CurvedBox.Level level = cell.box.levels().get(depth);
        int a = level.axis();
        double[] range = level.limits().at(xi);
        double own = level.parameter(range, x[a]);
        if (!plan.integral().over().get(a)) {
            int count = own <= cell.to[depth] && (own > cell.from[depth] || cell.from[depth] == 0) ? 1 : 0;
            return new Line(
                    Arrays.copyOf(new double[] {own}, count),
                    new double[] {x[a]},
                    new double[1],
                    new double[] {1},
                    false);
        }
        double from = Math.max(cell.from[depth], level.parameter(range, Math.min(limits[a], limits[x.length + a])));
        double to = Math.min(cell.to[depth], level.parameter(range, Math.max(limits[a], limits[x.length + a])));
        double focus = Math.max(from, Math.min(to, own));
        double gap = focus == own && x[a] >= range[0] && x[a] <= range[1] ? 0 : level.place(range, focus) - x[a];
        Diagonal.Kind kind = plan.diagonal().kinds().get(a);
        boolean applies = kind == Diagonal.Kind.POINT ? near : Math.abs(gap) < (to - from) * (range[1] - range[0]) / 2;
        kind = applies ? kind : Diagonal.Kind.SMOOTH;
        // Earlier times follow the open cells' count, so that a comparison of two counts tests their rule too.
        int count = Math.max(
                cell.rules[depth].size(),
                a == layout.space() ? cells.get(cells.size() - 1).rules[depth].size() + 2 : 0);
        count += a == layout.space() ? cells.get(cells.size() - 1).rules[depth].size() % 2 : 0;
        double[][] unit = unitRule(kind, count);
        double[] sides = !(from < to)
                ? new double[0]
                : kind == Diagonal.Kind.SMOOTH ? new double[] {to - from} : new double[] {from - focus, to - focus};
        int n = unit[0].length;
        int total = n * (int) Arrays.stream(sides).filter(side -> side != 0).count();
        boolean atNodes = kind == Diagonal.Kind.SMOOTH
                && from == cell.from[depth]
                && to == cell.to[depth]
                && n == cell.rules[depth].size();
        Line line = new Line(new double[total], new double[total], new double[total], new double[total], atNodes);
        int k = 0;
        for (double side : sides) {
            for (int j = 0; j < n && side != 0; j++, k++) {
                line.t[k] = (kind == Diagonal.Kind.SMOOTH ? from : focus) + side * unit[0][j];
                line.place[k] = level.place(range, line.t[k]);
                boolean exact = kind != Diagonal.Kind.SMOOTH && !level.rootEnds();
                line.offset[k] = exact ? gap + side * unit[0][j] * (range[1] - range[0]) : line.place[k] - x[a];
                line.weight[k] = Math.abs(side) * unit[1][j] * level.slope(range, line.t[k]);
            }
        }
        return line;
    }

    /** Nodes and weights on [0, 1], for a singularity at 0. */
    private double[][] unitRule(Diagonal.Kind kind, int count) {
        return lines.computeIfAbsent(new UnitRule(kind, count), key -> {
            if (kind == Diagonal.Kind.PLANE) {
                TanhSinh rule = new TanhSinh(Math.max(3, count / 2));
                return new double[][] {
                    IntStream.range(0, rule.size()).mapToDouble(rule::node).toArray(),
                    IntStream.range(0, rule.size()).mapToDouble(rule::weight).toArray()
                };
            }
            int power = kind == Diagonal.Kind.POINT ? 3 : 1;
            Lagrange rule = new Lagrange(power == 3 ? graded.applyAsInt(count) : count);
            return new double[][] {
                IntStream.range(0, rule.size())
                        .mapToDouble(j -> Math.pow(rule.node(j), power))
                        .toArray(),
                IntStream.range(0, rule.size())
                        .mapToDouble(j -> power * Math.pow(rule.node(j), power - 1) * rule.weight(j))
                        .toArray()
            };
        });
    }
}
