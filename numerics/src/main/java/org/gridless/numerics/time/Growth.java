package org.gridless.numerics.time;

import org.gridless.api.discretization.Evolution;
import org.gridless.numerics.dense.Vectors;

/**
 * Measures how fast a small disturbance grows. A long implicit step damps even one that should grow, and its error
 * estimate is as small as the disturbance; so a seed would never ignite. The step's own change shows where to look.
 */
final class Growth {
    /** The size of the disturbance, relative to the state. */
    private static final double NUDGE = 1e-7;

    private Growth() {}

    /**
     * The largest Rayleigh quotient of the linearized rate, over the changes of each field alone; at least 0.
     *
     * @param fields the number of equal parts of a state
     */
    static double rate(Evolution equations, int fields, double time, double[] before, double[] after) {
        double[] plain = equations.rate(time, before);
        double size = NUDGE * Math.max(Vectors.largest(before), Vectors.largest(after));
        int length = before.length / fields;
        double fastest = 0;
        for (int from = 0; from < before.length; from += length) {
            double[] direction = new double[before.length];
            for (int i = from; i < from + length; i++) {
                direction[i] = after[i] - before[i];
            }
            double largest = Vectors.largest(direction);
            if (largest >= Double.MIN_NORMAL) {
                direction = Vectors.times(1 / largest, direction);
                double[] nudged = before.clone();
                Vectors.add(size, direction, nudged);
                double[] response = equations.rate(time, nudged);
                Vectors.add(-1, plain, response);
                double rate =
                        Vectors.dot(direction, response) / (size * Vectors.dot(direction, equations.mass(direction)));
                fastest = rate > fastest && Double.isFinite(rate) ? rate : fastest;
            }
        }
        return fastest;
    }
}
