package org.gridless.spherical.internal.space;

import java.util.Arrays;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.surface.Oriented;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The option {@code test} of the method {@code petrov-galerkin}. */
@Part(name = "caps", doc = "Tests with the weighted mean over a spherical cap around each node.")
public record Caps(
        @Option(doc = "A kernel, of the chord over the radius.", byDefault = "wendland-c0")
        RadialKernel weight,

        @Option(doc = "The cap's radius, as a chord.", byDefault = "pi/8")
        double radius) {
    private static final int RINGS = 12;
    private static final int ANGLES = 24;

    public Caps {
        if (!(radius > 0 && radius <= 2)) {
            throw new InputException("radius", "must be above 0 and at most 2, not " + radius);
        }
    }

    /** The rule on the cap around the north pole, with weights that add up to 1. In the chord, dy = r dr dθ. */
    public SphereRule.Placed rule(Integrator.Factory quadrature) {
        Rule line = new Rule(1);
        quadrature.ofDegree(2 * RINGS - 1).rule(Region.box(Domain.interval(0, radius)), line);
        double[][] x = new double[3][line.points().count() * ANGLES];
        double[] weights = new double[x[0].length];
        for (int e = 0; e < weights.length; e++) {
            double r = line.points().axis(0)[e / ANGLES];
            double across = r * Math.sqrt(1 - r * r / 4);
            x[0][e] = across * Math.cos(2 * Math.PI * (e % ANGLES) / ANGLES);
            x[1][e] = across * Math.sin(2 * Math.PI * (e % ANGLES) / ANGLES);
            x[2][e] = 1 - r * r / 2;
            weights[e] = line.weights()[e / ANGLES] * r * weight.value(r / radius);
        }
        return new SphereRule.Placed(
                Oriented.onSphere(x), Vectors.times(1 / Arrays.stream(weights).sum(), weights));
    }
}
