package org.gridless.meshless.internal.interpolation;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * Ordinary kriging with one covariance: on all sites at once if they are few, else on the patches of a {@link CellCover},
 * blended smoothly. Immutable once {@link #surface} has returned.
 */
final class KrigedField implements Uncertainty {
    /** The most sites in a patch's ball, and the nearest ones that it is fitted on. */
    private static final int[] SMALL = {36, 56};

    /** The same where that costs little, or noise must be averaged. */
    private static final int[] LARGE = {100, 160};

    private static final int FEW = 5000;

    /** Noise must be averaged if it is above this share of the variogram across a small patch. */
    private static final double NOISY = 0.3;

    private static final int BLOCKS = 1000;

    /** The weight of the common variance against a patch's own, in sites. */
    private static final double PRIOR = 10;

    /** The most points whose deviations are found together. */
    private static final int BATCH = 256;

    /** Up to so many sites, cross-validation may keep the covariances of all pairs. */
    private static final int TABULATED = 1500;

    private final Sites sites;
    private final Covariance covariance;
    private final CellCover cover;
    private final Levels levels;
    private final LocalFit[] fits;

    /** The factor on the variance in each patch. */
    private final double[] scales;

    private final int neighbors;
    private final double noise;

    private final int[] sizes;
    private final boolean adapts;

    /** The system of the only patch; those of many are factored again when they are needed. */
    private final @Nullable KrigingSystem whole;

    /**
     * Lays out the patches; {@link #surface} fits them.
     *
     * @param together up to so many make one system
     * @param adapts whether the deviation follows the roughness of the data from patch to patch
     */
    KrigedField(Sites sites, Covariance covariance, int together, boolean adapts, Run run) {
        this.sites = sites;
        this.covariance = covariance;
        int n = sites.count();
        noise = covariance.nugget()
                + (sites.variances().length == 0
                        ? 0
                        : Statistics.median(Vectors.times(sites.variances(), sites.counts())));
        this.adapts = adapts;
        sizes = n <= FEW || isNoisy() ? LARGE : SMALL;
        neighbors = n <= sizes[1] ? n : Math.min(sizes[1], sizes[0]);
        cover = new CellCover(sites, n <= together ? n : sizes[0], run);
        levels = new Levels(sites, cover.box());
        fits = new LocalFit[cover.leaves().size()];
        scales = new double[fits.length];
        Arrays.fill(scales, 1);
        whole = n <= together ? new KrigingSystem(sites, share -> run.checkpoint("kriging", share)) : null;
    }

    private void fit(Run run) {
        RadialSpace space = new RadialSpace(covariance, 1, new Monomials(sites.dimension(), 0), 0);
        if (whole != null) {
            fits[0] = factored(whole, sites.all()).fit(space);
            return;
        }
        Parallel.loop(run, "kriging", fits.length, this::workspace, (work, k) -> {
            int[] members = levels.around(cover.leaves().get(k).center(), -1, sizes[1], work.search());
            fits[k] = factored(work.system(), members).fit(space);
            scales[k] = adapts ? (work.system().misfit() + PRIOR) / (members.length - 1 + PRIOR) : 1;
        });
    }

    private record Workspace(KrigingSystem system, KdTree.Search search) {}

    /** A site, and those that it is predicted from. */
    private record Prediction(int site, IntBuffer members) {}

    private Workspace workspace() {
        return workspace(new double[0][]);
    }

    private Workspace workspace(double[][] table) {
        return new Workspace(
                new KrigingSystem(sites, share -> {}).reading(table),
                sites.tree().search());
    }

    private boolean isNoisy() {
        KdTree.Search search = sites.tree().search();
        double reach = Statistics.median(Arrays.stream(ShapeSearch.spread(sites.count(), 101))
                .mapToDouble(site -> search.distance(search.nearest(sites.point(site), SMALL[1]) - 1))
                .toArray());
        return noise > NOISY * (covariance.value(0) - covariance.value(reach));
    }

    private KrigingSystem factored(KrigingSystem system, int[] members) {
        if (!system.place(members).factor(covariance)) {
            throw new NotSolvedException(
                    "the covariance matrix is not positive definite",
                    "Take a variogram model that is valid in " + sites.dimension()
                            + " dimensions, or give it a nugget.");
        }
        return system;
    }

    @Override
    public Sites sites() {
        return sites;
    }

    /** The prediction of the field without its noise. */
    Surface.Probe probe() {
        return function(-1, Optional.empty()).get();
    }

    /** Beyond the cover, the patches at its edge carry on. */
    private PatchFit function(double reach, Optional<Trend> trend) {
        return new PatchFit(
                sites, Optional.of(cover).filter(any -> whole == null), fits, Optional.empty(), reach, trend);
    }

    @Override
    public double[] deviations(double[][] points, Run run) {
        double[] deviations = new double[points.length];
        List<int[]> groups = Uncertainty.byPatch(points, cover, whole == null ? 4 * BATCH : BATCH);
        Parallel.loop(run, "finding the deviation", groups.size(), this::workspace, (work, g) -> {
            int[] group = groups.get(g);
            double[][] at = Arrays.stream(group).mapToObj(p -> points[p]).toArray(double[][]::new);
            KrigingSystem system =
                    whole != null ? whole : factored(work.system(), fits[cover.patchOf(at[0])].members());
            double[] variances = system.variances(at);
            for (int k = 0; k < group.length; k++) {
                deviations[group[k]] = Math.sqrt((variances[k] + noise) * scale(at[k]));
            }
        });
        return deviations;
    }

    private double scale(double[] point) {
        if (whole != null) {
            return 1;
        }
        double[] nearest = cover.nearest(point);
        List<CellCover.Cell> cells = new ArrayList<>();
        cover.covering(nearest, cells);
        double sum = 0;
        double total = 0;
        for (CellCover.Cell cell : cells) {
            double[] offset = nearest.clone();
            Vectors.add(-1, cell.center(), offset);
            double weight = CoverSurface.WEIGHT.value(Statistics.norm(offset) / cell.radius());
            sum += weight * scales[cell.index()];
            total += weight;
        }
        return sum / total;
    }

    @Override
    public double[] errors(List<Blocks.Block> blocks, Run run) {
        double[] errors = new double[blocks.size()];
        int n = sites.count();
        // Where the blocks' systems overlap, each covariance is found once; and blocks often hold out the same sites.
        double[][] table = n <= TABULATED && (double) blocks.size() * neighbors * neighbors > 2.0 * n * n
                ? KrigingSystem.table(sites, covariance)
                : new double[0][];
        Map<Prediction, Double> known = new ConcurrentHashMap<>();
        Parallel.loop(run, "cross-validating", errors.length, () -> workspace(table), (work, k) -> {
            int site = blocks.get(k).site();
            double[] point = sites.point(site);
            int[] members =
                    blocks.get(k).rest(levels.around(point, blocks.get(k).radius(), neighbors, work.search()));
            double miss = members.length == 0
                    ? Double.NaN
                    : known.computeIfAbsent(
                            new Prediction(site, IntBuffer.wrap(members)),
                            any -> factored(work.system(), members).predict(point) - sites.values()[site]);
            // Each of the rows at a site is predicted, not their mean.
            errors[k] = Math.sqrt(miss * miss + sites.scatter()[site] / sites.counts()[site]);
        });
        return errors;
    }

    /** The leave-one-out error. */
    double crossValidation(Run run) {
        return Blocks.rms(errors(Blocks.single(sites, BLOCKS), run));
    }

    @Override
    public double crossValidation(double[][] points, Run run) {
        return Blocks.crossValidation(this, points, BLOCKS, run);
    }

    /**
     * This field with a trend, as the result of a method.
     *
     * @param reach negative to smooth. Else each site adds what the field misses its value by, in a bump that reaches this
     *     share of the way to the next site, at most half: so the result passes through the data, and overshoots none
     */
    Surface surface(Trend trend, double reach, int order, Run run) {
        fit(run);
        PatchFit probes = function(reach, Optional.of(trend));
        return new Surface(probes, order, crossValidation(run), reach < 0 ? Math.sqrt(noise) : Double.NaN, 0)
                .with(this);
    }

    Covariance covariance() {
        return covariance;
    }

    /** The deviation of a measurement about the field. */
    double noise() {
        return Math.sqrt(noise);
    }
}
