package org.gridless.api.domain;

import java.util.List;
import java.util.Optional;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;

/**
 * Asks for the greatest value of a scalar result, and its place.
 *
 * @param of the result's name, such as {@code von_mises}
 * @param where a condition on the point; empty for the whole body
 */
public record Maximum(String of, Optional<Formula> where) {
    /** Over the whole body. */
    public static Maximum of(String result) {
        return new Maximum(result, Optional.empty());
    }

    /** The same, only where a condition holds. */
    public Maximum where(Formula condition) {
        return new Maximum(of, Optional.of(condition));
    }

    Maximum in(Scope scope) {
        return new Maximum(of, where.map(condition -> condition.in(scope)));
    }

    /**
     * The greatest value.
     *
     * @param at its place
     * @param error the estimate of its absolute error
     * @param singular whether it lies where the result is infinite, so that the value means nothing
     */
    public record Found(double value, List<Double> at, double error, boolean singular) {}
}
