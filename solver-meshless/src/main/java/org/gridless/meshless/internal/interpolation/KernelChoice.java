package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.fit.RadialFit;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.fit.Stencil;

/** Chooses the kernel of a patch by its kriging error, and a rational fit where the data prove one. Immutable. */
final class KernelChoice {
    private static final double RESIDUAL = 1e-9;

    /** A quotient whose errors are below this share of the linear fit's has decided the matter. */
    private static final double DECISIVE = 0.01;

    /** Values whose deviation is more than this many times their median spread owe it to a few spikes. */
    private static final double SPIKY = 3;

    private final int dimension;
    private final boolean rational;
    private final List<RadialSpace> ladder;
    private final List<RadialSpace> quotients;

    /** A fit, and the estimate of its error. */
    private record Scored(LocalFit fit, double score) {}

    KernelChoice(int dimension, int order, boolean rational) {
        this.dimension = dimension;
        this.rational = rational;
        ladder = spaces(2, 1, 3, 1, 5, 3, 7, 5, 1, 1).stream()
                .filter(space -> space.kernel().smoothness() >= order)
                .toList();
        quotients = spaces(5, 3, 4, 2, 3, 1);
    }

    private List<RadialSpace> spaces(int... powersAndDegrees) {
        return IntStream.range(0, powersAndDegrees.length / 2)
                .mapToObj(
                        k -> RadialSpace.polyharmonic(dimension, powersAndDegrees[2 * k], powersAndDegrees[2 * k + 1]))
                .toList();
    }

    /** The linear spaces that it tries, in their order. */
    List<RadialSpace> ladder() {
        return ladder;
    }

    /** The best of all fits. */
    LocalFit best(Fitter fitter, Neighborhoods.Neighborhood patch) {
        Optional<Scored> linear = scored(fitter, patch, ladder);
        if (linear.isEmpty()) {
            return lastResort(fitter);
        }
        double[] f = fitter.data();
        boolean rough = linear.get().score() > 1e-9 * Vectors.largest(f, 0, f.length);
        LocalFit fit = linear.get().fit();
        // Across a wide gap a quotient may swing unseen, but on a line a pole in it shows from both sides.
        boolean narrow = patch.far() <= 8;
        return rational && rough && (narrow || dimension == 1)
                ? quotient(fitter, patch, fit, f)
                        .filter(found -> narrow || found.pole())
                        .orElse(fit)
                : fit;
    }

    /** The best linear fit in some spaces; a single one is not scored. */
    Optional<LocalFit> among(Fitter fitter, Neighborhoods.Neighborhood patch, List<RadialSpace> spaces) {
        return spaces.size() == 1
                ? fitter.place(patch.members(), patch.center(), patch.radius()).linear(spaces.get(0), RESIDUAL)
                : scored(fitter, patch, spaces).map(Scored::fit);
    }

    private Optional<Scored> scored(Fitter fitter, Neighborhoods.Neighborhood patch, List<RadialSpace> spaces) {
        fitter.place(patch.members(), patch.center(), patch.radius());
        Scored best = null;
        for (RadialSpace space : spaces) {
            LocalFit fit = enough(patch.members().length, space)
                    ? fitter.linear(space, RESIDUAL).orElse(null)
                    : null;
            if (fit != null) {
                double score = score(fitter.system(), fit, patch.tests());
                if (best == null || score < (space.kernel().smoothness() == 0 ? 0.4 : 0.8) * best.score()) {
                    best = new Scored(fit, score);
                }
            }
        }
        return Optional.ofNullable(best);
    }

    static boolean enough(int points, RadialSpace space) {
        int size = space.monomials().size();
        return space.monomials().degree() == 1 ? points > size : points >= 2 * size;
    }

    /** The variance that the leave-one-out errors show, times the squared power function at the test points. */
    private static double score(RadialFit system, LocalFit fit, double[][] tests) {
        int n = fit.members().length;
        double variance = covariance(system.diagonal(IntStream.range(0, n).toArray()), fit.numerator(), fit.numerator());
        double[] local = new double[3];
        double power = 0;
        for (double[] test : tests) {
            system.stencil().toLocal(test, local);
            power += Math.abs(system.power(local));
        }
        return Math.sqrt(variance * power / tests.length);
    }

