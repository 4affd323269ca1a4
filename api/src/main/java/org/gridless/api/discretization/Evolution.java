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

    /**
     * These equations as a reaction and the rest, for steppers that treat the two apart. Empty if there is no reaction to
     * take out; such a stepper then treats all of f as the rest.
     *
     * @param linearToo whether a reaction that is linear in u is taken out as well
     */
    default Optional<Split> split(boolean linearToo) {
        return Optional.empty();
    }

    /** The same equations in their second-order form, if the state is displacements and then their velocities. */
    default Optional<Motion> motion() {
        return Optional.empty();
    }

    /** The equations M u'' + C u' + K u = f(t). */
    interface Motion {
        /** The a with (M + onDamping C + onStiffness K) a = f - C v - K u. */
        double[] acceleration(double time, double[] u, double[] v, double onDamping, double onStiffness);

        /** Whether M has rows of zeros. */
        boolean isConstrained();

        /** A bound on the angular frequencies, where M is regular. */
        double fastest();
    }

    /** f as the sum of a reaction, which acts at each point alone, and the rest. */
    interface Split {
        /** The equations without the reaction. */
        Evolution rest();

        /** The reaction's share of f(t, u). */
        double[] reaction(double time, double[] u);

        /** Where the reaction alone takes u in a given time. */
        double[] flow(double time, double[] u, double length);
    }
}
