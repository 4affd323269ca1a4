package org.gridless.numerics.quadrature;

import java.util.Arrays;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;

/** A product rule, repeated on equal panels in each direction. */
public record CompositeRule(Integrator rule, int panels) implements Integrator {
    /** The rule on this many panels. */
    public static Integrator of(Integrator rule, int panels) {
        return panels == 1 ? rule : new CompositeRule(rule, panels);
    }

    @Override
    public int degree() {
        return rule.degree();
    }

    @Override
    public void rule(Region region, Rule out) {
        rule.rule(
                (nodes, weights, target) -> {
                    int n = nodes.length;
                    double[] allNodes = new double[n * panels];
                    double[] allWeights = new double[n * panels];
                    Arrays.setAll(allNodes, k -> (2 * Math.floorDiv(k, n) + 1 - panels + nodes[k % n]) / panels);
                    Arrays.setAll(allWeights, k -> weights[k % n] / panels);
                    region.carry(allNodes, allWeights, target);
                },
                out);
    }
}