    /** The mean product of the leave-one-out errors of two fits, each over its power function, from the diagonal of S. */
    static double covariance(double[] diagonal, double[] first, double[] second) {
        double sum = 0;
        for (int i = 0; i < diagonal.length; i++) {
            sum += diagonal[i] > 0 ? first[i] * second[i] / diagonal[i] : 0;
        }
        return sum / diagonal.length;
    }

    /** A fit that cannot fail: a plane through just enough sites, else cones, smoothed no more than rounding needs. */
    static LocalFit lastResort(Fitter fitter) {
        Stencil stencil = fitter.system().stencil();
        Optional<LocalFit> fit = fitter.linear(RadialSpace.polyharmonic(stencil.dimension(), 3, 1), 1e-7);
        RadialSpace cones = RadialSpace.polyharmonic(stencil.dimension(), 1, 0);
        for (double lambda = 0; fit.isEmpty(); lambda = Math.max(1e-14, 100 * lambda)) {
            fit = fitter.linear(cones.withSmoothing(lambda * stencil.radius()), 1e-6);
            if (lambda > 1e6) {
                throw new IllegalStateException("the values of a patch are not finite");
            }
        }
        return fit.get();
    }

    /** The first rational fit that predicts held-out sites far better than the linear one, and has no false pole. */
    private Optional<LocalFit> quotient(Fitter fitter, Neighborhoods.Neighborhood patch, LocalFit linear, double[] f) {
        int[][] folds = folds(fitter.system().stencil());
        int kept = f.length - folds[0].length;
        if (!enough(kept, linear.space()) || folds[1].length < 2) {
            return Optional.empty();
        }
        int degree = linear.space().monomials().degree();
        // Where a grid hides the error of the linear fit, the next lower degree shows whether the data are hard.
        RadialSpace rival = degree > 1 && GridLines.isUnchecked(fitter.sites(), linear)
                ? RadialSpace.polyharmonic(dimension, degree, degree - 2)
                : linear.space();
        double[] plain =
                join(fitter.holdOut(linear, rival, false, folds[0]), fitter.holdOut(linear, rival, false, folds[1]));
        if (!(Statistics.norm(plain) > 1e-3 * Math.min(Statistics.deviation(f), SPIKY * spread(f)) * Math.sqrt(plain.length))) {
            return Optional.empty();
        }
        double bound = Statistics.norm(plain) / 2;
        for (RadialSpace space : quotients) {
            double[] first = enough(kept, space) ? fitter.holdOut(linear, space, true, folds[0]) : new double[] {Double.NaN};
            if (!(Statistics.norm(first) < bound || gain(first, plain, 0.5) < DECISIVE)) {
                continue;
            }
            double[] errors = join(first, fitter.holdOut(linear, space, true, folds[1]));
            // One held-out site beside a pole may carry the whole norm.
            boolean decisive = gain(errors, plain, 0.5) < DECISIVE && gain(errors, plain, 0.9) < DECISIVE;
            if (decisive || (Statistics.norm(errors) < bound && gain(errors, plain, 0.5) < 0.2)) {
                Optional<LocalFit> fit = fitter.place(linear.members(), linear.center(), linear.radius())
                        .rational(space, 1e-7)
                        .filter(made -> made.isRational() && isCredible(made, fitter, patch, decisive));
                if (fit.isPresent()) {
                    return fit;
                }
            }
        }
        return Optional.empty();
    }

    /** A quantile of the sizes of some errors, over that of others. */
    private static double gain(double[] errors, double[] others, double share) {
        return Statistics.quantile(Statistics.sizes(errors), share) / Statistics.quantile(Statistics.sizes(others), share);
    }

    /** The median distance of some values from their median. */
    private static double spread(double[] f) {
        double middle = Statistics.median(f);
        return Statistics.median(Arrays.stream(f).map(v -> Math.abs(v - middle)).toArray());
    }

