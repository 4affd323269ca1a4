package org.gridless.numerics.formula;

import static org.gridless.numerics.formula.Enclosure.ORDER;

import java.util.function.DoubleUnaryOperator;
import org.gridless.numerics.formula.Crossing.Finder;

/** Enclosures of the elementary functions of a real argument. */
final class ElementaryBounds {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final Majorant UNIT_WAVE = Majorant.entire(1, 1);

    private ElementaryBounds() {}

    /** An operation of one real argument, on numbers. */
    static DoubleUnaryOperator scalar(Op op) {
        return x -> Scalars.real(op, x, x);
    }

    static Enclosure exp(Enclosure u) {
        double most = Math.exp(u.hi);
        double value = Math.exp(u.value);
        return Majorant.entire(most, 1).of(u, Math.exp(u.lo), most, value, value);
    }

    static Enclosure expm1(Enclosure u) {
        return Majorant.entire(Math.exp(u.hi), 1)
                .of(u, Math.expm1(u.lo), Math.expm1(u.hi), Math.expm1(u.value), Math.exp(u.value));
    }

    static Enclosure sinh(Enclosure u) {
        return Majorant.entire(Math.cosh(u.far()), 1)
                .of(u, Math.sinh(u.lo), Math.sinh(u.hi), Math.sinh(u.value), Math.cosh(u.value));
    }

    static Enclosure cosh(Enclosure u) {
        double most = Math.cosh(u.far());
        return Majorant.entire(most, 1).of(u, Math.cosh(u.near()), most, Math.cosh(u.value), Math.sinh(u.value));
    }

    /** Within 1 of the real axis, |tanh| is below 1.56, and its distance to ±1 below 2/(exp(2|x|) - 1). */
    static Enclosure tanh(Enclosure u) {
        double value = Math.tanh(u.value);
        return Majorant.cauchy(Math.min(1.56, 2 / Math.expm1(2 * Math.max(u.near() - 1, 0))), 1)
                .of(u, Math.tanh(u.lo), Math.tanh(u.hi), value, 1 - value * value);
    }

    static Enclosure sech(Enclosure u) {
        double value = 1 / Math.cosh(u.value);
        return Majorant.cauchy(Math.min(1.86, 1 / Math.sinh(Math.max(u.near() - 1, 0))), 1)
                .of(u, 1 / Math.cosh(u.far()), 1 / Math.cosh(u.near()), value, -value * Math.tanh(u.value));
    }

    static Enclosure sin(Enclosure u) {
        return sinusoid(u, true);
    }

    static Enclosure cos(Enclosure u) {
        return sinusoid(u, false);
    }

    private static Enclosure sinusoid(Enclosure u, boolean sine) {
        if (UNIT_WAVE.isFast(u)) {
            return UNIT_WAVE.wave(u);
        }
        if (!u.isBounded()) {
            return Enclosure.between(-1, 1).after(u);
        }
        double first = sine ? Math.sin(u.lo) : Math.cos(u.lo);
        double last = sine ? Math.sin(u.hi) : Math.cos(u.hi);
        double crest = sine ? Math.PI / 2 : 0;
        double lo = passes(u, crest + Math.PI, 2 * Math.PI) ? -1 : Math.min(first, last);
        double hi = passes(u, crest, 2 * Math.PI) ? 1 : Math.max(first, last);
        // The even derivatives are as small as the function, which matters where x - sin(x) cancels.
        double[] bounds = new double[ORDER + 1];
        double inverseFactorial = 1;
        for (int k = 0; k <= ORDER; inverseFactorial /= ++k) {
            bounds[k] = inverseFactorial * (k % 2 == 0 ? Math.max(-lo, hi) : 1);
        }
        double sin = Math.sin(u.value);
        double cos = Math.cos(u.value);
        return u.compose(lo, hi, sine ? sin : cos, sine ? cos : -sin, bounds, 1);
    }

    private static boolean passes(Enclosure u, double place, double period) {
        return place + period * Math.ceil((u.lo - place) / period) <= u.hi;
    }

    static Enclosure tan(Enclosure u, Finder finder) {
        double below = Math.PI * (Math.floor(u.lo / Math.PI - 0.5) + 0.5);
        double distance = Math.min(u.lo - below, below + Math.PI - u.hi);
        if (!(distance > 0)) {
            Crossing pole = u.hi - u.lo < 1 ? finder.at(u.lo <= below ? below : below + Math.PI) : null;
            return u.isBounded() ? Majorant.singular(u, pole, -INFINITY, INFINITY, s -> 1 / s) : unbounded(u);
        }
        double value = Math.tan(u.value);
        return Majorant.cauchy(2.5 / distance, distance)
                .of(u, Math.tan(u.lo), Math.tan(u.hi), value, 1 + value * value);
    }

    static Enclosure unbounded(Enclosure u) {
        return Enclosure.unbounded().after(u);
    }

    /** The derivatives of both atan and asinh are singular at ±i. */
    static Enclosure atan(Enclosure u) {
        return Majorant.cauchy(1, Math.hypot(1, u.near()))
                .of(u, Math.atan(u.lo), Math.atan(u.hi), Math.atan(u.value), 1 / (1 + u.value * u.value));
    }

    static Enclosure asinh(Enclosure u) {
        return Majorant.cauchy(1, Math.hypot(1, u.near())).monotone(u, scalar(Op.ASINH));
    }

