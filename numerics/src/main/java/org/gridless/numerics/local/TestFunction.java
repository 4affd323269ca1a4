package org.gridless.numerics.local;

import java.util.Arrays;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.numerics.geometry.Space;

/** A test function v on a subdomain of reach 1 around the origin. */
public interface TestFunction {
    /** The function that is 1. */
    TestFunction CONSTANT = (offset, gradient) -> {
        Arrays.fill(gradient, 0);
        return 1;
    };

    /** Returns v at a point, and writes its gradient. */
    double at(double[] offset, double[] gradient);

    /** The product of parabolas that vanishes on the edge of a box. */
    static TestFunction bubble() {
        return (offset, gradient) -> {
            double x = 1 - offset[0] * offset[0];
            double y = 1 - offset[1] * offset[1];
            double z = 1 - offset[2] * offset[2];
            gradient[0] = -2 * offset[0] * y * z;
            gradient[1] = -2 * offset[1] * z * x;
            gradient[2] = -2 * offset[2] * x * y;
            return x * y * z;
        };
    }

    /** A weight of moving least squares, lowered to vanish on the edge of a ball. */
    static TestFunction weight(RadialKernel kernel, double shape) {
        double range = kernel.value(0) - kernel.value(shape);
        return (offset, gradient) -> {
            double r = Math.min(1, Space.length(offset)) * shape;
            Arrays.setAll(gradient, a -> shape * shape * kernel.slope(r) * offset[a] / range);
            return (kernel.value(r) - kernel.value(shape)) / range;
        };
    }

    /** The fundamental solution of Laplace's equation that vanishes on the edge of a ball, up to a factor. */
    static TestFunction fundamental(int dimension) {
        return (offset, gradient) -> {
            double r = Math.max(1e-12, Space.length(offset));
            Arrays.setAll(gradient, a -> -offset[a] / Math.pow(r, dimension));
            return dimension == 1 ? 1 - r : dimension == 2 ? -Math.log(r) : 1 / r - 1;
        };
    }
}
