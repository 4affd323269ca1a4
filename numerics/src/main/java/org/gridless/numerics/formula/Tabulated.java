package org.gridless.numerics.formula;

import org.gridless.api.field.Field;

/** A field that extrapolates freely when it is asked directly, and must not do so unseen inside a formula. */
public interface Tabulated extends Field {
    /** The same field, which refuses a point far outside its data. Two of these are equal. */
    Field withinData();
}
