package org.gridless.api.discretization;

import java.util.Optional;

/**
 * The equations M u' = f(t, u), as a {@link TimeStepper} sees them. A row of M may be zero, which makes its equation a
 * constraint. Every method returns a new array and leaves its arguments as they are.
 */
public interface Evolution {
    /** M u. */
    double[] mass(double[] u);

    /** f(t, u). */
    double[] rate(double time, double[] u);

    /**
     * The u with M u - gamma f(t, u) = given; empty if it was not found. A gamma of 0 solves with M alone.
     *
     * @param guess where an iteration starts
     */
    Optional<double[]> implicit(double time, double gamma, double[] given, double[] guess);

    /** Solves (M - gamma J) x = given, with the gamma and the Jacobian J of the last {@link #implicit} solve. */
    double[] filter(double[] given);
}
