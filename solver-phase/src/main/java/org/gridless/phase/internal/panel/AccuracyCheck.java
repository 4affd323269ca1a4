package org.gridless.phase.internal.panel;

import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.NotSolvedException;

/**
 * What an error estimate leads to: nothing, a warning, or a refusal.
 *
 * @param stated the tolerance, if the problem states one
 * @param limit the relative error past which there is no answer
 */
public record AccuracyCheck(OptionalDouble stated, double limit) {
    public static final double USUAL_LIMIT = 1e-3;

    /** A relative error above this gives a warning. */
    private static final double WARNING = 1e-6;

    /** Estimates are pessimistic, so a stated tolerance is refused only when one exceeds it by this factor. */
    private static final double SLACK = 100;

    /** The warnings for a relative error, unless it is refused. */
    public List<String> judge(double relative) {
        if (relative <= WARNING && (stated.isEmpty() || relative <= SLACK * stated.getAsDouble())) {
            return List.of();
        }
        String size = Double.isFinite(relative) ? Refiner.brief(relative, 2) : "unbounded";
        String cause =
                "Rounding alone costs 2e-16 times the total phase in radians, and more if an unwanted solution outgrows the wanted one";
        if (stated.isPresent() && !(relative <= SLACK * stated.getAsDouble())) {
            throw new NotSolvedException(
                    "the tolerance " + stated.getAsDouble() + " is out of reach: the estimated relative error is "
                            + size,
                    cause + "; loosen the tolerance");
        }
        if (!(relative <= Math.max(limit, stated.orElse(0)))) {
            throw new NotSolvedException(
                    "no accuracy is left: the estimated relative error is " + size,
                    cause + "; shorten the interval, or state conditions at both ends");
        }
        return relative <= stated.orElse(0) ? List.of() : List.of("the estimated relative error is " + size);
    }
}
