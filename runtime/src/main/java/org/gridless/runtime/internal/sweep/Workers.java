package org.gridless.runtime.internal.sweep;

import java.util.concurrent.CancellationException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongFunction;
import org.gridless.runtime.internal.Host;
import org.jspecify.annotations.Nullable;

/** Gives the runs of a sweep to one thread a core. The caller works too, so a busy executor cannot block it. */
final class Workers<T> {
    /** How far the runs may get ahead of a slow one: this bounds the memory. */
    private static final int WINDOW = 4096;

    private final long size;
    private final Host host;
    private final Sequence<T> sequence;
    private final LongFunction<T> run;
    private final AtomicBoolean stop;

    /** The caller's, in which solvers look up services such as the dense factorizations. */
    private final ClassLoader services = Thread.currentThread().getContextClassLoader();

    private long claimed;
    private int active;
    private @Nullable Throwable failure;

    /**
     * Prepares the work.
     *
     * @param stop set when a thread fails, so that the runs under way can end early
     */
    Workers(long size, Host host, Sequence<T> sequence, LongFunction<T> run, AtomicBoolean stop) {
        this.size = size;
        this.host = host;
        this.sequence = sequence;
        this.run = run;
        this.stop = stop;
        claimed = sequence.next();
    }

    void run() {
        long helpers = Math.min(Runtime.getRuntime().availableProcessors(), size - sequence.finished()) - 1;
        boolean accepted = true;
        for (int k = 0; k < helpers && accepted; k++) {
            accepted = offer();
        }
        work();
        await();
    }

    private boolean offer() {
        try {
            host.executor().execute(this::work);
            return true;
        } catch (RejectedExecutionException full) {
            return false;
        }
    }

    private void work() {
        synchronized (this) {
            active++;
        }
        ClassLoader own = Thread.currentThread().getContextClassLoader();
        try {
            Thread.currentThread().setContextClassLoader(services);
            for (long index = claim(); index >= 0; index = claim()) {
                deliver(index, run.apply(index));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            fail(new CancellationException("the sweep was interrupted"));
        } catch (RuntimeException | Error e) {
            fail(e);
        } finally {
            Thread.currentThread().setContextClassLoader(own);
            synchronized (this) {
                active--;
                notifyAll();
            }
        }
    }

    private synchronized long claim() throws InterruptedException {
        while (failure == null && claimed < size) {
            if (Thread.currentThread().isInterrupted() || host.cancelled().getAsBoolean()) {
                throw new CancellationException("the sweep was cancelled");
            } else if (sequence.isFinished(claimed)) {
                claimed++;
            } else if (claimed - sequence.next() < WINDOW) {
                return claimed++;
            } else {
                wait();
            }
        }
        return -1;
    }

    private synchronized void deliver(long index, T outcome) {
        if (failure == null) {
            try {
                sequence.add(index, outcome);
            } catch (RuntimeException | Error e) {
                // Under the lock, so that nothing is written after a failed write.
                fail(e);
            }
            host.progress().update("sweep", (double) sequence.finished() / size);
            notifyAll();
        }
    }

    private synchronized void fail(Throwable cause) {
        failure = failure == null ? cause : failure;
        stop.set(true);
        notifyAll();
    }

    private synchronized void await() {
        boolean interrupted = false;
        while (active > 0) {
            try {
                wait();
            } catch (InterruptedException e) {
                interrupted = true;
                fail(new CancellationException("the sweep was interrupted"));
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure instanceof RuntimeException exception) {
            throw exception;
        }
    }
}
