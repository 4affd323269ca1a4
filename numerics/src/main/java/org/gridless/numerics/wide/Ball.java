package org.gridless.numerics.wide;

import java.math.BigInteger;
import java.util.function.IntToLongFunction;

/**
 * A real number as a midpoint of a chosen precision and a bound on its error (midpoint-radius arithmetic). The exponent
 * has no limit. A result has the greater precision of its operands. Immutable.
 */
public final class Ball {
    private static final double EXACT = Double.NEGATIVE_INFINITY;

    public static final Ball ZERO = new Ball(BigInteger.ZERO, BigInteger.ZERO, EXACT, 0);

    /** The result of an operation outside its domain. */
    public static final Ball UNDEFINED = new Ball(BigInteger.ZERO, BigInteger.ZERO, Double.NaN, 0);

    /** A result of which nothing is known at this precision, as a quotient by a ball that holds 0. */
    public static final Ball UNKNOWN = new Ball(BigInteger.ZERO, BigInteger.ZERO, Double.POSITIVE_INFINITY, 0);

    /** The digits kept below the error, and beyond the precision in a series. */
    private static final int GUARD = 24;

    private final BigInteger mantissa;
    private final BigInteger exponent;

    /** The binary logarithm of the error, in units of the mantissa's last place. */
    private final double error;

    private final int bits;

    private Ball(BigInteger mantissa, BigInteger exponent, double error, int bits) {
        this.mantissa = mantissa;
        this.exponent = exponent;
        this.error = error;
        this.bits = bits;
    }

    /** A double, exactly; undefined unless it is finite. */
    public static Ball of(double value, int bits) {
        if (!Double.isFinite(value)) {
            return UNDEFINED;
        }
        int twos = Math.getExponent(value) - 52;
        long whole = (long) Math.scalb(value, -twos);
        int zeros = Long.numberOfTrailingZeros(whole);
        return whole == 0
                ? new Ball(BigInteger.ZERO, BigInteger.ZERO, EXACT, bits)
                : new Ball(BigInteger.valueOf(whole >> zeros), BigInteger.valueOf((long) twos + zeros), EXACT, bits);
    }

    public static Ball of(BigInteger value, int bits) {
        return rounded(value, BigInteger.ZERO, EXACT, bits);
    }

    private static Ball rounded(BigInteger mantissa, BigInteger exponent, double error, int bits) {
        int shift = (int) Math.max(mantissa.bitLength() - bits, error - GUARD);
        if (shift <= 0) {
            return new Ball(mantissa, exponent, error, bits);
        }
        boolean drops = mantissa.signum() != 0 && mantissa.getLowestSetBit() < shift;
        return new Ball(
                mantissa.shiftRight(shift),
                exponent.add(BigInteger.valueOf(shift)),
                logSum(error - shift, drops ? 0 : EXACT),
                bits);
    }

    /** An upper bound on log2(2^a + 2^b). */
    private static double logSum(double a, double b) {
        double gap = Math.abs(a - b);
        return Math.max(a, b) + (gap < 30 ? Math.min(1, 1.45 / (1 << (int) gap)) : 0);
    }

    public int bits() {
        return bits;
    }

    /** The same number at another precision. */
    public Ball at(int precision) {
        return isKnown() ? rounded(mantissa, exponent, error, precision) : this;
    }

    /** Whether it is neither {@link #UNDEFINED} nor {@link #UNKNOWN}. */
    public boolean isKnown() {
        return error < Double.POSITIVE_INFINITY;
    }

    public boolean isUndefined() {
        return Double.isNaN(error);
    }

    /** Whether it is 0, with no error. */
    public boolean isZero() {
        return error == EXACT && mantissa.signum() == 0;
    }

    /** The sign, or 0 if the ball comes near 0. */
    public int sign() {
        return mantissa.bitLength() - 3 >= error ? mantissa.signum() : 0;
    }

    /** An upper bound on the binary logarithm of the size. */
    public double logSize() {
        return exponent.doubleValue() + top();
    }

    /** The binary logarithm of the error. */
    public double logError() {
        return error == EXACT ? EXACT : exponent.doubleValue() + error;
    }

    /** About how many leading bits are right. */
    public double accuracy() {
        return error == EXACT ? Double.POSITIVE_INFINITY : mantissa.bitLength() - 1 - error;
    }

    /** The midpoint, rounded. */
    public double toDouble() {
        int shift = Math.max(0, mantissa.bitLength() - 128);
        double twos = Math.max(-1e5, Math.min(1e5, exponent.doubleValue() + shift));
        return isKnown() ? Math.scalb(mantissa.shiftRight(shift).doubleValue(), (int) twos) : Double.NaN;
    }

    /** With 2^logError more error. */
    public Ball blurred(double logError) {
        if (!isKnown() || logError == EXACT) {
            return this;
        }
        return logError < 1e15
                ? plus(new Ball(BigInteger.ZERO, BigInteger.valueOf((long) Math.max(-1e15, logError) + 1), 0, bits))
                : UNKNOWN;
    }

    public Ball negate() {
        return new Ball(mantissa.negate(), exponent, error, bits);
    }

    public Ball abs() {
        return mantissa.signum() < 0 ? negate() : this;
    }

    /** This times 2^twos. */
    public Ball scalb(long twos) {
        return scalb(BigInteger.valueOf(twos));
    }

    Ball scalb(BigInteger twos) {
        return new Ball(mantissa, exponent.add(twos), error, bits);
    }

