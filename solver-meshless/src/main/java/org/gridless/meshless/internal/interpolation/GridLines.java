package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.gridless.api.Run;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.parallel.Parallel;

/**
 * On a grid, a point that is left out is predicted by its neighbors on the same line or plane, which says little about
 * the error between those. So whole lines or planes are left out here.
 */
final class GridLines {
    private static final int SAMPLE = 61;

    /** Leaving a line out doubles the spacing, which costs a fit of sixth order about this factor. */
    private static final double COARSER = 30;

    private GridLines() {}

    /** Warns if the lines are predicted far worse than the single points, whose rms error is given. */
    static void check(Sites sites, IntFunction<LocalFit> fitAt, double pointError, Run run) {
        double deviation = Statistics.deviation(sites.values());
        for (int axis = 0; axis < sites.dimension() && sites.dimension() > 1; axis++) {
            double error = lineError(sites, axis, fitAt, run);
            // Where the data are not resolved, the finer spacing gains little.
            double between = error / (error > 1e-3 * deviation ? 1 : COARSER);
            if (between > 10 * pointError && between > 1e-12) {
                run.warn(
                        "the points lie on grid lines, along which they predict each other far better than across; between the lines the error may far exceed cross_validation");
                return;
            }
        }
    }

    /** The rms error on a sample of the inner lines across an axis; 0 if the points form none. */
    private static double lineError(Sites sites, int axis, IntFunction<LocalFit> fitAt, Run run) {
        double[] x = sites.axes()[axis];
        double[] first =
                Arrays.stream(x, 0, Math.min(x.length, 1000)).distinct().toArray();
        if (4 * first.length > Math.min(x.length, 1000)) {
            return 0;
        }
        int[] sample = Arrays.stream(ShapeSearch.spread(x.length, SAMPLE))
                .filter(site ->
                        x[site] > sites.box().min(axis) && x[site] < sites.box().max(axis))
                .toArray();
        double[] squares = new double[sample.length];
        Parallel.loop(run, "cross-validating", sample.length, () -> new Fitter(sites, run), (fitter, k) -> {
            LocalFit fit = fitAt.apply(sample[k]);
            double error = Double.NaN;
            // At an edge, the lines that are left may be too few for the polynomial.
            for (int size = fit.members().length; Double.isNaN(error) && size <= 2 * fit.members().length; size *= 2) {
                error = withoutLine(sites, fitter, fit, sample[k], x, Math.min(size, x.length));
            }
            squares[k] = error * error;
        });
        return Math.sqrt(
                Arrays.stream(squares).filter(Double::isFinite).average().orElse(0));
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
