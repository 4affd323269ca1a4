package org.gridless.numerics.formula;

import java.util.function.Function;
import org.gridless.numerics.formula.Crossing.Finder;
import org.jspecify.annotations.Nullable;

/**
 * Encloses a sum of two quotients over their common denominator. Beside poles that cancel, as in {@code 1/x - 1/tan(x)},
 * the bounds of the two terms would only add up.
 */
final class CancellingPoles {
    /** The terms cancel if one is this many times their sum. */
    private static final double CANCELS = 4;

    private CancellingPoles() {}

    /** A tighter enclosure of a sum or difference than the plain one; null if there is none. */
    static @Nullable Enclosure sum(Expr node, Enclosure plain, Function<Expr, Enclosure> of) {
        Expr a = node.argument(0);
        Expr b = node.argument(1);
        if (a.op() != Op.DIVIDE
                || b.op() != Op.DIVIDE
                || !plain.isBounded()
                || !(of.apply(a).far() > CANCELS * Math.abs(plain.value))) {
            return null;
        }
        Enclosure first = of.apply(a.argument(1));
        Enclosure second = of.apply(b.argument(1));
        Enclosure left = of.apply(a.argument(0)).times(second);
        Enclosure right = of.apply(b.argument(0)).times(first);
        Enclosure common = (node.op() == Op.ADD ? left.plus(right) : left.minus(right))
                .times(ElementaryBounds.power(first, -1, Finder.NONE))
                .times(ElementaryBounds.power(second, -1, Finder.NONE));
        return common.hi - common.lo < plain.hi - plain.lo && common.misfit() < plain.misfit() ? common : null;
    }
}
