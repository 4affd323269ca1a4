package org.gridless.numerics.engine;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.report.Change;
import org.jspecify.annotations.Nullable;

/**
 * Finds the local error that a time step may make. Those errors add up and may grow, and refinement in space does not see
 * them. So the first nodes, which are cheap, are solved with ever finer steps until two runs agree. Belongs to one solve.
 */
public final class StepTolerance<S extends StepTolerance.Integrated> {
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
    private final BiFunction<S, S, List<Change>> comparison;
    private final Run run;
    private double local;
    private double error;
    private @Nullable S checked;
    private @Nullable NotSolvedException refusal;

    /** The outcome of one integration in time. */
    public interface Integrated {
        int steps();

        /** The greatest size of each field. */
        double[] peaks();
    }

    /** The comparison gives the change of each field. */
    public StepTolerance(double tolerance, BiFunction<S, S, List<Change>> comparison, Run run) {
        this.tolerance = tolerance;
        this.comparison = comparison;
        this.run = run;
        local = FIRST_SHARE * tolerance;
    }

    /**
     * Solves on some nodes, given the integration for each local tolerance.
     *
     * @throws NotSolvedException if no steps are fine enough
     */
    public S solve(DoubleFunction<S> integration) {
        if (refusal != null) {
            throw refusal;
        }
        S first = integration.apply(local);
        if (checked != null && isLike(first, checked)) {
            return first;
        }
        Runs runs = new Runs(first, integration);
        try {
            S enough = new AdaptiveLoop(WHOLE_SHARE * tolerance, 0, run)
                    .refine(runs)
                    .coarse();
            local *= TIGHTENING;
            checked = enough;
            return enough;
        } catch (NotSolvedException e) {
            refusal = runs.exhausted ? e : null;
            throw e;
        }
    }

    /** Nodes that find a much larger or faster solution have seen something that the earlier ones did not. */
    private boolean isLike(S found, S known) {
        return found.steps() <= 2 * known.steps()
                && IntStream.range(0, known.peaks().length).allMatch(f -> found.peaks()[f] <= 2 * known.peaks()[f]);
    }

    /** The error that the steps leave; 0 if there were none. */
    public double error() {
        return error;
    }

    private final class Runs implements AdaptiveLoop.Levels<S> {
        private final S first;
        private final DoubleFunction<S> integration;
        private boolean exhausted;

        Runs(S first, DoubleFunction<S> integration) {
            this.first = first;
            this.integration = integration;
        }

        @Override
        public S first() {
            return first;
        }

        @Override
        public S finer(S coarse) {
            S fine = integration.apply(local / TIGHTENING);
            local /= TIGHTENING;
            return fine;
        }

        @Override
        public Change change(S coarse, S fine) {
            List<Change> changes = comparison.apply(coarse, fine);
            error = CAUTION * Change.worst(changes).amount();
            return Change.worst(IntStream.range(0, changes.size())
                    .mapToObj(f -> new Change(
                            Math.max(
                                    changes.get(f).amount(),
                                    changes.get(f).earlier() * changes.get(f).size()),
                            Math.max(changes.get(f).size(), DECAYED * fine.peaks()[f])))
                    .toList());
        }

        @Override
        public boolean isLast(S level, List<Change> changes) {
            exhausted = local < FINEST;
            return exhausted;
        }

        @Override
        public int size(S level) {
            return level.steps();
        }

        @Override
        public String unit() {
            return "time steps";
        }

        @Override
        public String advice() {
            return "Loosen it, or end earlier.";
        }
    }
}
