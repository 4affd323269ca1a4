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
    /** How the reason begins when an eigenfunction is wider than the terrain. */
    static final String TOO_WIDE = "the eigenfunction would reach beyond ";

    private static final int MAX_SHOTS = 400;

    private final Shooter shooter;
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

    private record Trial(double lambda, double mismatch, double wronskian) {}

    RootSearch(CoefficientProfile terrain, Shooter shooter, int index, double tolerance) {
        this.shooter = shooter;
        this.index = index;
        reach = terrain.reach;
        this.tolerance = tolerance;
        guess = terrain.guess(index);
        double more = 1 + 0.05 * index;
        spacing = Math.max(terrain.guess(index + more) - guess, 1e-4 * Math.abs(guess) + 1e-40) / more;
    }

    private Trial trial(double lambda) {
        if (++shots > MAX_SHOTS || !(Math.abs(lambda) < 1e200)) {
            throw new NotSolvedException(
                    "the eigenvalue of index " + index + " was not found",
                    "The spectrum may be unbounded below; check the coefficients at the ends");
        }
        Shooter.Shot shot = shooter.shoot(lambda, spacing, false);
        latest = shot == null ? latest : shot;
        Shooter.Match match = Shooter.match(shot, index);
        Trial trial = new Trial(lambda, match.mismatch(), match.wronskian());
        trials.add(trial);
        return trial;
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
        boolean smooth = share != 0.5;
        while (true) {
            double width = Math.abs(b.lambda() - a.lambda());
            double size = Math.max(Math.abs(a.lambda()), Math.abs(b.lambda()));
            double wanted =
                    Math.max(2 * Math.ulp(size), 1e-3 * tolerance * Math.min(spacing, 1e3 * size + 1e-6 * spacing));
            double next = a.lambda() + share * (b.lambda() - a.lambda());
            if (width <= 2 * wanted) {
                if (Double.isInfinite(a.mismatch() + b.mismatch()) && shooter.wasOutOfReach()) {
                    throw new NotSolvedException(
                            TOO_WIDE + Refiner.brief(reach, 1) + " at index " + index,
                            "Measure x in a larger unit, or ask for lower indices");
                }
                if (Double.isInfinite(a.mismatch() + b.mismatch())) {
                    throw new NotSolvedException(
                            "there is no eigenvalue of index " + index + ": the continuous spectrum starts near "
                                    + Refiner.brief(Math.abs(next) < 1e-12 * spacing + 1e-20 ? 0 : next, 4),
                            "Ask for lower indices, or make the interval finite");
                }
                return root(next, width / 2);
            }
            if (Math.abs(a.mismatch()) < 1e-7
                    && smooth
                    && share * width <= Math.max(wanted, 0.1 * tolerance * spacing)) {
                return root(next, share * width);
            }
            share = Math.max(wanted / width, Math.min(1 - wanted / width, share));
            Trial trial = trial(a.lambda() + share * (b.lambda() - a.lambda()));
            boolean sameSide = (trial.mismatch() < 0) == (a.mismatch() < 0);
            Trial c = sameSide ? a : b;
            b = sameSide ? b : a;
            a = trial;
            share = interpolate(a, b, c, Trial::mismatch);
            smooth = share != 0.5;
            share = smooth ? share : onStaircase(a, b, c);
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
        double noise = Shooter.noise(Objects.requireNonNull(latest));
        double perRadian = trials.stream()
                .filter(trial ->
                        Double.isFinite(trial.mismatch()) && Math.abs(trial.mismatch()) > Math.min(0.1, 100 * noise))
                .min(Comparator.comparingDouble(trial -> Math.abs(trial.lambda() - value)))
                .map(trial -> Math.abs((trial.lambda() - value) / trial.mismatch()))
                .orElse(spacing);
        return new Root(
                index,
                value,
                uncertainty + noise * perRadian + 4 * Math.ulp(value) + 8 * Grid.EPSILON * spacing,
                spacing);
    }
}
