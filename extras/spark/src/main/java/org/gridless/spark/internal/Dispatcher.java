package org.gridless.spark.internal;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.gridless.runtime.Progress;
import org.gridless.runtime.internal.sweep.Line;
import org.gridless.runtime.internal.sweep.Sequence;

/** Keeps the executors busy with batches of about a second. Each is a Spark job, so its rows arrive as it ends. */
final class Dispatcher {
    private static final double SECONDS_A_TASK = 1;
    private static final int MAX_BATCH = 4096;

    /** How far the runs may get ahead of a slow one: this bounds the driver's memory. */
    private static final int WINDOW = 1 << 18;

    private final JavaSparkContext spark;
    private final Task task;
    private final Sequence<Line> rows;
    private final long size;
    private final List<JavaFutureAction<List<Task.Done>>> running = new ArrayList<>();
    private final int maxBatch;
    private long claimed;
    private long batch = 1;

    Dispatcher(JavaSparkContext spark, Task task, Sequence<Line> rows, long size) {
        this.spark = spark;
        this.task = task;
        this.rows = rows;
        this.size = size;
        maxBatch = spark.getConf().getInt("spark.gridless.maxBatch", MAX_BATCH);
        claimed = rows.next();
    }

    void run(Progress progress) throws InterruptedException, ExecutionException {
        while (rows.next() < size) {
            int slots = 2 * spark.defaultParallelism();
            while (running.size() < slots && claimed < size && claimed - rows.next() < WINDOW) {
                submit(Math.max(1, Math.min(batch, (size - claimed) / slots)));
            }
            Thread.sleep(2);
            for (Iterator<JavaFutureAction<List<Task.Done>>> jobs = running.iterator(); jobs.hasNext(); ) {
                JavaFutureAction<List<Task.Done>> job = jobs.next();
                if (job.isDone()) {
                    jobs.remove();
                    accept(job.get().get(0));
                }
            }
            progress.update("sweep on Spark", (double) rows.finished() / size);
        }
    }

    private void submit(long count) {
        long[] indices = LongStream.range(claimed, claimed + count)
                .filter(index -> !rows.isFinished(index))
                .toArray();
        claimed += count;
        if (indices.length > 0) {
            running.add(spark.parallelize(List.of(indices), 1).map(task).collectAsync());
        }
    }

    private void accept(Task.Done done) {
        done.lines().forEach(line -> rows.add(line.index(), line));
        int count = done.lines().size();
        batch = (long) Math.max(1, Math.min(Math.min(maxBatch, 8.0 * count), SECONDS_A_TASK * count / done.seconds()));
    }
}
