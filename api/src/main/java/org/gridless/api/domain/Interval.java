package org.gridless.api.domain;

import org.gridless.api.InputException;

/** An interval of the line. The ends may be in either order, or infinite, where the kind of problem allows it. */
public record Interval(double from, double to) implements Domain {
    /** Refuses an end that is NaN. */
    public Interval {
        if (Double.isNaN(from) || Double.isNaN(to)) {
            throw new InputException("domain", "an end of a range is NaN");
        }
    }

    @Override
    public int dimension() {
        return 1;
    }

    /** Whether both ends are finite. */
    public boolean isFinite() {
        return Double.isFinite(from) && Double.isFinite(to);
    }

    /** The lesser end. */
    public double min() {
        return Math.min(from, to);
    }

    /** The greater end. */
    public double max() {
        return Math.max(from, to);
    }

    void requireIncreasing(String key) {
        if (!isFinite() || !(from < to)) {
            throw new InputException(key, "a range must be finite and increasing, not [" + from + ", " + to + "]");
        }
    }
}
