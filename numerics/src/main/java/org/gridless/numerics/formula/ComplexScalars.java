package org.gridless.numerics.formula;

import org.gridless.api.Complex;
import org.gridless.numerics.special.Bessel;
import org.gridless.numerics.special.ComplexBessel;
import org.gridless.numerics.special.ComplexErf;
import org.gridless.numerics.special.ComplexGamma;
import org.gridless.numerics.special.Elementary;
import org.gridless.numerics.special.ExponentialIntegral;
import org.gridless.numerics.special.Legendre;
import org.gridless.numerics.special.SphericalBessel;

/** Each operation on single complex numbers, with principal branches. */
final class ComplexScalars {
    private static final int MAX_INTEGER_POWER = 1024;

    private ComplexScalars() {}

    /** An operation of one or two arguments; for one, {@code b} is ignored. */
    static Complex apply(Op op, Complex a, Complex b) {
        return switch (op) {
            case ADD -> a.plus(b);
            case SUBTRACT -> a.minus(b);
            case MULTIPLY -> a.times(b);
            case DIVIDE -> b.im() == 0 ? new Complex(a.re() / b.re(), a.im() / b.re()) : a.over(b);
            case NEGATE -> a.times(-1);
            case POWER, INTEGER_POWER -> power(a, b);
            case CBRT -> power(a, Complex.of(1.0 / 3));
            case ABS -> Complex.of(a.abs());
            case SIZE -> Complex.of(Math.abs(a.re()) + Math.abs(a.im()));
            case RE -> Complex.of(a.re());
            case IM -> Complex.of(a.im());
            case CONJ -> a.conjugate();
            case EXPM1 -> Elementary.expm1(a);
            case LOG1P -> Elementary.log1p(a);
            case SECH -> sech(a);
            case ERF -> ComplexErf.erf(a);
            case ERFC -> ComplexErf.erfc(a);
            case ERFCX -> ComplexErf.erfcx(a);
            case GAMMA -> ComplexGamma.gamma(a);
            case LOG_GAMMA -> ComplexGamma.logGamma(a);
            case DIGAMMA -> ComplexGamma.digamma(a);
            case TRIGAMMA -> ComplexGamma.trigamma(a);
            case BESSEL_J -> ComplexBessel.j(a.re(), b);
            case BESSEL_Y -> ComplexBessel.y(a.re(), b);
            case BESSEL_I -> ComplexBessel.i(a.re(), b);
            case BESSEL_K -> ComplexBessel.k(a.re(), b);
            case HANKEL1 -> ComplexBessel.hankel(a.re(), b);
            case SCALED_HANKEL1 -> hankel(op, a.re(), b.re());
            case SPHERICAL_J -> SphericalBessel.j(a.re(), b);
            case SPHERICAL_Y -> SphericalBessel.y(a.re(), b);
            case EXPINT -> ExponentialIntegral.value(a.re(), b);
            case LEGENDRE, LEGENDRE_PRIME -> Legendre.value(a.re(), b, op == Op.LEGENDRE_PRIME);
            default -> elementary(op, a);
        };
    }

    static Complex elementary(Op op, Complex argument) {
        var z = org.apache.commons.numbers.complex.Complex.ofCartesian(argument.re(), argument.im());
        var result = switch (op) {
            case SIN -> z.sin();
            case COS -> z.cos();
            case TAN -> z.tan();
            case ASIN -> z.asin();
            case ACOS -> z.acos();
            case ATAN -> z.atan();
            case SINH -> z.sinh();
            case COSH -> z.cosh();
            case TANH -> z.tanh();
            case ASINH -> z.asinh();
            case ACOSH -> z.acosh();
            case ATANH -> z.atanh();
            case EXP -> z.exp();
            case LOG -> z.log();
            case LOG10 -> z.log().divide(Math.log(10));
            case SQRT -> z.sqrt();
            default -> throw new IllegalArgumentException(op + " needs real arguments");
        };
        return new Complex(result.getReal(), result.getImaginary());
    }

    private static Complex sech(Complex z) {
        return Math.abs(z.re()) > 20
                ? Elementary.exp(z.times(-Math.signum(z.re()))).times(2)
                : Complex.ONE.over(elementary(Op.COSH, z));
    }

    /** A Hankel function of a real argument, which has no value below 0. */
    static Complex hankel(Op op, double order, double x) {
        double[] parts = new double[2];
        if (op == Op.HANKEL1) {
            Bessel.hankel(order, x, parts);
        } else {
            Bessel.scaledHankel(order, x, parts);
        }
        return new Complex(parts[0], parts[1]);
    }

    private static Complex power(Complex base, Complex exponent) {
        double n = exponent.re();
        if (exponent.im() == 0 && n == Math.rint(n) && Math.abs(n) <= MAX_INTEGER_POWER) {
            Complex result = Complex.ONE;
            Complex square = base;
            for (int rest = (int) Math.abs(n); rest > 0; rest /= 2) {
                result = rest % 2 == 1 ? result.times(square) : result;
                square = square.times(square);
            }
            return n < 0 ? Complex.ONE.over(result) : result;
        }
        if (base.re() == 0 && base.im() == 0 && n > 0) {
            return Complex.ZERO;
        }
        return elementary(Op.EXP, exponent.times(elementary(Op.LOG, base)));
    }
}
