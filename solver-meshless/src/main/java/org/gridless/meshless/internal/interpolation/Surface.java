package org.gridless.meshless.internal.interpolation;

import java.util.List;
import java.util.function.Supplier;
import org.gridless.numerics.kernel.Jet;

/**
 * The fit of one column, in the coordinates and units of its {@link Sites}.
 *
 * @param probes gives each thread its own probe
 * @param order the highest derivative on offer
 * @param crossValidation NaN if it is unknown
 * @param noise NaN unless it was estimated
 * @param warnings about the evaluations so far
 */
record Surface(
        Supplier<Probe> probes,
        int order,
        double crossValidation,
        double noise,
        int poles,
        Supplier<List<String>> warnings) {
    Surface(Supplier<Probe> probes, int order, double crossValidation, double noise, int poles) {
        this(probes, order, crossValidation, noise, poles, List::of);
    }

    /** Evaluates a fit. Belongs to one thread. */
    interface Probe {
        /** Writes the {@link Jet} at a point. */
        void at(double[] point, int order, double[] jet);
    }
}
