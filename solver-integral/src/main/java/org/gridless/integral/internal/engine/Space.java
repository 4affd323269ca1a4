package org.gridless.integral.internal.engine;

import org.gridless.api.field.Points;

/** Trial functions. Each state has a vector of coefficients, which is an affine function of the unknowns. */
public interface Space {
    int unknowns();

    /** The number of coefficients of a state. */
    int size();

    /** The coefficients of each state. */
    double[][] expand(double[] unknowns);

    /** Adds to {@code out} a functional on a state's coefficients, as one on the unknowns. May destroy the first. */
    void pull(int state, double[] onCoefficients, double[] out);

    /** The sites at some points. */
    Sites at(Points points);
}