    /**
     * Whether a quotient that predicts well may stand. With decisive errors and a site that shows its pole, p may vanish
     * on a part of that pole. Otherwise p and q must have no common zero, a pole needs such a site and no gap to hide in, and
     * across a gap the fit must stay near the data.
     */
    private boolean isCredible(LocalFit fit, Fitter fitter, Neighborhoods.Neighborhood patch, boolean decisive) {
        double[] f = fitter.data();
        double[] q = fitter.denominators();
        boolean shown = showsPole(f, q);
        if (decisive && shown) {
            return true;
        }
        if (!sound(f, q)) {
            return false;
        }
        if (dimension == 1) {
            return true;
        }
        return fit.pole() ? shown && !patch.hasGap() : !patch.hasGap() || staysNear(fit, fitter, patch.tests());
    }

    /** Whether the most extreme value is far from the others, at a site where q is small and p is not. */
    private static boolean showsPole(double[] f, double[] q) {
        double middle = Statistics.median(f);
        int peak = 0;
        for (int i = 1; i < f.length; i++) {
            peak = Math.abs(f[i] - middle) > Math.abs(f[peak] - middle) ? i : peak;
        }
        double height = Math.abs(f[peak] - middle);
        double spread = spread(f);
        // At a simple pole the height times |q| is the residue, and so about what it is at any other site.
        double drop = Math.abs(q[peak]) / Statistics.median(Statistics.sizes(q));
        return spread > 0 && height > 10 * spread && drop < 0.25 && height * drop > 0.2 * spread;
    }

    /** Whether a fit leaves the range of its data by less than that range. */
    private static boolean staysNear(LocalFit fit, Fitter fitter, double[][] tests) {
        double least = Arrays.stream(fitter.data()).min().orElseThrow();
        double most = Arrays.stream(fitter.data()).max().orElseThrow();
        LocalFit.Reader reader = new LocalFit.Reader(fitter.sites());
        double[] value = new double[1];
        for (double[] test : tests) {
            reader.at(fit, test, 0, value);
            if (!(value[0] > 2 * least - most && value[0] < 2 * most - least)) {
                return false;
            }
        }
        return true;
    }

    /** Of the two thirds of the sites nearest the center, numbers 0, 4, 8, ... and 1, 5, 9, .... */
    private static int[][] folds(Stencil stencil) {
        double[] squares = new double[stencil.size()];
        stencil.squares(0, 0, 0, 1, squares.length, squares);
        int[] order = IntStream.range(0, squares.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> squares[i]))
                .mapToInt(i -> stencil.members()[i])
                .toArray();
        return IntStream.range(0, 2)
                .mapToObj(fold -> IntStream.iterate(fold, k -> k < 2 * order.length / 3, k -> k + 4)
                        .map(k -> order[k])
                        .toArray())
                .toArray(int[][]::new);
    }

    private static double[] join(double[] a, double[] b) {
        return DoubleStream.concat(Arrays.stream(a), Arrays.stream(b)).toArray();
    }

    /** Whether p and q have no common zero, and the data grow toward a zero of q as they do toward a pole. */
    private boolean sound(double[] f, double[] q) {
        double typical = Statistics.median(Statistics.sizes(f));
        double[] sizes = IntStream.range(0, f.length)
                .mapToDouble(i -> Math.abs(q[i]) * Math.hypot(f[i], typical))
                .sorted()
                .toArray();
        if (!(sizes[0] > 0.02 * sizes[f.length - 1])) {
            return false;
        }
        double sign = Math.signum(Statistics.median(q));
        // On a line, the nearest point on one side of a pole is often far from it.
        return growsToward(f, q, sign) || (dimension == 1 && growsToward(f, q, -sign));
    }

    /** Whether the data grow toward the zero of q, among the sites where it has a sign. */
    private static boolean growsToward(double[] f, double[] q, double sign) {
        int[] side = IntStream.range(0, f.length).filter(i -> q[i] * sign > 0).toArray();
        if (side.length == f.length || side.length == 0) {
            return side.length > 0;
        }
        double middle = Statistics.median(Statistics.pick(f, side));
        double[] deviations =
                Arrays.stream(side).mapToDouble(i -> Math.abs(f[i] - middle)).toArray();
        int nearest = 0;
        for (int k = 1; k < side.length; k++) {
            nearest = Math.abs(q[side[k]]) < Math.abs(q[side[nearest]]) ? k : nearest;
        }
        double largest = Vectors.largest(deviations, 0, side.length);
        return largest > 5 * Statistics.median(deviations) && deviations[nearest] > largest / 2;
    }
}
