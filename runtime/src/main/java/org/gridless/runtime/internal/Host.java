package org.gridless.runtime.internal;

import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BooleanSupplier;
import org.gridless.runtime.Progress;

/** What the application lends to a solve. */
public record Host(Progress progress, BooleanSupplier cancelled, Executor executor) {
    public static final Host DEFAULT = new Host((stage, fraction) -> {}, () -> false, ForkJoinPool.commonPool());
}
