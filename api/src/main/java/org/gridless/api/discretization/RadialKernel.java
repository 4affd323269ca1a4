package org.gridless.api.discretization;

import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * A function φ(r) of the scaled distance r = ε‖d‖ from a center: the kernel of a radial basis, or the weight of a local
 * fit. With its slope g and curvature h, the gradient is ε² g d and the Hessian ε² g I + ε⁴ h d dᵀ. Immutable.
 */
public interface RadialKernel {
    /** φ(r), for r from 0 on. Its sign must make the matrix φ(‖xi − xj‖) definite, not negative definite. */
    double value(double r);

    /** g = φ′/r; at 0 its limit, if the {@link #smoothness()} is 2. */
    double slope(double r);

    /** h = g′/r; never asked for at 0. */
    double curvature(double r);

    /** Writes φ for the first {@code count} squared radii; the two arrays differ. */
    default void values(double[] squares, int count, double[] out) {
        for (int i = 0; i < count; i++) {
            out[i] = value(Math.sqrt(squares[i]));
        }
    }

    /** The least degree of the polynomials that must go with it; -1 if it is positive definite by itself. */
    default int leastDegree() {
        return -1;
    }

    /** How many derivatives it has at its center: 0, 1, or 2 for two and more. */
    default int smoothness() {
        return 2;
    }

    /** The factor ε, if it was given with the kernel. */
    default OptionalDouble shape() {
        return OptionalDouble.empty();
    }

    /** The power β, if scaling r by c scales φ by c^β, but for a polynomial. Such a kernel needs no shape. */
    default OptionalInt homogeneity() {
        return OptionalInt.empty();
    }

    /** Whether it vanishes from r = 1 on. */
    default boolean compact() {
        return false;
    }

    /** Whether it can interpolate; false for one that serves as a weight only. */
    default boolean definite() {
        return true;
    }
}
