package org.gridless.meshless.internal.interpolation;

import org.gridless.numerics.fit.RadialFit;
import org.gridless.numerics.fit.RadialFunctions;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.fit.Stencil;
import org.gridless.numerics.kernel.Jet;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A radial fit on some of the sites, or the quotient of two. Coefficients are those of {@link RadialFit#solve}.
 *
 * @param denominator empty unless the fit is rational
 * @param pole whether the denominator changes sign among the sites
 */
record LocalFit(
        RadialSpace space,
        double[] center,
        double radius,
        int[] members,
        double[] numerator,
        double[] denominator,
        boolean pole) {
    boolean isRational() {
        return denominator.length > 0;
    }

    /** αᵀf, the squared native norm of a linear fit. */
    double energy(Sites sites) {
        double sum = 0;
        for (int i = 0; i < members.length; i++) {
            sum += numerator[i] * (sites.values()[members[i]] - sites.values()[members[0]]);
        }
        return Math.abs(sum);
    }

    /** Evaluates local fits. Belongs to one thread. */
    static final class Reader {
        private final double[][] axes;
        private final Stencil stencil = new Stencil();
        private final RadialFunctions functions = new RadialFunctions();
        private final double[] below = new double[Jet.SIZE];
        private @Nullable LocalFit current;

        Reader(Sites sites) {
            axes = sites.axes();
        }

        @SuppressWarnings("ReferenceEquality") // It only spares gathering the same points again.
        void at(LocalFit fit, double[] point, int order, double[] jet) {
            if (fit != current) {
                stencil.set(axes, fit.members, fit.center, fit.radius);
                current = fit;
            }
            double[][] values = functions.at(fit.space, stencil, point, order);
            for (int k = 0; k < Jet.length(order); k++) {
                jet[k] = Vectors.dot(values[k], fit.numerator, 0, fit.numerator.length);
                below[k] = Vectors.dot(values[k], fit.denominator, 0, fit.denominator.length);
            }
            if (fit.isRational()) {
                Jet.divide(jet, 0, below, 0, order);
            }
        }

        /** What a fit misses these sites by. */
        double[] errors(LocalFit fit, Sites sites, int[] at) {
            double[] errors = new double[at.length];
            double[] jet = new double[1];
            for (int k = 0; k < at.length; k++) {
                at(fit, sites.point(at[k]), 0, jet);
                errors[k] = jet[0] - sites.values()[at[k]];
            }
            return errors;
        }
    }
}
