package org.gridless.numerics.galerkin;

import org.gridless.numerics.form.FaceTerms;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Slopes.Entry;
import org.gridless.numerics.linalg.Vectors;

/** The factor on the jump of each component that makes its transport take the value from upstream. */
final class Upwinding {
    private Upwinding() {}

    /**
     * The factors by component and point, in a buffer that grows. A velocity in the source acts where it flows in. One in
     * the flux is taken at the mean of two sides, or on a wall at the given value, and the factor corrects that.
     */
    static double[][] of(
            FaceTerms terms,
            Sampler sampler,
            double[] normal,
            boolean onWall,
            double[][] buffer,
            int components,
            int count) {
        double[][] out = Vectors.atLeast(buffer, components, count);
        for (int c = 0; c < components && !terms.velocities.isEmpty(); c++) {
            for (int p = 0; p < count; p++) {
                double inSource = 0;
                double inFlux = 0;
                for (Entry e : terms.velocities) {
                    if (e.unknown() == c && e.trial() > 0) {
                        inSource += e.at(sampler, p) * normal[e.trial() - 1];
                    } else if (e.unknown() == c) {
                        inFlux -= e.at(sampler, p) * normal[e.test() - 1];
                    }
                }
                out[c][p] = Math.max(0, -inSource) + (onWall ? Math.max(0, inFlux) : Math.abs(inFlux) / 2);
            }
        }
        return out;
    }
}
