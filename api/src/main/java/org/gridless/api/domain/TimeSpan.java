package org.gridless.api.domain;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.InputException;

/**
 * The key {@code time}, and the earlier times at which a solution is kept.
 *
 * @param step a fixed step, which is shortened evenly to land on each kept time; if absent, it follows the tolerance
 * @param kept increasing times from {@code from} to {@code to}
 * @param everyStep whether the start and every step are kept too
 */
public record TimeSpan(double from, double to, OptionalDouble step, List<Double> kept, boolean everyStep) {
    /** The most steps of one solve. */
    public static final int MAX_STEPS = 10_000_000;

    /** Checks the span and the step, and sorts the kept times. */
    public TimeSpan {
        if (!(from < to) || Double.isInfinite(to - from)) {
            throw new InputException("time", "from and to must be finite and increasing, not " + from + " and " + to);
        }
        if (step.isPresent() && !(step.getAsDouble() >= (to - from) / MAX_STEPS)) {
            throw new InputException("time.step", "must be positive, and give at most " + MAX_STEPS + " steps");
        }
        kept = kept.stream().map(time -> time + 0.0).sorted().distinct().toList();
        if (!kept.stream().allMatch(time -> time >= from && time <= to)) {
            throw new InputException("history", "a time is outside the range from " + from + " to " + to);
        }
    }

    /** From one time to another, with steps that follow the tolerance. */
    public static TimeSpan of(double from, double to) {
        return new TimeSpan(from, to, OptionalDouble.empty(), List.of(), false);
    }

    /** The same with a fixed step. */
    public TimeSpan withStep(double length) {
        return new TimeSpan(from, to, OptionalDouble.of(length), kept, everyStep);
    }

    /** The same, keeping the solution at these times. */
    public TimeSpan keeping(double... times) {
        return new TimeSpan(from, to, step, Arrays.stream(times).boxed().toList(), everyStep);
    }

    /** The same, keeping the solution at the start and after every step. */
    public TimeSpan keepingEveryStep() {
        return new TimeSpan(from, to, step, kept, true);
    }
}
