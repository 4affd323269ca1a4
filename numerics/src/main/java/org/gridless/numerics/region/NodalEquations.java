package org.gridless.numerics.region;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.discretization.DiscreteEquations;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.field.Field;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.sparse.Csr;

/** A form made discrete on a layout, by any method. Its places are in the layout's coordinates. Belongs to one thread. */
public interface NodalEquations extends DiscreteEquations {
    Form form();

    /** The cells that cover the domain, with their layout. */
    Covering cells();

    default NodeLayout layout() {
        return cells().layout();
    }

    /** How many of the last positions lie at no node, but outside the domain. */
    default int ghosts() {
        return 0;
    }

    /** Whether its matrices are those of a Galerkin method: symmetric if the form is, and well scaled. */
    boolean isGalerkin();

    /** False if a layer of the coefficients is known to be thinner than the cells. */
    default boolean followsJumps() {
        return true;
    }

    /** What its user should know about the fits made so far. */
    default List<String> warnings() {
        return List.of();
    }

    @Override
    Csr jacobian(double time, double[] u);

    /** The solver that suits its matrices, if it knows one. */
    default Optional<LinearSolver> solver() {
        return Optional.empty();
    }

    /** The matrix that tests each component itself: the mass for a density of 1. */
    Csr unitMass();

    /** The unknowns at a time of the form's start, for order 0, or of its velocity, for order 1. */
    double[] start(int order, double time);

    /** For each position, its weight in the integral of a component. */
    double[] weights();

    /** The unknowns of the function that is 1 in one component. */
    default double[] constant(int component) {
        int m = components();
        return IntStream.range(0, m * positions().count())
                .mapToDouble(i -> i % m == component ? 1 : 0)
                .toArray();
    }

    /** The function with these unknowns, which must not change afterwards; it has the form's real components. */
    Field field(double[] u);

    /** What flows in through the boundary, other than by a velocity in the source. */
    BoundaryFlows flows(double time, double[] u);

    /** For each node, the factor by which its spacing should shrink for some states; empty if it cannot tell. */
    default Optional<double[]> refinement(List<double[]> states) {
        return Optional.empty();
    }

    /** The values of the form's start or its velocity at the positions. */
    default double[] sampledStart(int order, double time) {
        int m = components();
        Sampler values = new Sampler(form().group(form().start(order), "initial"), layout().origin())
                .run(positions(), time, null, null);
        return IntStream.range(0, m * positions().count())
                .mapToDouble(i -> values.get(i % m)[i / m])
                .toArray();
    }

    /** The integral of each component of some unknowns. */
    default double[] integrals(double[] u) {
        double[] weights = weights();
        double[] sums = new double[components()];
        for (int i = 0; i < u.length; i++) {
            sums[i % sums.length] += weights[i / sums.length] * u[i];
        }
        return sums;
    }

    @Override
    default int components() {
        return form().components;
    }

    @Override
    default int scaleOf(int component) {
        return form().scaleOf(component);
    }

    @Override
    default boolean isLinear() {
        return form().linear;
    }

    @Override
    default boolean isSymmetric() {
        return isGalerkin() && form().isSymmetric();
    }

    @Override
    default boolean jacobianVaries() {
        return form().jacobianVaries;
    }

    @Override
    default boolean residualVaries() {
        return form().residualVaries;
    }
}
