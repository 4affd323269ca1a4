package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A point, curve or surface on which {@code left - right} equals a level, and which crosses a box once: the difference
 * is monotone there.
 */
final class Crossing {
    /** An enclosure keeps at most this many; one with more is not accepted in any dimension. */
    static final int MOST = 9;

    /** Two crossings whose normals have a larger cosine than this may enclose a thin sliver. */
    private static final double PARALLEL = 0.95;

    final Expr left;
    final @Nullable Expr right;
    final double level;

    /** Whether a function is singular on it; if not, a formula only changes its branch. */
    final boolean singular;

    /** On the box. */
    final Enclosure difference;

    Crossing(Expr left, @Nullable Expr right, double level, boolean singular, Enclosure difference) {
        this.left = left;
        this.right = right;
        this.level = level;
        this.singular = singular;
        this.difference = difference;
    }

    /** Finds where an argument passes a level. */
    interface Finder {
        /** Finds none. */
        Finder NONE = level -> null;

        /** The singular crossing; null unless there is provably at most one. */
        @Nullable
        Crossing at(double level);
    }

    /** Whether it only touches the box, to within rounding. */
    boolean isAtEdge() {
        return Math.min(level - difference.lo, difference.hi - level) <= 4 * difference.noise;
    }

    private double cosine(Crossing other) {
        double product = 0;
        for (int a = 0; a < difference.slope.length; a++) {
            product += difference.slope[a] / steepness() * (other.difference.slope[a] / other.steepness());
        }
        return product;
    }

    private double steepness() {
        double norm = 0;
        for (double slope : difference.slope) {
            norm = Math.hypot(norm, slope);
        }
        return norm;
    }

    /** Whether both are the same to first order, however they were written. */
    private boolean coincides(Crossing other) {
        double cosine = cosine(other);
        double offset = (difference.value - level) / steepness();
        double otherOffset = (other.difference.value - other.level) / other.steepness();
        return Math.abs(cosine) > 1 - 1e-12 && Math.abs(offset - cosine * otherOffset) < 1e-9;
    }

    /** Whether some crossings leave no thin or small part of their box between them. */
    static boolean areApart(List<Crossing> crossings, int dimension) {
        List<Crossing> distinct = new ArrayList<>();
        for (Crossing crossing : crossings) {
            if (distinct.stream().noneMatch(crossing::coincides)) {
                if (distinct.stream().anyMatch(other -> !(Math.abs(crossing.cosine(other)) < PARALLEL))) {
                    return false;
                }
                distinct.add(crossing);
            }
        }
        return distinct.size() <= dimension && crossings.size() < MOST;
    }

    /** The crossings of both lists. */
    static List<Crossing> union(List<Crossing> first, List<Crossing> second) {
        if (first.isEmpty() || second.isEmpty()) {
            return first.isEmpty() ? second : first;
        }
        List<Crossing> all = new ArrayList<>(first);
        for (Crossing crossing : second) {
            if (all.size() < MOST && first.stream().noneMatch(crossing::repeats)) {
                all.add(crossing);
            }
        }
        return all;
    }

    private boolean repeats(Crossing other) {
        return left.equals(other.left)
                && (right == null ? other.right == null : right.equals(other.right))
                && level == other.level
                && singular == other.singular;
    }
}
