package org.gridless.api.domain;

import java.util.List;
import org.gridless.api.InputException;

/** A rectangle or a cuboid, by its range along each axis. */
public record Box(List<Interval> ranges) implements Domain {
    /** Checks the ranges. */
    public Box {
        ranges = List.copyOf(ranges);
        if (ranges.size() != 2 && ranges.size() != 3) {
            throw new InputException("domain.box", "a box has 2 or 3 ranges, not " + ranges.size());
        }
        for (int a = 0; a < ranges.size(); a++) {
            ranges.get(a).requireIncreasing("domain.box." + a);
        }
    }

    @Override
    public int dimension() {
        return ranges.size();
    }
}
