package org.gridless.simd;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Tells when products should turn from scalar tiles to vector ones. Vector code is very slow until it is compiled, which
 * a short solve never repays. Both kinds of tile fuse the same operations in the same order, so no result depends on
 * when the turn comes. Safe to use from several threads.
 */
final class ScalarStart {
    /** A product this wide comes from a factorization that will repay the vector tiles; plane problems of a few thousand unknowns stay below. */
    private static final int WIDE = 480;

    private final AtomicLong left;

    /** One that lasts for so many multiplications. */
    ScalarStart(long multiplications) {
        left = new AtomicLong(multiplications);
    }

    /** Counts a product, and says whether scalars should do it. */
    boolean takes(int rows, int depth, int columns) {
        long remaining = left.get();
        return remaining > 0 && left.addAndGet(columns >= WIDE ? -remaining : -(long) rows * depth * columns) > 0;
    }
}
