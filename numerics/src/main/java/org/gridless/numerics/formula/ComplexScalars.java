package org.gridless.numerics.formula;

import org.gridless.api.Complex;
import org.gridless.numerics.special.Bessel;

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
            case ERF -> ComplexSpecial.erf(a);
            case ERFC -> ComplexSpecial.erfc(a);
            case GAMMA -> ComplexSpecial.gamma(a);
            case HANKEL1, SCALED_HANKEL1 -> hankel(op, a.re(), b.re());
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

    private static Complex hankel(Op op, double order, double x) {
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
