package org.gridless.examples;

import org.gridless.api.InputException;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** A radial kernel. */
@Part(name = "cauchy", doc = "(1 + r^2)^-beta: heavy-tailed for a small beta, and near a Gaussian for a large one.")
public record Cauchy(
        @Option(doc = "The power, above 0.", byDefault = "2")
        double beta) implements RadialKernel {
    public Cauchy {
        if (!(beta > 0 && Double.isFinite(beta))) {
            throw new InputException("beta", "must be positive and finite, not " + beta);
        }
    }

    @Override
    public double value(double r) {
        return Math.pow(1 + r * r, -beta);
    }

    @Override
    public double slope(double r) {
        return -2 * beta * value(r) / (1 + r * r);
    }

    @Override
    public double curvature(double r) {
        return -2 * (beta + 1) * slope(r) / (1 + r * r);
    }
}
