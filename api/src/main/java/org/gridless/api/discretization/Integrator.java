package org.gridless.api.discretization;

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
    }
}
