package org.gridless.integral.internal.model;

import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.PointFunction;

/**
 * A real kernel with its range of integration. Terms that have an equal one share their weights.
 *
 * @param key that of its term in a problem file
 * @param from for each axis, a formula of the point; on an axis that is not integrated, the point itself
 * @param limited whether the range is anything but the whole domain
 */
public record KernelIntegral(
        String key, Expr kernel, List<Expr> from, List<Expr> to, List<Boolean> over, boolean limited, Sense sense) {
    /** How a pole at xi = x is passed. */
    public enum Sense {
        ORDINARY,
        PRINCIPAL_VALUE,
        FINITE_PART
    }

    /** The same range with another kernel. */
    public KernelIntegral withKernel(Expr other) {
        return new KernelIntegral(key, other, from, to, over, limited, sense);
    }

    /** Gives the lower limits, and then the upper ones. */
    public Batch limits() {
        return new Batch(
                kernel.graph(), Stream.concat(from.stream(), to.stream()).toList());
    }

    /**
     * A limit, moved onto the range of its axis if it misses that by rounding.
     *
     * @throws InputException if it lies outside
     */
    public double inside(double limit, double min, double max, String end, double... point) {
        double nearest = Math.max(min, Math.min(max, limit));
        double slack = 8 * Math.ulp(nearest) + (Double.isFinite(max - min) ? 1e-14 * (max - min) : 0);
        if (limit != nearest && !(Math.abs(limit - nearest) <= slack)) {
            throw new InputException(
                    key + "." + end,
                    "the limit " + limit + " at " + PointFunction.show(point) + " is outside the domain");
        }
        return nearest;
    }

    /** The refusal of a kernel that cannot be integrated at a place. */
    public NotSolvedException notIntegrable(String place) {
        return new NotSolvedException(
                key + " is not integrable " + place,
                "A singularity must be weaker than a pole; at xi = x, a simple one needs principal-value: true, and a stronger one finite-part: true.");
    }

    /** The refusal of a place that a rule could not resolve, with no sign of a pole. */
    public NotSolvedException unresolved(String place) {
        return new NotSolvedException(
                key + " could not be resolved " + place
                        + ": it is not integrable there, or varies faster than double precision can follow",
                "A singularity must be weaker than a pole; at xi = x, a simple one needs principal-value: true, and a stronger one finite-part: true.");
    }
}
