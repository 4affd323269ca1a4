package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.numerics.fit.RadialFit;
import org.gridless.numerics.fit.RadialFunctions;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.kernel.Jet;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;

/**
 * The uncertainty of {@link Splines}. A spline is the kriging predictor for its kernel, so its power function, times the
 * variance that its leave-one-out errors show, is the variance of its error. What the neighboring patches change is
 * added to that.
 *
 *
 * @param size the number of sites that a patch is fitted on
 * @param leftOut the leave-one-out error
 */
record SplineErrors(
        Sites sites,
        CellCover cover,
        Levels levels,
        IntFunction<LocalFit> fits,
        KernelChoice choice,
        CoverSurface blend,
        int size,
        double leftOut)
        implements Uncertainty {
    private static final int BLOCKS = 200;
    private static final int BATCH = 2048;

    /**
     * Sites whose fit has so many times the energy of the patch's hold something that the patch does not, such as two
     * different values at nearly one place. A patch on them would choose another kernel, and so does cross-validation.
     */
    private static final double ROUGHER = 1e4;

    /** Where the leave-one-out error is below this share of the values, it stands for the deviation among the sites. */
    private static final double NEGLIGIBLE = 1e-9;

    @Override
    public double[] deviations(double[][] points, Run run) {
        double[][] held = Stream.of(points).map(cover::nearest).toArray(double[][]::new);
        double[] deviations = new double[points.length];
        Sites once = sites.unweighted();
        List<int[]> groups = Uncertainty.byPatch(held, cover, BATCH);
        Parallel.loop(run, "finding the deviation", groups.size(), () -> new Fitter(once, run), (fitter, g) -> {
            int[] group = groups.get(g);
            LocalFit fit = fits.apply(cover.patchOf(held[group[0]]));
            // A patch beside a gap has more sites, and a quotient errs far more where its denominator is small.
            if (leftOut < NEGLIGIBLE && fit.members().length <= size && !fit.isRational()) {
                Arrays.stream(group).forEach(p -> deviations[p] = leftOut);
                return;
            }
            ToDoubleFunction<double[]> deviation = deviation(fitter, fit);
            Surface.Probe all = blend.probe();
            LocalFit.Reader own = new LocalFit.Reader(sites);
            double[] blended = new double[Jet.SIZE];
            double[] alone = new double[Jet.SIZE];
            for (int p : group) {
                all.at(held[p], 0, blended);
                own.at(fit, held[p], 0, alone);
                deviations[p] = Math.hypot(deviation.applyAsDouble(held[p]), blended[0] - alone[0]);
            }
        });
        int[] outside = IntStream.range(0, points.length)
                .filter(p -> !Arrays.equals(points[p], held[p]))
                .toArray();
        if (outside.length > 0) {
            ToDoubleFunction<double[]> deviation = deviation(new Fitter(once, run), blend.trend());
            Arrays.stream(outside)
                    .forEach(p -> deviations[p] = Math.hypot(deviations[p], deviation.applyAsDouble(points[p])));
        }
        return deviations;
    }

    /** The deviation of one fit. That of p/q at a value f is the deviation of the linear fit p − f q, over |q|. */
    private ToDoubleFunction<double[]> deviation(Fitter fitter, LocalFit fit) {
        if (!fitter.place(fit.members(), fit.center(), fit.radius()).factor(fit.space())) {
            return point -> leftOut;
        }
        RadialFit system = fitter.system();
        double[] diagonal =
                system.diagonal(IntStream.range(0, fit.members().length).toArray());
        double[] p = fit.numerator();
        double[] q = fit.isRational() ? fit.denominator() : new double[p.length];
        double pp = KernelChoice.covariance(diagonal, p, p);
        double pq = KernelChoice.covariance(diagonal, p, q);
        double qq = KernelChoice.covariance(diagonal, q, q);
        double noise = fit.space().smoothing() / fit.space().magnification(fit.radius());
        RadialFunctions functions = new RadialFunctions();
        double[] local = new double[3];
        return point -> {
            double below = 1;
            double f = 0;
            if (fit.isRational()) {
                double[] here = functions.at(fit.space(), system.stencil(), point, 0)[0];
                below = Vectors.dot(q, here);
                f = Vectors.dot(p, here) / below;
            }
            system.stencil().toLocal(point, local);
            return Math.sqrt(Math.abs(pp - 2 * f * pq + f * f * qq) * (Math.abs(system.power(local)) + noise))
                    / Math.abs(below);
        };
    }

    @Override
    public double[] errors(List<Blocks.Block> blocks, Run run) {
        double[] errors = new double[blocks.size()];
        Parallel.loop(
                run,
                "cross-validating",
                errors.length,
                () -> new Fitter(sites, run),
                (fitter, k) -> errors[k] = error(blocks.get(k), fitter));
        return errors;
    }

    /** Makes a fit like that of the site's patch, without the block. */
    private double error(Blocks.Block block, Fitter fitter) {
        double[] point = sites.point(block.site());
        KdTree.Search search = fitter.search();
        int[] members = Levels.beyond(search, point, block.radius(), size);
        if (members.length == 0
                || block.line().isPresent()
                || !Levels.isRound(sites, members)
                || 2 * block.radius() > search.distance(members.length - 1)) {
            members = block.rest(levels.around(point, block.radius(), size, search));
        }
        if (members.length <= sites.dimension()) {
            return Double.NaN;
        }
        LocalFit like = fits.apply(cover.patchOf(point));
        fitter.place(members, point, 0);
        Optional<LocalFit> made = !KernelChoice.enough(members.length + 1, like.space())
                ? Optional.empty()
                : like.isRational() ? fitter.rational(like.space(), 1e-3) : fitter.linear(like.space(), 1e-3);
        if (!like.isRational()
                && made.filter(fit -> fit.energy(sites) > ROUGHER * like.energy(sites))
                        .isPresent()) {
            made = choice.bestAt(fitter, point);
        }
        return new LocalFit.Reader(sites)
                .errors(made.orElseGet(() -> KernelChoice.lastResort(fitter)), sites, new int[] {block.site()})[0];
    }

    @Override
    public double crossValidation(double[][] points, Run run) {
        double blocks = Blocks.crossValidation(this, points, BLOCKS, run);
        return Math.max(blocks > leftOut ? blocks : leftOut, ofQuotients(points, run));
    }

    /** The part of the rms error that quotients have at some points: toward a pole it grows beyond that at any site. */
    private double ofQuotients(double[][] points, Run run) {
        int[] sample = ShapeSearch.spread(points.length, BLOCKS);
        double[][] rational = Arrays.stream(sample)
                .mapToObj(p -> points[p])
                .filter(point -> {
                    LocalFit fit = fits.apply(cover.patchOf(point));
                    return fit.isRational() && !fit.pole() && Arrays.equals(point, cover.nearest(point));
                })
                .toArray(double[][]::new);
        return Statistics.norm(deviations(rational, run)) / Math.sqrt(Math.max(1, sample.length));
    }
}
