package org.gridless.numerics.time;

import org.gridless.api.NotSolvedException;
import org.gridless.api.discretization.Evolution;
import org.gridless.numerics.linalg.Vectors;

/** The reaction as what some equations have more than the same ones without it. Its flow takes Runge-Kutta substeps. */
public record DifferenceSplit(Evolution whole, Evolution rest) implements Evolution.Split {
    private static final int MAX_SUBSTEPS = 10_000;

    @Override
    public double[] reaction(double time, double[] u) {
        double[] share = whole.rate(time, u);
        Vectors.add(-1, rest.rate(time, u), share);
        return share;
    }

    @Override
    public double[] flow(double time, double[] u, double length) {
        double end = time + length;
        double[] first = reaction(time, u);
        double[] change = reaction(time, moved(end, u, length, first));
        Vectors.add(-1, first, change);
        // The reaction should change by no more than a tenth in a substep.
        int count = (int) Math.max(
                1,
                Math.min(
                        MAX_SUBSTEPS,
                        Math.ceil(10 * Vectors.norm(change) / (Vectors.norm(first) + Double.MIN_NORMAL))));
        double h = length / count;
        double[] state = u;
        for (int k = 0; k < count; k++) {
            double[] slope = new double[u.length];
            double[] mean = new double[u.length];
            for (double share : new double[] {0, 0.5, 0.5, 1}) {
                slope = reaction(time + (k + share) * h, share == 0 ? state : moved(end, state, share * h, slope));
                Vectors.add(share == 0.5 ? 1.0 / 3 : 1.0 / 6, slope, mean);
            }
            state = moved(end, state, h, mean);
        }
        return state;
    }

    /** A state, moved along a rate; the constraints hold as at the given time. */
    private double[] moved(double time, double[] u, double length, double[] rate) {
        double[] given = rest.mass(u);
        Vectors.add(length, rate, given);
        return rest.implicit(time, 0, given, u)
                .orElseThrow(() -> new NotSolvedException("the reaction blows up within a step", "Shorten time.step."));
    }
}
