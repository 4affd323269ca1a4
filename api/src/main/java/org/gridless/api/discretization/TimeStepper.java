package org.gridless.api.discretization;

import java.util.Optional;

/** A way to advance an {@link Evolution}: the part that the option {@code stepper} names. Immutable. */
public interface TimeStepper {
    /** The order of convergence. */
    int order();

    /** Whether it cannot choose its own steps. Each step that it takes is then accepted. */
    default boolean needsFixedStep() {
        return false;
    }

    /** Whether it is known to be stable only for steps below its {@link Stepping#limit limit}. */
    default boolean isExplicit() {
        return false;
    }

    /** Whether no step, however long, raises the energy of a linear vibration. */
    default boolean boundsEnergy() {
        return false;
    }

    /** Starts one integration. */
    Stepping start(Evolution equations);

    /** One integration, which may remember its earlier steps. Belongs to one thread. */
    interface Stepping {
        /**
         * Tries a step; empty if its equations were not solved. The last one was accepted exactly if {@code u} is the
         * array that it returned.
         */
        Optional<Step> step(double time, double[] u, double length);

        /** The longest step from a state that is stable; asked before each step. */
        default double limit(double time, double[] u) {
            return Double.POSITIVE_INFINITY;
        }
    }

    /**
     * A step that was tried.
     *
     * @param error an estimate of its local error, of the size of the step to the power {@link #order()}; empty if the
     *     stepper has none
     */
    record Step(double[] state, Optional<double[]> error) {}
}
