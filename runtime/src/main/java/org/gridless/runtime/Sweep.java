package org.gridless.runtime;

import java.util.List;
import java.util.Map;
import org.gridless.runtime.internal.sweep.Axis;
import org.gridless.runtime.internal.sweep.Plan;
import org.gridless.spi.Results;

/**
 * A problem file, and the values to solve it for: one run for each combination, the last name varying fastest.
 * Immutable. A name is an entry of {@code parameters}, or else any key by its path.
 *
 * <pre>{@code
 * Sweep sweep = Sweep.of(ProblemFile.read(path)).overLog("omega", 1e2, 1e4, 10_000).over("tolerance", "1e-6", "1e-12");
 * gridless.sweep(sweep, Path.of("spectrum.csv"));
 * }</pre>
 */
public final class Sweep {
    private final Plan plan;

    private Sweep(Plan plan) {
        this.plan = plan;
    }

    /** How a run ended. */
    public enum Status {
        /** Solved, perhaps with warnings. */
        OK,
        /** The input is wrong for these values. */
        INVALID,
        /** The accuracy was not reached, there is no unique solution, or memory ran out. */
        NOT_SOLVED,
        /** A fault in Gridless or a plugin. */
        ERROR
    }

    /**
     * One run.
     *
     * @param index its place in the sweep, from 0
     * @param parameters the swept values by name, as they would be written in the file
     * @param results empty unless the status is {@link Status#OK}
     * @param message why it failed, or else its warnings; empty if there are none
     */
    public record Row(long index, Map<String, String> parameters, Status status, Results results, String message) {}

    /**
     * What a finished table holds.
     *
     * @param failed the rows whose status is not {@link Status#OK}
     * @param resumed the rows that an earlier call had finished
     */
    public record Summary(long rows, long failed, long resumed) {}

    /** A sweep of one run, the file as it stands. */
    public static Sweep of(ProblemFile file) {
        return new Sweep(new Plan(file.document(), List.of()));
    }

    /** A copy that also varies a name over values, each as it would be written in the file. */
    public Sweep over(String name, String... values) {
        return new Sweep(plan.over(new Axis.Listed(name, List.of(values))));
    }

    /** A copy that also varies a name over equally spaced numbers, ends included. */
    public Sweep overLinear(String name, double from, double to, long count) {
        return new Sweep(plan.over(new Axis.Range(name, from, to, count, false)));
    }

    /** A copy that also varies a name over numbers in equal ratios, ends included. */
    public Sweep overLog(String name, double from, double to, long count) {
        return new Sweep(plan.over(new Axis.Range(name, from, to, count, true)));
    }

    /** The number of runs. */
    public long size() {
        return plan.size();
    }

    Plan plan() {
        return plan;
    }
}
