package org.gridless.numerics.sparse;

import java.util.Locale;
import java.util.Optional;
import org.gridless.api.NotSolvedException;

/** Refuses work that cannot fit, before it is allocated. */
public final class Memory {
    private Memory() {}

    /**
     * Checks an estimate against the JVM's limit.
     *
     * @throws NotSolvedException if it exceeds it
     */
    public static void require(double bytes, String what, String advice) {
        shortage(bytes, what).ifPresent(reason -> {
            throw new NotSolvedException(NotSolvedException.Shortage.MEMORY, reason, advice);
        });
    }

    /** Why an estimate does not fit; empty if it does. For a size that the user chose, which is a mistake in the input. */
    public static Optional<String> shortage(double bytes, String what) {
        double limit = (double) Runtime.getRuntime().maxMemory();
        return bytes > 0.8 * limit
                ? Optional.of(String.format(
                        Locale.ROOT,
                        "%s would need about %.1f GB of memory, and the JVM has %.1f GB",
                        what,
                        bytes / 1e9,
                        limit / 1e9))
                : Optional.empty();
    }

    /** The failure for work that has run out of memory after all. */
    public static NotSolvedException spent(String what) {
        return new NotSolvedException(
                NotSolvedException.Shortage.MEMORY,
                String.format(
                        Locale.ROOT,
                        "%s would need more memory than the JVM's %.1f GB",
                        what,
                        Runtime.getRuntime().maxMemory() / 1e9),
                "Use fewer nodes, or give the JVM more memory.");
    }
}
