package org.gridless.integral.internal.engine;

/**
 * The rule of one integral for one point, kernel included: weights at sites that all points share, and at its own.
 *
 * @param own the own points: one array for each axis of xi, one for each axis of the offset, and last the weights
 * @param error an estimate of the rule's error on an integrand of size 1
 */
public record Weights(double[] shared, double[][] own, double error) {
    private static final double[][] NONE = {new double[0]};

    /** A rule with shared sites alone. */
    public static Weights of(double[] shared, double error) {
        return new Weights(shared, NONE, error);
    }

    public double[] ownWeights() {
        return own[own.length - 1];
    }
}
