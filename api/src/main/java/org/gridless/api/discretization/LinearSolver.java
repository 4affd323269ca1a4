package org.gridless.api.discretization;

import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.field.Points;

/** A way to solve real sparse equations: the part that the option {@code solver} names. Immutable. */
public interface LinearSolver {
    /**
     * Does the work that all right-hand sides share.
     *
     * @param positions of the nodes, for orderings and coarser levels. Each has equally many unknowns, which stand
     *     together; if as many as it has coordinates, they are the components of a displacement
     * @param symmetric whether the matrix is symmetric, to rounding
     * @throws NotSolvedException if the matrix is singular, or too large for memory
     */
    Prepared prepare(Matrix matrix, Points positions, boolean symmetric, Run run);

    /** Whether it factors the matrix. A method may then use the same factors to prove the matrix definite. */
    default boolean isDirect() {
        return false;
    }

    /** A solver for a series of matrices with one pattern and the same positions, which may keep what they share. */
    default LinearSolver forSeries() {
        return this;
    }

    /** A solver for one matrix. Belongs to one thread. */
    interface Prepared {
        /**
         * Solves, and checks the true residual.
         *
         * @param tolerance the residual allowed, relative to the right-hand side; rounding may set a higher floor
         * @throws NotSolvedException if it is not reached
         */
        double[] solve(double[] rightSide, double tolerance);

        /** The most iterations that one solve has taken; 0 if it is direct. */
        int iterations();
    }
}
