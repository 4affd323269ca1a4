package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.numerics.kernel.Jet;
import org.gridless.numerics.linalg.Vectors;

/** Shepard's mean of local fits, Σ w f / Σ w, with its derivatives. Belongs to one thread. */
final class Blend {
    private final RadialKernel kernel;
    private final LocalFit.Reader reader;
    private final double[] offset = new double[3];
    private final double[] weight = new double[Jet.SIZE];
    private final double[] value = new double[Jet.SIZE];
    private final double[] sum = new double[Jet.SIZE];
    private final double[] total = new double[Jet.SIZE];

    Blend(RadialKernel kernel, LocalFit.Reader reader) {
        this.kernel = kernel;
        this.reader = reader;
    }

    /** Adds a fit, whose weight is the kernel on a ball. */
    void add(LocalFit fit, double[] center, double radius, double[] point, int order) {
        add(fit, center, radius, point, point, order);
    }

    /** The same, with the weight taken at the point of a box that is nearest to the point. */
    void add(LocalFit fit, double[] center, double radius, double[] nearest, double[] point, int order) {
        for (int a = 0; a < point.length; a++) {
            offset[a] = nearest[a] - center[a];
        }
        Jet.radial(kernel, 1 / radius, offset, order, weight);
        hold(nearest, point, order, weight);
        reader.at(fit, point, order, value);
        Jet.addProduct(weight, value, 0, order, sum);
        Vectors.add(1, weight, total, 0, Jet.length(order));
    }

    /** Clears the derivatives along each axis on which the nearest point of a box stays put while the point moves. */
    static void hold(double[] nearest, double[] point, int order, double[] jet) {
        for (int a = 0; a < point.length && order > 0; a++) {
            if (nearest[a] != point[a]) {
                jet[1 + a] = 0;
                for (int b = 0; b < 3 && order > 1; b++) {
                    jet[Jet.second(Math.min(a, b), Math.max(a, b))] = 0;
                }
            }
        }
    }

    /** Writes the mean of what was added, and starts anew; false if nothing had weight. */
    boolean finish(int order, double[] jet) {
        boolean weighed = total[0] > 0;
        Jet.divide(sum, 0, total, 0, order);
        System.arraycopy(sum, 0, jet, 0, Jet.length(order));
        Arrays.fill(sum, 0);
        Arrays.fill(total, 0);
        return weighed;
    }
}
