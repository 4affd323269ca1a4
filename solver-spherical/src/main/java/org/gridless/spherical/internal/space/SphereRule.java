package org.gridless.spherical.internal.space;

import java.util.Arrays;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.NodeSet;
import org.gridless.numerics.surface.Oriented;

/** Points of the unit sphere, and their weights. */
public record SphereRule(Oriented points, double[] weights) {
    /** What a quadrature gives on a region of the sphere. */
    static SphereRule of(Integrator quadrature, Region region) {
        Rule rule = new Rule(3);
        quadrature.rule(region, rule);
        return new SphereRule(
                Oriented.onSphere(Oriented.axes(rule.points())),
                Arrays.copyOf(rule.weights(), rule.points().count()));
    }

    void writeTo(Rule out) {
        out.resize(weights.length);
        System.arraycopy(weights, 0, out.weights(), 0, weights.length);
        for (int a = 0; a < 3; a++) {
            System.arraycopy(points.x()[a], 0, out.points().axis(a), 0, weights.length);
        }
    }

    /** Refuses a number of points that no memory would hold. */
    static int count(double points) {
        if (points > NodeSet.MAX_COUNT) {
            throw new InputException("method.quadrature", "would have more than " + NodeSet.MAX_COUNT + " points");
        }
        return (int) points;
    }
}
