package org.gridless.numerics.special;

import org.gridless.api.Complex;

/** Elementary functions of a complex argument, with principal branches. The sign of a zero picks the side of a cut. */
public final class Elementary {
    private Elementary() {}

    public static Complex exp(Complex z) {
        double modulus = Math.exp(z.re());
        return z.im() == 0 ? new Complex(modulus, z.im()) : Complex.cis(z.im()).times(modulus);
    }

    /** exp(z) - 1, without cancellation near 0. */
    public static Complex expm1(Complex z) {
        double half = Math.sin(z.im() / 2);
        return new Complex(Math.expm1(z.re()) * Math.cos(z.im()) - 2 * half * half, exp(z).im());
    }

    public static Complex log(Complex z) {
        return new Complex(Math.log(z.abs()), Math.atan2(z.im(), z.re()));
    }

    /** log(1 + z), without cancellation near 0. */
    public static Complex log1p(Complex z) {
        Complex plain = log(new Complex(1 + z.re(), z.im()));
        return size(z) > 0.5 ? plain : new Complex(Math.log1p(z.re() * (2 + z.re()) + z.im() * z.im()) / 2, plain.im());
    }

    public static Complex sqrt(Complex z) {
        var root = org.apache.commons.numbers.complex.Complex.ofCartesian(z.re(), z.im())
                .sqrt();
        return new Complex(root.getReal(), root.getImaginary());
    }

    /** sin(pi z), with exact zeros. */
    static Complex sinPi(Complex z) {
        double growth = Math.PI * z.im();
        return new Complex(HalfTurns.sin(z.re()) * Math.cosh(growth), HalfTurns.cos(z.re()) * Math.sinh(growth));
    }

    /** exp(i pi t), with exact zeros. */
    static Complex halfTurns(double t) {
        return new Complex(HalfTurns.cos(t), HalfTurns.sin(t));
    }

    /** 1 above the real axis, and -1 below it. */
    static double side(Complex z) {
        return Math.copySign(1, z.im());
    }

    static double size(Complex z) {
        return Math.abs(z.re()) + Math.abs(z.im());
    }

    static Complex scalb(Complex z, int twos) {
        return new Complex(Math.scalb(z.re(), twos), Math.scalb(z.im(), twos));
    }
}
