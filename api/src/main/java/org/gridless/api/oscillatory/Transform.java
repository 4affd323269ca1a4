package org.gridless.api.oscillatory;

import org.gridless.api.field.Field;

/**
 * An integral as a function of a variable in its formulas, anywhere in that variable's interval. It is real if the
 * integrand is, and has a first derivative. A point outside the interval is an {@code InputException}.
 */
public interface Transform extends Field {
    /** An estimate of the absolute error at a point. */
    double errorAt(double point);
}
