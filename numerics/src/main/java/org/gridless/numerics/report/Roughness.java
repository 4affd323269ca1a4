package org.gridless.numerics.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.KdTree;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Field#roughness()} of a real field that is pieced together around some sites: what a polynomial leaves
 * unresolved between the nearest site and its neighbors. On a line, where a kink costs a method few steps, it is only
 * the rounding of the evaluation. Each site is measured when it is first needed.
 */
public final class Roughness implements Field {
    private static final int POINTS = 16;
    private static final int TAIL = 4;

    /** A jump is about 8 times the last Chebyshev coefficients, and another direction may cross a larger one. */
    private static final double MARGIN = 16;

    private static final double MARGIN_ON_LINE = 4;

    /** On so small a share of the way between two knots, all that is left unresolved is rounding. */
    private static final double SHORT = 1e-3;

    private static final double[][] COSINES = IntStream.range(POINTS - TAIL, POINTS)
            .mapToObj(n -> IntStream.range(0, POINTS)
                    .mapToDouble(j -> Math.cos(Math.PI * n * (j + 0.5) / POINTS) * 2 / POINTS)
                    .toArray())
            .toArray(double[][]::new);

    private final Field field;
    private final Supplier<Points> places;
    private final Map<Integer, double[]> measured = new ConcurrentHashMap<>();
    private @Nullable Sites sites;

    private record Sites(Points points, KdTree tree) {}

    /** The sites are asked for on first use. In one dimension they are the knots, in their order. */
    public Roughness(Field field, Supplier<Points> sites) {
        this.field = field;
        places = sites;
    }

    @Override
    public int dimension() {
        return field.dimension();
    }

    @Override
    public int components() {
        return field.components();
    }

    @Override
    public int order() {
        return field.order();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        out.resize(components(), x.count());
        List<Partial> partials = Partial.upTo(order, dimension());
        Sites all = sites();
        KdTree.Search search = all.tree().search();
        for (int p = 0; p < x.count(); p++) {
            double[] point = Arrays.copyOf(x.point(p), dimension());
            double[] sizes = new double[partials.size() * components()];
            if (all.points().count() > 1 && Double.isFinite(Arrays.stream(point).sum())) {
                search.nearest(point, 1);
                int site = search.index(0);
                sizes = measured.computeIfAbsent(site * (order() + 1) + order, key -> measure(all, site, order));
            }
            for (int k = 0; k < sizes.length; k++) {
                out.re(partials.get(k / components()))[k % components() * x.count() + p] = sizes[k];
            }
        }
    }

    private synchronized Sites sites() {
        if (sites == null) {
            Points points = places.get();
            sites = new Sites(points, new KdTree(points.axes(), points.count()));
        }
        return sites;
    }

    private double[] measure(Sites all, int site, int order) {
        double[] center = all.points().point(site);
        Points x = new Points(center.length);
        for (int neighbor : neighbors(all, site)) {
            double[] far = all.points().point(neighbor);
            for (int j = 0; j < POINTS; j++) {
                double along = (1 - Math.cos(Math.PI * (j + 0.5) / POINTS)) / 2;
                double share = dimension() == 1 ? 0.3 + SHORT * along : along;
                x.add(IntStream.range(0, far.length)
                        .mapToDouble(a -> center[a] + share * (far[a] - center[a]))
                        .toArray());
            }
        }
        Jets jets = new Jets();
        field.evaluate(x, order, jets);
        List<Partial> partials = Partial.upTo(order, dimension());
        double[] sizes = new double[partials.size() * components()];
        for (int k = 0; k < sizes.length; k++) {
            double[] values = jets.re(partials.get(k / components()));
            for (int start = 0; start < x.count(); start += POINTS) {
                sizes[k] = Math.max(
                        sizes[k],
                        (dimension() == 1 ? MARGIN_ON_LINE : MARGIN)
                                * tail(values, k % components() * x.count() + start));
            }
        }
        return sizes;
    }

    private int[] neighbors(Sites all, int site) {
        int count = all.points().count();
        if (dimension() == 1) {
            return IntStream.of(site - 1, site + 1)
                    .filter(k -> k >= 0 && k < count)
                    .toArray();
        }
        KdTree.Search search = all.tree().search();
        int wanted = Math.min(count, 2 * dimension() + 1);
        search.nearest(all.points().point(site), wanted);
        return IntStream.range(0, wanted)
                .map(search::index)
                .filter(k -> k != site)
                .toArray();
    }

    private static double tail(double[] values, int start) {
        double largest = 0;
        for (double[] cosines : COSINES) {
            double sum = 0;
            for (int j = 0; j < POINTS; j++) {
                sum += cosines[j] * (values[start + j] - values[start]);
            }
            largest = Math.abs(sum) > largest ? Math.abs(sum) : largest;
        }
        return largest;
    }
}
