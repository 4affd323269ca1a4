package org.gridless.numerics.report;

import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;

/**
 * Where a table is known.
 *
 * @param margin the share of each side by which it may be extrapolated, since data seldom reach the rim of a domain
 */
public record Coverage(Bounds box, double margin) {
    private static final double FILE_MARGIN = 0.05;

    /** A program hears of no slight extrapolation and cannot widen a table by a key, so it is refused later. */
    private static final double PROGRAM_MARGIN = 0.25;

    /** For a problem file: the box around some data, and around the domain of their problem if it states one. */
    public static Coverage of(Samples data, Optional<Domain> domain) {
        return new Coverage(box(data, domain), Math.min(FILE_MARGIN, twoSpacings(data)));
    }

    /** The same for a table that a program puts into a formula. */
    public static Coverage inProgram(Samples data, Optional<Domain> domain) {
        return new Coverage(box(data, domain), Math.max(FILE_MARGIN, Math.min(PROGRAM_MARGIN, twoSpacings(data))));
    }

    private static Bounds box(Samples data, Optional<Domain> domain) {
        Bounds box = Bounds.of(data.points());
        return domain.map(stated -> box.union(Shape.of(stated).bounds())).orElse(box);
    }

    private static double twoSpacings(Samples data) {
        return 2 * Math.pow(data.count(), -1.0 / data.dimension());
    }

    /**
     * Whether any of the points needs an extrapolation that is worth a warning.
     *
     * @throws InputException if one lies beyond the margin
     */
    public boolean extrapolates(Points x) {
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
