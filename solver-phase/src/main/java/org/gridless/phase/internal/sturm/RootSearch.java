package org.gridless.phase.internal.sturm;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.gridless.api.NotSolvedException;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Refiner;
import org.jspecify.annotations.Nullable;

/** Finds the eigenvalue of one index, as the root of the increasing mismatch of the Prüfer angles. */
final class RootSearch {
    private static final int MAX_SHOTS = 400;

    /** A bracket of this share of the tolerance is closed, whatever the mismatch does in it. */
    private static final double NARROW = 1e-3;

    /** So is one of a few times this share, if the mismatch changes by less than {@link #STRAIGHT} radians across it. */
    private static final double CLOSE = 0.02;

    private static final double STRAIGHT = 1e-7;

    /** Interpolation that has not halved the bracket in this many steps gives way to bisection for one. */
    private static final int PATIENCE = 4;

    private final Shooter shooter;
    private final @Nullable PropagatorTable table;
    private final int index;
    private final double reach;
    private final double guess;
    private final double tolerance;
    private final List<Trial> trials = new ArrayList<>();
    private final double spacing;
    private int shots;
    private Shooter.@Nullable Shot latest;

    /** An eigenvalue, its error, and about how far the eigenvalues around it are apart. */
    record Root(int index, double value, double error, double spacing) {}

    /** The cause of a refusal for an eigenfunction that is wider than the profile. */
    static final class TooWide extends Exception {
        private static final long serialVersionUID = 1L;
    }

    private record Trial(double lambda, double mismatch, double wronskian) {}

    RootSearch(
            CoefficientProfile profile, Shooter shooter, @Nullable PropagatorTable table, int index, double tolerance) {
        this.table = table;
        this.shooter = shooter;
        this.index = index;
        reach = profile.reach;
        this.tolerance = tolerance;
        guess = profile.guess(index);
        double more = 1 + 0.05 * index;
        spacing = Math.max(profile.guess(index + more) - guess, 1e-4 * Math.abs(guess) + 1e-40) / more;
    }

    private Trial trial(double lambda) {
        if (++shots > MAX_SHOTS || !(Math.abs(lambda) < 1e200)) {
            throw new NotSolvedException(
                    "the eigenvalue of index " + index + " was not found",
                    "The spectrum may be unbounded below; check the coefficients at the ends");
        }
        Shooter.Match match = table != null && table.covers(lambda) ? table.match(lambda, index) : shoot(lambda);
        Trial trial = new Trial(lambda, match.mismatch(), match.wronskian());
        trials.add(trial);
        return trial;
    }

    private Shooter.Match shoot(double lambda) {
        Shooter.Shot shot = shooter.shoot(lambda, spacing, false);
        latest = shot == null ? latest : shot;
        return Shooter.match(shot, index);
    }

    /** Takes over the shots of the search for another index: in a cluster they bracket this eigenvalue closely. */
    RootSearch after(RootSearch earlier) {
        double turns = Math.PI * ((double) earlier.index - index);
        earlier.trials.stream()
                .map(trial -> new Trial(trial.lambda(), trial.mismatch() + turns, trial.wronskian()))
                .filter(trial -> Math.abs(trial.mismatch()) < 4 * Math.PI)
                .forEach(trials::add);
        latest = earlier.latest;
        return this;
    }

    Root find() {
        Comparator<Trial> ascending = Comparator.comparingDouble(Trial::lambda);
        Trial below = trials.stream()
                .filter(trial -> trial.mismatch() < 0)
                .max(ascending)
                .orElse(null);
        Trial above = trials.stream()
                .filter(trial -> trial.mismatch() >= 0)
                .min(ascending)
                .orElse(null);
        if (below != null
                && above != null
                && below.lambda() < above.lambda()
                && above.lambda() - below.lambda() < spacing) {
            return refine(above, below);
        }
        trials.clear();
        Trial a = trial(guess);
        double direction = a.mismatch() < 0 ? 1 : -1;
        double step = spacing * (Double.isFinite(a.mismatch()) ? 1.1 * Math.abs(a.mismatch()) / Math.PI + 0.01 : 1);
        Trial b = trial(a.lambda() + direction * Math.max(step, 8 * Math.ulp(guess)));
        while ((b.mismatch() < 0) == (a.mismatch() < 0)) {
            double last = Math.abs(b.lambda() - a.lambda());
            double secant = 1.2 * last * Math.abs(b.mismatch() / (b.mismatch() - a.mismatch()));
            step = Math.max(secant < 8 * last ? secant : 8 * last, shots > 3 ? 2 * last : 0.01 * spacing);
            a = b;
            b = trial(b.lambda() + direction * Math.max(step, 8 * Math.ulp(b.lambda())));
        }
        return refine(b, a);
    }

