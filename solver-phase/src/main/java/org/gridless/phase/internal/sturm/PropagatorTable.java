package org.gridless.phase.internal.sturm;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.Interval;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.Piece;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.phase.internal.panel.Settings;
import org.gridless.phase.internal.panel.TwoEquations;
import org.jspecify.annotations.Nullable;

/**
 * The transfer matrix of each panel as a polynomial in λ, for a window of λ between two regular ends. A shot then costs a
 * few dozen products a panel, as in the constant perturbation methods of Ixaru (1984). Panels are shorter than half a
 * wave, so each change of sign is one zero. Immutable.
 */
final class PropagatorTable {
    /** The most radians across a panel; below π, by Sturm's comparison theorem, it holds at most one zero. */
    private static final double MAX_PHASE = 3;

    /** The terms fall like {@link #MAX_PHASE}^2m/(2m)!, which is below rounding before this. */
    private static final int MAX_TERMS = 18;

    /** A table pays while it has no more than this many panels for each eigenvalue; measured on smooth potentials. */
    private static final int PANELS_AN_EIGENVALUE = 40;

    /** Beyond this many panels, a shot across a table costs more than one on adiabatic panels. */
    private static final int MOST_PANELS = 2000;

    private final double center;
    private final double radius;
    private final Step[] steps;
    private final Mat left;
    private final Mat right;
    private final int middle;

    /**
     * One panel.
     *
     * @param terms for each power of (λ - center)/radius, highest first, the matrix from (u, F) at the left to the right
     * @param sigma the size of F over that of u
     * @param mass the integral of w
     * @param error the relative error of the matrix
     */
    private record Step(double to, double[] terms, double sigma, double mass, double error) {}

    /** A solution on its way to the meeting point, up to a positive factor. */
    private final class Walk {
        private final int direction;
        private double u;
        private double flux;
        private long zeros;
        private int exponent;
        private double mass;
        private double perturbation;

        Walk(Mat start, int direction, double lambda) {
            this.direction = direction;
            u = start.re[0];
            flux = start.re[1];
            for (int p = direction > 0 ? 0 : steps.length - 1;
                    direction > 0 ? p < middle : p >= middle;
                    p += direction) {
                cross(steps[p], (lambda - center) / radius);
            }
        }

        private void cross(Step step, double tau) {
            double[] terms = step.terms();
            double a = 0;
            double b = 0;
            double c = 0;
            double d = 0;
            for (int m = 0; m < terms.length; m += 4) {
                a = a * tau + terms[m];
                b = b * tau + terms[m + 1];
                c = c * tau + terms[m + 2];
                d = d * tau + terms[m + 3];
            }
            // The determinant is 1, so the inverse is the adjugate.
            double next = direction > 0 ? a * u + b * flux : d * u - b * flux;
            double nextFlux = direction > 0 ? c * u + d * flux : a * flux - c * u;
            mass += step.mass() * (u * u + u * next + next * next) / 3;
            perturbation += step.error() * (step.sigma() * next * next + nextFlux * nextFlux / step.sigma());
            zeros += next <= 0 ? 1 : 0;
            int power = Math.getExponent(Math.abs(next) + Math.abs(nextFlux) / step.sigma());
            double factor = Math.abs(power) > 64 ? Math.scalb(1.0, -power) : 1;
            exponent += factor == 1 ? 0 : power;
            mass *= factor * factor;
            perturbation *= factor * factor;
            u = Math.abs(next) * factor;
            flux = next <= 0 ? -nextFlux * factor : nextFlux * factor;
        }

        double squaredSize(double sigma) {
            return sigma * u * u + flux * flux / sigma;
        }
    }

    private PropagatorTable(CoefficientProfile profile, double center, double radius, List<Step> steps) {
        this.center = center;
        this.radius = radius;
        this.steps = steps.toArray(Step[]::new);
        left = profile.left.state();
        right = profile.right.state();
        double meeting = profile.x[profile.meeting(center)];
        middle = (int) steps.stream().filter(step -> step.to() <= meeting).count();
    }

    /** The table for the eigenvalues of some indices; empty if an end is singular, or shots on adiabatic panels are cheaper. */
    static Optional<PropagatorTable> of(CoefficientProfile profile, List<Integer> indices, Settings settings, Run run) {
        Interval domain = profile.problem.domain();
        int most = (int)
                Math.min(Math.min(settings.maxPanels(), MOST_PANELS), (long) PANELS_AN_EIGENVALUE * indices.size());
        if (!domain.isFinite()
                || profile.left.isSingular()
                || profile.right.isSingular()
                || Collections.max(indices) > most) {
            return Optional.empty();
        }
        double low = profile.guess(Math.max(-0.49, Collections.min(indices) - 2));
        double high = profile.guess(Collections.max(indices) + 1.5);
        double center = (low + high) / 2;
        double radius = 0.55 * (high - low);
        if (!(radius > 0) || profile.totalRate(low, high) > MAX_PHASE * most) {
            return Optional.empty();
        }
        SturmLiouvilleSystem system = new SturmLiouvilleSystem(profile.program);
        system.set(center, profile.p(profile.x.length / 2) / (domain.to() - domain.from()));
        TwoEquations slow = new TwoEquations(settings, Double.POSITIVE_INFINITY);
        Settings limited = new Settings(settings.grid(), settings.tolerance(), settings.scan(), 2 * most);
        try {
            return Optional.of(new PropagatorTable(
                    profile,
                    center,
                    radius,
                    new Refiner(system, limited, profile.features.layout(domain.from(), domain.to(), false, false), run)
                            .cover(piece -> step(piece, system, slow, center, radius))));
        } catch (NotSolvedException tooRough) {
            // The ordinary shots then take over, or name the cause.
            return Optional.empty();
        }
    }

