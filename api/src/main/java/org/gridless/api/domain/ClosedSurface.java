package org.gridless.api.domain;

import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.field.Scope;

/**
 * A surface in space, in one or several pieces. Where it is closed, its normals point out of the solid that it bounds. A
 * mesh, a cloud and a trimmed level set may also have a rim.
 */
public sealed interface ClosedSurface extends Domain {
    @Override
    default int dimension() {
        return 3;
    }

    @Override
    default ClosedSurface in(Scope scope) {
        if (this instanceof Trimmed trimmed) {
            return new Trimmed(
                    (Implicit) trimmed.whole().in(scope), trimmed.where().in(scope));
        }
        return this instanceof Implicit implicit ? new Implicit(implicit.level().in(scope), implicit.box()) : this;
    }

    /** The unit sphere. */
    static ClosedSurface sphere() {
        return new Sphere();
    }

    /** The points of a box at which a formula of x, y, z changes its sign. */
    static ClosedSurface implicit(Formula level, Box box) {
        return new Implicit(level, box);
    }

    /** The surface that these points sample; they are copied. */
    static ClosedSurface cloud(Points points) {
        return new Cloud(points);
    }

    /** The part of a level set that lies in a box, and where a condition of comparisons in x, y, z holds. */
    static ClosedSurface trimmed(Formula level, Box box, Formula where) {
        return new Trimmed(new Implicit(level, box), where);
    }

    /**
     * The polyhedron of some triangles. Unused vertices, and repeated and empty triangles, are dropped. Free edges that
     * lie on each other are joined, as along the seams of a texture.
     *
     * @throws InputException if no triangle is left
     */
    static Mesh mesh(TriangleMesh triangles) {
        return new Mesh(triangles);
    }

    /** See {@link ClosedSurface#trimmed}. */
    record Trimmed(Implicit whole, Formula where) implements ClosedSurface {}

    /** See {@link ClosedSurface#mesh}. */
    final class Mesh implements ClosedSurface {
        static final String KEY = "domain.mesh";

        private final TriangleMesh triangles;

        private Mesh(TriangleMesh given) {
            triangles = given.joined();
        }

        /** The triangles, with the vertices that are left in their given order. */
        public TriangleMesh triangles() {
            return triangles;
        }
    }

    /** See {@link ClosedSurface#sphere}. */
    record Sphere() implements ClosedSurface {}

    /** See {@link ClosedSurface#implicit}. */
    record Implicit(Formula level, Box box) implements ClosedSurface {
        /** Requires a box in space. */
        public Implicit {
            if (box.dimension() != 3) {
                throw new InputException("domain.box", "needs three ranges, not " + box.dimension());
            }
        }
    }

    /** See {@link ClosedSurface#cloud}. */
    final class Cloud implements ClosedSurface {
        private final Points points;

        private Cloud(Points points) {
            if (points.dimension() != 3) {
                throw new InputException("domain.cloud", "a point has 3 coordinates, not " + points.dimension());
            }
            this.points = points.copy();
        }

        /** A copy of the points. */
        public Points points() {
            return points.copy();
        }
    }
}
