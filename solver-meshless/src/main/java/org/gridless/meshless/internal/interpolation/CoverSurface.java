package org.gridless.meshless.internal.interpolation;

import java.util.Optional;
import java.util.OptionalDouble;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.kernel.CompactKernels;
import org.gridless.numerics.kernel.Jet;
import org.jspecify.annotations.Nullable;

/**
 * The blend of the fits on a cover. Beyond the cover's box, with c its nearest point, the value is s(c) + G(x) − G(c),
 * where G is one thin-plate spline through a thinned set: patches of high degree are never extrapolated.
 */
final class CoverSurface {
    static final RadialKernel WEIGHT = new CompactKernels.WendlandC2(OptionalDouble.empty());
    private static final int TREND_SITES = 600;

    private final Sites sites;
    private final CellCover cover;
    private final Neighborhoods patches;
    private final LocalFit[] fits;
    private @Nullable LocalFit trend;

    CoverSurface(Sites sites, CellCover cover, Neighborhoods patches, LocalFit[] fits) {
        this.sites = sites;
        this.cover = cover;
        this.patches = patches;
        this.fits = fits;
    }

    /** G, made on first use. Where the patches smooth, it goes through their values and not through the noise. */
    synchronized LocalFit trend() {
        if (trend == null) {
            int[] members = patches.levels().thinned(TREND_SITES);
            double[] values = new double[sites.count()];
            double[] jet = new double[Jet.SIZE];
            Surface.Probe probe = probe();
            for (int site : members) {
                probe.at(sites.point(site), 0, jet);
                values[site] = Double.isFinite(jet[0]) ? jet[0] : sites.values()[site];
            }
            Sites fitted = sites.withValues(values).unweighted();
            Fitter fitter = new Fitter(fitted, (double share) -> {}).place(members, sites.middle(), 0);
            trend = fitter.linear(RadialSpace.polyharmonic(sites.dimension(), 2, 1), 1e-6)
                    .orElseGet(() -> KernelChoice.lastResort(fitter));
        }
        return trend;
    }

    Surface.Probe probe() {
        return withBumps(-1).get();
    }

    /** The blend, with {@link Bumps} of a reach unless that is negative. */
    PatchFit withBumps(double reach) {
        return new PatchFit(sites, Optional.of(cover), fits, Optional.of(this::trend), reach, Optional.empty());
    }
}
