package org.gridless.numerics.wide;

import java.util.function.UnaryOperator;
import org.gridless.api.Complex;
import org.gridless.numerics.special.ComplexErf;
import org.gridless.numerics.special.ComplexGamma;
import org.gridless.numerics.special.ModifiedBessel;
import org.jspecify.annotations.Nullable;

/**
 * Special functions of a complex ball far from 0, where they may overflow: a wide exponential times a factor that has the
 * accuracy of a double. A function gives null where it has no such form.
 */
public final class ComplexSpecial {
    private static final double FAR = 30;

    private ComplexSpecial() {}

    /** By Stirling's series in the right half-plane, and by reflection in the left. */
    public static @Nullable ComplexBall gamma(ComplexBall z) {
        int bits = z.re().bits();
        if (!(z.toComplex().abs() > FAR + 1)) {
            return null;
        }
        Ball pi = Transcendental.pi(bits);
        boolean reflects = z.re().toDouble() < 0;
        ComplexBall w = reflects ? z.negate().plus(1) : z;
        ComplexBall value = w.plus(-0.5)
                .times(w.log())
                .minus(w)
                .plus(slowFactor(w, ComplexGamma::stirlingTail))
                .exp()
                .times(pi.scalb(1).sqrt());
        return reflects
                ? ComplexBall.of(pi)
                        .over(value.times(z.times(pi).turned().sinh().turned().negate()))
                : value;
    }

    public static @Nullable ComplexBall erfc(ComplexBall z) {
        if (!(z.toComplex().abs() > FAR / 2)) {
            return null;
        }
        boolean reflects = z.re().toDouble() < 0;
        ComplexBall value = slowFactor(reflects ? z.negate() : z, ComplexErf::erfcx)
                .times(z.times(z).negate().exp());
        return reflects ? value.negate().plus(2) : value;
    }

    /** I for the sign 1, and K for -1, far into the right half-plane. */
    public static @Nullable ComplexBall modifiedBessel(double order, ComplexBall z, int sign) {
        double nu = Math.abs(order);
        if (!(z.re().toDouble() > FAR + nu * nu && z.toComplex().abs() < 1e300)) {
            return null;
        }
        ComplexBall factor = slowFactor(z, at -> {
            ModifiedBessel.Scaled scaled = sign > 0 ? ModifiedBessel.i(nu, at) : ModifiedBessel.k(nu, at);
            return scaled.mantissa().times(Math.scalb(1.0, scaled.twos()));
        });
        return factor.times((sign > 0 ? z : z.negate()).exp());
    }

    /** A function in doubles that changes no faster than its argument does, relatively. */
    private static ComplexBall slowFactor(ComplexBall z, UnaryOperator<Complex> function) {
        ComplexBall value = ComplexBall.of(function.apply(z.toComplex()), z.re().bits());
        double error = value.logSize() + Math.max(WideSpecial.DOUBLE_ERROR, 1 - z.accuracy());
        return new ComplexBall(value.re().blurred(error), value.im().blurred(error));
    }
}
