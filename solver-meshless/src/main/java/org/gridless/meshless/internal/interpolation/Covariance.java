package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.discretization.RadialKernel;

/**
 * A sum of positive definite kernels, each with its sill and range, and a nugget; in the units of {@link Sites}. As a
 * kernel it is the covariance of the field without the nugget.
 */
record Covariance(List<Structure> structures, double nugget) implements RadialKernel {
    /** One term, sill φ(r/range): its variance is sill φ(0). */
    record Structure(RadialKernel kernel, double sill, double range) {}

    @Override
    public double value(double r) {
        double sum = 0;
        for (Structure part : structures) {
            sum += part.sill * part.kernel.value(r / part.range);
        }
        return sum;
    }

    @Override
    public void values(double[] squares, int count, double[] out) {
        Arrays.fill(out, 0, count, 0);
        for (Structure part : structures) {
            RadialKernel kernel = part.kernel;
            double sill = part.sill;
            double shape = 1 / part.range;
            for (int i = 0; i < count; i++) {
                out[i] += sill * kernel.value(Math.sqrt(squares[i]) * shape);
            }
        }
    }

    @Override
    public double slope(double r) {
        double sum = 0;
        for (Structure part : structures) {
            sum += part.sill * part.kernel.slope(r / part.range) / (part.range * part.range);
        }
        return sum;
    }

    @Override
    public double curvature(double r) {
        double sum = 0;
        for (Structure part : structures) {
            sum += part.sill * part.kernel.curvature(r / part.range) / Math.pow(part.range, 4);
        }
        return sum;
    }

    @Override
    public int smoothness() {
        return structures.stream()
                .mapToInt(part -> part.kernel.smoothness())
                .min()
                .orElse(2);
    }
}
