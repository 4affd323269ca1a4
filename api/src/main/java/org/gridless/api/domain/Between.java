package org.gridless.api.domain;

import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;

/**
 * The points of the plane with one coordinate in a range and the other between two formulas of the first.
 *
 * @param outer the axis of the range: 0 for x, 1 for y
 */
public record Between(int outer, Interval range, Formula lower, Formula upper) implements Domain {
    /** Checks the outer axis and its range. */
    public Between {
        if (outer != 0 && outer != 1) {
            throw new InputException("domain.between", "the outer axis is 0 (x) or 1 (y), not " + outer);
        }
        range.requireIncreasing("domain.between." + (outer == 0 ? "x" : "y"));
    }

    @Override
    public int dimension() {
        return 2;
    }

    @Override
    public Domain in(Scope scope) {
        return new Between(outer, range, lower.in(scope), upper.in(scope));
    }
}
