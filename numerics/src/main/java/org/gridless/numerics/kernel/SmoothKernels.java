package org.gridless.numerics.kernel;

import java.math.BigDecimal;
import java.math.MathContext;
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
            @Option(doc = SHAPE, byDefault = "auto") OptionalDouble shape) implements ExtendedKernel {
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

        @Override
        public BigDecimal reciprocal(BigDecimal square, MathContext digits) {
            return exp(square.min(BigDecimal.valueOf(10_000)), digits);
        }

        @Override
        public double flatShape(int nodes) {
            return Math.sqrt(0.11 * Math.sqrt(nodes));
        }

        /** The series at a 2^-k-th of the argument, squared k times. */
        private static BigDecimal exp(BigDecimal argument, MathContext digits) {
            int halvings = Math.max(0, Math.getExponent(argument.doubleValue()) + 12);
            BigDecimal small = argument.divide(BigDecimal.valueOf(1L << halvings), digits);
            BigDecimal sum = BigDecimal.ONE;
            BigDecimal term = BigDecimal.ONE;
            for (int k = 1; term.signum() != 0 && term.scale() - term.precision() < digits.getPrecision(); k++) {
                term = term.multiply(small, digits).divide(BigDecimal.valueOf(k), digits);
                sum = sum.add(term, digits);
            }
            for (int k = 0; k < halvings; k++) {
                sum = sum.multiply(sum, digits);
            }
            return sum;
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
            @Option(doc = SHAPE, byDefault = "auto") OptionalDouble shape) implements ExtendedKernel {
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

        @Override
        public BigDecimal reciprocal(BigDecimal square, MathContext digits) {
            return square.add(BigDecimal.ONE).sqrt(digits);
        }
    }

    /** The kernel {@code inverse-quadratic}. */
    @Part(name = "inverse-quadratic", doc = "1/(1 + r^2).")
    public record InverseQuadratic(
            @Option(doc = SHAPE, byDefault = "auto") OptionalDouble shape) implements ExtendedKernel {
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

        @Override
        public BigDecimal reciprocal(BigDecimal square, MathContext digits) {
            return square.add(BigDecimal.ONE);
        }
    }
}
