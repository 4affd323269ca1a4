package org.gridless.numerics.hp;

import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One number that refinement aims at.
 *
 * @param result the name of the result that it belongs to
 * @param binding whether the solve fails if it is missed; else that only warns
 * @param error the estimate of what refinement can remove
 * @param ofFacets the estimate of what the flat facets of an export leave
 * @param size what the tolerance is relative to
 * @param adjoint adds the functional of the number, times a factor, to another
 * @param near for a gradient, its point in the shifted coordinates; else null
 */
record Goal(
        String result,
        boolean binding,
        double error,
        double ofFacets,
        double size,
        ObjDoubleConsumer<double[]> adjoint,
        double @Nullable [] near) {
    /** The error over what it may be. The facets take their share of the tolerance; and nothing is gained far below their own error. */
    double excess(double tolerance) {
        return error == 0 ? 0 : error / Math.max(tolerance * size - ofFacets, ofFacets);
    }

    /** The same with a text before its name. */
    Goal under(String prefix) {
        return new Goal(prefix + result, binding, error, ofFacets, size, adjoint, near);
    }
}
