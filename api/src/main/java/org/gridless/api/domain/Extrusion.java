package org.gridless.api.domain;

import org.gridless.api.InputException;
import org.gridless.api.field.Scope;

/** The points with (x, y) in a domain of the plane and z in a range. */
public record Extrusion(Domain base, Interval z) implements Domain {
    /** Requires a base in the plane. */
    public Extrusion {
        if (base.dimension() != 2) {
            throw new InputException("domain.extrude.base", "must be a domain of the plane");
        }
        z.requireIncreasing("domain.extrude.z");
    }

    @Override
    public int dimension() {
        return 3;
    }

    @Override
    public Domain in(Scope scope) {
        return new Extrusion(base.in(scope), z);
    }
}
