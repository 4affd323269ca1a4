package org.gridless.phase.internal.panel;

import org.gridless.api.InputException;

/**
 * How panels are made.
 *
 * @param tolerance the error allowed on one panel
 * @param scan the number of equispaced points at which the panels are checked against A
 */
public record Settings(Grid grid, double tolerance, int scan, int maxPanels) {
    public static final int MAX_SCAN = 1 << 20;

    /** The settings for a tolerance on the whole solution. */
    public static Settings of(int points, double tolerance, int scan, int maxPanels) {
        return new Settings(Grid.of(points), Math.max(Math.min(tolerance, 1e-5) / 10, 1e-14), scan, maxPanels);
    }

    /** Refuses options that are out of range. */
    public static void check(int points, int scan, int maxPanels) {
        if (points < Grid.MIN_POINTS || points > Grid.MAX_POINTS) {
            throw new InputException(
                    "points", "must be " + Grid.MIN_POINTS + " to " + Grid.MAX_POINTS + ", not " + points);
        }
        if (scan < 0 || scan > MAX_SCAN) {
            throw new InputException("scan", "must be 0 to " + MAX_SCAN + ", not " + scan);
        }
        if (maxPanels < 1) {
            throw new InputException("max-panels", "must be positive, not " + maxPanels);
        }
    }

    public Settings withoutScan() {
        return new Settings(grid, tolerance, 0, maxPanels);
    }
}
