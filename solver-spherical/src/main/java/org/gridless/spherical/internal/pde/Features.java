package org.gridless.spherical.internal.pde;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFormulas;
import org.gridless.spherical.internal.space.Dense;

/**
 * Tells whether some points see the narrow features of formulas, which two coarse levels could both miss. The points
 * must reach much of the range that each formula has on the surface's probes and summits, and so for its second
 * differences, in which a low peak stands out from a smooth ground.
 */
final class Features {
    private static final int MAX_SUMMITS = 16;
    private static final int CLIMBS = 40;
    private static final int AROUND = 8;

    private final SurfaceFormulas formulas;
    private final List<Expr> data;
    private final double time;
    private final Manifold surface;
    private final int probeCount;
    private final double[] known;

    Features(SurfaceFormulas formulas, List<Expr> data, double time, Manifold surface) {
        this.formulas = formulas;
        this.data = data;
        this.time = time;
        this.surface = surface;
        Oriented probes = surface.probes();
        probeCount = probes.count();
        known = ranges(Stream.of(Landmarks.narrowingsOf(data), windows(data), Landmarks.switchesOf(data))
                .flatMap(List::stream)
                .filter(argument -> !argument.isComplex() && !argument.isConstant())
                .limit(MAX_SUMMITS)
                .map(argument -> summit(argument, probes))
                .reduce(probes, Features::joined));
    }

    /** For each conjunction, how far a point is from meeting it. */
    private static List<Expr> windows(List<Expr> data) {
        return data.get(0).graph().below(data).stream()
                .filter(node -> node.op() == Op.AND)
                .map(Features::shortfall)
                .toList();
    }

    private static Expr shortfall(Expr condition) {
        return switch (condition.op()) {
            case AND -> shortfall(condition.argument(0)).plus(shortfall(condition.argument(1)));
            case LESS, LESS_OR_EQUAL -> {
                Expr excess = condition.argument(0).minus(condition.argument(1));
                yield excess.plus(excess.apply(Op.ABS));
            }
            default -> condition.graph().constant(0);
        };
    }

    /** Whether the points are so many that the probes tell little more than they do. */
    boolean areMatchedBy(Oriented points) {
        return points.count() > probeCount / 2;
    }

    /** Whether the points reach this share of the range of the values, and a fifth of that of the differences. */
    boolean areSeenBy(Oriented points, double share) {
        double[] seen = ranges(points);
        return IntStream.range(0, known.length).noneMatch(k -> seen[k] < (k % 2 == 0 ? share : 0.2) * known[k]);
    }

    private static Oriented joined(Oriented first, Oriented second) {
        Oriented both = new Oriented(new double[3][], new double[3][]);
        Arrays.setAll(both.x(), a -> Vectors.joined(first.x()[a], second.x()[a]));
        Arrays.setAll(both.normal(), a -> Vectors.joined(first.normal()[a], second.normal()[a]));
        return both;
    }

    /** Where a part of a formula is nearest to 0: a spike there may be too narrow for any probe. */
    private Oriented summit(Expr argument, Oriented probes) {
        Oriented best = least(argument, probes);
        double radius = surface.diameter() / 200;
        for (int climb = 0; climb < CLIMBS; climb++, radius *= 0.7) {
            double[][] frame = best.frame(0);
            double[][] x = new double[3][AROUND];
            for (int e = 0; e < 3 * AROUND; e++) {
                int a = e / AROUND;
                double angle = 2 * Math.PI * e / AROUND;
                x[a][e % AROUND] =
                        best.x()[a][0] + radius * (Math.cos(angle) * frame[0][a] + Math.sin(angle) * frame[1][a]);
            }
            best = least(argument, joined(best, surface.nearest(x)));
        }
        return best;
    }

    /** A point that is not finite, as beside a crease, is never the least. */
    private Oriented least(Expr argument, Oriented points) {
        double[] values = formulas.at(List.of(argument), points, "").values(time)[0];
        int best = 0;
        for (int i = 1; i < values.length; i++) {
            best = Math.abs(values[i]) < Math.abs(values[best]) ? i : best;
        }
        return points.pick(new int[] {best});
    }

    /** For each formula, the range of its values and that of its second differences; neither is below its rounding. */
    private double[] ranges(Oriented points) {
        double step = surface.diameter() / 400;
        double[][] middle = formulas.at(data, points, "").values(time);
        double[][] bends =
                Stream.of(middle).map(column -> Vectors.times(-2, column)).toArray(double[][]::new);
        double[][] way = points.cartesian(
                new double[][] {Dense.filled(points.count(), 0.6 * step), Dense.filled(points.count(), 0.8 * step)});
        for (int side = -1; side <= 1; side += 2) {
            double[][] x = Stream.of(points.x()).map(double[]::clone).toArray(double[][]::new);
            for (int a = 0; a < 3; a++) {
                Vectors.add(side, way[a], x[a]);
            }
            double[][] beside =
                    formulas.at(data, new Oriented(x, points.normal()), "").values(time);
            for (int k = 0; k < bends.length; k++) {
                Vectors.add(1, beside[k], bends[k]);
            }
        }
        return IntStream.range(0, 2 * middle.length)
                .mapToDouble(k ->
                        Refinement.range((k % 2 == 0 ? middle : bends)[k / 2]) + 1e-11 * Vectors.largest(middle[k / 2]))
                .toArray();
    }
}
