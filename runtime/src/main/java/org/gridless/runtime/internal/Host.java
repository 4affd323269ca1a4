package org.gridless.runtime.internal;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.gridless.numerics.parallel.Lazy;
import org.gridless.runtime.Progress;

/**
 * What the application lends to a solve.
 *
 * @param logger empty for the one named {@code org.gridless}
 * @param timeLimit of each solve
 */
public record Host(
        Progress progress,
        BooleanSupplier cancelled,
        Executor executor,
        Optional<System.Logger> logger,
        Optional<Duration> timeLimit) {
    public static final Host DEFAULT = new Host((stage, fraction) -> {}, () -> false, ForkJoinPool.commonPool());

    /** Finding it starts the JDK's logging, which a short run of the command line should not wait for. */
    private static final Supplier<System.Logger> SYSTEM = new Lazy<>(() -> System.getLogger("org.gridless"));

    /** With the usual logger, and no time limit. */
    public Host(Progress progress, BooleanSupplier cancelled, Executor executor) {
        this(progress, cancelled, executor, Optional.empty(), Optional.empty());
    }

    /** The same logger and time limit, with other services. */
    public Host with(Progress listener, BooleanSupplier stopped, Executor threads) {
        return new Host(listener, stopped, threads, logger, timeLimit);
    }

    /** Tells the logger. */
    public void log(Supplier<String> message) {
        logger.orElseGet(SYSTEM).log(System.Logger.Level.DEBUG, message);
    }
}
