package org.gridless.runtime.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;

/**
 * What is added to an input, to see what its error does to the outer problem. It lies between that error and twice as
 * much. Its mean shows the effect of an error of one sign; two oblique plane waves show that on an answer which depends on
 * differences of the input, in which a constant cancels.
 */
final class Perturbation {
    private static final double MEAN = 1.5;
    private static final double AMPLITUDE = 0.25;

    /** The radians of each wave across each axis of the region. No symmetry of a box cancels both waves. */
    private static final double[][] RADIANS = {{4.1, 2.9, -3.4, 3.7}, {13.7, -9.8, 7.3, 11.9}};

    private static final double[] PHASES = {0.7, 2.3};

    private final double error;
    private final double[] origin;
    private final double[][] wavenumbers;

    /** For a field with some error, which was read at some points. */
    Perturbation(double error, Points read) {
        this.error = error;
        int axes = read.count() == 0 ? 0 : Math.min(read.dimension(), RADIANS[0].length);
        origin = new double[axes];
        wavenumbers = new double[RADIANS.length][axes];
        for (int a = 0; a < axes; a++) {
            DoubleSummaryStatistics range =
                    Arrays.stream(read.axis(a), 0, read.count()).summaryStatistics();
            origin[a] = range.getMin();
            double width = range.getMax() - range.getMin();
            // A width of the size of rounding is that of points in a plane.
            boolean flat = !(width > 1e-9 * Math.max(Math.abs(range.getMin()), Math.abs(range.getMax())));
            for (int w = 0; w < RADIANS.length; w++) {
                wavenumbers[w][a] = flat ? 0 : RADIANS[w][a] / width;
            }
        }
    }

    /** Adds it to the values and derivatives of a scalar field. */
    void addTo(Points x, int order, Jets out) {
        int axes = Math.min(origin.length, x.dimension());
        for (Partial partial : Partial.upTo(order, Math.min(3, x.dimension()))) {
            double[] re = out.re(partial);
            int[] powers = {partial.x(), partial.y(), partial.z(), 0};
            for (int w = 0; w < wavenumbers.length; w++) {
                double factor = AMPLITUDE * error;
                for (int a = 0; a < powers.length; a++) {
                    factor *= Math.pow(a < axes ? wavenumbers[w][a] : 0, powers[a]);
                }
                for (int p = 0; p < x.count(); p++) {
                    double phase = PHASES[w] + partial.order() * Math.PI / 2;
                    for (int a = 0; a < axes; a++) {
                        phase += wavenumbers[w][a] * (x.axis(a)[p] - origin[a]);
                    }
                    re[p] += factor * Math.sin(phase);
                }
            }
        }
        double[] values = out.re(Partial.VALUE);
        for (int p = 0; p < x.count(); p++) {
            values[p] += MEAN * error;
        }
    }
}
