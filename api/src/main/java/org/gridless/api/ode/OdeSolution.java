package org.gridless.api.ode;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Solution;
import org.gridless.api.field.Field;

/**
 * The solution of a {@link LinearOde}, anywhere in its interval, in O(log panels) a point. As a field it is the state of a
 * system, or y and its derivatives below the order of a scalar equation; it is complex unless the problem is real. A point
 * outside the interval is an {@link InputException}.
 */
public interface OdeSolution extends Solution, Field {
    /** The whole state. */
    List<Complex> state(double t);

    /** The rows of the fundamental matrix that is the identity at the left end. Its entries may overflow. */
    List<List<Complex>> fundamental(double t);

    /** An estimate of the largest absolute error at the problem's points; for an eigenvalue problem, of the eigenvalue. */
    @Override
    OptionalDouble errorEstimate();

    /** The eigenvalue, if one was asked for. The solution is then its mode, scaled so that the largest entry is 1. */
    Optional<Complex> eigenvalue();

    /**
     * The modes of an eigenvalue problem, each with its own {@link #eigenvalue()}. Those of a range are in the order of
     * increasing real part, a multiple one is repeated, and this solution is the first of them, or 0 if there is none.
     */
    default List<OdeSolution> modes() {
        return eigenvalue().isPresent() ? List.of(this) : List.of();
    }

    /** The eigenvalues of the {@link #modes()}. */
    default List<Complex> eigenvalues() {
        return modes().stream().map(mode -> mode.eigenvalue().orElseThrow()).toList();
    }

    /** The number of pieces that the interval was cut into. */
    int panels();

    /** The number of points at which the coefficients were sampled. */
    long evaluations();

    /** The solution of the same equation from other initial values, without sampling the coefficients again. */
    OdeSolution withInitial(double at, List<Complex> state);

    /** The same under other conditions. Singular ends keep their {@code regular} conditions, which must be repeated. */
    OdeSolution withConditions(Condition... conditions);
}
