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
            throw new NotSolvedException(reason, advice);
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
}
