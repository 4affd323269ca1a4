package org.gridless.phase.internal.elements;

import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.quadrature.Lagrange;

/** The shape functions on [-1, 1]: integrated Legendre polynomials, which vanish at the ends, and then the two hats. */
final class LobattoShapes {
    /** With degree 14, an element of 2.5 radians holds a wave to about 1e-12. */
    static final int BUBBLES = 13;

    static final int COUNT = BUBBLES + 2;
    static final int POINTS = 20;

    private static final Lagrange GAUSS = new Lagrange(POINTS);

    static final double[] NODES = new double[POINTS];
    static final double[] WEIGHTS = new double[POINTS];

    /** For each Gauss point, the values and the derivatives of the shape functions. */
    static final double[][] VALUES = new double[POINTS][COUNT];

    static final double[][] SLOPES = new double[POINTS][COUNT];

    static {
        for (int g = 0; g < POINTS; g++) {
            NODES[g] = 2 * GAUSS.node(g) - 1;
            WEIGHTS[g] = 2 * GAUSS.weight(g);
            evaluate(NODES[g], VALUES[g], SLOPES[g]);
        }
    }

    private LobattoShapes() {}

    static void evaluate(double s, double[] values, double[] slopes) {
        double[] p = Lagrange.legendre(s, COUNT);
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
        double tail = GAUSS.tail(coefficient, 0, 1).size();
        return tail == 0 ? 0 : tail * Math.min(1, 10 * Math.sqrt(tail / Vectors.largest(coefficient)));
    }
}
