package org.gridless.api.ode;

import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Solution;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;

/** The solution of a {@link SturmLiouville} problem. */
public interface Spectrum extends Solution {
    /** The eigenvalues, in the order they were asked for. */
    List<Double> eigenvalues();

    /** An estimate of the largest absolute error of an eigenvalue. */
    @Override
    OptionalDouble errorEstimate();

    /**
     * Computes an eigenfunction, with ∫ w u² = 1 and u positive next to the left end.
     *
     * @param position its place in {@link #eigenvalues()}
     * @throws NotSolvedException if another eigenvalue is so close that rounding mixes their eigenfunctions
     */
    Eigenfunction eigenfunction(int position);

    /** A field with its first derivative, and one component a channel. It is real unless a Bloch phase makes it complex. */
    interface Eigenfunction extends Field {
        /** The part of the interval that was solved on. Toward an infinite end the function is negligible beyond it. */
        Interval support();

        /** An estimate of the error, relative to the largest value. */
        double relativeError();
    }
}
