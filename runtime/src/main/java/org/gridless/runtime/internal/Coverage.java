package org.gridless.runtime.internal;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.data.Samples;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;
import org.gridless.spi.Entry;

/**
 * Where a table is known.
 *
 * @param margin the share of each side by which it may be extrapolated, since data seldom reach the rim of a domain
 */
record Coverage(Bounds box, double margin) {
    private static final double MAX_MARGIN = 0.05;

    /** The box around some data, and around the domain of their problem if it states one. */
    static Coverage of(Samples data, Entry domain) {
        Bounds box = Bounds.of(data.points());
        return new Coverage(
                domain.isPresent() ? box.union(Shape.of(domain.domain()).bounds()) : box,
                Math.min(MAX_MARGIN, 2 * Math.pow(data.count(), -1.0 / data.dimension())));
    }

    /**
     * Whether any of the points needs an extrapolation that is worth a warning.
     *
     * @throws InputException if one lies beyond the margin
     */
    boolean extrapolates(Points x) {
        double farthest = 0;
        for (int a = 0; a < box.dimension(); a++) {
            // Across a flat side the fit is constant, and has said so.
            for (int p = 0; p < x.count() && box.side(a) > 0; p++) {
                double beyond = Math.max(box.min(a) - x.axis(a)[p], x.axis(a)[p] - box.max(a)) / box.side(a);
                if (beyond > margin) {
                    throw new InputException(
                            "", PointFunction.show(x.point(p)) + " is outside the table, which covers " + this);
                }
                farthest = beyond > farthest ? beyond : farthest;
            }
        }
        return farthest > (box.dimension() == 1 ? 1e-4 : margin / 2);
    }

    @Override
    public String toString() {
        return IntStream.range(0, box.dimension())
                .mapToObj(a -> "[" + box.min(a) + ", " + box.max(a) + "]")
                .collect(Collectors.joining(" x "));
    }
}