    /** The power of two that brings it into [1/2, 1]. */
    BigInteger twos() {
        return exponent.add(BigInteger.valueOf(mantissa.bitLength()));
    }

    /** The whole number nearest to the midpoint, whose size must be moderate. */
    BigInteger nearest() {
        return fixed(1).add(BigInteger.ONE).shiftRight(1);
    }

    public Ball plus(Ball other) {
        if (!isKnown() || !other.isKnown()) {
            return failure(other);
        }
        int precision = Math.max(bits, other.bits);
        if (isZero() || other.isZero()) {
            return (isZero() ? other : this).at(precision);
        }
        double gap = exponent.subtract(other.exponent).doubleValue();
        double lead = gap + top() - other.top();
        if (Math.abs(lead) > precision + 2) {
            Ball large = lead > 0 ? this : other;
            int shift = Math.max(0, precision - (int) large.top());
            return rounded(
                    large.mantissa.shiftLeft(shift),
                    large.exponent.subtract(BigInteger.valueOf(shift)),
                    logSum(large.error + shift, 0),
                    precision);
        }
        Ball high = gap > 0 ? this : other;
        Ball low = gap > 0 ? other : this;
        int shift = (int) Math.abs(gap);
        return rounded(
                high.mantissa.shiftLeft(shift).add(low.mantissa),
                low.exponent,
                logSum(high.error + shift, low.error),
                precision);
    }

    public Ball plus(double other) {
        return plus(of(other, bits));
    }

    public Ball minus(Ball other) {
        return plus(other.negate());
    }

    public Ball times(Ball other) {
        if (!isKnown() || !other.isKnown()) {
            return failure(other);
        }
        return rounded(
                mantissa.multiply(other.mantissa),
                exponent.add(other.exponent),
                logSum(error + other.top(), other.error + top()),
                Math.max(bits, other.bits));
    }

    public Ball times(double other) {
        return times(of(other, bits));
    }

    public Ball over(Ball other) {
        if (!isKnown() || other.sign() == 0) {
            return other.isZero() ? UNDEFINED : failure(other);
        }
        int precision = Math.max(bits, other.bits);
        int length = other.mantissa.bitLength();
        int shift = Math.max(0, precision + length - mantissa.bitLength());
        BigInteger[] division = mantissa.shiftLeft(shift).divideAndRemainder(other.mantissa);
        double inherited = logSum(error + shift, other.error + division[0].bitLength()) - length + 1.5;
        return rounded(
                division[0],
                exponent.subtract(other.exponent).subtract(BigInteger.valueOf(shift)),
                logSum(inherited, division[1].signum() == 0 ? EXACT : 0),
                precision);
    }

    public Ball over(double other) {
        return over(of(other, bits));
    }

    public Ball inverse() {
        return of(1, bits).over(this);
    }

    public Ball sqrt() {
        if (sign() <= 0) {
            return isZero() ? this : sign() < 0 ? UNDEFINED : failure(this);
        }
        int shift = 2 * bits - mantissa.bitLength();
        shift += exponent.testBit(0) == (shift % 2 != 0) ? 0 : 1;
        BigInteger square = mantissa.shiftLeft(shift);
        BigInteger root = root(square);
        return rounded(
                root,
                exponent.subtract(BigInteger.valueOf(shift)).shiftRight(1),
                logSum(error + shift - root.bitLength() + 1, root.multiply(root).equals(square) ? EXACT : 1),
                bits);
    }

    /** The square root to within 2, by Newton's method at doubling precision; the JDK's is ten times slower. */
    private static BigInteger root(BigInteger square) {
        if (square.bitLength() <= 100) {
            return BigInteger.valueOf((long) Math.sqrt(square.doubleValue()));
        }
        int shift = square.bitLength() / 4 - 4;
        BigInteger guess = root(square.shiftRight(2 * shift)).shiftLeft(shift);
        return guess.add(square.divide(guess)).shiftRight(1);
    }

    /**
     * The sum of the terms t(0) = 1, t(k) = t(k - 1) z above(k)/below(k), with z this number. The terms must end up
     * falling at least as fast as powers of 1/2.
     */
    Ball series(IntToLongFunction above, IntToLongFunction below) {
        if (!isKnown() || logError() > -8) {
            return failure(this);
        }
        int places = bits + GUARD;
        BigInteger z = fixed(places);
        BigInteger term = BigInteger.ONE.shiftLeft(places);
        BigInteger sum = term;
        int largest = places;
        for (int k = 1; term.bitLength() > 1; k++) {
            term = term.multiply(z).shiftRight(places);
            long factor = above.applyAsLong(k);
            term = (factor == 1 ? term : term.multiply(BigInteger.valueOf(factor)))
                    .divide(BigInteger.valueOf(below.applyAsLong(k)));
            sum = sum.add(term);
            largest = Math.max(largest, term.bitLength());
        }
        double inherited = logSum(logError() + places + 3, 12) + largest - places;
        return rounded(sum, BigInteger.valueOf(-places), isZero() ? EXACT : inherited, bits);
    }

    private BigInteger fixed(int places) {
        return logSize() < -places ? BigInteger.ZERO : mantissa.shiftLeft(exponent.intValue() + places);
    }

    private double top() {
        return logSum(
                mantissa.signum() == 0 ? EXACT : mantissa.bitLength() + (mantissa.signum() < 0 ? 0.01 : 0), error);
    }

    /** What an operation gives that cannot be carried out on this and another. */
    Ball failure(Ball other) {
        return isUndefined() || other.isUndefined() ? UNDEFINED : UNKNOWN;
    }
}
