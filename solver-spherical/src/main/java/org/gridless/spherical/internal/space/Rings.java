package org.gridless.spherical.internal.space;

import java.util.Arrays;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.numerics.surface.Oriented;

/** Gauss-Legendre rings in z, each with twice as many equally spaced longitudes as there are rings. */
public record Rings(double[] z, double[] weights) {
    /** The rule with this many rings. */
    public static Rings of(int count) {
        Rule rule = new Rule(1);
        new GaussLegendre().ofDegree(2 * count - 1).rule(Region.box(Domain.interval(-1, 1)), rule);
        return new Rings(Arrays.copyOf(rule.points().axis(0), count), Arrays.copyOf(rule.weights(), count));
    }

    int longitudes() {
        return 2 * z.length;
    }

    /** The points, ring by ring, and their shares of the area. */
    public SphereRule placed() {
        int around = longitudes();
        double[][] x = new double[3][z.length * around];
        double[] areas = new double[x[0].length];
        for (int e = 0; e < areas.length; e++) {
            double height = z[e / around];
            double radius = Math.sqrt((1 - height) * (1 + height));
            x[0][e] = radius * Math.cos(2 * Math.PI * (e % around) / around);
            x[1][e] = radius * Math.sin(2 * Math.PI * (e % around) / around);
            x[2][e] = height;
            areas[e] = 2 * Math.PI * weights[e / around] / around;
        }
        return new SphereRule(Oriented.onSphere(x), areas);
    }
}
