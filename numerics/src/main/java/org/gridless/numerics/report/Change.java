package org.gridless.numerics.report;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.domain.TimeSpan;

/**
 * How much an answer has changed in one refinement.
 *
 * @param size what the tolerance is relative to
 * @param earlier the largest change in its history, relative already
 * @param flows the largest change of a flow through the boundary, relative already
 */
public record Change(double amount, double size, double earlier, double flows) {
    /** The finer answer errs by less than its change, so only this multiple of the tolerance is worth a warning. */
    private static final double SLACK = 3;

    /** Of an answer with no history. */
    public Change(double amount, double size) {
        this(amount, size, 0, 0);
    }

    /** Of several fields: the largest amount of any, with the size that makes it the worst of their relative changes. */
    public static Change worst(List<Change> each) {
        if (each.size() == 1) {
            return each.get(0);
        }
        double amount = largest(each, Change::amount);
        return new Change(
                amount,
                amount == 0 ? largest(each, Change::size) : amount / largest(each, Change::relative),
                largest(each, Change::earlier),
                largest(each, Change::flows));
    }

    private static double largest(List<Change> each, ToDoubleFunction<Change> part) {
        return each.stream().mapToDouble(part).max().orElseThrow();
    }

    /** The amount over the size; 0 for no change. */
    public double relative() {
        return amount == 0 ? 0 : amount / size;
    }

    /** Whether the answer at the end meets a tolerance. */
    public boolean isWithin(double tolerance) {
        return amount <= tolerance * size;
    }

    /** The same with the change at one more time, which counts by its own size where that is larger. */
    public Change after(Change then) {
        return then.amount == 0
                ? this
                : new Change(amount, size, Math.max(earlier, then.amount / Math.max(size, then.size)), flows);
    }

    /** The same with the change of one more flow. */
    public Change withFlow(Change flow) {
        return new Change(amount, size, earlier, Math.max(flows, flow.relative()));
    }

    /** Warns if the history or the flows are far from a tolerance that the values at the end meet. */
    public void warnOfOthers(double tolerance, Run run) {
        if (earlier > SLACK * tolerance) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the end meets the tolerance, but the history still changed by %.1e of its size in the last refinement; end at the time that matters",
                    earlier));
        }
        if (flows > SLACK * tolerance) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the values meet the tolerance, but flows still changed by %.1e of their size in the last refinement; they converge more slowly than values, and not at all if a boundary value jumps",
                    flows));
        }
    }

    /** The places in a span's history that two solves have in common, without the start. */
    public static IntStream laterTimes(TimeSpan span) {
        return IntStream.range(0, span.everyStep() ? 0 : span.kept().size())
                .filter(k -> span.kept().get(k) > span.from());
    }

    /** For a solve that estimates its error: warns if the step is fixed, and tells whether it is. */
    public static boolean warnOfFixedStep(Optional<TimeSpan> time, Run run) {
        boolean fixed = time.filter(span -> span.step().isPresent()).isPresent();
        if (fixed) {
            run.warn("time.step is fixed, so that the error estimate leaves out the error of the steps");
        }
        return fixed;
    }
}
