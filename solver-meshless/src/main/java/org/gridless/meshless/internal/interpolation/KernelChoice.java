package org.gridless.meshless.internal.interpolation;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.numerics.fit.RadialFit;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.fit.Stencil;
import org.gridless.numerics.linalg.Vectors;

/** Chooses the kernel of a patch by its kriging error, and a rational fit where the data prove one. Immutable. */
final class KernelChoice {
    private static final double RESIDUAL = 1e-9;

    /** A quotient is sought where the linear fit errs by more than this share of the variation of the values. */
    private static final double POOR = 1e-3;

    /** The same beside a patch that is rational, where the search is likely to pay. */
    private static final double IMPROVABLE = 1e-7;

    private final int dimension;
    private final boolean rational;
    private final List<RadialSpace> ladder;
    private final Quotients quotients;

    /** A fit, and the estimate of its error. */
    private record Scored(LocalFit fit, double score) {}

    KernelChoice(int dimension, int order, boolean rational) {
        this.dimension = dimension;
        this.rational = rational;
        ladder = spaces(2, 1, 3, 1, 5, 3, 7, 5, 1, 1).stream()
                .filter(space -> space.kernel().smoothness() >= order)
                .toList();
        quotients = new Quotients(dimension);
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
        Optional<Scored> linear =
                scored(fitter.place(patch.members(), patch.center(), patch.radius()), patch.tests(), ladder);
        if (linear.isEmpty()) {
            return lastResort(fitter);
        }
        double[] f = fitter.data();
        boolean rough = linear.get().score() > 1e-9 * Vectors.largest(f, 0, f.length);
        LocalFit fit = linear.get().fit();
        return rational && rough ? quotient(fitter, patch, fit, POOR) : fit;
    }

    /** The fit of a patch beside a rational one: a quotient if that is far better, even than a good linear fit. */
    LocalFit besideQuotient(Fitter fitter, Neighborhoods.Neighborhood patch, LocalFit linear) {
        return quotient(fitter.place(linear.members(), linear.center(), linear.radius()), patch, linear, IMPROVABLE);
    }

    private LocalFit quotient(Fitter fitter, Neighborhoods.Neighborhood patch, LocalFit fit, double enough) {
        // Across a wide gap a quotient may swing unseen, but on a line a pole in it shows from both sides.
        boolean narrow = patch.far() <= 8;
        return narrow || dimension == 1
                ? quotients
                        .find(fitter, patch, fit, fitter.data(), enough)
                        .filter(found -> narrow || found.pole())
                        .orElse(fit)
                : fit;
    }

    /** The best linear fit in some spaces; a single one is not scored. */
    Optional<LocalFit> among(Fitter fitter, Neighborhoods.Neighborhood patch, List<RadialSpace> spaces) {
        fitter.place(patch.members(), patch.center(), patch.radius());
        return spaces.size() == 1
                ? fitter.linear(spaces.get(0), RESIDUAL)
                : scored(fitter, patch.tests(), spaces).map(Scored::fit);
    }

    /** The best linear fit for one point, on the sites where the fitter is placed. */
    Optional<LocalFit> bestAt(Fitter fitter, double[] point) {
        return scored(fitter, new double[][] {point}, ladder).map(Scored::fit);
    }

    private Optional<Scored> scored(Fitter fitter, double[][] tests, List<RadialSpace> spaces) {
        Scored best = null;
        for (RadialSpace space : spaces) {
            LocalFit fit = enough(fitter.data().length, space)
                    ? fitter.linear(space, RESIDUAL).orElse(null)
                    : null;
            if (fit != null) {
                double score = score(fitter.system(), fit, tests);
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
        double variance =
                covariance(system.diagonal(IntStream.range(0, n).toArray()), fit.numerator(), fit.numerator());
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
}
