package org.gridless.api.domain;

import org.gridless.api.InputException;
import org.gridless.api.field.Scope;

/** The curve around a region of the plane, with the normal that points out of the region. */
public record BoundaryCurve(Domain region) implements Domain {
    /** Requires a region of the plane. */
    public BoundaryCurve {
        InputException.require(
                region.dimension() == 2 && !(region instanceof BoundaryCurve),
                "domain.boundary",
                "must be a region of the plane");
    }

    @Override
    public int dimension() {
        return 2;
    }

    @Override
    public Domain in(Scope scope) {
        return new BoundaryCurve(region.in(scope));
    }
}
