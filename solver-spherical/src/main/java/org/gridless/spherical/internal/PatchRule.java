package org.gridless.spherical.internal;

import java.util.List;
import java.util.Optional;
import org.gridless.api.Run;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceSurvey;
import org.gridless.spherical.internal.pde.Refinement;
import org.gridless.spherical.internal.space.Rings;
import org.gridless.spherical.internal.space.SphereRule;

/** Products of Gauss rules on ranges of longitude and latitude, which shrink toward the narrow features of a function. */
record PatchRule(List<double[]> patches) {
    /** Rings over the whole sphere are cheaper for a function that is smooth on this length. */
    private static final double NARROW = 0.02;

    /** The first points a side, with which no feature hides in a patch. */
    private static final int FIRST = 16;

    private static final int MAX_POINTS = 2_000_000;

    /** Empty if the function has no narrow feature, or too many. */
    static Optional<PatchRule> of(Operand operand, double tolerance, Run run) {
        SurfaceSurvey survey = operand.survey(0.01 * tolerance);
        List<double[]> patches = survey.cells();
        if (survey.narrowest(NARROW).isEmpty() || 8L * FIRST * FIRST * patches.size() > MAX_POINTS) {
            return Optional.empty();
        }
        survey.unproved().ifPresent(run::warn);
        return Optional.of(new PatchRule(patches));
    }

    Refinement refinement() {
        return new Refinement(FIRST * FIRST * patches.size(), 2, MAX_POINTS, "points");
    }

    /** A rule of about some size, with a few more points a side. */
    SphereRule rule(int size, int more) {
        Rings gauss = Rings.of((int) Math.sqrt((double) size / patches.size()) + more);
        int n = gauss.z().length;
        double sum = 0;
        for (double weight : gauss.weights()) {
            sum += weight;
        }
        double[][] x = new double[3][n * n * patches.size()];
        double[] weights = new double[x[0].length];
        for (int p = 0; p < weights.length; p++) {
            double[] patch = patches.get(p / (n * n));
            int i = p / n % n;
            int j = p % n;
            double latitude = (patch[2] + patch[3]) / 2 + (patch[3] - patch[2]) / 2 * gauss.z()[i];
            double[] point = SurfaceSurvey.onSphere(
                    (patch[0] + patch[1]) / 2 + (patch[1] - patch[0]) / 2 * gauss.z()[j], latitude);
            for (int a = 0; a < 3; a++) {
                x[a][p] = point[a];
            }
            weights[p] = (patch[1] - patch[0])
                    * (patch[3] - patch[2])
                    * Math.cos(latitude)
                    * gauss.weights()[i]
                    * gauss.weights()[j]
                    / (sum * sum);
        }
        return new SphereRule(Oriented.onSphere(x), weights);
    }
}
