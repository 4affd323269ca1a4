package org.gridless.numerics.quadrature;

import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Integrator;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** Gauss-Legendre rules, by Newton's method on the Legendre recurrence, in O(n²). */
@Part(name = "gauss-legendre", doc = "Gauss-Legendre quadrature: n points are exact to degree 2n - 1.")
public record GaussLegendre(
        @Option(doc = "In each panel and direction; auto leaves it to the method.", byDefault = "auto")
        OptionalInt points,

        @Option(doc = "Equal panels in each direction; auto leaves it to the method.", byDefault = "auto")
        OptionalInt panels)
        implements Integrator.Factory {
    /** From Tricomi's first guess the error is squared at each step, and three reach rounding. */
    private static final int NEWTON_STEPS = 5;

    public GaussLegendre {
        if (points.orElse(1) < 1 || points.orElse(1) > 1000) {
            throw new InputException("points", "must be from 1 to 1000, not " + points.getAsInt());
        }
        if (panels.orElse(1) < 1 || panels.orElse(1) > 100_000) {
            throw new InputException("panels", "must be from 1 to 100000, not " + panels.getAsInt());
        }
    }

    /** Rules of one panel, with as many points as their degree needs. */
    public GaussLegendre() {
        this(OptionalInt.empty(), OptionalInt.empty());
    }

    @Override
    public Integrator ofDegree(int degree) {
        int n = points.orElse(degree / 2 + 1);
        double[] nodes = new double[n];
        double[] weights = new double[n];
        for (int i = 0; i < (n + 1) / 2; i++) {
            double x = (1 - (n - 1) / (8.0 * n * n * n)) * Math.sin(Math.PI * (n - 1 - 2 * i) / (2 * n + 1));
            double slope = 1;
            for (int step = 0; step < NEWTON_STEPS; step++) {
                double previous = 1;
                double value = x;
                for (int m = 2; m <= n; m++) {
                    double next = ((2 * m - 1) * x * value - (m - 1) * previous) / m;
                    previous = value;
                    value = next;
                }
                slope = n * (previous - x * value) / ((1 - x) * (1 + x));
                x -= value / slope;
            }
            nodes[i] = -x;
            nodes[n - 1 - i] = x;
            weights[i] = 2 / ((1 - x) * (1 + x) * slope * slope);
            weights[n - 1 - i] = weights[i];
        }
        return CompositeRule.of(new LineRule(2 * n - 1, nodes, weights), panels.orElse(1));
    }

    @Override
    public boolean choosesPanels() {
        return panels.isPresent();
    }
}
