package org.gridless.levin.internal.adaptive;

import java.util.stream.IntStream;

/** Integrates over one panel, and estimates the error. Belongs to one thread. */
interface PanelRule {
    /** The number of integrals that it computes at once. */
    int amplitudes();

    /**
     * Fills in a new panel.
     *
     * @throws NotFinite if a sample is not
     */
    void integrate(Panel panel);

    /** A sample of the integrand was not finite. */
    final class NotFinite extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final double place;

        /** Whether it was the panel's only such sample. */
        final boolean isolated;

        NotFinite(double place, boolean isolated) {
            super(null, null, false, false);
            this.place = place;
            this.isolated = isolated;
        }

        /** Throws if one of the first {@code count} values is not finite. */
        static void check(double[] x, double[] re, double[] im, int count) {
            int[] bad = IntStream.range(0, count)
                    .filter(j -> !Double.isFinite(re[j]) || !Double.isFinite(im[j]))
                    .toArray();
            if (bad.length > 0) {
                throw new NotFinite(x[bad[bad.length / 2]], bad.length == 1);
            }
        }
    }
}
