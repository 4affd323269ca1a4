package org.gridless.simd;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Tells when products should turn from scalar tiles to vector ones. Vector code is very slow until it is compiled, which
 * a short solve never repays. Both kinds of tile fuse the same operations in the same order, so no result depends on
 * when the turn comes. Safe to use from several threads.
 */
final class ScalarStart {
    private final AtomicLong left;

    /** One that lasts for so many multiplications. */
    ScalarStart(long multiplications) {
        left = new AtomicLong(multiplications);
    }

    /** Counts a product, and says whether scalars should do it. */
    boolean takes(int rows, int depth, int columns) {
        return left.get() > 0 && left.addAndGet(-(long) rows * depth * columns) > 0;
    }
}
