package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.fit.Stencil;
import org.gridless.numerics.linalg.Vectors;

/** Looks for a rational fit of a patch, and weighs the evidence for it and for its poles. Immutable. */
final class Quotients {
    /** A quotient whose errors are below this share of the linear fit's has decided the matter. */
    private static final double DECISIVE = 0.01;

    /** Values whose deviation is more than this many times their median spread owe it to a few spikes. */
    private static final double SPIKY = 3;

    /** Errors below this share of the variation of the values are those of rounding. */
    private static final double EXACT = 1e-8;

    private final int dimension;
    private final List<RadialSpace> quotients;

    Quotients(int dimension) {
        this.dimension = dimension;
        quotients = IntStream.of(3, 2, 1)
                .mapToObj(degree -> RadialSpace.polyharmonic(dimension, degree + 2, degree))
                .toList();
    }

    /**
     * The first rational fit that predicts held-out sites far better than the linear one, and has no false pole.
     *
     * @param enough the share of the variation of the values below which the linear fit's error ends the search
     */
    Optional<LocalFit> find(
            Fitter fitter, Neighborhoods.Neighborhood patch, LocalFit linear, double[] f, double enough) {
        int[][] folds = folds(fitter.system().stencil());
        int kept = f.length - folds[0].length;
        if (!KernelChoice.enough(kept, linear.space()) || folds[1].length < 2) {
            return Optional.empty();
        }
        int degree = linear.space().monomials().degree();
        // Where a grid hides the error of the linear fit, the next lower degree shows whether the data are hard.
        RadialSpace rival = degree > 1 && GridLines.isUnchecked(fitter.sites(), linear)
                ? RadialSpace.polyharmonic(dimension, degree, degree - 2)
                : linear.space();
        double[] plain =
                join(fitter.holdOut(linear, rival, false, folds[0]), fitter.holdOut(linear, rival, false, folds[1]));
        double size = Math.min(Statistics.deviation(f), SPIKY * spread(f)) * Math.sqrt(plain.length);
        if (!(Statistics.norm(plain) > enough * size)) {
            return Optional.empty();
        }
        double bound = Statistics.norm(plain) / 2;
        Optional<LocalFit> found = Optional.empty();
        for (RadialSpace space : quotients) {
            double[] first = KernelChoice.enough(kept, space)
                    ? fitter.holdOut(linear, space, true, folds[0])
                    : new double[] {Double.NaN};
            if (found.isPresent() && !(Statistics.norm(first) < bound)) {
                break;
            }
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
                found = fit.isPresent() ? fit : found;
                // A quotient that is exact may have a common factor, whose zeros a lower degree does without.
                if (fit.isPresent() && Statistics.norm(errors) > EXACT * size) {
                    return fit;
                }
                bound = fit.isPresent() ? EXACT * size : bound;
            }
        }
        return found;
    }

    /** A quantile of the sizes of some errors, over that of others. */
    private static double gain(double[] errors, double[] others, double share) {
        return Statistics.quantile(Statistics.sizes(errors), share)
                / Statistics.quantile(Statistics.sizes(others), share);
    }

    /** The median distance of some values from their median. */
    private static double spread(double[] f) {
        double middle = Statistics.median(f);
        return Statistics.median(Arrays.stream(f).map(v -> Math.abs(v - middle)).toArray());
    }

    /**
     * Whether a quotient that predicts well may stand. With decisive errors and a site that shows its pole, p may vanish
     * on a part of that pole. Otherwise p and q must have no common zero, a pole needs such a site, a flip of the values and no gap to hide in, and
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
        return fit.pole()
                ? shown && flips(f, q) && !patch.hasGap()
                : !patch.hasGap() || staysNear(fit, fitter, patch.tests());
    }

    /**
     * Whether the most extreme value is far from the others, at a site where q is small and p is not, and the next one
     * bears it out: a single outlier is no pole.
     */
    private static boolean showsPole(double[] f, double[] q) {
        int peak = peak(f, -1);
        return showsPole(f, q, peak, 5, 0.25) && showsPole(f, q, peak(f, peak), 3, 0.5);
    }

    /** Whether a value lies so many spreads from the median, and |q| there is below a share of its median. */
    private static boolean showsPole(double[] f, double[] q, int site, double spreads, double share) {
        double height = Math.abs(f[site] - Statistics.median(f));
        double spread = spread(f);
        // At a simple pole the height times |q| is the residue, and so about what it is at any other site.
        double drop = Math.abs(q[site]) / Statistics.median(Statistics.sizes(q));
        return spread > 0 && height > spreads * spread && drop < share && height * drop > 0.2 * spread;
    }

    /** The site whose value is farthest from the median, but for one. */
    private static int peak(double[] f, int other) {
        double middle = Statistics.median(f);
        int peak = other == 0 ? 1 : 0;
        for (int i = 1; i < f.length; i++) {
            peak = i != other && Math.abs(f[i] - middle) > Math.abs(f[peak] - middle) ? i : peak;
        }
        return peak;
    }

    /** Whether, across the zero of q from the most extreme value, some value lies far out the other way. */
    private static boolean flips(double[] f, double[] q) {
        double middle = Statistics.median(f);
        double far = 3 * spread(f);
        int peak = peak(f, -1);
        return IntStream.range(0, f.length)
                .anyMatch(i -> q[i] * q[peak] < 0 && Math.signum(f[peak] - middle) * (middle - f[i]) > far);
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
