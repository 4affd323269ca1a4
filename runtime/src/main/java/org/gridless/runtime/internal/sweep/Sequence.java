package org.gridless.runtime.internal.sweep;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Takes the outcomes of runs in any order, and passes them on in theirs. For one thread at a time. */
public final class Sequence<T> {
    private final Map<Long, T> waiting = new HashMap<>();
    private final long[] repeats;
    private final Consumer<T> inOrder;
    private final Consumer<T> early;
    private int repeated;
    private long fresh;

    /**
     * Starts with some earlier runs that are to be repeated, and goes on from an index.
     *
     * @param repeats increasing, and all below {@code first}
     * @param early told of an outcome that has to wait for an earlier one
     */
    Sequence(long[] repeats, long first, Consumer<T> inOrder, Consumer<T> early) {
        this.repeats = repeats;
        this.fresh = first;
        this.inOrder = inOrder;
        this.early = early;
    }

    /** The first run that has not been passed on. */
    public long next() {
        return repeated < repeats.length ? repeats[repeated] : fresh;
    }

    public boolean isFinished(long index) {
        return waiting.containsKey(index)
                || (index < fresh && Arrays.binarySearch(repeats, repeated, repeats.length, index) < 0);
    }

    public long finished() {
        return fresh - (repeats.length - repeated) + waiting.size();
    }

    public void add(long index, T outcome) {
        if (index > next()) {
            early.accept(outcome);
        }
        restore(index, outcome);
    }

    /** Adds an outcome that is on record already. */
    void restore(long index, T outcome) {
        if (!isFinished(index)) {
            waiting.put(index, outcome);
        }
        for (T due = waiting.remove(next()); due != null; due = waiting.remove(next())) {
            inOrder.accept(due);
            if (repeated < repeats.length) {
                repeated++;
            } else {
                fresh++;
            }
        }
    }
}
