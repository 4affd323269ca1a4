package org.gridless.cli;

import java.util.function.LongSupplier;
import org.gridless.runtime.Progress;
import org.gridless.spi.Spelling;

/** One line that shows how long work is getting on. It appears on a terminal only, and is erased at the end. */
final class ProgressLine implements Progress, AutoCloseable {
    private static final long FIRST_AFTER_NANOS = 1_000_000_000;
    private static final long EVERY_NANOS = 100_000_000;
    private static final int MAX_STAGE = 60;

    private final Terminal terminal;
    private final LongSupplier clock;
    private final long start;
    private volatile long due;
    private int width;

    ProgressLine(Terminal terminal, LongSupplier clock) {
        this.terminal = terminal;
        this.clock = clock;
        start = clock.getAsLong();
        due = start + FIRST_AFTER_NANOS;
    }

    @Override
    public void update(String stage, double fraction) {
        if (terminal.interactive() && clock.getAsLong() - due >= 0) {
            long now = clock.getAsLong();
            due = now + EVERY_NANOS;
            String share = Double.isNaN(fraction) ? "" : " " + Math.round(100 * fraction) + "%";
            String name = Spelling.printable(stage.substring(0, Math.min(stage.length(), MAX_STAGE)));
            show(name + share + " (" + (now - start) / 1_000_000_000 + " s)");
        }
    }

    @Override
    public synchronized void close() {
        if (width > 0) {
            show("");
        }
    }

    private synchronized void show(String text) {
        terminal.err().print(text + " ".repeat(Math.max(0, width - text.length())) + "\r");
        terminal.err().flush();
        width = text.length();
    }
}
