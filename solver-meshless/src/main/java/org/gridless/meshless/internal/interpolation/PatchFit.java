package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.gridless.numerics.kernel.Jet;
import org.gridless.numerics.linalg.Vectors;

/**
 * One column's function, as radial fits: a single one, or one for each patch of a cover. It gives each thread a probe.
 *
 * @param cover empty for a single fit
 * @param beyond the fit that carries on beyond the cover's box; empty if the patches at its edge do
 * @param reach of the {@link Bumps} that make it pass through the sites' values; negative if there are none
 * @param trend what is added to all that
 */
record PatchFit(
        Sites sites,
        Optional<CellCover> cover,
        LocalFit[] fits,
        Optional<Supplier<LocalFit>> beyond,
        double reach,
        Optional<Trend> trend)
        implements Supplier<Surface.Probe> {

    static PatchFit single(Sites sites, LocalFit fit) {
        return new PatchFit(sites, Optional.empty(), new LocalFit[] {fit}, Optional.empty(), -1, Optional.empty());
    }

    @Override
    public Surface.Probe get() {
        Surface.Probe smooth = smooth();
        Surface.Probe field = reach < 0 ? smooth : new Bumps(sites, smooth, reach);
        return trend.<Surface.Probe>map(plane -> (point, order, jet) -> {
                    field.at(point, order, jet);
                    plane.addTo(point, order, jet);
                })
                .orElse(field);
    }

    private Surface.Probe smooth() {
        LocalFit.Reader reader = new LocalFit.Reader(sites);
        CellCover patches = cover.orElse(null);
        if (patches == null) {
            return (point, order, jet) -> reader.at(fits[0], point, order, jet);
        }
        Blend blend = new Blend(CoverSurface.WEIGHT, reader);
        List<CellCover.Cell> cells = new ArrayList<>();
        double[] other = new double[Jet.SIZE];
        return (point, order, jet) -> {
            double[] nearest = patches.nearest(point);
            cells.clear();
            patches.covering(nearest, cells);
            for (CellCover.Cell cell : cells) {
                blend.add(
                        fits[cell.index()],
                        cell.center(),
                        cell.radius(),
                        nearest,
                        beyond.isPresent() ? nearest : point,
                        order);
            }
            blend.finish(order, jet);
            if (beyond.isPresent() && !Arrays.equals(nearest, point)) {
                LocalFit wide = beyond.get().get();
                reader.at(wide, nearest, order, other);
                Vectors.add(-1, other, jet, 0, Jet.length(order));
                Blend.hold(nearest, point, order, jet);
                reader.at(wide, point, order, other);
                Vectors.add(1, other, jet, 0, Jet.length(order));
            }
        };
    }
}
