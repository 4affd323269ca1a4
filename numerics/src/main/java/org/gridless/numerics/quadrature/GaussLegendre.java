package org.gridless.numerics.quadrature;

import java.util.Arrays;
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
        double[] x = new double[(n + 1) / 2];
        Arrays.setAll(x, i -> (1 - (n - 1) / (8.0 * n * n * n)) * Math.sin(Math.PI * (n - 1 - 2 * i) / (2 * n + 1)));
        double[] slopes = new double[x.length];
        for (int step = 0; step < NEWTON_STEPS; step++) {
            newtonStep(n, x, slopes);
        }
        for (int i = 0; i < x.length; i++) {
            nodes[i] = -x[i];
            nodes[n - 1 - i] = x[i];
            weights[i] = 2 / ((1 - x[i]) * (1 + x[i]) * slopes[i] * slopes[i]);
            weights[n - 1 - i] = weights[i];
        }
        return CompositeRule.of(new LineRule(2 * n - 1, nodes, weights), panels.orElse(1));
    }

    /** Moves all points toward the zeros of P_n at once, so that no division waits for the one before. */
    private static void newtonStep(int n, double[] x, double[] slopes) {
        double[] previous = new double[x.length];
        Arrays.fill(previous, 1);
        double[] values = x.clone();
        for (int m = 2; m <= n; m++) {
            for (int i = 0; i < x.length; i++) {
                double next = ((2 * m - 1) * x[i] * values[i] - (m - 1) * previous[i]) / m;
                previous[i] = values[i];
                values[i] = next;
            }
        }
        for (int i = 0; i < x.length; i++) {
            slopes[i] = n * (previous[i] - x[i] * values[i]) / ((1 - x[i]) * (1 + x[i]));
            x[i] -= values[i] / slopes[i];
        }
    }

    @Override
    public boolean choosesPanels() {
        return panels.isPresent();
    }
}
