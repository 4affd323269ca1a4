package org.gridless.numerics.engine;

/**
 * A reason why two rounds of refinement might agree and both be wrong.
 *
 * @param reason as a warning gives it
 * @param nodes about how many would remove it; 0 if that is not known
 */
public record ResolutionWarning(String reason, double nodes) {
    /** Up to this many nodes, refinement goes on for the sake of such a reason alone. */
    public static final int MAX_SEARCHING = 20_000;

    /** Whether more nodes than these are worth trying. */
    public boolean isWithinReach(int present) {
        return Math.max(present, nodes) < MAX_SEARCHING;
    }
}
