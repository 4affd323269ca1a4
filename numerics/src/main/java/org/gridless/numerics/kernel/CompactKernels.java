package org.gridless.numerics.kernel;

import static org.gridless.numerics.kernel.SmoothKernels.SHAPE;
import static org.gridless.numerics.kernel.SmoothKernels.requireShape;

import java.util.OptionalDouble;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The kernels that vanish from r = 1 on. Wendland's (1995) are positive definite in up to three dimensions. */
public final class CompactKernels {
    private CompactKernels() {}

    /** A kernel of compact support. */
    public interface Compact extends RadialKernel {
        @Override
        default boolean compact() {
            return true;
        }
    }

    /** A kernel of compact support that serves as a weight only. */
    public interface Weight extends Compact {
        /** Whether patches share the points where they overlap; if not, the nearest one takes each. */
        default boolean blends() {
            return true;
        }

        @Override
        default boolean definite() {
            return false;
        }
    }

    /** (1 - r)^n below r = 1, else 0. */
    private static double cut(double r, int n) {
        double product = r < 1 ? 1 : 0;
        for (int k = 0; k < n; k++) {
            product *= 1 - r;
        }
        return product;
    }

    /** The kernel {@code wendland-c0}. */
    @Part(name = "wendland-c0", doc = "(1 - r)^2 below r = 1; continuous.")
    public record WendlandC0(
            @Option(doc = SHAPE, byDefault = "auto") OptionalDouble shape) implements Compact {
        public WendlandC0 {
            requireShape(shape);
        }

        @Override
        public double value(double r) {
            return cut(r, 2);
        }

        @Override
        public double slope(double r) {
            return -2 * cut(r, 1) / r;
        }

        @Override
        public double curvature(double r) {
            return 2 * cut(r, 0) / (r * r * r);
        }

        @Override
        public int smoothness() {
            return 0;
        }
    }

    /** The kernel {@code wendland-c2}. */
    @Part(name = "wendland-c2", doc = "(1 - r)^4 (4r + 1) below r = 1; twice differentiable.")
    public record WendlandC2(
            @Option(doc = SHAPE, byDefault = "auto") OptionalDouble shape) implements Compact {
        public WendlandC2 {
            requireShape(shape);
        }

        @Override
        public double value(double r) {
            return cut(r, 4) * (4 * r + 1);
        }

        @Override
        public double slope(double r) {
            return -20 * cut(r, 3);
        }

        @Override
        public double curvature(double r) {
            return 60 * cut(r, 2) / r;
        }
    }

    /** The kernel {@code wendland-c4}. */
    @Part(name = "wendland-c4", doc = "(1 - r)^6 (35r^2 + 18r + 3) below r = 1.")
    public record WendlandC4(
            @Option(doc = SHAPE, byDefault = "auto") OptionalDouble shape) implements Compact {
        public WendlandC4 {
            requireShape(shape);
        }

        @Override
        public double value(double r) {
            return cut(r, 6) * ((35 * r + 18) * r + 3);
        }

        @Override
        public double slope(double r) {
            return -56 * cut(r, 5) * (5 * r + 1);
        }

        @Override
        public double curvature(double r) {
            return 1680 * cut(r, 4);
        }
    }

    /** The kernel {@code wendland-c6}. */
    @Part(name = "wendland-c6", doc = "(1 - r)^8 (32r^3 + 25r^2 + 8r + 1) below r = 1.")
    public record WendlandC6(
            @Option(doc = SHAPE, byDefault = "auto") OptionalDouble shape) implements Compact {
        public WendlandC6 {
            requireShape(shape);
        }

        @Override
        public double value(double r) {
            return cut(r, 8) * (((32 * r + 25) * r + 8) * r + 1);
        }

        @Override
        public double slope(double r) {
            return -22 * cut(r, 7) * ((16 * r + 7) * r + 1);
        }

        @Override
        public double curvature(double r) {
            return 528 * cut(r, 6) * (6 * r + 1);
        }
    }

    /** The kernel {@code quartic-spline}. */
    @Part(name = "quartic-spline", doc = "1 - 6r^2 + 8r^3 - 3r^4 below r = 1; a weight only.")
    public record QuarticSpline(
            @Option(doc = SHAPE, byDefault = "auto") OptionalDouble shape) implements Weight {
        public QuarticSpline {
            requireShape(shape);
        }

        @Override
        public double value(double r) {
            return cut(r, 3) * (1 + 3 * r);
        }

        @Override
        public double slope(double r) {
            return -12 * cut(r, 2);
        }

        @Override
        public double curvature(double r) {
            return 24 * cut(r, 1) / r;
        }
    }

    /** The kernel {@code cubic-spline}. */
    @Part(name = "cubic-spline", doc = "The cubic B-spline that ends at r = 1; a weight only.")
    public record CubicSpline(
            @Option(doc = SHAPE, byDefault = "auto") OptionalDouble shape) implements Weight {
        public CubicSpline {
            requireShape(shape);
        }

        @Override
        public double value(double r) {
            return r <= 0.5 ? 2.0 / 3 - 4 * r * r * (1 - r) : 4 * cut(r, 3) / 3;
        }

        @Override
        public double slope(double r) {
            return r <= 0.5 ? 12 * r - 8 : -4 * cut(r, 2) / r;
        }

        @Override
        public double curvature(double r) {
            return r <= 0.5 ? 12 / r : 4 * cut(r, 1) * (1 + r) / (r * r * r);
        }
    }
}
