package org.gridless.runtime.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.gridless.api.InputException;
import org.gridless.spi.Entry;

/**
 * The way from the top of a pipeline to one of its problems.
 *
 * @param files the problem files on the way, outermost first
 * @param solves counts the inner problems of the whole pipeline
 */
record Trail(List<Path> files, int depth, AtomicInteger solves) {
    static final int MAX_DEPTH = 20;
    private static final int MAX_SOLVES = 1000;

    static Trail of(Document top) {
        return new Trail(List.of(top.file()), 0, new AtomicInteger());
    }

    /** The same way for one more solve of its last problem, whose inner ones are counted anew. */
    Trail again() {
        return new Trail(files, depth, new AtomicInteger());
    }

    /**
     * The way to the problem that an entry names or holds.
     *
     * @throws InputException on a cycle, and past the limits of size
     */
    Trail into(Document inner, Entry entry) {
        List<Path> longer = new ArrayList<>(files);
        if (!entry.isMap()) {
            longer.add(inner.file());
            if (files.stream().anyMatch(file -> InputFiles.areSame(file, inner.file()))) {
                throw entry.error("the problem files form a cycle: "
                        + longer.stream().map(Path::toString).collect(Collectors.joining(" -> ")));
            }
        }
        if (depth >= MAX_DEPTH || solves.incrementAndGet() > MAX_SOLVES) {
            throw entry.error(
                    "a pipeline has at most " + MAX_SOLVES + " inner problems, nested at most " + MAX_DEPTH + " deep");
        }
        return new Trail(longer, depth + 1, solves);
    }
}
