package org.gridless.levin.internal.transform;

import org.gridless.numerics.chebyshev.Chebyshev;

/** The real function slope × k + Σ c_n T_n(t), where t is the parameter of k on a span. */
record Series(double slope, double[] coefficients) {
    static final Series ZERO = new Series(0, new double[] {0});

    double at(double k, double t) {
        return slope * k + Chebyshev.sum(coefficients, coefficients.length, t);
    }

    /** The derivative by k. */
    double derivative(double k, double t, Span span) {
        double[] slopes = Chebyshev.derivatives(t, coefficients.length, 1)[1];
        double sum = 0;
        for (int n = 0; n < coefficients.length; n++) {
            sum += coefficients[n] * slopes[n];
        }
        return slope + sum * span.slope(k);
    }
}
