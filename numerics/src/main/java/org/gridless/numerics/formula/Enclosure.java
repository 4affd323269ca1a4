package org.gridless.numerics.formula;

import java.util.Arrays;
import java.util.List;

/**
 * What is known of a real function on a box, whose axes are scaled to [-1, 1]. The function lies in {@code [lo, hi]}.
 * Between its {@link #crossings} it is within {@link #rest} of one whose Taylor terms of order k are at most
 * {@code terms[k]}, about every point of the box. Rounding is not directed. Not changed once it is returned.
 */
final class Enclosure {
    /** The highest order that is bounded. */
    static final int ORDER = 8;

    /** The error of a polynomial, relative to the function's size, that counts as none. */
    static final double TOLERANCE = 1e-13;

    /**
     * The ORDER-th power of 64. A function counts as resolved if Taylor polynomials match it on each 64th of the box; its
     * radius of convergence is then about the box's, and a polynomial of degree 30 matches it on the whole.
     */
    static final double GAIN = 0x1p48;

    /** Value and slope do not give a centered form, and the value is only a typical one. */
    static final int INEXACT = 1;

    /** The terms are those over a fraction of the period of a wave, of which the box holds more. */
    static final int WAVE = 2;

    /** The terms hold only away from a singular crossing. */
    static final int SINGULAR = 4;

    /** Rounding or overflow has taken all digits of a part, so that no smaller box would prove more. */
    static final int EXHAUSTED = 8;

    /** It is not a number anywhere in the box. */
    static final int UNDEFINED = 16;

    /** A part may be singular or switch in the box, in a way that no crossing describes. */
    static final int ROUGH = 32;

    private static final double[] LEVEL = new double[0];

    double lo;
    double hi;

    /** At the middle of the box. */
    double value;

    /** The gradient there; empty if it is zero or unknown. */
    double[] slope = LEVEL;

    final double[] terms = new double[ORDER + 1];
    double rest;

    /** The rounding error of the value. */
    double noise;

    int flags;
    List<Crossing> crossings = List.of();

    static Enclosure constant(double value) {
        return Double.isNaN(value) ? undefined() : between(value, value);
    }

    static Enclosure undefined() {
        Enclosure none = new Enclosure();
        none.flags = UNDEFINED | INEXACT;
        return none;
    }

    /** A function of which only the range is known. */
    static Enclosure between(double lo, double hi) {
        Enclosure f = new Enclosure();
        f.lo = Double.isNaN(lo) ? Double.NEGATIVE_INFINITY : lo;
        f.hi = Double.isNaN(hi) ? Double.POSITIVE_INFINITY : hi;
        return f.flatten();
    }

