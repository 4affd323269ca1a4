package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.basis.RbfBasis;
import org.gridless.numerics.fit.RadialFit;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.fit.Stencil;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Householder;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;

/** Makes local fits: place it on some sites, factor a space, and then take the linear or the rational fit. For one thread. */
final class Fitter {
    private static final double[] NONE = new double[0];

    private static final int MAX_ITERATIONS = 300;

    private final Householder stacked = new Householder();
    private final Sites sites;
    private final RadialFit fit;
    private final DoubleConsumer progress;
    private final LocalFit.Reader reader;
    private final KdTree.Search search;
    private double[] data = NONE;
    private double[] roots = NONE;
    private double[] denominators = NONE;
    private RadialFit.Outcome outcome = RadialFit.Outcome.FACTORED;
    private double residual;

    Fitter(Sites sites, Run run) {
        this(sites, share -> run.checkpoint("fitting", share));
    }

    Fitter(Sites sites, DoubleConsumer progress) {
        this.sites = sites;
        this.progress = progress;
        fit = new RadialFit(progress);
        reader = new LocalFit.Reader(sites);
        search = sites.tree().search();
    }

    Sites sites() {
        return sites;
    }

    RadialFit system() {
        return fit;
    }

    KdTree.Search search() {
        return search;
    }

    /** The values at the sites where it is placed, each times the root of its count of rows. */
    double[] data() {
        return data;
    }

    /** The denominator of the last rational fit at those sites. */
    double[] denominators() {
        return denominators;
    }

    /** Takes these sites; a radius of 0 is the distance to the farthest. */
    Fitter place(int[] members, double[] center, double radius) {
        fit.stencil().set(sites.axes(), members, center, radius);
        data = Statistics.pick(sites.values(), members);
        roots = NONE;
        for (int i = 0; i < members.length; i++) {
            if (sites.counts()[members[i]] > 1) {
                if (roots.length == 0) {
                    roots = new double[members.length];
                    Arrays.fill(roots, 1);
                }
                roots[i] = Math.sqrt(sites.counts()[members[i]]);
                data[i] *= roots[i];
            }
        }
        fit.weigh(roots);
        return this;
    }

    boolean factor(RadialSpace space) {
        outcome = fit.factor(space);
        return outcome == RadialFit.Outcome.FACTORED;
    }

    /** Whether the last factorization failed for too few points, or points that do not carry the degree. */
    boolean deficient() {
        return outcome == RadialFit.Outcome.DEFICIENT;
    }

    /** Why the last fit failed, for a basis that the user chose. */
    NotSolvedException failure() {
        return RbfBasis.failure(outcome, fit);
    }

    /** The linear fit, unless it misses the data by more than this share of the largest. */
    Optional<LocalFit> linear(RadialSpace space, double tolerance) {
        if (!factor(space)) {
            return Optional.empty();
        }
        residual = 0;
        return finish(solve(data), NONE, false, tolerance);
    }

    /**
     * The rational fit p/q whose p = f q and q have the least native norms (Farazandeh and Mirzaei, 2021, theorem 1,
     * with the weight 1/‖f‖² that makes it independent of the unit of f).
     */
    Optional<LocalFit> rational(RadialSpace space, double tolerance) {
        int n = data.length;
        double largest = Vectors.largest(data, 0, n);
        if (largest == 0) {
            return linear(space, tolerance);
        }
        if (!factor(space)) {
            return Optional.empty();
        }
        double[] f = Arrays.stream(data).map(v -> v / largest).toArray();
        double a = 1 / Vectors.dot(f, f, 0, n);
        double[] w = Arrays.stream(f).map(v -> 1 / Math.sqrt(1 + a * v * v)).toArray();
        double[] q = leastVector(w, Arrays.stream(f).map(v -> v * Math.sqrt(a)).toArray());
        double[] p = new double[n];
        for (int i = 0; i < n; i++) {
            q[i] *= w[i];
            p[i] = data[i] * q[i];
        }
        denominators = q;
        residual = 0;
        boolean pole = Arrays.stream(q).anyMatch(v -> v * q[0] <= 0);
        return finish(solve(p), solve(q), pole, tolerance);
    }

    /**
     * The least eigenvector of W(S + FSF)W, by inverse iteration. That matrix is BᵀB for B = [GW; GFW], and B is factored
     * in its place, whose condition is only the root. Rows μI below B shift the eigenvalues by rounding: where several
     * vanish, as for polynomial data, the start, a constant denominator, then stays.
     */
    private double[] leastVector(double[] w, double[] f) {
        int n = w.length;
        int first = fit.space().monomials().size();
        int m = n - first;
        double[][] root = fit.rootOfS();
        double[][] columns = stacked.reset(2 * m + n, n);
        double largest = m == 0 ? 1 : 0;
        for (int j = 0; j < n; j++) {
            for (int i = 0; i < m; i++) {
                columns[j][i] = root[j][first + i] * w[j];
                columns[j][m + i] = columns[j][i] * f[j];
            }
            largest = Math.max(largest, Vectors.largest(columns[j], 0, m));
            Arrays.fill(columns[j], 2 * m, 2 * m + n, 0);
        }
        for (int j = 0; j < n; j++) {
            columns[j][2 * m + j] = 1e-13 * largest;
        }
        stacked.factor(progress);
        double[] v = Arrays.stream(w).map(weight -> 1 / weight).toArray();
        double[] before = new double[n];
        for (int step = 0; step < MAX_ITERATIONS; step++) {
            System.arraycopy(v, 0, before, 0, n);
            stacked.solveTransposed(v);
            stacked.solve(v);
            double norm = Statistics.norm(v);
            for (int i = 0; i < n; i++) {
                v[i] /= norm;
                before[i] -= v[i];
            }
            if (Statistics.norm(before) < 1e-6) {
                break;
            }
        }
        return v;
    }

