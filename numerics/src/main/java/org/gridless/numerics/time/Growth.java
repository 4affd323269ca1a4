package org.gridless.numerics.time;

import org.gridless.api.discretization.Evolution;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Vectors;

/**
 * Measures how fast a small disturbance grows. A long implicit step damps even one that should grow, and its error
 * estimate is as small as the disturbance; so it would never grow. The step's own change shows where to look.
 */
final class Growth {
    /** The size of the disturbance, relative to the state. */
    private static final double NUDGE = 1e-7;

    private Growth() {}

    /** The largest Rayleigh quotient of the linearized rate, over the changes of each field alone; at least 0. */
    static double rate(Evolution equations, FieldScales scales, double time, double[] before, double[] after) {
        double[] plain = equations.rate(time, before);
        double[] change = after.clone();
        Vectors.add(-1, before, change);
        double[] changes = scales.sizes(change);
        double[] sizes = scales.sizes(before);
        double fastest = 0;
        for (int f = 0; f < changes.length; f++) {
            if (changes[f] >= Double.MIN_NORMAL) {
                int field = f;
                double size = NUDGE * Math.max(sizes[f], changes[f]);
                double[] direction = scales.times(g -> g == field ? 1 / changes[field] : 0, change);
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
