package org.gridless.spark.internal;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.gridless.runtime.internal.sweep.Line;

/** Solves a batch of runs on an executor. */
record Task(Broadcast<Job> job) implements Function<long[], Task.Done> {
    /** The rows of a batch, and the time they took. */
    record Done(List<Line> lines, double seconds) implements Serializable {}

    @Override
    public Done call(long[] indices) throws IOException {
        long start = System.nanoTime();
        Job sweep = job.value();
        List<Line> lines = new ArrayList<>();
        for (long index : indices) {
            lines.add(sweep.solve(index));
        }
        return new Done(lines, (System.nanoTime() - start) * 1e-9);
    }
}
