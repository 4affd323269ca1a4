package org.gridless.numerics.sparse;

import java.util.Locale;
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
        double limit = (double) Runtime.getRuntime().maxMemory();
        if (bytes > 0.8 * limit) {
            throw new NotSolvedException(
                    String.format(
                            Locale.ROOT,
                            "%s would need about %.1f GB of memory, and the JVM has %.1f GB",
                            what,
                            bytes / 1e9,
                            limit / 1e9),
                    advice);
        }
    }
}
