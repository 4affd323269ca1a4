package org.gridless.api.discretization;

import java.util.Optional;

/** A way to advance an {@link Evolution}: the part that the option {@code stepper} names. Immutable. */
public interface TimeStepper {
    /** The order of convergence. */
    int order();

    /** Starts one integration. */
    Stepping start(Evolution equations);

    /** One integration, which may remember its earlier steps. Belongs to one thread. */
    interface Stepping {
        /**
         * Tries a step; empty if its equations were not solved. The last one was accepted exactly if {@code u} is the
         * array that it returned.
         */
        Optional<Step> step(double time, double[] u, double length);
    }

    /**
     * A step that was tried.
     *
     * @param error an estimate of its local error, of the size of the step to the power {@link #order()}; empty if the
     *     stepper has none
     */
    record Step(double[] state, Optional<double[]> error) {}
}