    /**
     * A monotone function that is defined between two branch points, of which the second may be infinite.
     *
     * @param root whether it behaves like a square root there, and not like a logarithm
     */
    static Enclosure branched(Enclosure u, DoubleUnaryOperator g, double from, double to, boolean root, Finder finder) {
        if (u.hi < from || u.lo > to) {
            return Enclosure.undefined();
        }
        double distance = Math.min(u.lo - from, Double.isInfinite(to) ? INFINITY : to - u.hi);
        if (distance > 0) {
            return Majorant.cauchy(root ? Math.min(1, Math.sqrt(distance)) : 1, distance)
                    .monotone(u, g);
        }
        double first = g.applyAsDouble(Math.max(u.lo, from));
        double last = g.applyAsDouble(Math.min(u.hi, to));
        boolean both = u.lo <= from && u.hi >= to;
        return Majorant.singular(
                u,
                both ? null : finder.at(u.lo <= from ? from : to),
                Math.min(first, last),
                Math.max(first, last),
                s -> root ? Math.sqrt(s) : 1);
    }

    static Enclosure log(Enclosure u, Finder finder) {
        if (u.hi < 0) {
            return Enclosure.undefined();
        }
        if (u.lo <= 0 || !u.isBounded()) {
            return Majorant.singular(
                    u,
                    u.lo <= 0 ? finder.at(0) : null,
                    Math.log(Math.max(0, u.lo)),
                    Math.log(u.hi),
                    s -> 1 + Math.abs(Math.log(s)));
        }
        double[] bounds = new double[ORDER + 1];
        for (int k = 1; k <= ORDER; k++) {
            bounds[k] = 1.0 / k;
        }
        return u.compose(Math.log(u.lo), Math.log(u.hi), Math.log(u.value), 1 / u.value, bounds, u.lo);
    }

    static Enclosure square(Enclosure u) {
        return power(u, 2, Finder.NONE);
    }

    static Enclosure cbrt(Enclosure u, Finder finder) {
        return u.contains(0)
                ? Majorant.singular(u, finder.at(0), Math.cbrt(u.lo), Math.cbrt(u.hi), Math::cbrt)
                : u.lo > 0
                        ? power(u, 1.0 / 3, finder)
                        : power(u.times(-1), 1.0 / 3, finder).times(-1);
    }

    /** A constant power; unless that is whole, of a positive number. */
    static Enclosure power(Enclosure u, double p, Finder finder) {
        boolean whole = p == Math.rint(p);
        if (p == 0 || (!whole && u.hi < 0)) {
            return p == 0 ? Enclosure.constant(1) : Enclosure.undefined();
        }
        boolean odd = whole && p % 2 != 0;
        double near = u.near();
        double far = whole ? u.far() : u.hi;
        double atNear = raise(near, p);
        double atFar = raise(far, p);
        double lo = Math.min(atNear, atFar);
        double hi = Math.max(atNear, atFar);
        if (odd && u.lo < 0) {
            double first = raise(u.lo, p);
            double last = u.hi == 0 && p < 0 ? -INFINITY : raise(u.hi, p);
            lo = p < 0 && u.hi > 0 ? -INFINITY : Math.min(first, last);
            hi = p < 0 && u.hi > 0 ? INFINITY : Math.max(first, last);
        }
        boolean smooth = p > 0 && (whole || (p >= ORDER && u.lo > 0));
        if (!u.isBounded() && p < 0) {
            return Enclosure.between(lo, hi).after(u);
        }
        if (!smooth && (near == 0 || !u.isBounded())) {
            return Majorant.singular(u, near == 0 ? finder.at(0) : null, lo, hi, s -> raise(s, p));
        }
        if (!u.isBounded()) {
            far = u.terms[0];
            atFar = raise(far, p);
        }
        double unit = smooth ? far : near;
        double[] bounds = new double[ORDER + 1];
        double binomial = 1;
        double ratio = 1;
        for (int k = 0; k <= ORDER && binomial != 0; k++) {
            bounds[k] = binomial * (k <= p ? atFar * ratio : atNear);
            binomial *= Math.abs(p - k) / (k + 1);
            ratio *= smooth ? 1 : near / far;
        }
        double value = raise(u.value, p);
        return u.compose(lo, hi, value, u.value == 0 ? 0 : p * value / u.value, bounds, unit);
    }

    private static double raise(double x, double p) {
        return p == 2 ? x * x : p == -1 ? 1 / x : p == 0.5 ? Math.sqrt(x) : Math.pow(x, p);
    }

    /**
     * The angle of a point.
     *
     * @param below where y is negative, as a truth value
     */
    static Enclosure angle(Enclosure y, Enclosure x, Enclosure below) {
        if (x.near() == 0 && y.near() == 0 && (y.lo < y.hi || y.lo != 0)) {
            Enclosure f = Enclosure.between(-Math.PI, Math.PI).after(x).after(y);
            f.flags |= Enclosure.ROUGH | (x.isNoise() && y.isNoise() ? Enclosure.EXHAUSTED : 0);
            return f;
        }
        if (y.near() > x.near()) {
            return atan(x.times(power(y, -1, Finder.NONE))).times(-1).plus(Math.copySign(Math.PI / 2, y.lo));
        }
        if (x.near() == 0) {
            return Enclosure.between(0, x.lo < 0 ? Math.PI : 0).after(x);
        }
        Enclosure turn = atan(y.times(power(x, -1, Finder.NONE)));
        return x.lo > 0 ? turn : Branches.select(below, turn.plus(-Math.PI), turn.plus(Math.PI));
    }
}
