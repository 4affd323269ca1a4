package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.parallel.Parallel;

/** Polyharmonic or rational splines on the patches of a {@link CellCover}: the default method where the data are smooth. */
final class Splines {
    /** By dimension: the most sites in a patch's ball, and the sites that it is fitted on. */
    private static final int[][] SIZES = {{10, 18}, {40, 60}, {90, 140}};

    private static final int[] SMOOTHING_SIZES = {100, 200};
    private static final int ONE_SMOOTHED_PATCH = 400;
    private static final int MANY_PATCHES = 1000;
    private static final int SAMPLE = 200;

    private final Sites sites;
    private final int order;
    private final Run run;
    private final KernelChoice choice;
    private final CellCover cover;
    private final Neighborhoods patches;
    private final LocalFit[] fits;
    private final int size;

    /** The patches, not yet fitted. The splines are to have derivatives up to an order. */
    Splines(Sites sites, int order, boolean smooths, boolean rational, Run run) {
        this.sites = sites;
        this.order = order;
        this.run = run;
        choice = new KernelChoice(sites.dimension(), order, rational);
        int n = sites.count();
        int[] sizes = smooths ? SMOOTHING_SIZES : SIZES[sites.dimension() - 1];
        boolean single = n <= (smooths ? ONE_SMOOTHED_PATCH : sizes[1]);
        size = single ? n : sizes[1];
        cover = new CellCover(sites, single ? n : sizes[0], run);
        patches = new Neighborhoods(sites, cover, size, smooths, run);
        fits = new LocalFit[cover.leaves().size()];
    }

    /** The errors that interpolation would make on some blocks; only their patches are fitted. */
    double[] trial(List<Blocks.Block> blocks) {
        choose(blocks.stream()
                .mapToInt(block -> cover.patchOf(sites.point(block.site())))
                .distinct()
                .toArray());
        return uncertainty(new CoverSurface(sites, cover, patches, fits), Double.NaN)
                .errors(blocks, run);
    }

    /** The thin-plate or cubic spline with a given λ. */
    Surface smoothed(double lambda) {
        int d = sites.dimension();
        smooth(RadialSpace.polyharmonic(d, d == 1 || order > 1 ? 3 : 2, 1).withSmoothing(lambda));
        return surface(false, false);
    }

    /**
     * The interpolant.
     *
     * @param acrossGaps the covariance to krige the patches beside gaps with, if splines cannot be trusted there
     */
    Surface interpolant(Optional<Covariance> acrossGaps) {
        interpolate();
        spreadQuotients();
        acrossGaps.ifPresent(this::krigeGaps);
        return surface(true, acrossGaps.isPresent());
    }

    private Surface surface(boolean interpolates, boolean kriged) {
        double error = Fitter.crossValidation(sites, run, site -> cover.patchOf(sites.point(site)), k -> fits[k]);
        int poles = (int) Stream.of(fits).filter(LocalFit::pole).count();
        if (poles > 0) {
            run.warn("the data show poles, near which the result is unbounded; method.rational: none keeps it finite");
        }
        if (interpolates && sites.dimension() == 1 && poles == 0) {
            error = Math.max(error, Intervals.error(sites, point -> fits[cover.patchOf(point)], error, run));
        } else if (interpolates) {
            error = Math.max(error, GridLines.error(sites, cover, fits, error, run));
        }
        if (patches.gapShare() > 0.1) {
            run.warn(
                    "the points leave gaps far wider than their spacing, where the error may be far larger than among them; see deviation");
        }
        if (Stream.of(fits).anyMatch(fit -> fit.space().kernel().smoothness() < order)) {
            run.warn("some points nearly coincide or line up, and the derivatives near them are unreliable");
        }
        CoverSurface blend = new CoverSurface(sites, cover, patches, fits);
        return new Surface(blend.withBumps(kriged ? Bumps.WIDEST : -1), order, error, Double.NaN, poles)
                .with(uncertainty(blend, error));
    }

    private SplineErrors uncertainty(CoverSurface blend, double error) {
        return new SplineErrors(sites, cover, patches.levels(), k -> fits[k], choice, blend, size, error);
    }

    private void krigeGaps(Covariance covariance) {
        RadialSpace space = new RadialSpace(
                covariance,
                1,
                new Monomials(sites.dimension(), 0),
                covariance.nugget() + KrigingSystem.JITTER * covariance.value(0));
        Parallel.loop(run, "kriging", fits.length, () -> new Fitter(sites, run), (fitter, k) -> {
            Neighborhoods.Neighborhood patch = patches.of(cover.leaves().get(k), fitter.search());
            if (patch.hasGap()) {
                fitter.place(patch.members(), patch.center(), patch.radius())
                        .linear(space, 1e-3)
                        .ifPresent(fit -> fits[k] = fit);
            }
        });
    }

    /** Gives these patches the full choice of kernels, unless they have had it. */
    private void choose(int[] some) {
        Parallel.loop(run, "choosing kernels", some.length, () -> new Fitter(sites, run), (fitter, k) -> {
            if (fits[some[k]] == null) {
                fits[some[k]] = choice.best(fitter, patches.of(cover.leaves().get(some[k]), fitter.search()));
            }
        });
    }

    private void smooth(RadialSpace space) {
        Parallel.loop(run, "fitting", fits.length, () -> new Fitter(sites, run), (fitter, k) -> {
            Neighborhoods.Neighborhood patch = patches.of(cover.leaves().get(k), fitter.search());
            fitter.place(patch.members(), patch.center(), patch.radius());
            Optional<LocalFit> fit = fitter.linear(space, 1e-6);
            if (fitter.deficient()) {
                fitter.place(
                        patches.levels()
                                .widen(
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
    private void interpolate() {
        int[] sample = ShapeSearch.spread(fits.length, fits.length > MANY_PATCHES ? SAMPLE : fits.length);
        choose(sample);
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
                space, won.stream().mapToDouble(fit -> fit.energy(sites)).max().orElseThrow()));
        Parallel.loop(run, "fitting", fits.length, () -> new Fitter(sites, run), (fitter, k) -> {
            if (fits[k] == null) {
                Neighborhoods.Neighborhood patch = patches.of(cover.leaves().get(k), fitter.search());
                Optional<LocalFit> quick = patch.hasGap() ? Optional.empty() : choice.among(fitter, patch, winners);
                fits[k] = quick.filter(fit -> fit.energy(sites) <= 10 * roughest.getOrDefault(fit.space(), 0.0))
                        .orElseGet(() -> choice.best(fitter, patch));
            }
        });
    }

    /** Tries quotients on the neighbors of rational patches, and on theirs in turn, as far as they win. */
    private void spreadQuotients() {
        BitSet tried = new BitSet();
        int[] front = IntStream.range(0, fits.length)
                .filter(k -> fits[k].isRational())
                .toArray();
        Arrays.stream(front).forEach(tried::set);
        while (front.length > 0) {
            int[] next = Arrays.stream(front)
                    .flatMap(k -> Arrays.stream(fits[k].members()))
                    .distinct()
                    .map(site -> cover.patchOf(sites.point(site)))
                    .filter(k -> !tried.get(k))
                    .distinct()
                    .toArray();
            Arrays.stream(next).forEach(tried::set);
            Parallel.loop(
                    run,
                    "trying quotients",
                    next.length,
                    () -> new Fitter(sites, run),
                    (fitter, k) -> fits[next[k]] = choice.besideQuotient(
                            fitter, patches.of(cover.leaves().get(next[k]), fitter.search()), fits[next[k]]));
            front = Arrays.stream(next).filter(k -> fits[k].isRational()).toArray();
        }
    }
}
