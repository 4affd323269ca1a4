package org.gridless.numerics.wide;

import java.math.BigInteger;

/** The elementary functions of a real ball, each by a power series after its argument is reduced. */
public final class Transcendental {
    /** The greatest precision, and the greatest binary exponent of the argument of an exponential or a sine. */
    public static final int MAX_BITS = 4096;

    private static final int USUAL_BITS = 768;

    private record Constants(Ball pi, Ball logTwo) {
        static Constants to(int bits) {
            Ball one = Ball.of(1, bits + 64);
            Ball machin = arcSeries(one.over(5), -1).times(4).minus(arcSeries(one.over(239), -1));
            return new Constants(machin.times(4), arcSeries(one.over(3), 1).times(2));
        }
    }

    private static final Constants USUAL = Constants.to(USUAL_BITS);

    /** Computed when first needed. */
    private static final class Longest {
        static final Constants CONSTANTS = Constants.to(2 * MAX_BITS);
    }

    private Transcendental() {}

    private static Constants constants(int bits) {
        return bits <= USUAL_BITS ? USUAL : Longest.CONSTANTS;
    }

    public static Ball pi(int bits) {
        return constants(bits).pi().at(bits);
    }

    private static Ball logTwo(int bits) {
        return constants(bits).logTwo().at(bits);
    }

    public static Ball exp(Ball a) {
        if (!isReducible(a)) {
            return a.failure(a);
        }
        Ball unit = logTwo(a.bits() + (int) Math.max(0, a.logSize()));
        BigInteger twos = a.over(unit).nearest();
        Ball rest = a.minus(unit.times(Ball.of(twos, unit.bits()))).at(a.bits());
        return rest.series(k -> 1, k -> k).scalb(twos);
    }

    public static Ball expm1(Ball a) {
        if (a.toDouble() < -a.bits()) {
            return Ball.of(-1, a.bits()).blurred(-a.bits());
        }
        return a.logSize() < 0 ? a.times(a.series(k -> 1, k -> k + 1)) : exp(a).plus(-1);
    }

    public static Ball log(Ball a) {
        if (a.sign() <= 0) {
            return a.isZero() || a.sign() < 0 ? Ball.UNDEFINED : a.failure(a);
        }
        BigInteger twos = a.times(Math.sqrt(0.5)).twos();
        Ball rest = a.scalb(twos.negate());
        return arcSeries(rest.plus(-1).over(rest.plus(1)), 1)
                .scalb(1)
                .plus(logTwo(a.bits()).times(Ball.of(twos, a.bits())));
    }

    public static Ball log1p(Ball a) {
        return a.logSize() < -1 ? arcSeries(a.over(a.plus(2)), 1).scalb(1) : log(a.plus(1));
    }

    /** A positive base, or 0, to any power. */
    public static Ball power(Ball base, Ball exponent) {
        return base.isZero() && exponent.sign() > 0 ? base : exp(exponent.times(log(base)));
    }

    public static Ball sin(Ball a) {
        return shiftedSine(a, 0);
    }

    public static Ball cos(Ball a) {
        return shiftedSine(a, 1);
    }

    private static Ball shiftedSine(Ball a, int quarterTurns) {
        if (!isReducible(a)) {
            return a.failure(a);
        }
        Ball unit = pi(a.bits() + (int) Math.max(0, a.logSize())).scalb(-1);
        BigInteger quarters = a.over(unit).nearest();
        Ball rest = a.minus(unit.times(Ball.of(quarters, unit.bits()))).at(a.bits());
        int quadrant = quarters.intValue() + quarterTurns;
        Ball square = rest.times(rest).negate();
        Ball value = (quadrant & 1) == 0
                ? rest.times(square.series(k -> 1, k -> 2L * k * (2 * k + 1)))
                : square.series(k -> 1, k -> 2L * k * (2 * k - 1));
        return (quadrant & 2) == 0 ? value : value.negate();
    }

    public static Ball sinh(Ball a) {
        Ball grown = expm1(a.abs());
        return withSignOf(a, grown.plus(grown.over(grown.plus(1))).scalb(-1));
    }

    public static Ball cosh(Ball a) {
        Ball grown = exp(a);
        return grown.plus(grown.inverse()).scalb(-1);
    }

    public static Ball tanh(Ball a) {
        Ball shrunk = expm1(a.abs().times(-2));
        return withSignOf(a, shrunk.over(shrunk.plus(2)).negate());
    }

    public static Ball atan(Ball a) {
        if (a.sign() != 0 && a.logSize() > 1.5) {
            return withSignOf(a, pi(a.bits()).scalb(-1)).minus(atan(a.inverse()));
        }
        Ball small = a;
        int halvings = 0;
        for (; halvings < 4 && small.logSize() > -2; halvings++) {
            small = small.over(small.times(small).plus(1).sqrt().plus(1));
        }
        return arcSeries(small, -1).scalb(halvings);
    }

    /** The angle of the point (x, y); undefined on the negative axis, where doubles go by the sign of a zero. */
    public static Ball atan2(Ball y, Ball x) {
        if (x.sign() > 0 && x.logSize() >= y.logSize()) {
            return atan(y.over(x));
        }
        if (y.sign() == 0) {
            return y.isZero() ? Ball.UNDEFINED : y.failure(x);
        }
        return withSignOf(y, pi(y.bits()).scalb(-1)).minus(atan(x.over(y)));
    }

    public static Ball asinh(Ball a) {
        Ball square = a.times(a);
        return withSignOf(
                a, log1p(a.abs().plus(square.over(square.plus(1).sqrt().plus(1)))));
    }

    /** A value that is odd in a, from the value at |a|. */
    public static Ball withSignOf(Ball a, Ball value) {
        return a.abs().equals(a) ? value : value.negate();
    }

    /** atanh(t) for the sign 1, and atan(t) for -1; t must be below 1/2. */
    private static Ball arcSeries(Ball t, int sign) {
        return t.logSize() <= 0 && t.logError() < -8
                ? t.times(t.times(t).times(sign).series(k -> 2L * k - 1, k -> 2L * k + 1))
                : t.failure(t);
    }

    private static boolean isReducible(Ball a) {
        return a.isKnown() && a.logSize() < MAX_BITS;
    }
}
