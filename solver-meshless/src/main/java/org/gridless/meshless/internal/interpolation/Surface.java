package org.gridless.meshless.internal.interpolation;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.gridless.api.interpolation.Variogram;
import org.gridless.numerics.kernel.Jet;

/**
 * The fit of one column, in the coordinates and units of its {@link Sites}.
 *
 * @param probes gives each thread its own probe
 * @param order the highest derivative on offer
 * @param crossValidation the leave-one-out error; NaN if it is unknown
 * @param noise NaN unless it was estimated
 * @param warnings about the evaluations so far
 * @param variogram in the user's units
 */
record Surface(
        Supplier<Probe> probes,
        int order,
        double crossValidation,
        double noise,
        int poles,
        Supplier<List<String>> warnings,
        Optional<Uncertainty> uncertainty,
        Optional<Variogram> variogram) {
    Surface(
            Supplier<Probe> probes,
            int order,
            double crossValidation,
            double noise,
            int poles,
            Supplier<List<String>> warnings) {
        this(probes, order, crossValidation, noise, poles, warnings, Optional.empty(), Optional.empty());
    }

    Surface(Supplier<Probe> probes, int order, double crossValidation, double noise, int poles) {
        this(probes, order, crossValidation, noise, poles, List::of);
    }

    Surface with(Uncertainty known) {
        return new Surface(probes, order, crossValidation, noise, poles, warnings, Optional.of(known), variogram);
    }

    Surface with(Variogram model) {
        return new Surface(probes, order, crossValidation, noise, poles, warnings, uncertainty, Optional.of(model));
    }

    /** Evaluates a fit. Belongs to one thread. */
    interface Probe {
        /** Writes the {@link Jet} at a point. */
        void at(double[] point, int order, double[] jet);
    }
}
