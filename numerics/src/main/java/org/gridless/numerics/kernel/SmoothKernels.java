package org.gridless.numerics.kernel;

import java.util.OptionalDouble;
import org.gridless.api.InputException;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The infinitely smooth kernels. */
public final class SmoothKernels {
    static final String SHAPE = "The factor on distances; it may stand on the basis instead.";

    private SmoothKernels() {}

    /** Refuses a shape that is given and not positive. */
    public static void requireShape(OptionalDouble shape) {
        if (shape.isPresent() && !(shape.getAsDouble() > 0 && Double.isFinite(shape.getAsDouble()))) {
            throw new InputException("shape", "must be positive and finite, not " + shape.getAsDouble());
        }
    }

    /** The kernel {@code gaussian}. */
    @Part(name = "gaussian", doc = "exp(-r^2).")
    public record Gaussian(
            @Option(doc = SHAPE, byDefault = "auto") OptionalDouble shape) implements RadialKernel {
        public Gaussian {
            requireShape(shape);
        }

        @Override
        public double value(double r) {
            return Math.exp(-r * r);
        }

        @Override
        public double slope(double r) {
            return -2 * value(r);
        }

        @Override
        public double curvature(double r) {
            return 4 * value(r);
        }
    }

    /** The kernel {@code multiquadric}. */
    @Part(name = "multiquadric", doc = "-sqrt(1 + r^2), after Hardy (1971).")
    public record Multiquadric(
            @Option(doc = SHAPE, byDefault = "auto") OptionalDouble shape) implements RadialKernel {
        public Multiquadric {
            requireShape(shape);
        }

        @Override
        public double value(double r) {
            return -Math.sqrt(1 + r * r);
        }

        @Override
        public double slope(double r) {
            return 1 / value(r);
        }

        @Override
        public double curvature(double r) {
            return -slope(r) / (1 + r * r);
        }

        @Override
        public int leastDegree() {
            return 0;
        }
    }

    /** The kernel {@code inverse-multiquadric}. */
    @Part(name = "inverse-multiquadric", doc = "1/sqrt(1 + r^2).")
    public record InverseMultiquadric(
            @Option(doc = SHAPE, byDefault = "auto") OptionalDouble shape) implements RadialKernel {
        public InverseMultiquadric {
            requireShape(shape);
        }

        @Override
        public double value(double r) {
            return 1 / Math.sqrt(1 + r * r);
        }

        @Override
        public double slope(double r) {
            return -value(r) / (1 + r * r);
        }

        @Override
        public double curvature(double r) {
            return -3 * slope(r) / (1 + r * r);
        }
    }

    /** The kernel {@code inverse-quadratic}. */
    @Part(name = "inverse-quadratic", doc = "1/(1 + r^2).")
    public record InverseQuadratic(
            @Option(doc = SHAPE, byDefault = "auto") OptionalDouble shape) implements RadialKernel {
        public InverseQuadratic {
            requireShape(shape);
        }

        @Override
        public double value(double r) {
            return 1 / (1 + r * r);
        }

        @Override
        public double slope(double r) {
            return -2 * value(r) / (1 + r * r);
        }

        @Override
        public double curvature(double r) {
            return -4 * slope(r) / (1 + r * r);
        }
    }
}
