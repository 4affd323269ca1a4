package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.gridless.api.Run;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.interpolation.Anisotropy;
import org.gridless.numerics.kernel.Matern;
import org.gridless.numerics.kernel.VariogramKernels;
import org.gridless.numerics.linalg.Vectors;

/** The models that are tried where the user names none: Matérn's, of the orders 1/2, 3/2, 5/2 and 9/2. */
final class Variograms {
    private static final RadialKernel ROUGH = new VariogramKernels.Exponential(OptionalDouble.empty());
    private static final List<RadialKernel> MODELS = List.of(ROUGH, matern(1.5), matern(2.5), matern(4.5));

    /** Up to so many sites the default method takes the exact likelihood. */
    private static final int WHOLE = 300;

    /** The most times that neighbors are picked anew in the coordinates found so far. */
    private static final int ROUNDS = 4;

    /** The least ratio of ranges that is found, beyond any difference of units. */
    private static final double THINNEST = 1e-2;

    /** Akaike's weights divide by 2; twice that allows for every model being wrong, and predicted public data better. */
    private static final double TEMPER = 4;

    /** Beyond so many sites the best model stands alone: each further one costs time in every patch, and gains nothing. */
    static final int MANY = 5000;

    /**
     * An anisotropy that was not asked for is taken with this share of its logarithms, and with half of that where it
     * lowers the criterion by {@link #HALF_SUPPORT}. Both come from trials on public data.
     */
    private static final double CAUTION = 0.6;

    private static final double HALF_SUPPORT = 2;

    private Variograms() {}

    private static RadialKernel matern(double order) {
        return new Matern(order, OptionalDouble.empty());
    }

    /** The fits of the models that have derivatives of an order, ever smoother until one is less likely; the best first. */
    static List<VariogramFit.Result> ranked(Likelihood likelihood, int order, boolean anisotropic) {
        List<VariogramFit.Result> fits = new ArrayList<>();
        for (RadialKernel kernel : MODELS) {
            if (kernel.smoothness() >= order
                    && (fits.size() < 2
                            || fits.get(fits.size() - 1).criterion()
                                    < fits.get(fits.size() - 2).criterion())) {
                fits.add(new VariogramFit(likelihood, List.of(kernel), anisotropic).solve());
            }
        }
        fits.sort(Comparator.comparingDouble(VariogramFit.Result::criterion));
        return fits;
    }

    /** The covariance of the default method: the mean of the fitted ones and of a nested one, weighted by their likelihoods. */
    static Covariance averaged(Sites sites, int order, Run run) {
        Likelihood likelihood = new Likelihood(sites, WHOLE, run);
        List<VariogramFit.Result> fits = ranked(likelihood, order, false);
        if (order == 0 && fits.size() < MODELS.size()) {
            fits.add(new VariogramFit(likelihood, List.of(matern(1.5), ROUGH), false).solve());
            fits.sort(Comparator.comparingDouble(VariogramFit.Result::criterion));
        }

        if (sites.count() > MANY) {
            return fits.get(0).covariance();
        }
        double[] weights = fits.stream()
                .mapToDouble(fit -> Math.exp((fits.get(0).criterion() - fit.criterion()) / TEMPER))
                .map(w -> w < 0.1 ? 0 : w)
                .toArray();
        double total = Arrays.stream(weights).sum();
        List<Covariance.Structure> structures = new ArrayList<>();
        double nugget = 0;
        for (int k = 0; k < weights.length && weights[k] > 0; k++) {
            double share = weights[k] / total;
            Covariance one = fits.get(k).covariance();
            one.structures()
                    .forEach(part ->
                            structures.add(new Covariance.Structure(part.kernel(), share * part.sill(), part.range())));
            nugget += share * one.nugget();
        }

        return new Covariance(structures, nugget);
    }

    /**
     * The part of an anisotropy that is worth having unasked: none unless the likelihood supports it, and never all of it,
     * since it fits the sample better than the field.
     */
    static double[][] cautious(Sites sites, Run run) {
        Likelihood likelihood = new Likelihood(sites, WHOLE, run);
        VariogramFit.Result round = ranked(likelihood, 0, false).get(0);
        VariogramFit.Result stretched = new VariogramFit(
                        likelihood,
                        List.of(round.covariance().structures().get(0).kernel()),
                        true)
                .solve();
        double support = round.criterion() - stretched.criterion();

        return support > 0
                ? Metric.stretch(sites.dimension(), stretched.stretch(), CAUTION * support / (support + HALF_SUPPORT))
                : Metric.identity(sites.dimension());
    }

    /**
     * The map of the coordinates in which the data are most likely isotropic.
     *
     * @param start a map that removes any difference of units
     * @param mapped the sites after a map
     */
    static double[][] isotropic(double[][] start, Function<double[][], Sites> mapped, Run run) {
        int d = start.length;
        double[][] map = Metric.identity(d);
        for (int round = 0; round < ROUNDS; round++) {
            Likelihood likelihood = new Likelihood(mapped.apply(Metric.product(map, start)), WHOLE, run);
            double[] stretch = ranked(likelihood, 0, true).get(0).stretch();
            Anisotropy found = Metric.anisotropy(Metric.product(Metric.stretch(d, stretch, 1), map));
            map = Metric.of(
                    new Anisotropy(
                            found.azimuth(),
                            Math.max(THINNEST, found.ratio()),
                            found.dip(),
                            found.roll(),
                            Math.max(THINNEST, found.verticalRatio())),
                    d);
            if (likelihood.blocks() == 1 || Vectors.norm(stretch) < 0.5) {
                break;
            }
        }
        return Metric.product(map, start);
    }
}
