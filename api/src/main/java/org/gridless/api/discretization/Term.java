package org.gridless.api.discretization;

import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;

/**
 * One term of an equation: (a derivative of the test function) × coefficient × (a derivative of an unknown function).
 *
 * @param unknown which unknown function, or {@link #SOURCE} for a term of the right-hand side
 */
public record Term(Site site, int equation, Partial test, int unknown, Partial trial, Field coefficient) {
    /** In place of an unknown: the term is given, and stands on the right. */
    public static final int SOURCE = -1;

    /** Refuses a negative number of an equation, or of an unknown other than the source. */
    public Term {
        if (equation < 0 || unknown < SOURCE) {
            throw new IllegalArgumentException("equations and unknowns are counted from 0");
        }
    }

    /** A term of a scalar equation with no derivative on the test function. */
    public static Term of(Site site, Partial trial, Field coefficient) {
        return new Term(site, 0, Partial.VALUE, 0, trial, coefficient);
    }

    /** The right-hand side of a scalar equation. */
    public static Term source(Site site, Field value) {
        return new Term(site, 0, Partial.VALUE, SOURCE, Partial.VALUE, value);
    }
}
