package org.gridless.meshless.internal.pde;

import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import org.gridless.api.NotSolvedException;
import org.gridless.numerics.report.Change;
import org.jspecify.annotations.Nullable;

/**
 * Finds the local error that a time step may make. Those errors add up and may grow, and refinement in space does not
 * see them. So the first nodes, which are cheap, are marched with ever finer steps until two runs agree. Belongs to one solve.
 */
final class StepTolerance {
    /** Of the tolerance: the share of the first run's steps, and that of all errors in time together. */
    private static final double FIRST_SHARE = 0.05;

    private static final double WHOLE_SHARE = 0.25;

    /** Steps keep their length while their error varies tenfold, so a lesser factor could leave two runs the same. */
    private static final double TIGHTENING = 32;

    /** The finer run has a part of the coarser one's error too. */
    private static final double CAUTION = 1.5;

    private static final double FINEST = 1e-13;

    /** A solution that has died away is held to this share of its greatest size. */
    private static final double DECAYED = 1e-3;

    private final double tolerance;
    private final BiFunction<Solved, Solved, Change> comparison;
    private double local;
    private double error;
    private @Nullable Solved checked;

    StepTolerance(double tolerance, BiFunction<Solved, Solved, Change> comparison) {
        this.tolerance = tolerance;
        this.comparison = comparison;
        local = FIRST_SHARE * tolerance;
    }

    /**
     * Solves on some nodes, given the march for each local tolerance.
     *
     * @throws NotSolvedException if no steps are fine enough
     */
    Solved solve(DoubleFunction<Solved> march) {
        Solved coarse = march.apply(local);
        // Nodes that find a much larger or faster solution have seen something that the earlier ones did not.
        if (checked != null && coarse.peak() <= 2 * checked.peak() && coarse.steps() <= 2 * checked.steps()) {
            return coarse;
        }
        while (true) {
            Solved fine = march.apply(local / TIGHTENING);
            Change change = comparison.apply(coarse, fine);
            double amount = Math.max(change.amount(), change.earlier() * change.size());
            double size = Math.max(change.size(), DECAYED * fine.peak());
            if (amount <= WHOLE_SHARE * tolerance * size) {
                error = CAUTION * change.amount();
                checked = coarse;
                return coarse;
            }
            local /= TIGHTENING;
            if (local < FINEST) {
                throw new NotSolvedException(
                        String.format(
                                Locale.ROOT,
                                "the tolerance was not reached: with %d time steps the solution still changes by %.1e of its size",
                                fine.steps(),
                                amount / size),
                        "Loosen it, or end earlier.");
            }
            coarse = fine;
        }
    }

    /** The error that the steps leave; 0 if there were none. */
    double error() {
        return error;
    }
}
