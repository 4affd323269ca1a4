package org.gridless.meshless.internal.pde;

import java.util.Arrays;
import org.gridless.api.InputException;
import org.gridless.numerics.form.Sampler;

/** Checks the sampled values of a diffusion. */
public final class DiffusionCheck {
    private DiffusionCheck() {}

    /**
     * An upper bound on the eigenvalues of the diffusion at the points that a sampler of the operator saw last.
     *
     * @throws InputException if it is not symmetric, or is negative and does not use u
     */
    public static double bound(Model model, Sampler sampler, int count) {
        int d = model.dimension;
        double largest = 0;
        for (int p = 0; p < count; p++) {
            double size = model.isotropic ? Math.abs(sampler.get(0)[p]) : size(sampler, d, p);
            boolean negative = model.isotropic ? sampler.get(0)[p] < 0 : isIndefinite(sampler, d, p, size);
            if (negative && !model.diffusionUsesUnknown) {
                throw new InputException(
                        "diffusion",
                        "is negative" + (model.isotropic ? "" : " in some direction") + " at " + sampler.place(p, d));
            }
            // A power of u may dip below zero by the discretization's own ripple.
            largest = Math.max(largest, size);
        }
        return largest;
    }

    private static double size(Sampler sampler, int d, int p) {
        double size = 0;
        for (int a = 0; a < d; a++) {
            double sum = 0;
            for (int b = 0; b < d; b++) {
                double entry = sampler.get(a * d + b)[p];
                if (Math.abs(entry - sampler.get(b * d + a)[p])
                        > 1e-10 * (Math.abs(sampler.get(a * d + a)[p]) + Math.abs(sampler.get(b * d + b)[p]))) {
                    throw new InputException("diffusion", "is not symmetric at " + sampler.place(p, d));
                }
                sum += Math.abs(entry);
            }
            size = Math.max(size, sum);
        }
        return size;
    }

    /** By elimination, with a shift that lets a semidefinite matrix pass. */
    private static boolean isIndefinite(Sampler sampler, int d, int p, double size) {
        double[] k = new double[d * d];
        Arrays.setAll(k, e -> sampler.get(e)[p] + (e % (d + 1) == 0 ? 1e-12 * size : 0));
        for (int pivot = 0; pivot < d && size > 0; pivot++) {
            if (k[pivot * (d + 1)] <= 0) {
                return true;
            }
            for (int e = (pivot + 1) * d; e < d * d; e++) {
                k[e] -= e % d > pivot ? k[e / d * d + pivot] * k[pivot * d + e % d] / k[pivot * (d + 1)] : 0;
            }
        }
        return false;
    }
}
