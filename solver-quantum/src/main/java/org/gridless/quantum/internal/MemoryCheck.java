package org.gridless.quantum.internal;

import java.util.Locale;
import org.gridless.api.InputException;

/** Refuses a problem that cannot fit in memory, before it is allocated. */
final class MemoryCheck {
    /** Large arrays must fit in the old generation, which is two thirds of the heap. */
    private static final double USABLE = 0.66;

    /** The most bytes in one array of doubles. */
    private static final double LARGEST_ARRAY = 8.0 * (Integer.MAX_VALUE - 8);

    private MemoryCheck() {}

    /** The bytes of some complex columns. */
    static double bytes(int spins, double columns) {
        return Math.scalb(16 * columns, spins);
    }

    static double available() {
        return USABLE * (double) Runtime.getRuntime().maxMemory();
    }

    /** Checks that there is room for so many copies of a block of columns. */
    static void require(int spins, double columns, int copies, String key) {
        double block = bytes(spins, columns);
        if (block * copies > available() || block > LARGEST_ARRAY) {
            throw new InputException(
                    key,
                    String.format(
                            Locale.ROOT,
                            "%d spins at rank %.0f would need about %.1f GB of memory, and %s",
                            spins,
                            columns,
                            block * copies / 1e9,
                            block * copies > available()
                                    ? String.format(
                                            Locale.ROOT,
                                            "%.1f GB of the JVM's heap can be used; take fewer spins or a purer state, or raise -Xmx",
                                            available() / 1e9)
                                    : "one array holds at most 17 GB; take fewer spins or a purer state"));
        }
    }
}
