package org.gridless.examples;

import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.spi.Part;

/** A quadrature. It gives a rule on [-1, 1], which each region carries to itself. */
@Part(
        name = "fejer",
        doc = "Fejer's first rule, on the roots of a Chebyshev polynomial: positive weights, and no point at an end.")
public record Fejer() implements Integrator.Factory {
    @Override
    public Integrator ofDegree(int degree) {
        int n = degree | 1; // by symmetry, an odd number n of points is exact to degree n
        double[] nodes = new double[n];
        double[] weights = new double[n];
        for (int j = 0; j < n; j++) {
            double angle = Math.PI * (j + 0.5) / n;
            double sum = 0;
            for (int m = n / 2; m >= 1; m--) {
                sum += Math.cos(2 * m * angle) / (4.0 * m * m - 1);
            }
            nodes[j] = -Math.cos(angle);
            weights[j] = 2 * (1 - 2 * sum) / n;
        }
        return new Integrator() {
            @Override
            public int degree() {
                return n;
            }

            @Override
            public void rule(Region region, Rule out) {
                region.carry(nodes, weights, out);
            }
        };
    }
}
