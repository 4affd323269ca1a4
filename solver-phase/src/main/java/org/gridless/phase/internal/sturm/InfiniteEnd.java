package org.gridless.phase.internal.sturm;

import org.gridless.phase.internal.panel.Grid;
import org.jspecify.annotations.Nullable;

/** Where and how a shot starts in place of an infinite end, so that it follows the smallest solution. Belongs to one thread. */
final class InfiniteEnd {
    /** Past the last turning point, the unwanted solution falls behind by twice this many e-folds. */
    private static final double SEPARATION = 20;

    /** An eigenfunction that has decayed by this many e-folds is below rounding. */
    private static final double NEGLIGIBLE = 37;

    /** An eigenfunction that does not decay is followed for this many e-folds of separation. */
    private static final double FOLLOWED = 150;

    /** A tail of powers is followed for at most this many doublings of the distance. */
    private static final int MAX_DOUBLINGS = 200;

    /** A discriminant that is negative by less than this is a double exponent, with what is left of the weight. */
    private static final double NO_OSCILLATION = 1e-24;

    private final CoefficientProfile profile;
    private final SturmLiouvilleSystem system;
    private final int direction;
    private boolean outOfReach;

    /**
     * The coefficients at a distance d from the origin, as an equation of Euler's type with solutions d^ρ.
     *
     * @param mean the mean of the two exponents ρ
     * @param discriminant the square of half their difference
     * @param weight d² w/p, the factor of λ in the discriminant
     */
    private record Exponents(double mean, double discriminant, double weight, double p) {
        double smaller() {
            return mean - Math.sqrt(discriminant > -NO_OSCILLATION ? Math.max(0, discriminant) : discriminant);
        }
    }

    /**
     * An eigenfunction beyond the start of its shot, where it is a power of the distance from an origin.
     *
     * @param mass ∫ w u² over that part, for u = 1 at the start
     */
    record PowerTail(double origin, double exponent, double mass) {}

    /** The end on the right for a direction of 1, and on the left for -1. */
    InfiniteEnd(CoefficientProfile profile, SturmLiouvilleSystem system, int direction) {
        this.profile = profile;
        this.system = system;
        this.direction = direction;
    }

    /** Whether the last λ that had no start does not oscillate far out, but turns or decays beyond the profile's reach. */
    boolean wasOutOfReach() {
        return outOfReach;
    }

    /** The start; null if no solution is the smallest, as in the continuous spectrum. */
    Shooter.@Nullable Start start(double lambda, int meeting, boolean values) {
        Shooter.Start start = beyondBarrier(lambda, meeting, values);
        return start != null ? start : onPowerTail(lambda);
    }

    /** Walks toward an infinite end until the solutions have separated; null if they never do. */
    private Shooter.@Nullable Start beyondBarrier(double lambda, int meeting, boolean values) {
        double[] x = profile.x;
        int end = direction > 0 ? x.length - 1 : 0;
        int last = end;
        while (last != meeting && !profile.oscillates(last, lambda)) {
            last -= direction;
        }
        if (Math.abs(x[last] - x[x.length / 2]) > profile.reach || last == end) {
            outOfReach = last != end;
            return null;
        }
        double turning = x[last];
        double width = x[last + direction] - x[last];
        for (double step = width / 2; Math.abs(step) > 1e-5 * Math.abs(width); step /= 2) {
            turning += rates(turning + step, width, lambda)[0] > 0 ? 0 : step;
        }
        double separation = 0;
        double decay = 0;
        double trusted = turning;
        double[] before = {0, 0};
        double step = 1e-5 * width;
        for (double at = turning + step; direction * (x[end] - at) > 0; at += step) {
            double[] rates = rates(at, at - turning, lambda);
            separation = rates[0] > 0 ? separation + Math.abs(step) * Math.min(before[0], rates[0]) : 0;
            decay = rates[0] > 0
                    ? decay
                            + Math.abs(step)
                                    * Math.min(before[0] + direction * before[1], rates[0] + direction * rates[1])
                    : 0;
            trusted = separation < FOLLOWED - SEPARATION ? at : trusted;
            if (separation >= SEPARATION && (!values || decay >= NEGLIGIBLE || separation >= FOLLOWED)) {
                // On a coarse lattice, so that nearby shots share the cut.
                double lattice = direction * Math.scalb(1.0, Math.getExponent(at - turning) - 4);
                return new Shooter.Start(
                        Math.ceil(at / lattice) * lattice,
                        EndCondition.state(0, -direction),
                        null,
                        decay >= NEGLIGIBLE ? direction * Double.POSITIVE_INFINITY : trusted,
                        null);
            }
            before = rates;
            step = direction * Math.min((separation < 0.1 ? 1 : 0.3) * Math.abs(at - turning), 4 / rates[0]);
            step = direction * Math.max(Math.abs(step), 0.02 * Math.abs(at - turning) + 4 * Math.ulp(at));
        }
        outOfReach = profile.hasLongTail(direction);
        return null;
    }

