package org.gridless.levin.internal.adaptive;

import org.gridless.numerics.formula.Rounding;
import org.jspecify.annotations.Nullable;

/** An integrand of one variable as a sum of waves, sampled a panel at a time. Arrays are to be read only. */
interface Line {
    int amplitudes();

    /** Samples at a panel's nodes, and returns the number of waves there. */
    int sample(double[] x);

    /** Equal for two panels whose waves have the same phases. */
    Object pattern();

    /** Picks the wave that the other methods speak of. */
    void select(int wave);

    double[] re(int amplitude);

    double[] im(int amplitude);

    /** The typical absolute rounding of an amplitude's samples. */
    double rounding(int amplitude);

    /**
     * The most of that which halving the panel would not shed. A sample or two beside a pole of a part, as in the waves
     * of sin(7x)/sin(x), do not count.
     */
    default double widespreadRounding(int amplitude) {
        return Double.POSITIVE_INFINITY;
    }

    double[] phase();

    /** Bounds on the rounding of the phase, in {@link Rounding#UNIT}s. */
    double[] phaseBound();

    /** The derivative of the phase, if it is known. */
    double @Nullable [] slope();

    /** The phase at other points of the panel, in a padded array. */
    double[] phaseAt(double[] x, int count);
}
