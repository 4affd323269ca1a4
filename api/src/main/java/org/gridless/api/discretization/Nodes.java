package org.gridless.api.discretization;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.jspecify.annotations.Nullable;

/** The points that a basis or a test is built on, and the domain they lie in. Immutable. */
public final class Nodes {
    private final Domain domain;
    private final double[][] axes;
    private final @Nullable Field spacing;
    private final Map<Integer, double[]> normals;

    private Nodes(Domain domain, double[][] axes, @Nullable Field spacing, Map<Integer, double[]> normals) {
        this.normals = normals;
        this.spacing = spacing;
        this.domain = domain;
        this.axes = axes;
    }

    /** Nodes at a copy of these points. */
    public static Nodes of(Domain domain, Points points) {
        double[][] axes = new double[points.dimension()][];
        Arrays.setAll(axes, a -> Arrays.copyOf(points.axis(a), points.count()));
        return new Nodes(domain, axes, null, Map.of());
    }

    /** The same nodes, with the distance between neighbors that they were placed at. */
    public Nodes withSpacing(Field h) {
        return new Nodes(domain, axes, h, normals);
    }

    /** The distance between neighbors, as a function of the place; if absent, a basis measures it. */
    public Optional<Field> spacing() {
        return Optional.ofNullable(spacing);
    }

    /** The domain that the nodes lie in. */
    public Domain domain() {
        return domain;
    }

    /** The number of coordinates of a node. */
    public int dimension() {
        return axes.length;
    }

    /** The number of nodes. */
    public int count() {
        return axes[0].length;
    }

    /** One coordinate of a node. */
    public double coordinate(int node, int axis) {
        return axes[axis][node];
    }

    /** A copy of the nodes as a batch. */
    public Points points() {
        return Points.of(axes);
    }

    /** The same nodes, with a copy of the outward unit normals of those on the boundary, by their numbers. */
    public Nodes withNormals(Map<Integer, double[]> outward) {
        Map<Integer, double[]> copy = new HashMap<>();
        outward.forEach((node, normal) -> copy.put(node, Arrays.copyOf(normal, dimension())));
        return new Nodes(domain, axes, spacing, copy);
    }

    /** A copy of the outward unit normal at a node; at a corner, that of one side. Empty inside, or if it is not known. */
    public Optional<double[]> normal(int node) {
        return Optional.ofNullable(normals.get(node)).map(double[]::clone);
    }
}
