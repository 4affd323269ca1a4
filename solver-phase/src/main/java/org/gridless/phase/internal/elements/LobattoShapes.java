package org.gridless.phase.internal.elements;

import java.util.Arrays;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.quadrature.GaussLegendre;

/** The shape functions on [-1, 1]: integrated Legendre polynomials, which vanish at the ends, and then the two hats. */
final class LobattoShapes {
    /** With degree 14, an element of 2.5 radians holds a wave to about 1e-12. */
    static final int BUBBLES = 13;

    static final int COUNT = BUBBLES + 2;
    static final int POINTS = 20;

    static final double[] NODES;
    static final double[] WEIGHTS;

    /** For each Gauss point, the values and the derivatives of the shape functions. */
    static final double[][] VALUES = new double[POINTS][COUNT];

    static final double[][] SLOPES = new double[POINTS][COUNT];

    /** From values at the Gauss points to the last two Legendre coefficients. */
    private static final double[][] TO_TAIL = new double[2][POINTS];

    static {
        Rule rule = new Rule(1);
        new GaussLegendre().ofDegree(2 * POINTS - 1).rule(Region.box(Domain.interval(-1, 1)), rule);
        NODES = Arrays.copyOf(rule.points().axis(0), POINTS);
        WEIGHTS = Arrays.copyOf(rule.weights(), POINTS);
        for (int g = 0; g < POINTS; g++) {
            evaluate(NODES[g], VALUES[g], SLOPES[g]);
            double[] legendre = legendre(NODES[g], POINTS);
            for (int m = POINTS - 2; m < POINTS; m++) {
                TO_TAIL[m - POINTS + 2][g] = (m + 0.5) * WEIGHTS[g] * legendre[m];
            }
        }
    }

    private LobattoShapes() {}

    private static double[] legendre(double s, int count) {
        double[] p = new double[count];
        for (int m = 0; m < count; m++) {
            p[m] = m == 0 ? 1 : m == 1 ? s : ((2 * m - 1) * s * p[m - 1] - (m - 1) * p[m - 2]) / m;
        }
        return p;
    }

    static void evaluate(double s, double[] values, double[] slopes) {
        double[] p = legendre(s, COUNT);
        for (int k = 0; k < BUBBLES; k++) {
            values[k] = (p[k + 2] - p[k]) / Math.sqrt(4.0 * k + 6);
            slopes[k] = p[k + 1] * Math.sqrt(k + 1.5);
        }
        values[BUBBLES] = (1 - s) / 2;
        values[BUBBLES + 1] = (1 + s) / 2;
        slopes[BUBBLES] = -0.5;
        slopes[BUBBLES + 1] = 0.5;
    }

    /**
     * About the error of the Gauss rule on a coefficient times a smooth function. The rule is exact far beyond the tail
     * of the coefficient's series, which is taken to fall on for half as many degrees again.
     */
    static double quadratureError(double[] coefficient) {
        double tail = Math.abs(Vectors.dot(TO_TAIL[0], coefficient)) + Math.abs(Vectors.dot(TO_TAIL[1], coefficient));
        return tail == 0 ? 0 : tail * Math.min(1, 10 * Math.sqrt(tail / Vectors.largest(coefficient)));
    }
}
