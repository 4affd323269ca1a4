package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.meshless.internal.basis.GridCover;
import org.gridless.meshless.internal.basis.UnityBasis;
import org.gridless.numerics.basis.KernelFits;
import org.gridless.numerics.basis.RbfBasis;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.spi.Option;
import org.gridless.spi.Options;
import org.gridless.spi.Part;

/** The partition-of-unity methods of Farazandeh and Mirzaei (2021, section 4), on a regular cover. */
public final class PartitionFits {
    private static final int SAMPLE = 30;

    private PartitionFits() {}

    /** The options of both methods. */
    public record Patches(
            @Option(doc = GlobalFits.PAPER_BASIS, byDefault = "rbf")
            Basis.Factory basis,

            @Option(doc = GridCover.SPACING, byDefault = "auto")
            OptionalDouble patchSpacing,

            @Option(doc = GridCover.OVERLAP, byDefault = "1")
            double overlap,

            @Option(doc = GridCover.WEIGHT, byDefault = "nearest")
            RadialKernel weight) {
        public Patches {
            GridCover.check(patchSpacing, overlap, weight);
        }

        GridCover cover(Sites sites) {
            return new GridCover(sites.nodes(), patchSpacing, overlap, weight, "method");
        }
    }

    /** The method {@code pu}. */
    @Part(name = "pu", doc = "Radial fits on the balls of a regular cover, joined by a partition of unity.")
    public record Standard(@Options Patches patches) implements Method<Interpolation, Interpolant> {
        @Override
        public Interpolant solve(Interpolation problem, Run run) {
            return Fitting.plain(problem, run, sites -> {
                GridCover cover = patches.cover(sites);
                Basis.Factory basis = patches.basis();
                return basis instanceof KernelFits
                        ? fit(problem, sites, GlobalFits.paperSpace(basis, sites.dimension()), cover, false, run)
                        : BasisFits.leastSquares(problem, sites, new UnityBasis(sites.nodes(), basis, cover), run);
            });
        }
    }

    /** The method {@code rational-pu}. */
    @Part(
            name = "rational-pu",
            doc = "Rational radial fits on the balls of a regular cover (Farazandeh and Mirzaei, 2021).")
    public record Rational(@Options Patches patches) implements Method<Interpolation, Interpolant> {
        @Override
        public Interpolant solve(Interpolation problem, Run run) {
            Fitting.refuseSmoothing(problem, "rational-pu");
            RadialSpace space = GlobalFits.paperSpace(patches.basis(), problem.dimension());
            return Fitting.plain(problem, run, sites -> fit(problem, sites, space, patches.cover(sites), true, run));
        }
    }

    private static Surface fit(
            Interpolation problem, Sites sites, RadialSpace given, GridCover cover, boolean rational, Run run) {
        int order = Math.min(given.kernel().smoothness(), cover.weight().smoothness());
        Fitting.requireOrder(problem, order, "take a smoother kernel or weight");
        int least = 2 * given.monomials().size() + 1;
        KdTree.Search search = sites.tree().search();
        IntUnaryOperator patchOf = site -> cover.nearest(sites.point(site));
        List<int[]> sample = Arrays.stream(ShapeSearch.spread(sites.count(), SAMPLE))
                .map(patchOf)
                .distinct()
                .mapToObj(k -> cover.members(k, search, least))
                .toList();
        Smoothing chosen = GlobalFits.settle(problem, sites, given, sample, run);
        LocalFit[] fits = new LocalFit[cover.size()];
        Parallel.loop(run, "fitting", fits.length, () -> new Fitter(sites, run), (fitter, k) -> {
            RadialSpace space = chosen.space();
            for (int count = least, tries = 0; fits[k] == null; tries++) {
                int[] members = cover.members(k, fitter.search(), count);
                RbfBasis.requireMemory(
                        members.length,
                        rational ? 10 : 2,
                        "The points are too uneven for a regular cover: leave out method.");
                fitter.place(members, cover.center(k), 0);
                Optional<LocalFit> fit = rational
                        ? fitter.rational(space, ShapeSearch.RESIDUAL)
                        : fitter.linear(space, ShapeSearch.RESIDUAL);
                if (fit.isPresent()) {
                    fits[k] = fit.get();
                } else if (fitter.deficient() && members.length < Math.min(sites.count(), 2000)) {
                    count = members.length + 1 + members.length / 4;
                } else if (!fitter.deficient() && given.lacksShape() && tries < 40) {
                    space = space.withShape(1.5 * space.shape());
                } else {
                    throw fitter.failure();
                }
            }
        });
        double error = Fitter.crossValidation(sites, run, patchOf, k -> fits[k]);
        int poles = (int) Stream.of(fits).filter(LocalFit::pole).count();
        return new Surface(() -> probe(sites, cover, fits), order, error, chosen.noise(), poles);
    }

    private static Surface.Probe probe(Sites sites, GridCover cover, LocalFit[] fits) {
        LocalFit.Reader reader = new LocalFit.Reader(sites);
        Blend blend = new Blend(cover.weight(), reader);
        return (point, order, jet) -> {
            for (int k : cover.covering(point)) {
                blend.add(fits[k], cover.center(k), cover.radius(k), point, order);
            }
            if (!blend.finish(order, jet)) {
                reader.at(fits[cover.nearest(point)], point, order, jet);
            }
        };
    }
}