    /** Half the rate at which two solutions separate, 0 where they oscillate; and p'/2p. */
    private double[] rates(double x, double length, double lambda) {
        double dx = 1e-4 * Math.abs(length) + 1e-10 * Math.abs(x);
        system.run(new double[] {x, x + dx}, 0, 2);
        double drift = system.p(1) == system.p(0) ? 0 : Math.log(system.p(1) / system.p(0)) / (2 * dx);
        double squared = (system.q(0) - lambda * system.w(0)) / system.p(0)
                + CoefficientProfile.threshold(drift, x - profile.origin());
        return new double[] {squared > 0 ? Math.sqrt(squared) : 0, drift};
    }

    /**
     * Where the weight decays at least like p/x², solutions go like powers and separate only with the logarithm of the
     * distance. The shot then starts far out with the slope of the smaller power.
     */
    private Shooter.@Nullable Start onPowerTail(double lambda) {
        double origin = profile.origin();
        double farthest = Math.abs(profile.x[direction > 0 ? profile.x.length - 1 : 0] - origin);
        if (!profile.hasLightWeight(direction)) {
            return null;
        }
        outOfReach = false;
        double distance = Math.scalb(1.0, Math.getExponent(farthest));
        Exponents inner = exponents(distance / 2, lambda);
        double separation = 0;
        for (int doubling = 0; doubling < MAX_DOUBLINGS; doubling++, distance *= 2) {
            Exponents here = exponents(distance, lambda);
            separation = here.discriminant() > 0 ? separation + 2 * Math.log(2) * Math.sqrt(here.discriminant()) : 0;
            double change = Math.abs(here.smaller() - inner.smaller());
            if (change * Math.exp(-separation) <= Grid.EPSILON) {
                double at = origin + direction * distance;
                // The density w u² goes like a power too, whose integral beyond the cut belongs to the norm.
                double decay =
                        2 * (here.mean() - here.smaller()) + Math.log(inner.weight() / here.weight()) / Math.log(2);
                double beyond = here.weight() > 0 ? here.weight() * here.p() / distance / decay : 0;
                return new Shooter.Start(
                        at,
                        EndCondition.state(1, direction * here.p() * here.smaller() / distance),
                        null,
                        direction * Double.POSITIVE_INFINITY,
                        new PowerTail(origin, here.smaller(), beyond));
            }
            inner = here;
        }
        return null;
    }

    private Exponents exponents(double distance, double lambda) {
        double origin = profile.origin();
        system.run(new double[] {origin + direction * distance, origin + direction * distance / 2}, 0, 2);
        double mean = (1 - Math.log(system.p(0) / system.p(1)) / Math.log(2)) / 2;
        double weight = distance * system.w(0) / system.p(0) * distance;
        return new Exponents(
                mean,
                mean * mean + distance * system.q(0) / system.p(0) * distance - lambda * weight,
                weight,
                system.p(0));
    }
}
