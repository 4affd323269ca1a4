package org.gridless.numerics.time;

import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.domain.TimeSpan;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;

/** Reads the keys {@code time} and {@code history}, which all kinds in time share. */
public final class TimeKeys {
    public static final Kind.Key TIME = Kind.Key.of(
            "time", "{from, to, step}: from is 0 by default, and without a step the steps follow the tolerance.");
    public static final Kind.Key HISTORY =
            Kind.Key.of("history", "Earlier times to report: a number of equally spaced ones, a list, or steps.");

    private static final int MAX_TIMES = 1_000_000;

    private TimeKeys() {}

    /** The span of a file; empty if it has no {@code time}. */
    public static Optional<TimeSpan> read(Entry file) {
        Entry time = file.get("time");
        Entry history = file.get("history");
        if (!time.isPresent()) {
            if (history.isPresent()) {
                throw history.error("needs the key time");
            }
            return Optional.empty();
        }
        time.allow("from", "to", "step");
        TimeSpan plain = TimeSpan.of(
                time.get("from").optional().map(Entry::number).orElse(0.0),
                time.get("to").number());
        TimeSpan span = time.get("step")
                .optional()
                .map(step -> plain.withStep(step.number()))
                .orElse(plain);
        if (!history.isPresent() || history.isList()) {
            return Optional.of(history.isList() ? span.keeping(history.numbers()) : span);
        }
        if (history.text().equals("steps")) {
            return Optional.of(span.keepingEveryStep());
        }
        int count = history.integer();
        if (count < 2 || count > MAX_TIMES) {
            throw history.error("must be from 2 to " + MAX_TIMES + ", a list of times, or steps");
        }
        return Optional.of(span.keeping(IntStream.range(0, count)
                .mapToDouble(
                        k -> k == count - 1 ? span.to() : span.from() + (span.to() - span.from()) * k / (count - 1))
                .toArray()));
    }
}
