package org.gridless.api.pde;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gridless.api.Complex;
import org.gridless.api.Solution;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Maximum;
import org.gridless.api.field.Field;

/** The solution of a {@link Pde}, at the final time if there is time: a field with its gradient, and one component for each of the problem's fields. */
public interface PdeSolution extends Solution, Field {
    /** The integral of u over the domain; of the first field, and its real part. */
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

    /** The integral of each field over the domain. */
    default List<Complex> integrals() {
        return List.of(Complex.of(integral()));
    }

    /** The integral of each field, at each of the times of the {@link #history()}. */
    default List<List<Complex>> historyIntegrals() {
        return history().stream()
                .map(state -> List.of(Complex.of(state.integral())))
                .toList();
    }

    /** For each boundary entry and each field, the total that flows in by diffusion. Empty beside eigenvalues. */
    default List<List<Complex>> flows() {
        return List.of();
    }

    /** The eigenvalues that were asked for, by increasing real part and repeated by multiplicity. */
    default List<Complex> eigenvalues() {
        return List.of();
    }

    /** The mode of each eigenvalue, scaled so that the integral of capacity·|u|² is 1. The solution itself is the first. */
    default List<Field> modes() {
        return List.of();
    }

    /** The state at one time, and the integral of its first field. */
    record Snapshot(double time, Field field, double integral) {}

    /** The greatest value that the problem asked for. */
    default Optional<Maximum.Found> maximum() {
        return Optional.empty();
    }

    /** The estimates of its results' errors; empty if the nodes were given. */
    default Optional<Errors> errors() {
        return Optional.empty();
    }

    /**
     * Estimates of absolute errors, each with one component or entry a field. Beside eigenvalues only they have one, and
     * the fields are NaN.
     *
     * @param gradient of the length of each field's gradient, and so of each of its components
     * @param flows by boundary entry
     */
    record Errors(
            Field values, Field gradient, List<Double> integrals, List<List<Double>> flows, List<Double> eigenvalues) {}
}
