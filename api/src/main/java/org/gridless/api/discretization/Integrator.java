package org.gridless.api.discretization;

import java.util.OptionalInt;

/** A quadrature. Immutable. */
public interface Integrator {
    /** The highest degree of polynomial that it integrates exactly on an interval. */
    int degree();

    /** Writes the points and weights for a region. */
    void rule(Region region, Rule out);

    /** The part that the option {@code quadrature} names. */
    interface Factory {
        /** The smallest rule of its family with at least this degree. */
        Integrator ofDegree(int degree);

        /** Whether its rules cover a whole domain as they are, so that a method must not repeat them on panels. */
        default boolean choosesPanels() {
            return false;
        }

        /** The points on each side of a singularity, given the method's own number; empty if it does not grade toward one. */
        default OptionalInt gradedPoints(int preset) {
            return OptionalInt.empty();
        }
    }
}
