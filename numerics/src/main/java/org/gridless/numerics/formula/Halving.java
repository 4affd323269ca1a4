package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the axis along which a {@link Survey} halves a piece, so that a thin feature along an axis costs little. */
final class Halving {
    /** The weight of a side's length beside that of a slope, which is 0 by chance at the top of a peak. */
    private static final double LENGTH = 0.1;

    private Halving() {}

    /** The axis along which the culprit's arguments change most, or the crossings'; if that is not known, the longest. */
    static int axis(Piece piece, Piece whole, Encloser encloser, @Nullable Expr culprit, List<Crossing> crossings) {
        int dimension = whole.from.length;
        if (dimension == 1) {
            return 0;
        }
        List<Enclosure> causes = new ArrayList<>();
        if (culprit == null) {
            crossings.forEach(crossing -> causes.add(crossing.difference));
        } else {
            for (Expr argument : culprit.arguments()) {
                causes.add(encloser.re(argument));
                causes.add(encloser.parts(argument).im);
            }
        }
        double[] sides = new double[dimension];
        double longest = 0;
        for (int a = 0; a < dimension; a++) {
            boolean used = culprit == null || culprit.dependsOn(culprit.graph().variable(a));
            sides[a] = used && whole.side(a) > 0 ? piece.side(a) / whole.side(a) : 0;
            longest = Math.max(longest, sides[a]);
        }
        int best = 0;
        double top = 0;
        for (int a = 0; a < dimension; a++) {
            double score = LENGTH * sides[a] / longest;
            for (Enclosure cause : causes) {
                double part = cause.slope.length > 0 ? Math.abs(cause.slope[a]) / cause.terms[1] : 0;
                score += part <= 2 ? part : 0;
            }
            best = score > top ? a : best;
            top = Math.max(top, score);
        }
        return best;
    }
}
