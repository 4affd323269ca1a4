package org.gridless.numerics.quadrature;

import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;

/** A quadrature given by its nodes and weights on [-1, 1], which it owns. Immutable. */
public final class LineRule implements Integrator {
    private final int degree;
    private final double[] nodes;
    private final double[] weights;

    public LineRule(int degree, double[] nodes, double[] weights) {
        this.degree = degree;
        this.nodes = nodes;
        this.weights = weights;
    }

    @Override
    public int degree() {
        return degree;
    }

    @Override
    public void rule(Region region, Rule out) {
        region.carry(nodes, weights, out);
    }
}
