package org.gridless.numerics.region;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.BoundaryEntries;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Faceting;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.NodeGenerator;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.sparse.Memory;

/**
 * Nodes and the labelled boundary around them, in coordinates measured from the middle of the domain: far from zero,
 * differences would lose their digits. Immutable.
 *
 * @param spacing the distance between nodes near a point; safe to use from several threads
 * @param regions those of the coefficients, if the nodes follow their interfaces
 */
public record NodeLayout(
        BoundaryEntries outline,
        double[] origin,
        Cloud cloud,
        Boundary boundary,
        ToDoubleFunction<double[]> spacing,
        Optional<Regions> regions) {
    /** Nodes that are nearer than this share of the domain's size are one. */
    private static final double COINCIDENT = 1e-9;

    /** The points of a first look. */
    private static final int COARSE = 500;

    /** What a node of the default method costs in each dimension, matrices and multigrid included. */
    private static final double[] BYTES_PER_NODE = {1500, 4000, 20_000};

    /**
     * Places the nodes that a user chose.
     *
     * @throws InputException if they cannot fit in memory, or a given one lies outside
     */
    public static NodeLayout given(BoundaryEntries outline, NodeSet set, Run run) {
        try {
            return of(outline, set, run);
        } catch (NotSolvedException e) {
            throw e.shortage() == NotSolvedException.Shortage.MEMORY ? new InputException("nodes", e.reason()) : e;
        }
    }

    /**
     * Distinct nodes where they are, with no boundary entries and no shift of the coordinates.
     *
     * @throws InputException if two coincide
     */
    public static NodeLayout around(Nodes nodes, Run run) {
        double size = Shape.of(nodes.domain()).bounds().size();
        Cloud cloud = new Cloud(nodes.points(), COINCIDENT * size);
        InputException.require(
                cloud.count() == nodes.count() && cloud.count() > 1, "nodes", "must be distinct, and more than one");
        return of(BoundaryEntries.none(nodes.domain()), nodes, cloud, new double[3], run);
    }

    /**
     * Places nodes in a problem's domain.
     *
     * @throws NotSolvedException if they cannot fit in memory
     */
    public static NodeLayout of(BoundaryEntries outline, NodeSet set, Run run) {
        Domain domain = outline.domain();
        int d = domain.dimension();
        Shape shape = Shape.of(domain);
        requireMemory(set instanceof NodeSet.Count count ? count.count() : 0, d);
        Nodes nodes = NodeGenerator.generate(domain, set, run);
        requireMemory(nodes.count(), d);
        double size = shape.bounds().size();
        double[] origin = new double[3];
        Arrays.setAll(origin, a -> a < d ? shape.bounds().middle(a) : 0);
        Points points = nodes.points();
        if (set instanceof NodeSet.Given) {
            requireInside(shape, points);
        }
        Cloud cloud = new Cloud(moved(points, origin, -1), COINCIDENT * size);
        if (cloud.count() < 2) {
            throw new NotSolvedException(
                    NotSolvedException.Shortage.NODES, "a single node cannot determine a polynomial", "Add nodes.");
        }
        NodeLayout plain = of(outline, nodes, cloud, origin, run);
        boolean fitted = d < 3 && (set instanceof NodeSet.Count || set instanceof NodeSet.Spacing);
        return fitted || set instanceof NodeSet.Given ? plain : plain.withBoundaryNodes();
    }

    /** Refuses nodes outside a shape. */
    public static void requireInside(Shape shape, Points points) {
        for (int p = 0; p < points.count(); p++) {
            if (!shape.contains(points.point(p))) {
                throw new InputException(
                        "nodes", "the node " + PointFunction.show(points.point(p)) + " is outside the domain");
            }
        }
    }

    private static NodeLayout of(BoundaryEntries outline, Nodes nodes, Cloud cloud, double[] origin, Run run) {
        ToDoubleFunction<double[]> spacing = nodes.spacing()
                .<ToDoubleFunction<double[]>>map(h ->
                        point -> h.at(Arrays.copyOf(Space.step(point, 1, origin), nodes.dimension()))
                                .re())
                .orElse(cloud::spacing);
        Faceting faceting =
                new Faceting(origin, Shape.of(outline.domain()).bounds().size(), spacing, run);
        Boundary boundary = BoundaryLabels.of(faceting.of(outline.domain()), outline, origin, spacing);
        return new NodeLayout(outline, origin, cloud, boundary, spacing, Optional.empty());
    }

    /** A few even points in a domain, quick to place, for a look at its formulas. */
    public static NodeLayout coarse(BoundaryEntries outline) {
        Shape shape = Shape.of(outline.domain());
        int d = shape.dimension();
        double[] origin = new double[3];
        Arrays.setAll(origin, a -> a < d ? shape.bounds().middle(a) : 0);
        Cloud cloud = new Cloud(moved(Lattices.halton(shape, COARSE), origin, -1), 0);
        double h = shape.bounds().size() / Math.pow(COARSE, 1.0 / d);
        Boundary plain = new Faceting(origin, shape.bounds().size(), point -> h, new Detached()).of(outline.domain());
        return new NodeLayout(
                outline,
                origin,
                cloud,
                BoundaryLabels.of(plain, outline, origin, point -> h),
                point -> h,
                Optional.empty());
    }

    /** The same with nodes on the whole boundary. */
    public NodeLayout withBoundaryNodes() {
        return with(BoundaryNodes.complete(cloud, boundary, spacing));
    }

    /** The same with the cells' faces in the jumps of some coefficients, and the regions between those. */
    public NodeLayout alongInterfaces(List<Expr> coefficients, Run run) {
        return Regions.of(this, coefficients)
                .map(found -> new NodeLayout(outline, origin, cloud, boundary, spacing, Optional.of(found))
                        .with(InterfaceNodes.fitted(this, found, run)))
                .orElse(this);
    }

    /** The same with the cells' faces in the jumps and fronts of some data. One within a cell errs by chance, in each round anew. */
    public NodeLayout alongJumps(List<Expr> data, Run run) {
        return Regions.of(
                        this,
                        Stream.concat(data.stream(), outline.variables().fronts(data))
                                .toList())
                .map(found -> with(InterfaceNodes.fitted(this, found, run)))
                .orElse(this);
    }

    /** The same for a problem whose boundary is divided alike. */
    public NodeLayout with(BoundaryEntries entries) {
        return new NodeLayout(entries, origin, cloud, boundary, spacing, regions);
    }

    /** The same with other nodes. */
    public NodeLayout with(Points points) {
        return new NodeLayout(
                outline,
                origin,
                new Cloud(points, COINCIDENT * boundary.bounds().size()),
                boundary,
                spacing,
                regions);
    }

    /** The facets that a point lies on, nearest first; none if it is inside. */
    public List<Facet> facetsAt(double[] point) {
        return boundary.within(point, BoundaryNodes.ON * spacing.applyAsDouble(point));
    }

    /** Whether a point lies on an edge or a corner of the boundary. */
    public boolean isSharp(double[] point) {
        return BoundaryNodes.sharpness(boundary, point, BoundaryNodes.ON * spacing.applyAsDouble(point)) > 1;
    }

    /** Some points as nodes for a basis, with this layout's spacing. */
    public Nodes nodes(Points points) {
        return Nodes.of(boundary.bounds().domain(), points).withSpacing(field(spacing));
    }

    /** A function of a point in space, as a field. */
    public Field field(ToDoubleFunction<double[]> function) {
        return new Field() {
            @Override
            public int dimension() {
                return boundary.dimension();
            }

            @Override
            public void evaluate(Points x, int order, Jets out) {
                out.resize(1, x.count());
                for (int p = 0; p < x.count(); p++) {
                    out.re(Partial.VALUE)[p] = function.applyAsDouble(Space.point(x, p));
                }
            }
        };
    }

    /** The nodes, in the user's coordinates. */
    public Nodes userNodes() {
        return Nodes.of(outline.domain(), toUser(cloud.points));
    }

    /** A copy of some points, in the user's coordinates. */
    public Points toUser(Points local) {
        return moved(local, origin, 1);
    }

    /** A field of the shifted coordinates, as one of the user's. */
    public Field toUser(Field local) {
        return new Shifted(local, origin);
    }

    /** A field of the coordinates less an origin. */
    public record Shifted(Field local, double[] origin) implements Field {
        @Override
        public int dimension() {
            return local.dimension();
        }

        @Override
        public int components() {
            return local.components();
        }

        @Override
        public int order() {
            return local.order();
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            local.evaluate(moved(x, origin, -1), order, out);
        }
    }

    /** A copy of some points, with an origin added or, for the sign -1, subtracted. */
    public static Points moved(Points points, double[] origin, int sign) {
        Points copy = points.copy();
        for (int a = 0; a < copy.dimension(); a++) {
            for (int p = 0; p < copy.count(); p++) {
                copy.axis(a)[p] += sign * origin[a];
            }
        }
        return copy;
    }

    private static void requireMemory(int count, int dimension) {
        Memory.require(count * BYTES_PER_NODE[dimension - 1], count + " nodes", "Use fewer.");
    }

    /** A workspace for a check of one formula of its problem. */
    public Sampler sampler(Expr formula) {
        return new Sampler(new Sampler.Group(outline.variables(), List.of(formula), Map.of(), "a formula"), origin);
    }
}
