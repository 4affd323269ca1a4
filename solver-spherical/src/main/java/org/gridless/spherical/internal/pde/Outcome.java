package org.gridless.spherical.internal.pde;

import java.util.List;
import java.util.Map;
import org.gridless.api.surface.SurfaceSolution;

/**
 * What one discretization gave.
 *
 * @param startSize the largest value of the initial state; 0 if steady
 */
record Outcome(
        double[] state,
        int iterations,
        int linearIterations,
        int steps,
        double[] drift,
        List<SurfaceSolution.Snapshot> history,
        Map<String, Double> diagnostics,
        double startSize) {}
