package org.gridless.api.interpolation;

import java.util.OptionalDouble;
import org.gridless.api.Solution;
import org.gridless.api.data.Samples;
import org.gridless.api.field.Field;

/** The solution of an {@link Interpolation}: a field with one component for each column of values. */
public interface Interpolant extends Field, Solution {
    /** The rows that were used, before equal points were merged. */
    Samples data();

    /** The number of rows left out for an entry that is missing or not finite. */
    int skipped();

    /** The number of rows that were merged into another at the same point. */
    int duplicates();

    /**
     * The root mean square error at the data of the fit that leaves each point out, over at most 2000 points. Empty if
     * the points are too few for it, or the basis does not offer it.
     */
    OptionalDouble crossValidation(int component);

    /** The estimated deviation of the noise, if the data decided the smoothing. */
    OptionalDouble noise(int component);

    /** The number of patches, over all components, whose rational fit has a denominator that changes sign. */
    int poles();
}
