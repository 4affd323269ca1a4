package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The default method. */
@Part(
        name = AdaptivePu.NAME,
        doc =
                "A smooth partition of unity on patches that adapt to the points. Each patch takes the polyharmonic spline"
                        + " that its data support, or a rational one where they prove a pole.")
public record AdaptivePu(
        @Option(doc = "auto tries rational fits where linear ones are poor; none never does.", byDefault = "auto")
        Rational rational)
        implements Method<Interpolation, Interpolant> {
    static final String NAME = "adaptive-pu";

    /** By dimension: the most sites in a patch's ball, and the sites that it is fitted on. */
    private static final int[][] SIZES = {{10, 18}, {40, 60}, {90, 140}};

    private static final int[] SMOOTHING_SIZES = {100, 200};
    private static final int ONE_SMOOTHED_PATCH = 400;
    private static final int MANY_PATCHES = 1000;
    private static final int SAMPLE = 200;

    /** Whether patches may be rational. */
    public enum Rational {
        AUTO,
        NONE
    }

    @Override
    public Interpolant solve(Interpolation problem, Run run) {
        return Fitting.adaptive(problem, run, sites -> fit(problem, sites, run));
    }

    private Surface fit(Interpolation problem, Sites sites, Run run) {
        int n = sites.count();
        if (n == 1) {
            double constant = sites.values()[0];
            Surface.Probe probe = (point, order, jet) -> Arrays.setAll(jet, k -> k == 0 ? constant : 0);
            return new Surface(() -> probe, 2, Double.NaN, Double.NaN, 0);
        }
        boolean smooths = Fitting.smooths(problem);
        int[] sizes = smooths ? SMOOTHING_SIZES : SIZES[sites.dimension() - 1];
        boolean single = n <= (smooths ? ONE_SMOOTHED_PATCH : sizes[1]);
        CellCover cover = new CellCover(sites, single ? n : sizes[0], run);
        Neighborhoods patches = new Neighborhoods(sites, cover, single ? n : sizes[1], smooths, run);
        LocalFit[] fits = new LocalFit[cover.leaves().size()];
        double noise = Double.NaN;
        if (smooths) {
            RadialSpace space = RadialSpace.polyharmonic(
                            sites.dimension(), sites.dimension() == 1 || problem.derivatives() > 1 ? 3 : 2, 1)
                    .withSmoothing(problem.smoothing().orElse(0));
            if (problem.smoothing().isEmpty()) {
                Smoothing chosen = smoothing(sites, problem.derivatives(), single ? n : sizes[1], 40, patches, run);
                space = chosen.space();
                noise = chosen.noise();
            }
            smooth(sites, cover, patches, space, fits, run);
        } else {
            interpolate(
                    sites,
                    cover,
                    patches,
                    new KernelChoice(sites.dimension(), problem.derivatives(), rational == Rational.AUTO),
                    fits,
                    run);
        }
        double error = Fitter.crossValidation(sites, run, site -> cover.patchOf(sites.point(site)), k -> fits[k]);
        int poles = (int) Stream.of(fits).filter(LocalFit::pole).count();
        if (poles > 0) {
            run.warn("the data show poles, near which the result is unbounded; method.rational: none keeps it finite");
        } else if (!smooths && n >= 20 && error > 0.01 * Statistics.deviation(sites.values())) {
            // Smoothing can at best bring the leave-one-out error down to the noise, so the gain is always modest.
            Smoothing trial = smoothing(sites, 0, Math.min(n, 100), 8, patches, run);
            if (trial.error() < 0.9 * error && trial.noise() > Math.max(0.8 * trial.error(), 0.1 * error)) {
                run.warn("the data look noisy: try smoothing: auto, which predicted a sample of them better");
            }
        }
        if (!smooths && sites.dimension() == 1 && poles == 0) {
            error = Math.max(error, Intervals.error(sites, point -> fits[cover.patchOf(point)], error, run));
        } else if (!smooths) {
            error = Math.max(error, GridLines.error(sites, cover, fits, error, run));
        }
        if (patches.gapShare() > 0.1) {
            run.warn(
                    "the points leave gaps far wider than their spacing; there the error may far exceed cross_validation");
        }
        if (Stream.of(fits).anyMatch(fit -> fit.space().kernel().smoothness() < problem.derivatives())) {
            run.warn("some points nearly coincide or line up, and the derivatives near them are unreliable");
        }
        return new Surface(
                new CoverSurface(sites, cover, patches, fits)::probe, problem.derivatives(), error, noise, poles);
    }

    /** The kernel and the λ that predict best on sample patches. */
    private static Smoothing smoothing(Sites sites, int order, int size, int count, Neighborhoods patches, Run run) {
        KdTree.Search search = sites.tree().search();
        List<int[]> sample = new ArrayList<>();
        for (int site : ShapeSearch.spread(sites.count(), size == sites.count() ? 1 : count)) {
            search.nearest(sites.point(site), size);
            int[] members = search.indices();
            boolean track = AxisScales.roundness(sites.axes(), members) < 0.01;
            sample.add(track ? patches.widen(members, sites.point(site), search.distance(size - 1)) : members);
        }
        int d = sites.dimension();
        return IntStream.of(2, 3, 5)
                .filter(power -> power > 2 || (d > 1 && order < 2))
                .mapToObj(power -> RadialSpace.polyharmonic(d, power, power == 5 ? 2 : 1))
                .filter(space -> space.monomials().degree() == 1
                        || size >= 2 * space.monomials().size())
                .map(space -> Smoothing.choose(sites, space, sample, run))
                .min(Comparator.comparingDouble(Smoothing::error))
                .orElseThrow();
    }

    private static void smooth(
            Sites sites, CellCover cover, Neighborhoods patches, RadialSpace space, LocalFit[] fits, Run run) {
        Parallel.loop(run, "fitting", fits.length, () -> new Fitter(sites, run), (fitter, k) -> {
            Neighborhoods.Neighborhood patch = patches.of(cover.leaves().get(k), fitter.search());
            fitter.place(patch.members(), patch.center(), patch.radius());
            Optional<LocalFit> fit = fitter.linear(space, 1e-6);
            if (fitter.deficient()) {
                fitter.place(
                        patches.widen(
                                patch.members(),
                                patch.center(),
                                fitter.system().stencil().radius()),
                        patch.center(),
                        0);
                fit = fitter.linear(space, 1e-6);
            }
            // A wide patch over a tight cluster needs more than the common λ to be solvable at all; sites on
            // too few lines carry only a plane.
            double radius = fitter.system().stencil().radius();
            RadialSpace plainer = fitter.deficient()
                    ? RadialSpace.polyharmonic(sites.dimension(), 3, 1)
                            .withSmoothing(space.smoothing() / space.magnification(radius) * Math.pow(radius, 3))
                    : space;
            for (double least = 1e-14; fit.isEmpty() && least < 1; least *= 100) {
                fit = fitter.linear(
                        plainer.withSmoothing(Math.max(plainer.smoothing(), least * plainer.magnification(radius))),
                        1e-6);
            }
            fits[k] = fit.orElseGet(() -> KernelChoice.lastResort(fitter));
        });
    }

    /**
     * With many patches, a sample gets the full choice, and the others try only the kernels that won there. A patch
     * beside a gap, or whose data are far rougher than the sample's, gets the full choice too.
     */
    private static void interpolate(
            Sites sites, CellCover cover, Neighborhoods patches, KernelChoice choice, LocalFit[] fits, Run run) {
        int[] sample = ShapeSearch.spread(fits.length, fits.length > MANY_PATCHES ? SAMPLE : fits.length);
        Parallel.loop(
                run,
                "choosing kernels",
                sample.length,
                () -> new Fitter(sites, run),
                (fitter, k) -> fits[sample[k]] =
                        choice.best(fitter, patches.of(cover.leaves().get(sample[k]), fitter.search())));
        if (sample.length == fits.length) {
            return;
        }
        Map<RadialSpace, List<LocalFit>> wins = Arrays.stream(sample)
                .mapToObj(k -> fits[k])
                .filter(fit -> !fit.isRational())
                .collect(Collectors.groupingBy(LocalFit::space));
        boolean linear = wins.values().stream().mapToInt(List::size).sum() == SAMPLE;
        int least = wins.values().stream().anyMatch(won -> won.size() >= 0.95 * SAMPLE) ? SAMPLE / 2 : SAMPLE / 50;
        List<RadialSpace> winners = choice.ladder().stream()
                .filter(space -> linear && wins.getOrDefault(space, List.of()).size() >= least)
                .toList();
        Map<RadialSpace, Double> roughest = new HashMap<>();
        wins.forEach((space, won) -> roughest.put(
                space, won.stream().mapToDouble(fit -> energy(sites, fit)).max().orElseThrow()));
        Parallel.loop(run, "fitting", fits.length, () -> new Fitter(sites, run), (fitter, k) -> {
            if (fits[k] == null) {
                Neighborhoods.Neighborhood patch = patches.of(cover.leaves().get(k), fitter.search());
                Optional<LocalFit> quick = patch.hasGap() ? Optional.empty() : choice.among(fitter, patch, winners);
                fits[k] = quick.filter(fit -> energy(sites, fit) <= 10 * roughest.getOrDefault(fit.space(), 0.0))
                        .orElseGet(() -> choice.best(fitter, patch));
            }
        });
    }

    /** αᵀf, the squared native norm of a linear fit. */
    private static double energy(Sites sites, LocalFit fit) {
        double sum = 0;
        for (int i = 0; i < fit.members().length; i++) {
            sum += fit.numerator()[i] * (sites.values()[fit.members()[i]] - sites.values()[fit.members()[0]]);
        }
        return Math.abs(sum);
    }
}
