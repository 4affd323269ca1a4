package org.gridless.numerics.wide;

import org.gridless.api.Complex;

/** A complex number as two balls. On a branch cut a function is undefined: doubles go by the sign of a zero there. */
public record ComplexBall(Ball re, Ball im) {
    public static final ComplexBall UNDEFINED = of(Ball.UNDEFINED);

    public static ComplexBall of(Ball re) {
        return new ComplexBall(re, Ball.ZERO.at(re.bits()));
    }

    public static ComplexBall of(Complex value, int bits) {
        return new ComplexBall(Ball.of(value.re(), bits), Ball.of(value.im(), bits));
    }

    public boolean isKnown() {
        return re.isKnown() && im.isKnown();
    }

    public boolean isUndefined() {
        return re.isUndefined() || im.isUndefined();
    }

    public double logSize() {
        return Math.max(re.logSize(), im.logSize());
    }

    public double logError() {
        return Math.max(re.logError(), im.logError());
    }

    /** About how many leading bits of the larger part are right. */
    public double accuracy() {
        return im.isZero() ? re.accuracy() : re.isZero() ? im.accuracy() : logSize() - logError() - 2;
    }

    public Complex toComplex() {
        return new Complex(re.toDouble(), im.toDouble());
    }

    public ComplexBall plus(ComplexBall other) {
        return new ComplexBall(re.plus(other.re), im.plus(other.im));
    }

    public ComplexBall plus(double other) {
        return new ComplexBall(re.plus(other), im);
    }

    public ComplexBall minus(ComplexBall other) {
        return plus(other.negate());
    }

    public ComplexBall negate() {
        return new ComplexBall(re.negate(), im.negate());
    }

    public ComplexBall conjugate() {
        return new ComplexBall(re, im.negate());
    }

    /** This times i. */
    public ComplexBall turned() {
        return new ComplexBall(im.negate(), re);
    }

    public ComplexBall times(Ball factor) {
        return new ComplexBall(re.times(factor), im.isZero() ? im : im.times(factor));
    }

    public ComplexBall times(ComplexBall other) {
        return other.im.isZero() ? times(other.re) : times(other.re).plus(turned().times(other.im));
    }

    public ComplexBall over(Ball divisor) {
        return new ComplexBall(re.over(divisor), im.isZero() ? im : im.over(divisor));
    }

    public ComplexBall over(ComplexBall other) {
        return other.im.isZero() ? over(other.re) : times(other.conjugate()).over(other.norm());
    }

    public Ball abs() {
        return im.isZero() ? re.abs() : norm().sqrt();
    }

    public ComplexBall power(int exponent) {
        ComplexBall one = of(Ball.of(1, re.bits()));
        ComplexBall result = one;
        for (int bit = Integer.highestOneBit(Math.abs(exponent)); bit > 0; bit /= 2) {
            result = result.times(result);
            result = (Math.abs(exponent) & bit) == 0 ? result : result.times(this);
        }
        return exponent < 0 ? one.over(result) : result;
    }

    public ComplexBall exp() {
        return new ComplexBall(Transcendental.cos(im), Transcendental.sin(im)).times(Transcendental.exp(re));
    }

    public ComplexBall log() {
        return new ComplexBall(Transcendental.log(norm()).scalb(-1), Transcendental.atan2(im, re));
    }

    public ComplexBall sqrt() {
        Ball larger = abs().plus(re.abs()).scalb(-1).sqrt();
        if (re.sign() > 0) {
            return new ComplexBall(larger, im.over(larger).scalb(-1));
        }
        if (im.sign() == 0) {
            return re.isZero() && im.isZero() ? this : of(im.isZero() ? Ball.UNDEFINED : re.failure(im));
        }
        return new ComplexBall(im.abs().over(larger).scalb(-1), larger.times(im.sign()));
    }

    public ComplexBall sinh() {
        return new ComplexBall(
                Transcendental.sinh(re).times(Transcendental.cos(im)),
                Transcendental.cosh(re).times(Transcendental.sin(im)));
    }

    public ComplexBall cosh() {
        return new ComplexBall(
                Transcendental.cosh(re).times(Transcendental.cos(im)),
                Transcendental.sinh(re).times(Transcendental.sin(im)));
    }

    public ComplexBall asinh() {
        return plus(times(this).plus(1).sqrt()).log();
    }

    public ComplexBall atanh() {
        return plus(1).log().minus(negate().plus(1).log()).times(Ball.of(0.5, re.bits()));
    }

    private Ball norm() {
        return re.times(re).plus(im.times(im));
    }
}
