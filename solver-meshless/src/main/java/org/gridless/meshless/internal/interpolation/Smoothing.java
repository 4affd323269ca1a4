package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;

/**
 * A smoothing chosen by generalized cross-validation (Craven and Wahba, 1979) on sample patches.
 *
 * @param error the estimated root mean square error in predicting a new row; infinite if no patch could be fitted
 */
record Smoothing(RadialSpace space, double noise, double error) {
    /** The residual keeps at least this share of the degrees of freedom: below it the criterion is unreliable. */
    private static final double LEAST_FREEDOM = 0.05;

    /** The eigenvalues of ZᵀKZ on a patch in the sites' units, the data's components, and what repeated rows add. */
    private record Sample(double[] eigenvalues, double[] components, double scatter, double repeats, double rows) {}

    /** The best λ for a space, over some patches, each given by its sites. */
    static Smoothing choose(Sites sites, RadialSpace space, List<int[]> patches, Run run) {
        Sample[] samples = new Sample[patches.size()];
        Parallel.loop(run, "estimating the noise", samples.length, () -> new Fitter(sites, run), (fitter, k) -> {
            int[] members = patches.get(k);
            double[] components =
                    fitter.place(members, sites.point(members[0]), 0).data();
            double[] values = fitter.system().spectrum(space, new double[][] {components});
            double magnification = space.magnification(fitter.system().stencil().radius());
            Arrays.setAll(values, i -> Math.max(0, values[i]) * magnification);
            double rows =
                    Arrays.stream(Statistics.pick(sites.counts(), members)).sum();
            double scatter =
                    Arrays.stream(Statistics.pick(sites.scatter(), members)).sum();
            samples[k] = new Sample(
                    values, components, scatter, rows - members.length, rows - members.length + values.length);
        });
        double[] tops = Stream.of(samples)
                .mapToDouble(sample -> Vectors.largest(sample.eigenvalues(), 0, sample.eigenvalues().length))
                .filter(top -> top > 0)
                .toArray();
        Smoothing best = new Smoothing(space, Double.NaN, Double.POSITIVE_INFINITY);
        double rows = Stream.of(samples).mapToDouble(Sample::rows).sum();
        double all = rows + samples.length * space.monomials().size();
        for (int tenths = -150; tenths <= 40 && tops.length > 0; tenths++) {
            double lambda = Statistics.median(tops) * Math.pow(10, tenths / 10.0);
            double squares = 0;
            double freedom = 0;
            for (Sample sample : samples) {
                squares += sample.scatter();
                freedom += sample.repeats();
                for (int i = 0; i < sample.eigenvalues().length; i++) {
                    double share = lambda / (sample.eigenvalues()[i] + lambda);
                    squares += share * share * sample.components()[i] * sample.components()[i];
                    freedom += share;
                }
            }
            double error = Math.sqrt(squares * all) / freedom;
            if (freedom > LEAST_FREEDOM * rows && error < best.error) {
                best = new Smoothing(space.withSmoothing(lambda), Math.sqrt(squares / freedom), error);
            }
        }
        return best;
    }
}
