package org.gridless.spherical.internal.pde;

import java.util.List;
import java.util.Map;
import org.gridless.api.surface.SurfaceSolution;

/**
 * What one discretization gave.
 *
 * @param startSizes the largest value of each field at the start; 0 if steady
 */
record Outcome(
        double[] state,
        int iterations,
        int linearIterations,
        int steps,
        double[] drift,
        List<SurfaceSolution.Snapshot> history,
        Map<String, Double> diagnostics,
        double[] startSizes) {}
