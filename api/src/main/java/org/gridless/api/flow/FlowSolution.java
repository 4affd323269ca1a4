package org.gridless.api.flow;

import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Solution;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;

/** The solution of a {@link Flow}: the velocity, with one component an axis and its derivatives. It is not for programs to implement. */
public interface FlowSolution extends Solution, Field {
    /** The pressure. */
    Field pressure();

    /** For each boundary entry, the force that it exerts on the fluid, along each axis. The drag on a body is its opposite. */
    List<List<Double>> reactions();

    /** For each boundary entry, the volume that flows in through it in unit time. */
    List<Double> flows();

    /** The estimates of its results' errors. */
    Errors errors();

    /** Points all through the domain, denser where it was refined. */
    Nodes nodes();

    /** The size of the discrete problem. */
    int unknowns();

    /** Newton's steps in all rounds of refinement; 1 for a creeping flow. */
    int iterations();

    /** The components of the velocity, as {@code Pde.Builder.velocity} takes them. */
    default List<Formula> velocity() {
        return IntStream.range(0, components())
                .<Formula>mapToObj(this::component)
                .toList();
    }

    /** Estimates of absolute errors. */
    interface Errors {
        /** Of the velocity's length, and so of each of its components. */
        Field values();

        /** Of the pressure. */
        Field pressure();

        /** Of the reactions, and shaped as they are. */
        List<List<Double>> reactions();

        /** Of the flows. */
        List<Double> flows();
    }
}
