package org.gridless.quantum.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.quantum.SpinSolution;
import org.jspecify.annotations.Nullable;

/** Collects the measurements and the counts of one pass through a time span. */
final class Log {
    private final TimeSpan span;
    private final ObservableEvaluator meter;
    private final SpinRun workers;
    private final Set<Double> kept;
    private final List<SpinSolution.Snapshot> history = new ArrayList<>();
    private SpinSolution.@Nullable Snapshot end;
    private int steps;
    private long products;

    Log(TimeSpan span, ObservableEvaluator meter, SpinRun workers) {
        this.span = span;
        this.meter = meter;
        this.workers = workers;
        kept = new HashSet<>(span.kept());
        requireRoom(kept.size());
    }

    private void requireRoom(int readings) {
        if (readings * meter.bytes() > MemoryCheck.available() / 2) {
            throw new InputException(
                    "history",
                    String.format(
                            Locale.ROOT,
                            "%d times would need about %.1f GB of memory; keep fewer",
                            readings,
                            readings * meter.bytes() / 1e9));
        }
    }

    TimeSpan span() {
        return span;
    }

    /** The times after the start at which steps must end. */
    NavigableSet<Double> stops() {
        NavigableSet<Double> stops = new TreeSet<>(kept);
        stops.add(span.to() + 0.0);
        stops.remove(span.from() + 0.0);
        return stops;
    }

    /** The same, with the ends of fixed steps if each of those is to be reported. */
    NavigableSet<Double> reported() {
        NavigableSet<Double> times = stops();
        if (span.everyStep() && span.step().isPresent()) {
            double from = span.from();
            for (double stop : stops()) {
                int count = count(stop - from, span.step().getAsDouble());
                for (int k = 1; k < count; k++) {
                    times.add(from + (stop - from) * k / count);
                }
                from = stop;
            }
        }
        return times;
    }

    /** The number of even steps, of at most about this length, that cover a way. */
    static int count(double way, double length) {
        return (int) Math.max(1, Math.ceil(way / length - 1e-6));
    }

    /** Measures the state if this time is reported. */
    void pass(double time, Supplier<Factored> state) {
        workers.reached((time - span.from()) / (span.to() - span.from()));
        boolean wanted = span.everyStep() || kept.contains(time + 0.0);
        if (wanted || time == span.to()) {
            end = meter.read(time, state.get());
            if (wanted) {
                requireRoom(history.size() + 1);
                history.add(end);
            }
        }
    }

    void countProducts(int count) {
        products += count;
    }

    /** Counts a step that ended at this time. */
    void countStep(double time) {
        if (++steps > TimeSpan.MAX_STEPS) {
            throw collapse(time);
        }
    }

    static NotSolvedException collapse(double time) {
        return new NotSolvedException(
                "the step size collapses at t = " + show(time) + ": the run would take more than " + TimeSpan.MAX_STEPS
                        + " steps",
                "Check the units and the coefficients, or shorten the time.");
    }

    static String show(double number) {
        return String.format(Locale.ROOT, "%.4g", number);
    }

    Outcome outcome(int rank, double drift, double least) {
        return new Outcome(
                Objects.requireNonNull(end),
                List.copyOf(history),
                rank,
                drift,
                least,
                steps,
                products,
                workers.warnings());
    }

    /** The outcome of a method that ended in this state. */
    Outcome outcome(Factored last) {
        double[] measured = last.measuredWeights(workers);
        int rank = last.rank();
        double drift = IntStream.range(0, rank)
                .mapToDouble(k -> Math.abs(measured[k] - last.weights()[rank - 1 - k]))
                .max()
                .orElse(0);
        return outcome(rank, drift, last.floor());
    }
}
