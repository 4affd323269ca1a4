package org.gridless.numerics.surface;

import java.util.Optional;
import java.util.OptionalDouble;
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
    private static final String OWN_NODES = "a mesh or a cloud is solved on its own points; leave this key out";

    /** A point may lie this share of the diameter off the surface. */
    private static final double REACH = 0.01;

    /** And so many standard deviations of a cloud's noise more. */
    private static final double NOISE_REACH = 6;

    Manifold() {}

    /**
     * Studies any surface.
     *
     * @throws InputException if it is empty, or has no normals
     */
    public static Manifold of(ClosedSurface surface, Run run) {
        return needsTriangles(surface) ? Triangulated.of(surface, run) : closed(surface, run);
    }

    /** Whether a surface has, or may have, a rim, creases or noise. */
    public static boolean needsTriangles(ClosedSurface surface) {
        return surface instanceof ClosedSurface.Mesh
                || surface instanceof ClosedSurface.Trimmed
                || (surface instanceof ClosedSurface.Cloud cloud && !CloudSurvey.isSmooth(cloud.points()));
    }

    /**
     * Studies a surface for a method of high order, which takes it as smooth and closed.
     *
     * @throws InputException if it is empty, not closed, or has no normals
     */
    public static Manifold closed(ClosedSurface surface, Run run) {
        if (surface instanceof ClosedSurface.Mesh || surface instanceof ClosedSurface.Trimmed) {
            throw new InputException("method", "this one needs a smooth, closed surface; leave the key out");
        }
        if (surface instanceof ClosedSurface.Implicit implicit) {
            return new LevelSet(implicit, run);
        }
        return surface instanceof ClosedSurface.Cloud cloud ? PointCloud.of(cloud.points(), run) : new UnitSphere();
    }

    public boolean isSphere() {
        return false;
    }

    /** For a cloud that was smoothed: the standard deviation of its points across the surface. */
    public OptionalDouble noise() {
        return OptionalDouble.empty();
    }

    public abstract double diameter();

    /** The area, to a few percent. */
    public abstract double roughArea();

    /** The nodes of a mesh or a cloud; other surfaces have none of their own. */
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
            if (!(Math.sqrt(square) <= REACH * diameter() + NOISE_REACH * noise().orElse(0))) {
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
        return new SurfaceNodes(generate(count(set), run), isSphere(), true);
    }

    /** How many nodes a count or a spacing asks for. */
    public final int count(NodeSet set) {
        if (ownNodes().isPresent()) {
            throw new InputException("nodes", OWN_NODES);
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
        return (int) count;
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
