package org.gridless.runtime.internal.sweep;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Takes the outcomes of runs in any order, and passes them on in theirs. For one thread at a time. */
public final class Sequence<T> {
    private final Map<Long, T> waiting = new HashMap<>();
    private final Consumer<T> inOrder;
    private final Consumer<T> early;
    private long next;

    /**
     * Starts at an index.
     *
     * @param early told of an outcome that has to wait for an earlier one
     */
    Sequence(long first, Consumer<T> inOrder, Consumer<T> early) {
        this.next = first;
        this.inOrder = inOrder;
        this.early = early;
    }

    /** The first run that has not been passed on. */
    public long next() {
        return next;
    }

    public boolean isFinished(long index) {
        return index < next || waiting.containsKey(index);
    }

    public long finished() {
        return next + waiting.size();
    }

    public void add(long index, T outcome) {
        if (index > next) {
            early.accept(outcome);
        }
        restore(index, outcome);
    }

    /** Adds an outcome that is on record already. */
    void restore(long index, T outcome) {
        if (index >= next) {
            waiting.put(index, outcome);
        }
        for (T due = waiting.remove(next); due != null; due = waiting.remove(next)) {
            inOrder.accept(due);
            next++;
        }
    }
}
