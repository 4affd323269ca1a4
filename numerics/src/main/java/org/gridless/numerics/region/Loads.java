package org.gridless.numerics.region;

import org.gridless.numerics.linalg.Vectors;

/**
 * Minus the residual at zero, by its causes.
 *
 * @param sources from the volume
 * @param inflows from the given fluxes
 * @param values from the given values
 * @param energy the integral of half the penalty times the square of those values
 */
public record Loads(double time, double[] sources, double[] inflows, double[] values, double energy) {
    /** The functional of the sources and the inflows, as a new array. */
    public double[] forces() {
        double[] forces = sources.clone();
        Vectors.add(1, inflows, forces);
        return forces;
    }

    /** The work of the loads and of the given values over a step from this time to another, by the trapezoidal rule. */
    public double work(double[] before, Loads later, double[] after) {
        double twice = 2 * (later.energy - energy);
        for (int i = 0; i < after.length; i++) {
            twice += (sources[i] + inflows[i] + later.sources[i] + later.inflows[i]) * (after[i] - before[i]);
            twice -= (later.values[i] - values[i]) * (after[i] + before[i]);
        }
        return twice / 2;
    }

    /** The residual at zero, as a new array. */
    public double[] residual() {
        double[] residual = Vectors.times(-1, sources);
        Vectors.add(-1, inflows, residual);
        Vectors.add(-1, values, residual);
        return residual;
    }
}
