package org.gridless.api.discretization;

import java.util.Optional;
import org.gridless.api.field.Points;

/**
 * Equations on one set of nodes, as the solvers see them: M₂ u'' + M₁ u' + r(t, u) = 0. They are real; the unknowns of a
 * node stand together. There may be more equations than unknowns, which are then solved by least squares. Methods
 * return new arrays and leave their arguments as they are. Belongs to one thread.
 */
public interface DiscreteEquations {
    /** The place of each node, for orderings and coarser levels. */
    Points positions();

    /** The number of unknowns at a node. */
    default int components() {
        return 1;
    }

    /** The first of the components that share a scale with this one, as those of a vector do. By default, itself. */
    default int scaleOf(int component) {
        return component;
    }

    /** r(t, u). Entries may be NaN where u is out of range. */
    double[] residual(double time, double[] u);

    /** r(t, 0), which is often cheaper. */
    default double[] residualAtZero(double time) {
        return residual(time, new double[components() * positions().count()]);
    }

    /** The derivative of r by u. */
    Matrix jacobian(double time, double[] u);

    /** M₁ or M₂; empty if it is zero. A row of zeros in both makes its equation a constraint. */
    default Optional<Matrix> mass(int timeOrder) {
        return Optional.empty();
    }

    /** Whether r is affine in u. */
    default boolean isLinear() {
        return false;
    }

    /** Whether the Jacobian and the masses are symmetric. */
    default boolean isSymmetric() {
        return false;
    }

    /** Whether the Jacobian at a given u may change with t. */
    default boolean jacobianVaries() {
        return true;
    }

    /** Whether r at a given u may change with t. */
    default boolean residualVaries() {
        return true;
    }
}