    /** Chandrupatla's method: inverse quadratic interpolation where that is safe, and otherwise bisection. */
    private Root refine(Trial newest, Trial opposite) {
        Trial a = newest;
        Trial b = opposite;
        double share =
                Double.isFinite(a.mismatch() + b.mismatch()) ? a.mismatch() / (a.mismatch() - b.mismatch()) : 0.5;
        double earlier = Double.POSITIVE_INFINITY;
        for (int step = 1; ; step++) {
            double width = Math.abs(b.lambda() - a.lambda());
            if (step % PATIENCE == 0) {
                share = width > earlier / 2 ? 0.5 : share;
                earlier = width;
            }
            double size = Math.max(Math.abs(a.lambda()), Math.abs(b.lambda()));
            double wanted =
                    Math.max(2 * Math.ulp(size), NARROW * tolerance * Math.min(spacing, 1e3 * size + 1e-6 * spacing));
            double next = a.lambda() + share * (b.lambda() - a.lambda());
            if (width <= 2 * wanted) {
                if (Double.isInfinite(a.mismatch() + b.mismatch()) && shooter.wasOutOfReach()) {
                    NotSolvedException refusal = new NotSolvedException(
                            "the eigenfunction would reach beyond " + Refiner.brief(reach, 1) + " at index " + index,
                            "Measure x in a larger unit, or ask for lower indices");
                    refusal.initCause(new TooWide());
                    throw refusal;
                }
                if (Double.isInfinite(a.mismatch() + b.mismatch())) {
                    throw new NotSolvedException(
                            "there is no eigenvalue of index " + index + ": the continuous spectrum starts near "
                                    + Refiner.brief(Math.abs(next) < 1e-12 * spacing + 1e-20 ? 0 : next, 4),
                            "Ask for lower indices, or make the interval finite");
                }
                return root(next, width / 2);
            }
            double close = Math.max(wanted, CLOSE * tolerance * spacing);
            double rise = Math.abs(a.mismatch() - b.mismatch());
            boolean atRounding = rise <= 4 * Math.ulp(Math.PI * (index + 1.0)) && width <= 1e3 * close;
            if ((width <= 4 * close && rise < STRAIGHT) || atRounding) {
                return root(
                        a.lambda() + (b.lambda() - a.lambda()) * a.mismatch() / (a.mismatch() - b.mismatch()),
                        width / 2);
            }
            // Only a change of sign proves a root: in a cluster, a small step may be the effect of a neighbor's jump.
            share = share * width <= close ? Math.min(0.5, 1.5 * share + wanted / width) : share;
            share = Math.max(wanted / width, Math.min(1 - wanted / width, share));
            Trial trial = trial(a.lambda() + share * (b.lambda() - a.lambda()));
            boolean sameSide = (trial.mismatch() < 0) == (a.mismatch() < 0);
            Trial c = sameSide ? a : b;
            b = sameSide ? b : a;
            a = trial;
            share = interpolate(a, b, c, Trial::mismatch);
            share = share != 0.5 ? share : onStaircase(a, b, c);
        }
    }

    /** The share of the way from a to b at which a function vanishes, if it is nearly straight; else one half. */
    private static double interpolate(Trial a, Trial b, Trial c, ToDoubleFunction<Trial> function) {
        double fa = function.applyAsDouble(a);
        double fb = function.applyAsDouble(b);
        double fc = function.applyAsDouble(c);
        double xi = (a.lambda() - b.lambda()) / (c.lambda() - b.lambda());
        double phi = (fa - fb) / (fc - fb);
        return phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi
                ? fa / (fb - fa) * fc / (fb - fc)
                        + (c.lambda() - a.lambda()) / (b.lambda() - a.lambda()) * fa / (fc - fa) * fb / (fc - fb)
                : 0.5;
    }

    /**
     * Behind a barrier the mismatch is a staircase. The Wronskian stays smooth, and near a cluster of m eigenvalues its
     * m-th root is nearly straight.
     */
    private static double onStaircase(Trial a, Trial b, Trial c) {
        double roots = Math.abs(Math.floor(c.mismatch() / Math.PI) - Math.floor(b.mismatch() / Math.PI));
        return interpolate(
                a,
                b,
                c,
                trial -> Math.copySign(Math.exp((trial.wronskian() - b.wronskian()) / roots), trial.mismatch()));
    }

    private Root root(double value, double uncertainty) {
        double rounding = uncertainty + 4 * Math.ulp(value) + 8 * Grid.EPSILON * spacing;
        if (table != null && table.covers(value)) {
            return new Root(index, value, rounding + table.error(value), spacing);
        }
        if (latest == null) {
            shoot(value);
        }
        double noise = Shooter.noise(Objects.requireNonNull(latest));
        double perRadian = trials.stream()
                .filter(trial ->
                        Double.isFinite(trial.mismatch()) && Math.abs(trial.mismatch()) > Math.min(0.1, 100 * noise))
                .min(Comparator.comparingDouble(trial -> Math.abs(trial.lambda() - value)))
                .map(trial -> Math.abs((trial.lambda() - value) / trial.mismatch()))
                .orElse(spacing);
        return new Root(index, value, rounding + noise * perRadian, spacing);
    }
}
