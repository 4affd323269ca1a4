package org.gridless.meshless.internal.topology;

import java.util.Arrays;
import java.util.Optional;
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
 * The shape of a design: where a local mean of the nodes' densities is above one half. As a field it is that mean,
 * or 1 and 0 where the problem keeps solid and void. In
 * the plane it ignores a third coordinate. Immutable.
 */
final class DesignShape implements Field {
    static final double LEVEL = 0.5;

    /** In two and three dimensions, the nodes within the weight of the mean; they reach about 2.3 and 2 spacings. */
    private static final int[] NEIGHBORS = {18, 40};

    /** The step of the grid that finds the surface, in spacings; but it has no more samples than these. */
    private static final double STEP = 1.2;

    private static final double MAX_SAMPLES = 1e6;

    /** A loose body or a void below this share of the largest body is a leftover of the optimization. */
    private static final double SPECK = 0.005;

    private final TopologyOptimization task;
    private final KdTree tree;
    private final double[] densities;
    private final double spacing;

    private final Lazy<Optional<Solid>> solid = new Lazy<>(this::cut);

    DesignShape(TopologyOptimization task, Points nodes, double[] densities, double spacing) {
        this.task = task;
        tree = new KdTree(nodes);
        this.densities = densities;
        this.spacing = spacing;
    }

    @Override
    public int dimension() {
        return tree.dimension();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        out.resize(1, x.count());
        KdTree.Search search = tree.search();
        PointFunction kept = PointFunction.of(task.solid(), "solid", PointFunction.coordinates(dimension()));
        PointFunction barred = PointFunction.of(task.empty(), "void", PointFunction.coordinates(dimension()));
        for (int p = 0; p < x.count(); p++) {
            double[] point = Arrays.copyOf(x.point(p), dimension());
            out.re(Partial.VALUE)[p] =
                    Math.abs(kept.at(point)) > 0 ? 1 : Math.abs(barred.at(point)) > 0 ? 0 : mean(point, search);
        }
    }

    /** The weight falls to 0 at the farthest of the neighbors, so the mean is continuous. */
    private double mean(double[] point, KdTree.Search search) {
        int count = search.nearest(point, Math.min(densities.length, NEIGHBORS[dimension() - 2]));
        double reach =
                IntStream.range(0, count).mapToDouble(search::distance).max().orElseThrow() * (1 + 1e-9);
        double sum = 0;
        double weights = 0;
        for (int k = 0; k < count; k++) {
            double weight = Math.pow(1 - Math.pow(search.distance(k) / reach, 2), 2);
            sum += weight * densities[search.index(k)];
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
        double step = Math.max(STEP * spacing, Math.cbrt(box.volume() / MAX_SAMPLES));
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

    private double[] level(Points points) {
        Jets jets = new Jets();
        evaluate(points, 0, jets);
        return Arrays.stream(jets.re(Partial.VALUE), 0, points.count())
                .map(density -> 2 * (LEVEL - density))
                .toArray();
    }
}
