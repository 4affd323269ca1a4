package org.gridless.numerics.formula;

import java.util.List;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.Gamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.Trigamma;
import org.gridless.api.Complex;
import org.gridless.numerics.special.Airy;
import org.gridless.numerics.special.Bessel;
import org.gridless.numerics.special.ComplexBessel;
import org.gridless.numerics.special.ExponentialIntegral;
import org.gridless.numerics.special.Legendre;
import org.gridless.numerics.special.SphericalBessel;

/** Each operation on single numbers. Truth is 1 or 0, and NaN passes through every operation but an unused branch. */
final class Scalars {
    private Scalars() {}

    /** An operation on constants; one that has no real result, such as sqrt(-1), takes its principal value. */
    static Complex fold(Op op, List<Complex> arguments) {
        Complex a = arguments.get(0);
        Complex b = arguments.get(arguments.size() - 1);
        if (op == Op.WHERE) {
            return a.re() != 0 ? arguments.get(1) : b;
        }
        if (op == Op.HANKEL1 || op == Op.SCALED_HANKEL1) {
            return b.im() == 0 ? ComplexScalars.hankel(op, a.re(), b.re()) : ComplexScalars.apply(op, a, b);
        }
        if (a.im() == 0 && b.im() == 0) {
            double real = real(op, a.re(), b.re());
            if (!Double.isNaN(real) || (op.typing() != Op.Typing.SAME && !op.hasOrder()) || op == Op.GAMMA) {
                return Complex.of(real);
            }
        }
        return ComplexScalars.apply(op, a, b);
    }

    /** An operation of one or two real arguments; for one, {@code b} is ignored. */
    static double real(Op op, double a, double b) {
        return switch (op) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case NEGATE -> -a;
            case POWER, INTEGER_POWER -> Math.pow(a, b);
            case LESS -> truth(a < b, a, b);
            case LESS_OR_EQUAL -> truth(a <= b, a, b);
            case EQUAL -> truth(a == b, a, b);
            case AND -> a == 0 || b == 0 ? 0 : truth(true, a, b);
            case OR -> Math.abs(a) > 0 || Math.abs(b) > 0 ? 1 : truth(false, a, b);
            case NOT -> truth(a == 0, a, a);
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ASIN -> Math.asin(a);
            case ACOS -> Math.acos(a);
            case ATAN -> Math.atan(a);
            case ATAN2 -> Math.atan2(a, b);
            case SINH -> Math.sinh(a);
            case COSH -> Math.cosh(a);
            case TANH -> Math.tanh(a);
            case ASINH -> Math.copySign(asinh(Math.abs(a)), a);
            case ACOSH -> a < 1 ? Double.NaN : asinh(Math.sqrt(a - 1) * Math.sqrt(a + 1));
            case ATANH -> (Math.log1p(a) - Math.log1p(-a)) / 2;
            case EXP -> Math.exp(a);
            case LOG -> Math.log(a);
            case LOG10 -> Math.log10(a);
            case SQRT -> Math.sqrt(a);
            case CBRT -> Math.cbrt(a);
            case ABS, SIZE -> Math.abs(a);
            case SIGN -> Math.signum(a);
            case FLOOR -> Math.floor(a);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case RE, CONJ -> a;
            case IM -> 0;
            case ROUNDING -> b;
            case ERF -> Erf.value(a);
            case ERFC -> Erfc.value(a);
            case GAMMA -> Gamma.value(a);
            case DIGAMMA -> Digamma.value(a);
            case TRIGAMMA -> Trigamma.value(a);
            case BESSEL_J -> Bessel.j(a, b);
            case BESSEL_Y -> Bessel.y(a, b);
            case EXPM1 -> Math.expm1(a);
            case LOG1P -> Math.log1p(a);
            case SECH -> Math.abs(a) > 20 ? 2 * Math.exp(-Math.abs(a)) : 1 / Math.cosh(a);
            case LOG_GAMMA -> a == 0 || a == Double.POSITIVE_INFINITY ? Double.POSITIVE_INFINITY : logGamma(a);
            case ERFCX -> Erfcx.value(a);
            case BESSEL_I ->
                b < 0 && a != Math.rint(a)
                        ? Double.NaN
                        : ComplexBessel.i(a, Complex.of(b)).re();
            case BESSEL_K ->
                b < 0 ? Double.NaN : ComplexBessel.k(a, Complex.of(b)).re();
            case SPHERICAL_J -> SphericalBessel.j(a, b);
            case SPHERICAL_Y -> SphericalBessel.y(a, b);
            case EXPINT ->
                b < 0 && !(a <= 0 && a == Math.rint(a))
                        ? Double.NaN
                        : ExponentialIntegral.value(a, Complex.of(b)).re();
            case LEGENDRE, LEGENDRE_PRIME ->
                Legendre.value(a, Complex.of(b), op == Op.LEGENDRE_PRIME).re();
            case AIRY_AI -> Airy.ai(a);
            case AIRY_BI -> Airy.bi(a);
            case AIRY_AI_PRIME -> Airy.aiPrime(a);
            case AIRY_BI_PRIME -> Airy.biPrime(a);
            case CONSTANT, VARIABLE, CALL, WHERE, HANKEL1, SCALED_HANKEL1 ->
                throw new IllegalArgumentException(op + " is not a real function of two numbers");
        };
    }

    private static double logGamma(double a) {
        return a > 0 ? LogGamma.value(a) : Double.NaN;
    }

    private static double truth(boolean holds, double a, double b) {
        return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
    }

    private static double asinh(double positive) {
        if (positive > 1e8) {
            return Math.log(positive) + Math.log(2);
        }
        return Math.log1p(positive + positive * positive / (1 + Math.sqrt(1 + positive * positive)));
    }
}
