package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the axis along which a {@link Survey} halves a piece, so that a thin feature along an axis costs little. */
final class Halving {
    /** The weight of a side's length beside that of a slope, which is 0 by chance at the top of a peak. */
    private static final double LENGTH = 0.1;

    private Halving() {}

    /** A function whose change across a piece leaves it unresolved, and its weight, at most 1, among the others. */
    private record Cause(Enclosure function, double weight) {
        double along(int axis) {
            double part = function.slope.length > 0 ? Math.abs(function.slope[axis]) / function.terms[1] : 0;
            return part <= 2 ? weight * part : 0;
        }
    }

    /** The axis along which the culprit's arguments change most, or the crossings'; if that is not known, the longest. */
    static int axis(Piece piece, Piece whole, Encloser encloser, @Nullable Expr culprit, List<Crossing> crossings) {
        int dimension = whole.from.length;
        if (dimension == 1) {
            return 0;
        }
        List<Cause> causes = culprit == null
                ? crossings.stream()
                        .map(crossing -> new Cause(crossing.difference, 1))
                        .toList()
                : causes(culprit, encloser);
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
            for (Cause cause : causes) {
                score += cause.along(a);
            }
            best = score > top ? a : best;
            top = Math.max(top, score);
        }
        return best;
    }

    /** The factors of a product or quotient count by their relative change, or z in z/r would be halved for ever. */
    private static List<Cause> causes(Expr culprit, Encloser encloser) {
        List<ComplexEnclosure> arguments =
                culprit.arguments().stream().map(encloser::parts).toList();
        double most =
                arguments.stream().mapToDouble(Halving::relativeChange).max().orElse(0);
        boolean factors = most > 0 && (culprit.op() == Op.MULTIPLY || culprit.op() == Op.DIVIDE);
        List<Cause> causes = new ArrayList<>();
        for (ComplexEnclosure argument : arguments) {
            double weight = factors ? relativeChange(argument) / most : 1;
            causes.add(new Cause(argument.re, weight));
            causes.add(new Cause(argument.im, weight));
        }
        return causes;
    }

    private static double relativeChange(ComplexEnclosure z) {
        double change = (z.re.terms[1] + z.im.terms[1]) / (z.re.terms[0] + z.im.terms[0]);
        return change > 0 ? Math.min(1, change) : 0;
    }
}
