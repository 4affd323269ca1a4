package org.gridless.api.discretization;

import java.util.Arrays;
import org.gridless.api.field.Points;

/** The points and weights of a quadrature. A buffer: it belongs to one thread, and only grows. */
public final class Rule {
    private final Points points;
    private double[] weights = new double[0];

    /** An empty rule in this many dimensions. */
    public Rule(int dimension) {
        points = new Points(dimension);
    }

    /** Sets the number of points, keeping those that remain. */
    public void resize(int count) {
        points.resize(count);
        if (weights.length < count) {
            weights = Arrays.copyOf(weights, Math.max(count, 2 * weights.length));
        }
    }

    /** Its points, to read or write. */
    public Points points() {
        return points;
    }

    /** The weights, to read or write; the array may be longer than the rule. */
    public double[] weights() {
        return weights;
    }
}
