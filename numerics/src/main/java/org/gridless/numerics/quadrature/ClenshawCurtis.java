package org.gridless.numerics.quadrature;

import org.gridless.api.discretization.Integrator;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.spi.Part;

/** Clenshaw-Curtis rules with an odd number of points. */
@Part(
        name = "clenshaw-curtis",
        doc = "The quadrature of Clenshaw and Curtis (1960) on Chebyshev points, ends included: an odd number n of"
                + " points is exact to degree n.")
public record ClenshawCurtis() implements Integrator.Factory {
    @Override
    public Integrator ofDegree(int degree) {
        int count = Math.max(3, degree | 1);
        int n = count - 1;
        double[] weights = new double[count];
        for (int j = 0; j <= n; j++) {
            for (int m = 0; m <= n; m += 2) {
                double moment = (m % n == 0 ? 1.0 : 2.0) / (1 - (double) m * m);
                weights[j] += moment * Math.cos(Math.PI * ((long) m * j % (2L * n)) / n);
            }
            weights[j] *= (j % n == 0 ? 1.0 : 2.0) / n;
        }
        return new LineRule(count, Chebyshev.points(count), weights);
    }
}