    static Enclosure unbounded() {
        return between(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** One of the coordinates. */
    static Enclosure coordinate(double from, double to, int axis, int dimension) {
        Enclosure f = between(from, to);
        f.rest = 0;
        f.terms[1] = to / 2 - from / 2;
        f.slope = new double[dimension];
        f.slope[axis] = f.terms[1];
        f.noise = Rounding.UNIT * f.terms[0];
        return f;
    }

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** The least modulus. */
    double near() {
        return lo > 0 ? lo : hi < 0 ? -hi : 0;
    }

    /** The greatest modulus. */
    double far() {
        return -lo > hi ? -lo : hi;
    }

    boolean isBounded() {
        return hi - lo < Double.POSITIVE_INFINITY;
    }

    boolean contains(double level) {
        return lo <= level && level <= hi;
    }

    /** A bound on the distance to a Taylor polynomial; see {@link #GAIN}. */
    double misfit() {
        return terms[ORDER] / GAIN + rest;
    }

    /** Whether it rises or falls along some axis throughout the box. */
    boolean isMonotone() {
        double steepest = 0;
        for (double component : slope) {
            steepest = Math.max(steepest, Math.abs(component));
        }
        return !has(INEXACT) && steepest > 2.5 * terms[2] && rest <= TOLERANCE * steepest;
    }

    /** Whether it is constant between its crossings. */
    boolean isPiecewiseConstant() {
        return terms[1] == 0 && rest == 0;
    }

    /** Whether it is so large throughout that it, or its Taylor terms, leave the range of doubles. */
    boolean overflows() {
        return near() > 1e290;
    }

    /** Whether its whole range is rounding. */
    boolean isNoise() {
        return hi - lo <= 16 * noise;
    }

    Enclosure plus(double constant) {
        Enclosure f = copy();
        f.lo += constant;
        f.hi += constant;
        f.value += constant;
        f.terms[0] += Math.abs(constant);
        f.noise += Rounding.UNIT * Math.abs(f.value);
        return f.tighten();
    }

    Enclosure times(double factor) {
        Enclosure f = new Enclosure().after(this);
        double size = Math.abs(factor);
        f.lo = product(factor, factor < 0 ? hi : lo);
        f.hi = product(factor, factor < 0 ? lo : hi);
        f.value = factor * value;
        f.slope = combine(factor, slope, 0, LEVEL);
        for (int k = 0; k <= ORDER; k++) {
            f.terms[k] = product(size, terms[k]);
        }
        f.rest = product(size, rest);
        f.noise = size * noise + Rounding.UNIT * Math.abs(f.value);
        return f.tighten();
    }

    Enclosure plus(Enclosure other) {
        return sum(other, 1);
    }

    Enclosure minus(Enclosure other) {
        return sum(other, -1);
    }

    private Enclosure sum(Enclosure other, int sign) {
        Enclosure f = new Enclosure().after(this).after(other);
        f.lo = sign > 0 ? lo + other.lo : lo - other.hi;
        f.hi = sign > 0 ? hi + other.hi : hi - other.lo;
        f.value = value + sign * other.value;
        f.slope = combine(1, slope, sign, other.slope);
        for (int k = 0; k <= ORDER; k++) {
            f.terms[k] = terms[k] + other.terms[k];
        }
        f.rest = rest + other.rest;
        f.noise = noise + other.noise + Rounding.UNIT * Math.abs(f.value);
        return f.tighten();
    }

    Enclosure times(Enclosure other) {
        if (isZero() || other.isZero()) {
            return isZero() ? this : other;
        }
        Enclosure f = new Enclosure().after(this).after(other);
        double a = product(lo, other.lo);
        double b = product(lo, other.hi);
        double c = product(hi, other.lo);
        double d = product(hi, other.hi);
        f.lo = Math.min(Math.min(a, b), Math.min(c, d));
        f.hi = Math.max(Math.max(a, b), Math.max(c, d));
        f.value = value * other.value;
        f.slope = combine(other.value, slope, value, other.slope);
        for (int i = 0; i <= ORDER; i++) {
            for (int j = 0; terms[i] != 0 && i + j <= ORDER; j++) {
                f.terms[i + j] += product(terms[i], other.terms[j]);
            }
        }
        f.rest = product(rest, other.terms[0]) + product(other.rest, terms[0]);
        f.noise = noise * Math.abs(other.value) + other.noise * Math.abs(value) + Rounding.UNIT * Math.abs(f.value);
        return f.tighten();
    }

    private boolean isZero() {
        return lo == 0 && hi == 0 && crossings.isEmpty();
    }

    /**
     * A function g of this, by the method of majorants.
     *
     * @param bounds on g's Taylor coefficients throughout this range, each times that power of the unit
     * @param unit a length of the argument, which keeps those from overflowing
     */
    Enclosure compose(double least, double most, double atMiddle, double derivative, double[] bounds, double unit) {
        Enclosure f = new Enclosure().after(this);
        f.lo = least;
        f.hi = most;
        f.value = atMiddle;
        f.slope = combine(derivative, slope, 0, LEVEL);
        f.terms[0] = bounds[0];
        int degree = ORDER;
        while (degree > 0 && terms[degree] == 0) {
            degree--;
        }
        double inverse = 1 / unit;
        if (degree == 1) {
            double power = 1;
            for (int k = 1; k <= ORDER; k++) {
                power *= terms[1] * inverse;
                f.terms[k] = product(bounds[k], power);
            }
        } else if (degree > 1) {
            horner(bounds, inverse, degree, f.terms);
        }
        f.rest = rest == Double.POSITIVE_INFINITY ? rest : product(bounds[1], product(rest, inverse));
        f.noise = product(Math.abs(derivative), noise) + Rounding.UNIT * Math.abs(atMiddle);
        return f.tighten();
    }

    private void horner(double[] bounds, double inverse, int degree, double[] out) {
        for (int step = ORDER; step >= 0; step--) {
            for (int k = ORDER - step; k > 0; k--) {
                double sum = 0;
                for (int j = Math.min(k, degree); j > 0; j--) {
                    sum += product(terms[j] * inverse, out[k - j]);
                }
                out[k] = sum;
            }
            out[0] = bounds[step];
        }
    }

    /** One function or another, as some crossings decide. */
    Enclosure or(Enclosure other) {
        if (has(UNDEFINED) || other.has(UNDEFINED)) {
            return has(UNDEFINED) ? other : this;
        }
        Enclosure f = new Enclosure().after(this).after(other);
        f.flags |= INEXACT;
        f.lo = Math.min(lo, other.lo);
        f.hi = Math.max(hi, other.hi);
        f.value = Math.abs(value) > Math.abs(other.value) ? value : other.value;
        for (int k = 0; k <= ORDER; k++) {
            f.terms[k] = Math.max(terms[k], other.terms[k]);
        }
        f.rest = Math.max(rest, other.rest);
        f.noise = Math.max(noise, other.noise);
        return f.tighten();
    }

    /** The same function, known to lie in a range too. */
    Enclosure within(double least, double most) {
        Enclosure f = copy();
        f.lo = Math.min(most, Math.max(lo, least));
        f.hi = Math.max(least, Math.min(hi, most));
        return f.tighten();
    }

    /** The same function, with some more crossings. */
    Enclosure across(List<Crossing> more) {
        if (more.isEmpty()) {
            return this;
        }
        Enclosure f = copy();
        f.crossings = Crossing.union(crossings, more);
        return f;
    }

    /** Gives a new enclosure the flags and crossings of one that it is made from. */
    Enclosure after(Enclosure part) {
        flags |= part.flags;
        crossings = Crossing.union(crossings, part.crossings);
        return this;
    }

    Enclosure copy() {
        Enclosure f = new Enclosure().after(this);
        f.lo = lo;
        f.hi = hi;
        f.value = value;
        f.slope = slope;
        System.arraycopy(terms, 0, f.terms, 0, ORDER + 1);
        f.rest = rest;
        f.noise = noise;
        return f;
    }

    /** Finishes a new enclosure. The centered form undoes cancellation, and the range alone may say more than the terms. */
    Enclosure tighten() {
        lo = Double.isNaN(lo) ? Double.NEGATIVE_INFINITY : lo;
        hi = Double.isNaN(hi) ? Double.POSITIVE_INFINITY : hi;
        if (!has(INEXACT)) {
            double first = 0;
            for (double component : slope) {
                first += Math.abs(component);
            }
            double reach = first + terms[2] + rest + 4 * noise;
            if (reach < Double.POSITIVE_INFINITY && Double.isFinite(value)) {
                terms[1] = Math.min(terms[1], first + 2 * terms[2]);
                lo = Math.min(hi, Math.max(lo, value - reach));
                hi = Math.max(lo, Math.min(hi, value + reach));
            }
        }
        terms[0] = isBounded() || !has(SINGULAR) ? far() : terms[0];
        double misfit = misfit();
        return misfit <= (hi - lo) / 2 && misfit + terms[0] + terms[1] < Double.POSITIVE_INFINITY ? this : flatten();
    }

    private Enclosure flatten() {
        flags |= overflows() ? EXHAUSTED : 0;
        value = lo == hi ? lo : isBounded() ? lo / 2 + hi / 2 : 0;
        slope = LEVEL;
        Arrays.fill(terms, 0);
        terms[0] = far();
        rest = isBounded() ? (hi - lo) / 2 : Double.POSITIVE_INFINITY;
        noise = noise < Double.POSITIVE_INFINITY ? noise : 0;
        return this;
    }

    /** A product in which zero outweighs infinity. */
    static double product(double a, double b) {
        return a == 0 || b == 0 ? 0 : a * b;
    }

    private static double[] combine(double a, double[] first, double b, double[] second) {
        if (second.length == 0 && (a == 1 || first.length == 0)) {
            return first;
        }
        double[] sum = new double[Math.max(first.length, second.length)];
        for (int k = 0; k < sum.length; k++) {
            sum[k] = (first.length > 0 ? a * first[k] : 0) + (second.length > 0 ? b * second[k] : 0);
        }
        return sum;
    }
}
