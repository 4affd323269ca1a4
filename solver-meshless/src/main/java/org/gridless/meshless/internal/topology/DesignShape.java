package org.gridless.meshless.internal.topology;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Solid;
import org.gridless.api.elasticity.TopologyOptimization;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.ClosedTriangles;
import org.gridless.numerics.geometry.Faceting;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.parallel.Lazy;
import org.gridless.numerics.surface.Isosurface;

/**
 * The shape of a design: where the filter's mean of its variables, taken at any point and not only at the nodes, is above one
 * half. So a member that is one node wide stays whole. As a field it is that mean, or 1 and 0 where the problem keeps
 * solid and void. In the plane, where the void is shown too, the field is projected to the density, and ignores a third coordinate. Immutable.
 */
final class DesignShape implements Field {
    private static final double LEVEL = 0.5;

    /** In two and three dimensions, the mean reaches at least to so many nodes, however small the filter is. */
    private static final int[] FEWEST = {7, 12};

    /** The step of the grid that finds the surface, in spacings, in two and three dimensions; but it has no more samples than these. */
    private static final double[] STEP = {0.7, 0.9};

    private static final double MAX_SAMPLES = 1e6;

    /** A loose body or a void below this share of the largest body is a leftover of the optimization. */
    private static final double SPECK = 0.005;

    private final TopologyOptimization task;
    private final KdTree tree;
    private final Variables variables;
    private final double[] shares;
    private final double spacing;

    private final Lazy<Optional<Solid>> solid = new Lazy<>(this::cut);

    /**
     * What an optimizer varies.
     *
     * @param radius of the filter that takes their mean
     * @param density from that mean to the density; it keeps one half
     */
    record Variables(double[] values, double radius, DoubleUnaryOperator density) {}

    /** For some nodes, whose cells have these shares of the domain. */
    DesignShape(TopologyOptimization task, Points nodes, double[] shares, Variables variables, double spacing) {
        this.task = task;
        tree = new KdTree(nodes);
        this.shares = shares;
        this.variables = variables;
        this.spacing = spacing;
    }

    @Override
    public int dimension() {
        return tree.dimension();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        out.resize(1, x.count());
        double[] means = means(x);
        if (dimension() == 2) {
            Arrays.setAll(means, p -> variables.density.applyAsDouble(means[p]));
        }
        System.arraycopy(means, 0, out.re(Partial.VALUE), 0, means.length);
    }

    /** The density at each point. */
    double[] densities(Points points) {
        return Arrays.stream(means(points)).map(variables.density).toArray();
    }

    /** At each point, a smooth measure of how far it lies outside the shape: from -1 deep inside to 1. */
    double[] level(Points points) {
        return Arrays.stream(means(points)).map(mean -> 2 * (LEVEL - mean)).toArray();
    }

    private double[] means(Points x) {
        KdTree.Search search = tree.search();
        PointFunction kept = PointFunction.of(task.solid(), "solid", PointFunction.coordinates(dimension()));
        PointFunction barred = PointFunction.of(task.empty(), "void", PointFunction.coordinates(dimension()));
        return IntStream.range(0, x.count())
                .mapToObj(p -> Arrays.copyOf(x.point(p), dimension()))
                .mapToDouble(point ->
                        Math.abs(kept.at(point)) > 0 ? 1 : Math.abs(barred.at(point)) > 0 ? 0 : mean(point, search))
                .toArray();
    }

    /** The weight falls to 0 at the end of its reach, so the mean is continuous. */
    private double mean(double[] point, KdTree.Search search) {
        int fewest = Math.min(shares.length, FEWEST[dimension() - 2]);
        double reach = variables.radius;
        int count = search.within(point, reach);
        if (count < fewest) {
            count = search.nearest(point, fewest);
            reach = IntStream.range(0, count)
                    .mapToDouble(search::distance)
                    .max()
                    .orElseThrow();
        }
        double sum = 0;
        double weights = 0;
        for (int k = 0; k < count; k++) {
            double weight = (1 + 1e-9 - search.distance(k) / reach) * shares[search.index(k)];
            sum += weight * variables.values[search.index(k)];
            weights += weight;
        }
        return sum / weights;
    }

    /** The solid, with the domain's own faces where it reaches them; empty if the design is nowhere dense enough. */
    Optional<Solid> solid() {
        return solid.get();
    }

    private Optional<Solid> cut() {
        boolean plane = dimension() == 2;
        Domain domain = task.body().domain();
        // A plane design is cut as a slab one spacing thick, and then stretched.
        Domain whole = plane ? Domain.extrude(domain, 0, spacing) : domain;
        Bounds box = Shape.of(whole).bounds();
        double step = Math.max(STEP[dimension() - 2] * spacing, Math.cbrt(box.volume() / MAX_SAMPLES));
        double[] origin = {box.middle(0), box.middle(1), plane ? 0 : box.middle(2)};
        Run run = new Detached();
        return Isosurface.around(this::level, box, step, run)
                .map(dense ->
                        new Faceting(origin, box.size(), point -> step, run).of(Domain.intersection(whole, dense)))
                .map(boundary -> ClosedTriangles.of(
                        boundary,
                        point -> {
                            double[] place = Space.step(point, 1, origin);
                            place[2] *= plane ? task.body().thickness() / spacing : 1;
                            return place;
                        },
                        SPECK));
    }
}
