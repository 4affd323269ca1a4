package org.gridless.integral.internal.parts;

import java.util.Arrays;
import java.util.Comparator;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.field.Partial;
import org.gridless.numerics.basis.PointwiseLocal;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.fit.WeightedFit;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;

/**
 * Moving least squares under a weight that need be neither radial nor bounded. The QR factors take the nearest node
 * first, which keeps them stable under a singular weight. Derivatives are differences of fourth order on a fixed stencil.
 */
final class WeightedShapes implements Basis {
    private static final double STEP = 1e-3;
    private static final double[] FIRST = {1.0 / 12, -8.0 / 12, 0, 8.0 / 12, -1.0 / 12};
    private static final double[][] DIFFERENCES = {
        {0, 0, 1, 0, 0}, FIRST, {-1.0 / 12, 16.0 / 12, -30.0 / 12, 16.0 / 12, -1.0 / 12}
    };

    private final Nodes nodes;
    private final double[][] axes;
    private final KdTree tree;
    private final Monomials monomials;
    private final double support;
    private final double reach;
    private final ToDoubleFunction<double[]> weight;

    /**
     * A basis.
     *
     * @param support the unit of the weight's offsets, in node spacings
     * @param reach the distance in that unit beyond which nodes are left out
     */
    WeightedShapes(Nodes nodes, int degree, double support, double reach, ToDoubleFunction<double[]> weight) {
        this.nodes = nodes;
        this.support = support;
        this.reach = reach;
        this.weight = weight;
        axes = nodes.points().axes();
        tree = new KdTree(axes, nodes.count());
        monomials = new Monomials(nodes.dimension(), degree);
    }

    static void check(int degree, OptionalDouble support) {
        if (degree < 0 || degree > Monomials.MAX_DEGREE) {
            throw new InputException("degree", "must be from 0 to " + Monomials.MAX_DEGREE + ", not " + degree);
        }
        if (!(support.orElse(1) > 0 && Double.isFinite(support.orElse(1)))) {
            throw new InputException("support", "must be positive and finite, not " + support.getAsDouble());
        }
    }

    @Override
    public int size() {
        return nodes.count();
    }

    @Override
    public int order() {
        return Math.min(2, monomials.degree());
    }

    @Override
    public boolean conforming() {
        return true;
    }

    @Override
    public Local local() {
        return new Workspace();
    }

    private final class Workspace extends PointwiseLocal {
        private final KdTree.Search search = tree.search();
        private final WeightedFit fit = new WeightedFit(monomials);
        private int[] members = new int[0];
        private double radius;

        Workspace() {
            super(size());
        }

        @Override
        protected Shapes at(double[] point, int order) {
            choose(point);
            double[][] values = new double[new Partial(0, 0, order).index() + 1][];
            double step = STEP * radius;
            for (Partial partial : Partial.upTo(order, point.length)) {
                double[] sum = new double[members.length];
                int[] orders = {partial.x(), partial.y(), partial.z()};
                for (int k = 0; k < (order == 0 ? 1 : 125); k++) {
                    int[] shifts = order == 0 ? new int[] {2, 2, 2} : new int[] {k % 5, k / 5 % 5, k / 25};
                    double factor = DIFFERENCES[orders[0]][shifts[0]]
                            * DIFFERENCES[orders[1]][shifts[1]]
                            * DIFFERENCES[orders[2]][shifts[2]];
                    if (factor != 0) {
                        double[] moved = point.clone();
                        Arrays.setAll(moved, a -> point[a] + (shifts[a] - 2) * step);
                        Vectors.add(factor / Math.pow(step, partial.order()), shapes(moved), sum);
                    }
                }
                values[partial.index()] = sum;
            }
            return new Shapes(members, values);
        }

        /** Widens the support until its nodes determine the polynomial under the weight, cut off at 1. */
        private void choose(double[] point) {
            double start = support * nodes.spacing().map(h -> h.at(point).re()).orElseGet(() -> measuredSpacing(point));
            fit.widen(point, start, size(), wider -> {
                radius = wider;
                members = IntStream.range(0, search.within(point, reach * radius))
                        .boxed()
                        .sorted(Comparator.comparingDouble(search::distance))
                        .mapToInt(search::index)
                        .toArray();
                return Arrays.stream(weights(point)).map(w -> Math.min(1, w)).toArray();
            });
        }

        private double measuredSpacing(double[] point) {
            int found = search.nearest(point, 4 * point.length);
            return 2 * search.distance(found - 1) / Math.pow(found, 1.0 / point.length);
        }

        private double[] weights(double[] point) {
            fit.stencil().set(axes, members, point, radius);
            double[][] offsets = fit.stencil().axes();
            return IntStream.range(0, members.length)
                    .mapToDouble(i -> weight.applyAsDouble(IntStream.range(0, point.length)
                            .mapToDouble(a -> offsets[a][i])
                            .toArray()))
                    .toArray();
        }

        private double[] shapes(double[] point) {
            fit.factor(weights(point));
            double[] value = new double[monomials.size()];
            value[0] = 1;
            double[] shapes = new double[members.length];
            fit.weights(value, shapes);
            return shapes;
        }
    }
}
