package org.gridless.api.domain;

import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;

/** The inside of a closed curve that does not cross itself, given by two formulas of {@code s}. */
public record Curve(Formula x, Formula y, Interval range) implements Domain {
    /** Requires an increasing range of the parameter. */
    public Curve {
        range.requireIncreasing("domain.curve.s");
    }

    @Override
    public int dimension() {
        return 2;
    }

    @Override
    public Domain in(Scope scope) {
        return new Curve(x.in(scope), y.in(scope), range);
    }
}
