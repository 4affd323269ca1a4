package org.gridless.numerics.parallel;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.gridless.api.Run;
import org.jspecify.annotations.Nullable;

/**
 * Runs the steps of a loop on the executor of a run. The calling thread works too, and waits only for steps that have
 * begun, so loops may nest and a busy executor cannot block them. Each step must write only its own results, and must
 * not depend on what its workspace held before. If steps fail, the exception of the first is thrown.
 */
public final class Parallel {
    private static final int CHUNKS = 1024;

    /** The number of matrix entries from which a second thread pays for its start. */
    private static final long WORTH_SHARING = 200_000;

    private static final int ROWS_PER_CHECKPOINT = 16;

    private Parallel() {}

    /** One step of a loop, with its thread's workspace. */
    public interface Step<W> {
        void run(W workspace, int index);
    }

    /** Runs {@code step} for 0 to {@code count - 1}, reporting progress as a stage. */
    public static void loop(Run run, String stage, int count, IntConsumer step) {
        loop(run, stage, count, () -> step, IntConsumer::accept);
    }

    /** The same, with one workspace for each thread that takes part. */
    public static <W> void loop(Run run, String stage, int count, Supplier<W> workspace, Step<W> step) {
        Loop<W> loop = new Loop<>(run, stage, count, workspace, step);
        int helpers = Math.min(Runtime.getRuntime().availableProcessors(), loop.chunks) - 1;
        boolean accepted = true;
        for (int k = 0; k < helpers && accepted; k++) {
            accepted = offer(run.executor(), loop);
        }
        loop.run();
        loop.await();
    }

    /** The same for {@code count} rows of about this width, on the calling thread alone if they are little work. */
    public static <W> void rows(Run run, String stage, int count, long width, Supplier<W> workspaces, Step<W> step) {
        if (count * width >= WORTH_SHARING) {
            loop(run, stage, count, workspaces, step);
            return;
        }
        W workspace = workspaces.get();
        for (int index = 0; index < count; index++) {
            if (index % ROWS_PER_CHECKPOINT == 0) {
                run.checkpoint(stage, (double) index / count);
            }
            step.run(workspace, index);
        }
    }

    private static boolean offer(Executor executor, Runnable task) {
        try {
            executor.execute(task);
            return true;
        } catch (RejectedExecutionException full) {
            return false;
        }
    }

    private static final class Loop<W> implements Runnable {
        private final Run run;
        private final String stage;
        private final int count;
        private final int size;
        private final int chunks;
        private final Supplier<W> workspaces;
        private final Step<W> step;
        private final AtomicInteger next = new AtomicInteger();
        private final Semaphore finished = new Semaphore(0);
        private volatile int failedChunk = Integer.MAX_VALUE;
        private @Nullable Throwable failure;

        Loop(Run run, String stage, int count, Supplier<W> workspaces, Step<W> step) {
            this.run = run;
            this.stage = stage;
            this.count = count;
            this.workspaces = workspaces;
            this.step = step;
            size = Math.max(1, Math.min(count / CHUNKS, 256));
            chunks = (count + size - 1) / size;
        }

        @Override
        public void run() {
            W workspace = null;
            for (int chunk = next.getAndIncrement(); chunk < chunks; chunk = next.getAndIncrement()) {
                try {
                    if (chunk < failedChunk) {
                        run.checkpoint(stage, (double) chunk / chunks);
                        workspace = workspace == null ? workspaces.get() : workspace;
                        for (int index = chunk * size; index < Math.min(count, (chunk + 1) * size); index++) {
                            step.run(workspace, index);
                        }
                    }
                } catch (RuntimeException | Error e) {
                    fail(chunk, e);
                } finally {
                    finished.release();
                }
            }
        }

        private synchronized void fail(int chunk, Throwable cause) {
            if (chunk < failedChunk) {
                failedChunk = chunk;
                failure = cause;
            }
        }

        void await() {
            finished.acquireUninterruptibly(chunks);
            if (failure instanceof Error error) {
                throw error;
            }
            if (failure instanceof RuntimeException exception) {
                throw exception;
            }
        }
    }
}
