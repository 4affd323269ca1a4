package org.gridless.api.pde;

import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.Solution;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.field.Field;

/** The solution of a {@link Pde}, at the final time if there is time: a field with its gradient. */
public interface PdeSolution extends Solution, Field {
    /** The integral of u over the domain. */
    double integral();

    /** The nodes at which it was solved. */
    Nodes nodes();

    /** The size of the discrete problem. */
    int unknowns();

    /** Newton's steps in a steady problem; 1 if it is linear, and 0 in time. */
    int iterations();

    /** The most iterations of one linear solve; 0 if it was direct. */
    int linearIterations();

    /** The number of time steps. */
    int steps();

    /** The change in the last refinement, as an estimate of the absolute error; empty if the nodes were given. */
    @Override
    OptionalDouble errorEstimate();

    /** The states at the kept times, earliest first. */
    List<Snapshot> history();

    /** The state at one time, and its integral. */
    record Snapshot(double time, Field field, double integral) {}
}
