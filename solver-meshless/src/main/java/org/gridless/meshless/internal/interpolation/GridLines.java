package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;

/**
 * On a grid, a point that is left out is predicted by its neighbors on the same line or plane, which says little about
 * the error between those. So whole lines or planes are left out here.
 */
final class GridLines {
    private static final int SAMPLE = 61;

    /** Leaving a line out doubles the spacing, which costs a fit of sixth order about this factor. */
    private static final double COARSER = 30;

    /** A point lies on a line within this share of the range. */
    private static final double ON_LINE = 1e-9;

    /** A site whose line is left out, and the fit to repeat without it. */
    private record Trial(int site, LocalFit fit) {}

    private GridLines() {}

    /**
     * The rms error between the lines, as far as leaving them out shows it; 0 off a grid. Warns if they are predicted far
     * worse than the single points, whose rms error is given.
     */
    static double error(Sites sites, CellCover cover, LocalFit[] fits, double pointError, Run run) {
        double worst = 0;
        for (int axis = 0; axis < sites.dimension() && sites.dimension() > 1; axis++) {
            worst = Math.max(worst, lineError(sites, axis, cover, fits, run));
        }
        // Where the data are not resolved, the finer spacing gains little.
        double between = worst / (worst > 1e-3 * Statistics.deviation(sites.values()) ? 1 : COARSER);
        if (between > 10 * pointError && between > 1e-12) {
            run.warn(
                    "the points lie on grid lines, along which they predict each other far better than across; between the lines the error may far exceed cross_validation");
        }
        return Tracks.atHalfSpacing(worst, sites);
    }

    /**
     * Whether the polynomial of a fit needs every line that its members lie on. It then takes any values across them, and
     * no error at the points shows how well.
     */
    static boolean isUnchecked(Sites sites, LocalFit fit) {
        int degree = fit.space().monomials().degree();
        return Stream.of(sites.axes())
                .anyMatch(x -> Arrays.stream(fit.members())
                                .mapToDouble(m -> x[m])
                                .distinct()
                                .limit(degree + 2L)
                                .count()
                        <= degree + 1);
    }

    /** The same for any fit, at some points, of which those on a line do not count. */
    static double error(Uncertainty fit, double[][] points, Run run) {
        Sites sites = fit.sites();
        KdTree.Search search = sites.tree().search();
        int[] sample = ShapeSearch.spread(points.length, SAMPLE);
        double worst = 0;
        for (int axis = 0; axis < sites.dimension() && sites.dimension() > 1; axis++) {
            double[] x = sites.axes()[axis];
            List<Blocks.Block> blocks = new ArrayList<>();
            for (int p : formsLines(x) ? sample : new int[0]) {
                search.nearest(points[p], 1);
                int site = search.index(0);
                boolean inner =
                        x[site] > sites.box().min(axis) && x[site] < sites.box().max(axis);
                if (inner
                        && Math.abs(points[p][axis] - x[site])
                                > ON_LINE * sites.box().side(axis)) {
                    UnaryOperator<int[]> rest = members ->
                            Arrays.stream(members).filter(m -> x[m] != x[site]).toArray();
                    blocks.add(new Blocks.Block(site, 0, Optional.of(rest)));
                }
            }
            worst = Math.max(worst, Tracks.atHalfSpacing(Tracks.clippedRms(fit.errors(blocks, run)), sites));
        }
        return worst;
    }

    private static boolean formsLines(double[] x) {
        int some = Math.min(x.length, 1000);
        return 4 * Arrays.stream(x, 0, some).distinct().count() <= some;
    }

    /** The rms error on a sample of the inner lines across an axis; 0 if the points form none. */
    private static double lineError(Sites sites, int axis, CellCover cover, LocalFit[] fits, Run run) {
        double[] x = sites.axes()[axis];
        if (!formsLines(x)) {
            return 0;
        }
        IntPredicate inner =
                site -> x[site] > sites.box().min(axis) && x[site] < sites.box().max(axis);
        List<Trial> sample = new ArrayList<>();
        Arrays.stream(ShapeSearch.spread(x.length, SAMPLE))
                .filter(inner)
                .forEach(site -> sample.add(new Trial(site, fits[cover.patchOf(sites.point(site))])));
        // A patch at the edge may hold no inner point, and still weigh on the first gap.
        for (int k : ShapeSearch.spread(fits.length, 4 * SAMPLE)) {
            if (isUnchecked(sites, fits[k]) && sample.size() < 1.5 * SAMPLE) {
                nearest(sites, fits[k], inner).ifPresent(site -> sample.add(new Trial(site, fits[k])));
            }
        }
        double[] squares = new double[sample.size()];
        Parallel.loop(run, "cross-validating", squares.length, () -> new Fitter(sites, run), (fitter, k) -> {
            LocalFit fit = sample.get(k).fit();
            double error = Double.NaN;
            // At an edge, the lines that are left may be too few for the polynomial.
            for (int size = fit.members().length; Double.isNaN(error) && size <= 2 * fit.members().length; size *= 2) {
                error = withoutLine(sites, fitter, fit, sample.get(k).site(), x, Math.min(size, x.length));
            }

            squares[k] = error * error;
        });
        return Math.sqrt(
                Arrays.stream(squares).filter(Double::isFinite).average().orElse(0));
    }

    /** Of some members of a fit, the one nearest its center. */
    private static Optional<Integer> nearest(Sites sites, LocalFit fit, IntPredicate allowed) {
        return Arrays.stream(fit.members()).filter(allowed).boxed().min(Comparator.comparingDouble(site -> {
            double[] offset = sites.point(site);
            Vectors.add(-1, fit.center(), offset);
            return Statistics.norm(offset);
        }));
    }

    /** The error at a site of a fit like this one on the nearest sites, less those of equal x; NaN if there is none. */
    private static double withoutLine(Sites sites, Fitter fitter, LocalFit like, int site, double[] x, int size) {
        KdTree.Search search = fitter.search();
        search.nearest(sites.point(site), size);
        int[] rest =
                Arrays.stream(search.indices()).filter(m -> x[m] != x[site]).toArray();
        if (2 * rest.length < size) {
            return Double.NaN;
        }
        fitter.place(rest, sites.point(site), 0);
        return (like.isRational() ? fitter.rational(like.space(), 1e-6) : fitter.linear(like.space(), 1e-6))
                .map(fit -> new LocalFit.Reader(sites).errors(fit, sites, new int[] {site})[0])
                .orElse(Double.NaN);
    }
}
