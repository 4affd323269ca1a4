package org.gridless.api.domain;

import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.field.Scope;

/** A smooth surface in space with no rim, in one or several pieces. Its normals point out of the solid that it bounds. */
public sealed interface ClosedSurface extends Domain {
    @Override
    default int dimension() {
        return 3;
    }

    @Override
    default ClosedSurface in(Scope scope) {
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

    /** See {@link ClosedSurface#sphere}. */
    record Sphere() implements ClosedSurface {}

    /** See {@link ClosedSurface#implicit}. */
    record Implicit(Formula level, Box box) implements ClosedSurface {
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
