package org.gridless.numerics.formula;

import static org.gridless.numerics.formula.Enclosure.ORDER;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Bounds on the Taylor coefficients of a function throughout a range of its argument: those of {@code size * exp(rate *
 * s) * (1 - s/distance)^-power}. Cauchy's estimate is the case of rate 0 and power 1.
 */
record Majorant(double size, double rate, double power, double distance) {
    /** A wave that turns by more radians than this in half a box is bounded by its amplitude. */
    static final double FAST = 2;

    /** Functions of such a wave must be resolved over this many radians; if not, they are a train of pulses. */
    private static final double RADIANS = 0.125;

    /** Beside a singular crossing, a function is bounded as if it lay this many ranges of its argument away. */
    private static final double CLEARANCE = 4;

    /** For a function that is at most some size within a radius of the range. */
    static Majorant cauchy(double size, double radius) {
        return new Majorant(size, 0, 1, radius);
    }

    /** For a function whose k-th derivative is at most {@code size * rate^k}. */
    static Majorant entire(double size, double rate) {
        return new Majorant(size, rate, 0, Double.POSITIVE_INFINITY);
    }

    /** The function of an argument, given its range and its value and derivative at the middle. */
    Enclosure of(Enclosure u, double lo, double hi, double value, double derivative) {
        if (!u.isBounded()) {
            return Enclosure.between(lo, hi).after(u);
        }
        double unit = 1 / (rate + 1 / distance);
        double near = unit / distance;
        double[] bounds = new double[ORDER + 1];
        bounds[0] = size;
        for (int k = 0; k < ORDER; k++) {
            bounds[k + 1] = bounds[k] * (rate * unit + (power + k) * near) / (k + 1);
        }
        return u.compose(lo, hi, value, derivative, bounds, unit);
    }

    /** The same for a function that is known by its values, and monotone on the range. */
    Enclosure monotone(Enclosure u, DoubleUnaryOperator g) {
        double first = g.applyAsDouble(u.lo);
        double last = g.applyAsDouble(u.hi);
        return ranging(u, g, Math.min(first, last), Math.max(first, last));
    }

    /** The same for one whose modulus is at most the size. */
    Enclosure bounded(Enclosure u, DoubleUnaryOperator g) {
        return near(u, g, -size, size);
    }

    /** The same for one within a range, which the mean value theorem narrows. */
    Enclosure near(Enclosure u, DoubleUnaryOperator g, double lo, double hi) {
        double change = size * (rate + power / distance) * (u.hi - u.lo) / 2;
        if (!(change < hi - lo)) {
            // On so wide a range the centered form gains nothing, and its three values are dear.
            Enclosure wide = u.copy();
            wide.flags |= Enclosure.INEXACT;
            return of(wide, lo, hi, hi / 2 + Math.min(lo, 0) / 4, 0);
        }
        double middle = g.applyAsDouble(u.lo / 2 + u.hi / 2);
        return ranging(u, g, Math.max(lo, middle - change), Math.min(hi, middle + change));
    }

    /** The same for one with a known range. The derivative, which only the centered form needs, is a difference. */
    Enclosure ranging(Enclosure u, DoubleUnaryOperator g, double lo, double hi) {
        if (!u.isBounded() || lo == hi) {
            return Enclosure.between(lo, hi).after(u);
        }
        double step = 1e-5 / (rate + Math.max(1, power) / distance);
        double middle = Math.max(u.lo, Math.min(u.hi, u.value));
        double before = middle - step;
        double after = middle + step;
        double derivative =
                u.has(Enclosure.INEXACT) ? 0 : (g.applyAsDouble(after) - g.applyAsDouble(before)) / (after - before);
        return of(u, lo, hi, g.applyAsDouble(middle), derivative);
    }

    /** Whether a function with this rate oscillates many times as an argument runs through its box. */
    boolean isFast(Enclosure u) {
        return rate * u.terms[1] > FAST && u.isBounded();
    }

    /**
     * A wave with this size and rate. It cannot hide between samples, so its phase counts as a variable of its own; but
     * the phase itself and the envelope must be resolved.
     */
    Enclosure wave(Enclosure u) {
        Enclosure f = new Enclosure().after(u);
        f.flags |= Enclosure.WAVE | Enclosure.INEXACT;
        f.lo = -size;
        f.hi = size;
        f.value = size / 2;
        double turning = size;
        double fading = size;
        for (int k = 1; k <= ORDER; k++) {
            turning *= RADIANS / k;
            fading *= u.terms[1] / distance;
            f.terms[k] = turning + fading;
        }
        // Rounding allows no more of a large phase than that it be resolved relative to its own size.
        f.terms[ORDER] += size * rate * u.terms[ORDER] / Math.max(1, rate * u.terms[0]);
        f.rest = size * rate * Math.max(0, u.rest - Enclosure.TOLERANCE * u.terms[0]);
        return f.tighten();
    }

    /**
     * A function that is singular where its argument passes a level. Methods see such a place and grade toward it, so if
     * there is only one, the terms describe the function away from it.
     *
     * @param crossing null if the argument may touch the level in other ways
     * @param typical the function's modulus at some distance from the level
     */
    static Enclosure singular(
            Enclosure u, @Nullable Crossing crossing, double lo, double hi, DoubleUnaryOperator typical) {
        if (u.isNoise() || (crossing == null && (u.isBounded() || !u.has(Enclosure.SINGULAR)))) {
            Enclosure f = Enclosure.between(lo, hi).after(u);
            f.flags |= Enclosure.ROUGH | (u.isNoise() ? Enclosure.EXHAUSTED : 0);
            return f;
        }
        double unit = CLEARANCE * (u.isBounded() ? u.hi - u.lo : u.terms[0]);
        double[] bounds = new double[ORDER + 1];
        Arrays.fill(bounds, typical.applyAsDouble(unit / CLEARANCE));
        Enclosure beside =
                u.across(crossing == null ? List.of() : List.of(crossing)).copy();
        beside.flags |= Enclosure.SINGULAR | Enclosure.INEXACT;
        return beside.compose(lo, hi, Math.max(lo, Math.min(hi, bounds[0])), 0, bounds, unit);
    }
}
