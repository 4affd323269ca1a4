package org.gridless.numerics.formula;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Enclosures of conditions, and of the functions that have branches. A truth value is a function of 0 and 1. */
final class Branches {
    private Branches() {}

    /**
     * Where a difference is negative. A box that it only touches, to within rounding, lies on one side.
     *
     * @param crossing where it is zero, if that is a crossing
     * @param atZero the truth where it vanishes throughout
     */
    static Enclosure negative(Enclosure difference, @Nullable Crossing crossing, boolean atZero) {
        if (difference.has(Enclosure.UNDEFINED)) {
            return difference;
        }
        if (!difference.contains(0) || difference.lo == difference.hi) {
            return Enclosure.constant(difference.hi < 0 || (difference.hi == 0 && atZero) ? 1 : 0)
                    .across(atEdges(difference, null));
        }
        if (crossing == null && difference.isPiecewiseConstant()) {
            return step(0, 1).across(difference.crossings);
        }
        double margin = crossing == null || difference.isNoise() ? 0 : 4 * difference.noise;
        // Without a crossing it may vanish on a whole part of the box, as max(x, 0) does.
        boolean touches = crossing != null || !difference.has(Enclosure.INEXACT);
        List<Crossing> own = atEdges(difference, crossing);
        if (difference.lo >= -margin && (touches || !atZero)) {
            return Enclosure.constant(0).across(own);
        }
        if (difference.hi <= margin && (touches || atZero)) {
            return Enclosure.constant(1).across(own);
        }
        return crossing != null ? step(0, 1).across(own) : undecided(difference, 0, 1);
    }

    /** Where a difference is zero. A single point or curve does not count. */
    static Enclosure zero(Enclosure difference, @Nullable Crossing crossing) {
        if (!difference.contains(0) || difference.lo == difference.hi) {
            return Enclosure.constant(difference.contains(0) ? 1 : 0).across(atEdges(difference, null));
        }
        if (crossing != null || (!difference.has(Enclosure.INEXACT) && difference.rest == 0)) {
            return Enclosure.constant(0).across(atEdges(difference, crossing));
        }
        return difference.isPiecewiseConstant() ? step(0, 1).across(difference.crossings) : undecided(difference, 0, 1);
    }

    static Enclosure not(Enclosure truth) {
        return truth.times(-1).plus(1);
    }

    /** One function where a condition holds, and another elsewhere. */
    static Enclosure select(Enclosure truth, Enclosure yes, Enclosure no) {
        if (truth.has(Enclosure.UNDEFINED)) {
            return truth;
        }
        if (truth.lo == truth.hi) {
            return (truth.lo != 0 ? yes : no).across(truth.crossings);
        }
        Enclosure either = yes.or(no);
        return truth.rest == 0
                ? either.across(truth.crossings)
                : Enclosure.between(either.lo, either.hi).after(either).after(truth);
    }

    /**
     * The whole part of a function.
     *
     * @param crossing where it passes the greatest whole number in its range, if that is a crossing
     */
    static Enclosure floor(Enclosure u, @Nullable Crossing crossing) {
        double top = Math.floor(u.hi);
        if (u.lo > top - 1) {
            return negative(u.plus(-top), crossing, false).times(-1).plus(top);
        }
        return u.isPiecewiseConstant()
                ? step(Math.floor(u.lo), top).across(u.crossings)
                : undecided(u, Math.floor(u.lo), top);
    }

    /** A condition's own crossing, and those of its parts on the edge of the box: beyond them it may hold otherwise. */
    private static List<Crossing> atEdges(Enclosure difference, @Nullable Crossing own) {
        return Crossing.union(
                own == null ? List.of() : List.of(own),
                difference.crossings.isEmpty()
                        ? List.of()
                        : difference.crossings.stream()
                                .filter(Crossing::isAtEdge)
                                .toList());
    }

    private static Enclosure step(double one, double other) {
        return Enclosure.constant(one).or(Enclosure.constant(other));
    }

    private static Enclosure undecided(Enclosure cause, double lo, double hi) {
        Enclosure f = Enclosure.between(lo, hi).after(cause);
        f.flags |= Enclosure.INEXACT | Enclosure.ROUGH | (cause.isNoise() ? Enclosure.EXHAUSTED : 0);
        return f;
    }
}
