package org.gridless.numerics.surface;

import java.util.Optional;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.NodeSet;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.sparse.Memory;

/** The geometry of a {@link ClosedSurface}. Immutable. */
public abstract class Manifold {
    /** A point may lie this share of the diameter off the surface. */
    private static final double REACH = 0.01;

    Manifold() {}

    /**
     * Studies a surface.
     *
     * @throws InputException if it is empty, not closed, or has no normals
     */
    public static Manifold of(ClosedSurface surface, Run run) {
        if (surface instanceof ClosedSurface.Implicit implicit) {
            return new LevelSet(implicit, run);
        }
        return surface instanceof ClosedSurface.Cloud cloud ? PointCloud.of(cloud.points(), run) : new UnitSphere();
    }

    public boolean isSphere() {
        return false;
    }

    public abstract double diameter();

    /** The area, to a few percent. */
    public abstract double roughArea();

    /** The nodes of a cloud; other surfaces have none of their own. */
    public Optional<SurfaceNodes> ownNodes() {
        return Optional.empty();
    }

    /** Some ten thousands of points all over it, which cost little. */
    public abstract Oriented probes();

    /** About this many even points. */
    public abstract Oriented generate(int count, Run run);

    /** The nearest points; NaN where there is none. */
    public abstract Oriented nearest(double[][] x);

    /** The nearest points on the surface; one that is far from it is refused under a key. */
    public final Oriented project(double[][] x, String key) {
        if (x.length != 3) {
            throw new InputException(key, "a point has 3 coordinates here, not " + x.length);
        }
        Oriented near = nearest(x);
        for (int i = 0; i < near.count(); i++) {
            double square = 0;
            for (int a = 0; a < 3; a++) {
                square += (x[a][i] - near.x()[a][i]) * (x[a][i] - near.x()[a][i]);
            }
            if (!(Math.sqrt(square) <= REACH * diameter())) {
                throw new InputException(
                        key,
                        "the point " + PointFunction.show(x[0][i], x[1][i], x[2][i])
                                + " is outside the domain: it lies off the surface by more than 1% of its diameter");
            }
        }
        return near;
    }

    /** Places a set of nodes. */
    public final SurfaceNodes nodes(NodeSet set, Run run) {
        if (set instanceof NodeSet.Given given) {
            return SurfaceData.of(Samples.of(given.points()), this, "nodes", run)
                    .nodes();
        }
        if (ownNodes().isPresent()) {
            throw new InputException("nodes", "a cloud's nodes are its own points; leave this key out");
        }
        double count;
        if (set instanceof NodeSet.Count wanted) {
            count = wanted.count();
        } else if (set instanceof NodeSet.Spacing spacing) {
            Expr h = new Graph("x", "y", "z").parse(spacing.spacing(), "nodes.spacing");
            count = h.isConstant() && h.value().re() > 0
                    ? roughArea() / (h.value().re() * h.value().re())
                    : 0;
            if (!(count >= 1 && count <= NodeSet.MAX_COUNT)) {
                throw new InputException(
                        "nodes.spacing",
                        "on a surface it must be a constant that gives 1 to " + NodeSet.MAX_COUNT + " nodes");
            }
        } else {
            throw new InputException("nodes", "on a surface, give count, spacing, fibonacci or file");
        }
        Memory.require(1500 * count, "these nodes", "Use fewer nodes, or give the JVM more memory.");
        return new SurfaceNodes(generate((int) count, run), isSphere(), true);
    }

    private static final class UnitSphere extends Manifold {
        @Override
        public boolean isSphere() {
            return true;
        }

        @Override
        public double diameter() {
            return 2;
        }

        @Override
        public double roughArea() {
            return 4 * Math.PI;
        }

        @Override
        public Oriented probes() {
            return Oriented.fibonacci(40_000);
        }

        @Override
        public Oriented generate(int count, Run run) {
            return Oriented.fibonacci(count);
        }

        @Override
        public Oriented nearest(double[][] x) {
            return Oriented.onSphere(
                    Oriented.normalize(Stream.of(x).map(double[]::clone).toArray(double[][]::new)));
        }
    }
}
