package org.gridless.numerics.time;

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
public final class StepTolerance<S extends StepTolerance.Marched> {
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
    private final BiFunction<S, S, Change> comparison;
    private double local;
    private double error;
    private @Nullable S checked;
    private @Nullable NotSolvedException refusal;

    /** The outcome of one march. */
    public interface Marched {
        int steps();

        /** The greatest size of the solution. */
        double peak();
    }

    public StepTolerance(double tolerance, BiFunction<S, S, Change> comparison) {
        this.tolerance = tolerance;
        this.comparison = comparison;
        local = FIRST_SHARE * tolerance;
    }

    /**
     * Solves on some nodes, given the march for each local tolerance.
     *
     * @throws NotSolvedException if no steps are fine enough
     */
    public S solve(DoubleFunction<S> march) {
        if (refusal != null) {
            throw refusal;
        }
        S coarse = march.apply(local);
        // Nodes that find a much larger or faster solution have seen something that the earlier ones did not.
        if (checked != null && coarse.peak() <= 2 * checked.peak() && coarse.steps() <= 2 * checked.steps()) {
            return coarse;
        }
        while (true) {
            S fine = march.apply(local / TIGHTENING);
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
                refusal = new NotSolvedException(
                        String.format(
                                Locale.ROOT,
                                "the tolerance was not reached: with %d time steps the solution still changes by %.1e of its size",
                                fine.steps(),
                                amount / size),
                        "Loosen it, or end earlier.");
                throw refusal;
            }
            coarse = fine;
        }
    }

    /** The error that the steps leave; 0 if there were none. */
    public double error() {
        return error;
    }
}
