package org.gridless.api.interpolation;

import java.util.Optional;
import java.util.OptionalDouble;
import org.gridless.api.Solution;
import org.gridless.api.data.Samples;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;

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

    /**
     * The root mean square error to expect at some points. The default method and {@code kriging} predict data near them
     * without all data in a block, whose radius is the distance from the point to the data. Other methods give {@link
     * #crossValidation(int)}.
     */
    default OptionalDouble crossValidation(int component, Points wanted) {
        return crossValidation(component);
    }

    /**
     * The standard deviation of a new measurement about this field, with the same components. Empty unless the method is
     * the default or {@code kriging}.
     */
    default Optional<Field> deviation() {
        return Optional.empty();
    }

    /** The variogram, given or fitted, if the method is {@code kriging}. */
    default Optional<Variogram> variogram(int component) {
        return Optional.empty();
    }

    /** The anisotropy, given or found, if the problem asks for one. */
    default Optional<Anisotropy> anisotropy(int component) {
        return Optional.empty();
    }

    /** The estimated deviation of the noise, if the data decided the smoothing. */
    OptionalDouble noise(int component);

    /** The number of patches, over all components, whose rational fit has a denominator that changes sign. */
    int poles();
}
