package org.gridless.meshless.internal.basis;

import org.gridless.numerics.kernel.CompactKernels;
import org.gridless.spi.Part;

/** The weight that gives each point wholly to its nearest patch. */
@Part(
        name = "nearest",
        doc = "A weight for a partition of unity only: each point belongs to its nearest patch, so the result jumps.")
public record Nearest() implements CompactKernels.Weight {
    @Override
    public double value(double r) {
        return r < 1 ? 1 : 0;
    }

    @Override
    public double slope(double r) {
        return 0;
    }

    @Override
    public double curvature(double r) {
        return 0;
    }

    @Override
    public boolean blends() {
        return false;
    }
}
