package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.kernel.CompactKernels;
import org.gridless.numerics.kernel.Jet;
import org.jspecify.annotations.Nullable;

/**
 * The blend of the fits on a cover. Beyond the cover's box, with c its nearest point, the value is s(c) + G(x) − G(c),
 * where G is one thin-plate spline through a thinned set: patches of high degree are never extrapolated.
 */
final class CoverSurface {
    private static final RadialKernel WEIGHT = new CompactKernels.WendlandC2(OptionalDouble.empty());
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
    private synchronized LocalFit trend() {
        if (trend == null) {
            int[] members = patches.thinned(TREND_SITES);
            double[] values = new double[sites.count()];
            double[] jet = new double[Jet.SIZE];
            Surface.Probe probe = probe();
            for (int site : members) {
                probe.at(sites.point(site), 0, jet);
                values[site] = Double.isFinite(jet[0]) ? jet[0] : sites.values()[site];
            }
            double[] once = new double[sites.count()];
            Arrays.fill(once, 1);
            Sites fitted =
                    new Sites(sites.nodes(), sites.axes(), sites.tree(), sites.box(), values, once, sites.scatter());
            Fitter fitter = new Fitter(fitted, (double share) -> {}).place(members, sites.middle(), 0);
            trend = fitter.linear(RadialSpace.polyharmonic(sites.dimension(), 2, 1), 1e-6)
                    .orElseGet(() -> KernelChoice.lastResort(fitter));
        }
        return trend;
    }

    Surface.Probe probe() {
        LocalFit.Reader reader = new LocalFit.Reader(sites);
        Blend blend = new Blend(WEIGHT, reader);
        List<CellCover.Cell> cells = new ArrayList<>();
        double[] nearest = new double[sites.dimension()];
        return (point, order, jet) -> {
            boolean inside = true;
            for (int a = 0; a < point.length; a++) {
                nearest[a] = Math.max(cover.box().min(a), Math.min(cover.box().max(a), point[a]));
                inside &= nearest[a] == point[a];
            }
            cells.clear();
            cover.covering(nearest, cells);
            for (CellCover.Cell cell : cells) {
                blend.add(fits[cell.index()], cell.center(), cell.radius(), nearest, order);
            }
            blend.finish(order, jet);
            if (!inside) {
                extrapolate(reader, point, nearest, order, jet);
            }
        };
    }

    private void extrapolate(LocalFit.Reader reader, double[] point, double[] nearest, int order, double[] jet) {
        double[] other = new double[Jet.SIZE];
        reader.at(trend(), nearest, order, other);
        Vectors.add(-1, other, jet, 0, Jet.length(order));
        for (int a = 0; a < point.length && order > 0; a++) {
            // The nearest point does not move along an axis on which it is held at the box.
            if (nearest[a] != point[a]) {
                jet[1 + a] = 0;
                for (int b = 0; b < 3 && order > 1; b++) {
                    jet[Jet.second(Math.min(a, b), Math.max(a, b))] = 0;
                }
            }
        }
        reader.at(trend(), point, order, other);
        Vectors.add(1, other, jet, 0, Jet.length(order));
    }
}
