package org.gridless.numerics.kernel;

import java.util.OptionalDouble;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The correlation functions of geostatistics that have a cusp at their center. */
public final class VariogramKernels {
    private VariogramKernels() {}

    /** The kernel {@code exponential}. */
    @Part(name = "exponential", doc = "exp(-r).")
    public record Exponential(
            @Option(doc = SmoothKernels.SHAPE, byDefault = "auto")
            OptionalDouble shape) implements RadialKernel {
        public Exponential {
            SmoothKernels.requireShape(shape);
        }

        @Override
        public double value(double r) {
            return Math.exp(-r);
        }

        @Override
        public double slope(double r) {
            return -Math.exp(-r) / r;
        }

        @Override
        public double curvature(double r) {
            return Math.exp(-r) * (1 + r) / (r * r * r);
        }

        @Override
        public int smoothness() {
            return 0;
        }
    }

    /** The kernel {@code spherical}. */
    @Part(name = "spherical", doc = "1 - 3r/2 + r^3/2, and 0 from r = 1 on.")
    public record Spherical(
            @Option(doc = SmoothKernels.SHAPE, byDefault = "auto")
            OptionalDouble shape) implements RadialKernel {
        public Spherical {
            SmoothKernels.requireShape(shape);
        }

        @Override
        public double value(double r) {
            return r < 1 ? (1 - r) * (1 - r) * (1 + r / 2) : 0;
        }

        @Override
        public double slope(double r) {
            return r < 1 ? 1.5 * (r * r - 1) / r : 0;
        }

        @Override
        public double curvature(double r) {
            return r < 1 ? 1.5 * (r * r + 1) / (r * r * r) : 0;
        }

        @Override
        public int smoothness() {
            return 0;
        }

        @Override
        public boolean compact() {
            return true;
        }
    }
}
