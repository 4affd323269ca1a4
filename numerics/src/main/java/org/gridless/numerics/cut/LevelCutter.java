package org.gridless.numerics.cut;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.gridless.numerics.formula.BoxBounds;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;

/**
 * Cuts cells along the zeros of a formula: into pieces so small that the zeros are flat on each, and then each piece by
 * the plane that fits them best. Enclosures prove that no zero is passed over. Belongs to one thread.
 */
final class LevelCutter {
    /** Below this share of the domain, samples stand in for a proof; below the next, nothing is cut further. */
    private static final double SAMPLED = 1.0 / 64;

    private static final double FINEST = 1e-6;

    /** The most edges of a piece on which a zero is looked for. */
    private static final int EDGES = 12;

    private final CutSolid solid;
    private final int d;
    private final BoxBounds bounds;
    private final Evaluator evaluator;

    /** The axes that the formula uses. */
    private final int[] axes;

    LevelCutter(CutSolid solid, Expr level) {
        this.solid = solid;
        d = solid.boundary.dimension();
        bounds = new BoxBounds(level, d);
        evaluator = Program.of(level).evaluator(1);
        axes = IntStream.range(0, d)
                .filter(a -> level.dependsOn(level.graph().variable(a)))
                .toArray();
    }

    /** Cuts a cell, and tells of each piece whether the formula is negative there. */
    void cut(Cell cell, BiConsumer<Cell, Boolean> pieces) {
        double[] from = new double[d];
        double[] to = new double[d];
        int widest = axes[0];
        for (int a = 0; a < d; a++) {
            double[] range = cell.range(new Plane(Space.axis(a, 1), -solid.origin[a]));
            from[a] = range[0];
            to[a] = range[1];
        }
        for (int a : axes) {
            widest = to[a] - from[a] > to[widest] - from[widest] ? a : widest;
        }
        double width = (to[widest] - from[widest]) / solid.boundary.bounds().size();
        BoxBounds.Range range = bounds.on(from, to);
        if (range.least() >= 0 || range.most() <= 0) {
            pieces.accept(cell, range.least() < 0 || (range.most() == 0 && value(cell.frame.center()) < 0));
            return;
        }
        boolean steep = 2 * range.bend() < range.swing() || (width < SAMPLED && !Double.isFinite(range.bend()));
        if ((steep || width < FINEST) && cutIfFlat(cell, range.bend(), width < FINEST, pieces)) {
            return;
        }
        List<Cell> parts = solid.cut(
                cell,
                new Plane(
                        Space.axis(widest, 1),
                        from[widest] + 0.4937 * (to[widest] - from[widest]) - solid.origin[widest]),
                Polygon.INNER);
        if (parts.size() == 1) {
            pieces.accept(cell, value(cell.frame.center()) < 0);
        } else {
            parts.forEach(part -> cut(part, pieces));
        }
    }

    private boolean cutIfFlat(Cell cell, double bend, boolean forced, BiConsumer<Cell, Boolean> pieces) {
        List<double[][]> crossed = new ArrayList<>();
        List<double[]> corners = new ArrayList<>();
        double nearest = Double.POSITIVE_INFINITY;
        for (Polygon polygon : cell.surface) {
            double[][] v = polygon.vertices();
            double[] values = Arrays.stream(v).mapToDouble(this::value).toArray();
            for (int k = 0; k < v.length; k++) {
                nearest = Math.min(nearest, Math.abs(values[k]));
                corners.add(v[k]);
                if (values[k] < 0 && !(values[(k + 1) % v.length] < 0)) {
                    crossed.add(new double[][] {v[k], v[(k + 1) % v.length]});
                } else if (v.length == 2 && k == 0 && values[1] < 0 && !(values[0] < 0)) {
                    crossed.add(new double[][] {v[1], v[0]});
                }
            }
        }
        double step = 1e-4 * cell.frame.least();
        List<double[]> zeros = some(crossed).stream().map(this::zero).toList();
        double[][] normals = (zeros.isEmpty() ? some(corners) : zeros)
                .stream().map(point -> Space.unit(gradient(point, step))).toArray(double[][]::new);
        double[] mean = Space.unit(Space.mean(normals));
        boolean flat = Arrays.stream(normals)
                .allMatch(normal -> Space.distance(normal, mean) <= solid.interfaceTurn(cell) / 2);
        if (zeros.isEmpty() ? flat || forced || nearest > 2 * bend : forced && !flat) {
            pieces.accept(cell, value(zeros.isEmpty() ? corners.get(0) : cell.frame.center()) < 0);
            return true;
        }
        if (flat) {
            Plane plane = fitted(cell, Plane.through(zeros.get(0), mean), zeros, step);
            solid.cut(cell, plane, Polygon.INTERFACE)
                    .forEach(part -> pieces.accept(part, plane.height(part.frame.center()) < 0));
        }
        return flat;
    }

    private static <T> List<T> some(List<T> all) {
        int count = Math.min(EDGES, all.size());
        return IntStream.range(0, count)
                .mapToObj(k -> all.get(k * all.size() / count))
                .toList();
    }

    /** The plane from which the zeros stray as far to one side as to the other. */
    private Plane fitted(Cell cell, Plane rough, List<double[]> zeros, double step) {
        double[] middle = Space.mean(zeros.toArray(new double[0][]));
        List<Polygon> section =
                new Cut(cell, Plane.through(middle, rough.normal()), Polygon.INTERFACE, solid.tolerance(cell)).section;
        if (section.isEmpty()) {
            return Plane.through(middle, rough.normal());
        }
        SurfaceRule rule = SurfaceRule.of(section, 2, polygon -> 1, LineRules.GAUSS);
        double area = Arrays.stream(rule.weights()).sum();
        double[] center = new double[3];
        double mean = 0;
        for (int p = 0; p < rule.count(); p++) {
            Vectors.add(rule.weights()[p] / area, Space.point(rule.points(), p), center);
            mean += rule.weights()[p] / area * value(Space.point(rule.points(), p));
        }
        double[] slope = gradient(center, step);
        double[] normal = Space.unit(slope);
        // Differences leave a plane tilted by rounding.
        double[] straight =
                Arrays.stream(normal).map(n -> Math.abs(n) < 1e-8 ? 0 : n).toArray();
        return Plane.through(Space.step(center, -mean / Space.length(slope), normal), Space.unit(straight));
    }

    /** Between a negative end and another. */
    private double[] zero(double[][] edge) {
        double[][] ends = edge.clone();
        for (int step = 0; step < 12; step++) {
            double[] middle = Space.mean(ends);
            ends[value(middle) < 0 ? 0 : 1] = middle;
        }
        double low = value(ends[0]);
        double share = low / (low - value(ends[1]));
        return Space.step(ends[0], Double.isFinite(share) ? share : 0, Space.minus(ends[1], ends[0]));
    }

    private double[] gradient(double[] point, double step) {
        double[] slope = new double[3];
        for (int a : axes) {
            double[] along = Space.axis(a, step);
            slope[a] = (value(Space.step(point, 1, along)) - value(Space.step(point, -1, along))) / (2 * step);
        }
        return slope;
    }

    private double value(double[] point) {
        for (int a = 0; a < d; a++) {
            evaluator.input(a)[0] = point[a] + solid.origin[a];
        }
        evaluator.run(1);
        return evaluator.re(0)[0];
    }
}
