package org.gridless.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.junit.jupiter.api.Test;

/**
 * What every {@link RadialKernel} must do.
 *
 * <pre>
 * class CauchyTest extends RadialKernelContract {
 *     &#64;Override protected RadialKernel kernel() { return new Cauchy(2); }
 * }
 * </pre>
 */
public abstract class RadialKernelContract {
    /** Clear of 1/2 and 1, where piecewise kernels join. */
    private static final double[] RADII = {0.03, 0.11, 0.27, 0.43, 0.61, 0.79, 0.93, 1.17, 1.9, 3.7};

    /** For subclasses. */
    protected RadialKernelContract() {}

    /** The kernel under test. */
    protected abstract RadialKernel kernel();

    /** The value is finite from the center on, and not zero everywhere. */
    @Test
    public void valuesAreFinite() {
        RadialKernel kernel = kernel();
        for (double r : new double[] {0, 1e-100, 1e-9, 0.5, 1, 30, 1e4}) {
            assertThat(kernel.value(r)).as("value(%s)", r).isFinite();
        }
        assertThat(kernel.value(0.3)).as("value(0.3)").isNotZero();
    }

    /** The slope is φ′/r. */
    @Test
    public void slopeIsTheDerivativeOverTheRadius() {
        RadialKernel kernel = kernel();
        requireDerivative("slope", kernel::value, kernel::slope);
    }

    /** The curvature is g′/r, for the slope g. */
    @Test
    public void curvatureIsTheSameOfTheSlope() {
        RadialKernel kernel = kernel();
        requireDerivative("curvature", kernel::slope, kernel::curvature);
    }

    /** A kernel that claims derivatives at its center has them. */
    @Test
    public void theCenterIsAsSmoothAsClaimed() {
        RadialKernel kernel = kernel();
        assertThat(kernel.smoothness()).as("smoothness()").isBetween(0, 2);
        if (kernel.smoothness() >= 1) {
            assertThat(Math.abs(1e-12 * kernel.slope(1e-12)))
                    .as("the derivative near 0, which must vanish unless smoothness() is 0")
                    .isLessThanOrEqualTo(0.5 * Math.abs(1e-3 * kernel.slope(1e-3)));
        }
        if (kernel.smoothness() == 2) {
            assertThat(kernel.slope(0))
                    .as("slope(0), which must be the limit unless smoothness() is below 2")
                    .isFinite()
                    .isCloseTo(
                            kernel.slope(1e-12),
                            within(1e-4 * (Math.abs(kernel.slope(0.1)) + Math.abs(kernel.slope(0)))));
        }
    }

    /** The batch agrees with single values, and keeps to its count. */
    @Test
    public void theBatchAgreesWithSingleValues() {
        RadialKernel kernel = kernel();
        double[] squares = DoubleStream.concat(
                        DoubleStream.of(0), Arrays.stream(RADII).map(r -> r * r))
                .toArray();
        double[] given = squares.clone();
        double[] out = new double[squares.length];
        Arrays.fill(out, 42);
        kernel.values(given, out.length - 1, out);
        for (int i = 0; i < out.length - 1; i++) {
            double value = kernel.value(Math.sqrt(squares[i]));
            assertThat(out[i])
                    .as("values() at the squared radius %s", squares[i])
                    .isCloseTo(value, within(1e-12 * (1 + Math.abs(value))));
        }
        assertThat(out[out.length - 1]).as("the entry past the count").isEqualTo(42);
        assertThat(given).as("the squared radii afterwards").isEqualTo(squares);
    }

    /** What it says of its support and its scaling is true. */
    @Test
    public void supportAndHomogeneityAreAsClaimed() {
        RadialKernel kernel = kernel();
        for (double r : kernel.compact() ? new double[] {1, 1.01, 2, 50} : new double[0]) {
            assertThat(kernel.value(r)).as("value(%s) of a compact kernel", r).isCloseTo(0, within(1e-15));
        }
        kernel.homogeneity().ifPresent(power -> {
            // What is left of scaling may be a multiple of r^power, as for r^2 log r.
            DoubleUnaryOperator rest =
                    r -> kernel.value(2 * r) / Math.pow(2 * r, power) - kernel.value(r) / Math.pow(r, power);
            for (double r : RADII) {
                assertThat(rest.applyAsDouble(r))
                        .as("the departure from homogeneity %s at r = %s", power, r)
                        .isCloseTo(rest.applyAsDouble(1), within(1e-10 * Math.abs(kernel.value(2))));
            }
        });
    }

    /** In one to three dimensions its matrix is positive on all coefficients that annul the polynomials of its least degree. */
    @Test
    public void theMatrixIsDefiniteAsClaimed() {
        RadialKernel kernel = kernel();
        for (int dimension = 1; dimension <= 3 && kernel.definite(); dimension++) {
            for (double extent : new double[] {1, 3, 10}) {
                List<Partial> powers = Partial.upTo(kernel.leastDegree(), dimension);
                Points x = Checks.scattered(dimension, 40 + powers.size(), -extent / 2, extent / 2);
                List<double[]> frame = new ArrayList<>();
                powers.forEach(power -> Checks.extend(frame, Checks.monomial(power, x)));
                double[][] matrix = new double[x.count()][x.count()];
                for (int i = 0; i < x.count(); i++) {
                    double[] center = x.point(i);
                    Arrays.setAll(matrix[i], j -> kernel.value(Checks.distance(center, x.point(j))));
                }
                assertThat(Checks.isPositiveBeside(matrix, frame))
                        .as(
                                "whether the matrix is positive definite in %s dimensions; check the sign, leastDegree() and definite()",
                                dimension)
                        .isTrue();
            }
        }
    }

    private static void requireDerivative(String name, DoubleUnaryOperator function, DoubleUnaryOperator claimed) {
        for (double r : RADII) {
            double expected = Checks.derivative(function, r, 1e-3 * r) / r;
            double rounding = 1e-10 * Math.abs(function.applyAsDouble(r)) / (r * r);
            assertThat(claimed.applyAsDouble(r))
                    .as("%s(%s), against differences", name, r)
                    .isCloseTo(expected, within(1e-6 * Math.abs(expected) + rounding + 1e-12));
        }
    }
}
