package org.gridless.levin.internal;

import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;

/** Counts samples of the amplitude, reports progress, and bounds the work. Belongs to one thread. */
public final class SampleBudget {
    /** The most samples of one solve. With several waves on a panel, each one counts. */
    public static final long MAX_SAMPLES = 50_000_000;

    private static final long SAMPLES_PER_CHECKPOINT = 2048;

    private final Run run;
    private long evaluations;
    private long work;
    private long nextCheckpoint;

    public SampleBudget(Run run) {
        this.run = run;
    }

    /** Records samples of the user's amplitude, and the work that is done with them. */
    public void spend(long samples, long effort) {
        evaluations += samples;
        work += effort;
        if (work >= nextCheckpoint) {
            nextCheckpoint = work + SAMPLES_PER_CHECKPOINT;
            run.checkpoint("integrating", Double.NaN);
        }
    }

    /** Passes a warning on to the run. */
    public void warn(String message) {
        run.warn(message);
    }

    public boolean isSpent() {
        return work > MAX_SAMPLES;
    }

    public long evaluations() {
        return evaluations;
    }

    /** The refusal for a spent budget. */
    public static NotSolvedException exhausted(String place) {
        return new NotSolvedException(
                "the limit of 5e7 samples was reached; the panels gather near " + place,
                "The integrand oscillates or jumps there in a way that cannot be read from its formula. Move a fast"
                        + " factor into the phase, cut the domain along a jump, or loosen the tolerance.");
    }
}
