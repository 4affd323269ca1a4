package org.gridless.api.discretization;

import org.gridless.api.Complex;

/** A λ and an x with J x = λ M x, for the Jacobian J and a mass M of some {@link DiscreteEquations}. */
public interface Eigenpair {
    /** λ. */
    Complex value();

    /** The real parts of x, not to be changed. It is scaled to |x* M x| = 1. */
    double[] re();

    /** The imaginary parts of x, not to be changed. */
    double[] im();
}