    private static @Nullable Step step(
            Piece piece, SturmLiouvilleSystem system, TwoEquations slow, double center, double radius) {
        Grid grid = piece.grid;
        double[] w = grid.vector();
        double leastP = Double.POSITIVE_INFINITY;
        double most = 0;
        for (int j = 0; j < grid.k; j++) {
            w[j] = system.w(j);
            leastP = Math.min(leastP, system.p(j));
            double level = center * w[j] - system.q(j);
            // A barrier holds no zeros, and may have twice the e-folds.
            most = Math.max(most, Math.max(radius * w[j] + Math.max(0, level), (radius * w[j] - level) / 4));
        }
        double mass = piece.h() * grid.dot(grid.weights, w);
        if (!(2 * piece.h() * Math.sqrt(most / leastP) <= MAX_PHASE)) {
            return null;
        }
        double ofWeight = radius * grid.tail(w) * piece.h() * piece.h() / leastP;
        Panel panel = ofWeight <= piece.allowance(1) ? slow.on(piece) : null;
        if (panel == null) {
            return null;
        }
        return new Step(piece.to(), series(panel, w, radius), panel.scale[1], mass, panel.error() + ofWeight);
    }

    /** By variation of constants, term by term. The two columns are the real and imaginary parts of one function. */
    private static double[] series(Panel panel, double[] w, double radius) {
        Grid grid = panel.grid;
        double[][] z = panel.z.re();
        double sigma = panel.scale[1];
        double factor = radius * (panel.to - panel.from) / 2 / sigma;
        double[][] c = {grid.vector(), grid.vector(), grid.vector(), grid.vector()};
        double[][] slopes = {grid.vector(), grid.vector(), grid.vector(), grid.vector()};
        double[] inverse = {z[3][0], -z[1][0], -z[2][0], z[0][0]};
        IntStream.range(0, 4).forEach(e -> Arrays.fill(c[e], inverse[e]));
        double[] terms = new double[4 * MAX_TERMS];
        int last = grid.k - 1;
        int first = terms.length;
        for (double size = 1; first > 0 && size > Grid.EPSILON / 8; ) {
            first -= 4;
            terms[first] = z[0][last] * c[0][last] + z[1][last] * c[2][last];
            terms[first + 1] = (z[0][last] * c[1][last] + z[1][last] * c[3][last]) / sigma;
            terms[first + 2] = (z[2][last] * c[0][last] + z[3][last] * c[2][last]) * sigma;
            terms[first + 3] = z[2][last] * c[1][last] + z[3][last] * c[3][last];
            for (int j = 0; j < grid.k; j++) {
                double one = factor * w[j] * (z[0][j] * c[0][j] + z[1][j] * c[2][j]);
                double two = factor * w[j] * (z[0][j] * c[1][j] + z[1][j] * c[3][j]);
                slopes[0][j] = z[1][j] * one;
                slopes[1][j] = z[1][j] * two;
                slopes[2][j] = -z[0][j] * one;
                slopes[3][j] = -z[0][j] * two;
            }
            grid.multiply(grid.integral, slopes[0], slopes[1], c[0], c[1]);
            grid.multiply(grid.integral, slopes[2], slopes[3], c[2], c[3]);
            size = Math.abs(c[0][last]) + Math.abs(c[1][last]) + Math.abs(c[2][last]) + Math.abs(c[3][last]);
        }
        return Arrays.copyOfRange(terms, first, terms.length);
    }

    boolean covers(double lambda) {
        return Math.abs(lambda - center) <= radius;
    }

    private double sigma() {
        return steps[Math.min(middle, steps.length - 1)].sigma();
    }

    /** How the solutions from the two ends meet, at a λ of the window. */
    Shooter.Match match(double lambda, int index) {
        long turns = -index - 1L;
        double angles = 0;
        double log = 0;
        for (Walk walk : List.of(new Walk(left, 1, lambda), new Walk(right, -1, lambda))) {
            turns += walk.zeros;
            log += walk.exponent * Math.log(2) + Math.log(walk.squaredSize(sigma())) / 2;
            angles += Math.atan2(sigma() * walk.u, walk.direction * walk.flux);
        }
        return new Shooter.Match(Math.PI * turns + angles, log + Math.log(Math.abs(Math.sin(angles))));
    }

    /** How far the errors of the panels move an eigenvalue: their change of the Wronskian, over ∫ w u². */
    double error(double eigenvalue) {
        double perturbation = 8 * Grid.EPSILON;
        double mass = 0;
        for (Walk walk : List.of(new Walk(left, 1, eigenvalue), new Walk(right, -1, eigenvalue))) {
            perturbation += walk.perturbation / walk.squaredSize(sigma());
            mass += walk.mass / walk.squaredSize(sigma());
        }
        return perturbation / mass + Grid.EPSILON * radius;
    }
}
