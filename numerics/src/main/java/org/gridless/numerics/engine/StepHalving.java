package org.gridless.numerics.engine;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.TimeSpan;
import org.gridless.numerics.report.Change;

/**
 * Halves a fixed time step until two whole runs agree. It serves waves: a step that changes spoils their energy, and control
 * of each step would follow frequencies that the result does not show. Belongs to one solve.
 */
public final class StepHalving {
    /** The most steps of one run. */
    public static final int MAX_STEPS = 200_000;

    /** The fewest steps of one run. */
    private static final int FEWEST_STEPS = 16;

    private final TimeSpan span;
    private final double tolerance;
    private final Run run;

    /** The longer step of the last two runs that agreed. Finer nodes need no longer one. */
    private double enough = Double.POSITIVE_INFINITY;

    private record Level<R>(int steps, R result) {}

    /** A run, and its largest change from the one with twice its step; 0 if the span fixes the step. */
    public record Halved<R>(R result, double change) {}

    public StepHalving(TimeSpan span, double tolerance, Run run) {
        this.span = span;
        this.tolerance = tolerance;
        this.run = run;
    }

    /** The longest step that divides the span evenly, and is no longer than some length. */
    public double dividing(double length) {
        double total = span.to() - span.from();
        // Steps land on the kept times; if those were closer than a step, halving it would change nothing.
        return total
                / Math.max(
                        Math.ceil(total / length),
                        Math.max(FEWEST_STEPS, span.kept().size() + 1));
    }

    /**
     * Solves.
     *
     * @param longest a step that follows the data and the main frequencies, so that two runs cannot agree by chance
     * @param integration the run for a span with a fixed step
     * @throws NotSolvedException if halving does not reach the tolerance
     */
    public <R> Halved<R> solve(
            DoubleSupplier longest, Function<TimeSpan, R> integration, BiFunction<R, R, Change> comparison) {
        if (span.step().isPresent()) {
            return new Halved<>(integration.apply(span), 0);
        }
        double total = span.to() - span.from();
        double first = Math.rint(total / Math.min(enough, longest.getAsDouble()));
        if (!(2 * first <= MAX_STEPS)) {
            throw new NotSolvedException(
                    "the tolerance cannot be reached within " + MAX_STEPS + " time steps",
                    "End earlier, or give time.step.");
        }
        AdaptiveLoop.Refined<Level<R>> refined = new AdaptiveLoop(tolerance, 0, run)
                .refine(new AdaptiveLoop.Levels<>() {
                    @Override
                    public Level<R> first() {
                        return with((int) first);
                    }

                    @Override
                    public Level<R> finer(Level<R> coarse) {
                        return with(2 * coarse.steps);
                    }

                    private Level<R> with(int steps) {
                        return new Level<>(steps, integration.apply(span.withStep(total / steps)));
                    }

                    @Override
                    public Change change(Level<R> coarse, Level<R> fine) {
                        return comparison.apply(coarse.result, fine.result);
                    }

                    @Override
                    public boolean isLast(Level<R> level, List<Change> changes) {
                        return 2 * level.steps > MAX_STEPS;
                    }

                    @Override
                    public int size(Level<R> level) {
                        return level.steps;
                    }

                    @Override
                    public String unit() {
                        return "time steps";
                    }

                    @Override
                    public String advice() {
                        return "Loosen it, end earlier, or give time.step.";
                    }
                });
        enough = total / refined.coarse().steps;
        return new Halved<>(refined.fine().result, refined.change().amount());
    }
}