    private double[] solve(double[] values) {
        double[] coefficients =
                new double[values.length + fit.space().monomials().size()];
        double miss = fit.solve(values, coefficients);
        residual = Math.max(residual, miss == 0 ? 0 : miss / Vectors.largest(values, 0, values.length));
        for (int i = 0; i < roots.length; i++) {
            coefficients[i] *= roots[i];
        }
        return coefficients;
    }

    private Optional<LocalFit> finish(double[] numerator, double[] denominator, boolean pole, double tolerance) {
        Stencil stencil = fit.stencil();
        return residual <= tolerance
                ? Optional.of(new LocalFit(
                        fit.space(),
                        stencil.center(),
                        stencil.radius(),
                        stencil.members(),
                        numerator,
                        denominator,
                        pole))
                : Optional.empty();
    }

    /** The errors at some members of a fit, when it is made anew without them; NaN if that fails. */
    double[] holdOut(LocalFit like, RadialSpace space, boolean rational, int[] left) {
        int[] sorted = left.clone();
        Arrays.sort(sorted);
        int[] rest = Arrays.stream(like.members())
                .filter(m -> Arrays.binarySearch(sorted, m) < 0)
                .toArray();
        place(rest, like.center(), like.radius());
        return (rational ? rational(space, Double.POSITIVE_INFINITY) : linear(space, Double.POSITIVE_INFINITY))
                .map(made -> reader.errors(made, sites, left))
                .orElseGet(
                        () -> Arrays.stream(left).mapToDouble(m -> Double.NaN).toArray());
    }

    /**
     * Adds the leave-one-out errors of a fit at some of its members to a tally: the sum of their squares, and their
     * number. A large rational fit leaves out a few points at a time.
     */
    @SuppressWarnings("ReferenceEquality") // It only spares factoring the same system again.
    void leaveOut(LocalFit made, int[] at, double[] tally) {
        int n = made.members().length;
        if (made.isRational()) {
            int folds = n <= 200 ? at.length : Math.min(at.length, 4);
            int stride = n <= 200 ? folds : Math.max(folds, 25 * at.length / n);
            for (int fold = 0; fold < folds; fold++) {
                int[] left = IntStream.iterate(fold, k -> k < at.length, k -> k + stride)
                        .map(k -> at[k])
                        .toArray();
                for (double error : holdOut(made, made.space(), true, left)) {
                    tally(tally, error * error, 1);
                }
            }
            return;
        }
        boolean ready = outcome == RadialFit.Outcome.FACTORED
                && fit.stencil().members() == made.members()
                && fit.space() == made.space();
        if (!ready && !place(made.members(), made.center(), made.radius()).factor(made.space())) {
            return;
        }
        int[] places = Arrays.stream(at)
                .flatMap(site -> IntStream.range(0, n)
                        .filter(i -> made.members()[i] == site)
                        .limit(1))
                .toArray();
        double[] diagonal = fit.diagonal(places);
        double lambda = made.space().smoothing() / made.space().magnification(made.radius());
        for (int k = 0; k < places.length; k++) {
            double rows = sites.counts()[made.members()[places[k]]];
            double coefficient = made.numerator()[places[k]];
            if (rows == 1) {
                tally(tally, diagonal[k] > 0 ? Math.pow(coefficient / diagonal[k], 2) : Double.NaN, 1);
            } else {
                // Each of the rows at a point has an equal share of that point's leverage.
                double misses = sites.scatter()[made.members()[places[k]]] + Math.pow(lambda * coefficient, 2) / rows;
                tally(tally, misses / Math.pow(1 - (1 - lambda * diagonal[k]) / rows, 2), rows);
            }
        }
    }

    private static void tally(double[] tally, double squares, double count) {
        if (Double.isFinite(squares)) {
            tally[0] += squares;
            tally[1] += count;
        }
    }

    /** The leave-one-out error over at most 2000 sites, each in the fit of its own patch. */
    static double crossValidation(Sites sites, Run run, IntUnaryOperator patchOf, IntFunction<LocalFit> fits) {
        List<Map.Entry<Integer, List<Integer>>> patches =
                new ArrayList<>(Arrays.stream(ShapeSearch.spread(sites.count(), 2000))
                        .boxed()
                        .collect(Collectors.groupingBy(patchOf::applyAsInt, TreeMap::new, Collectors.toList()))
                        .entrySet());
        double[][] tallies = new double[patches.size()][2];
        Parallel.loop(
                run,
                "cross-validating",
                patches.size(),
                () -> new Fitter(sites, run),
                (fitter, k) -> fitter.leaveOut(
                        fits.apply(patches.get(k).getKey()),
                        patches.get(k).getValue().stream()
                                .mapToInt(Integer::intValue)
                                .toArray(),
                        tallies[k]));
        return Math.sqrt(Stream.of(tallies).mapToDouble(t -> t[0]).sum()
                / Stream.of(tallies).mapToDouble(t -> t[1]).sum());
    }
}
