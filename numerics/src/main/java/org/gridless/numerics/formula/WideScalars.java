package org.gridless.numerics.formula;

import java.util.List;
import java.util.function.UnaryOperator;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Points;
import org.gridless.numerics.wide.Ball;
import org.gridless.numerics.wide.ComplexBall;
import org.gridless.numerics.wide.ComplexSpecial;
import org.gridless.numerics.wide.Transcendental;
import org.gridless.numerics.wide.WideSpecial;
import org.jspecify.annotations.Nullable;

/** Each operation in wide arithmetic. One that has no wide form is taken in doubles, and its error says so. */
final class WideScalars {
    /** The relative step by which the slope of a function in doubles is measured. */
    private static final double STEP = 0x1p-30;

    private WideScalars() {}

    /**
     * An operation other than a call.
     *
     * @param complex whether an argument is of a complex type
     */
    static ComplexBall apply(Op op, List<ComplexBall> arguments, boolean complex, int bits) {
        ComplexBall a = arguments.get(0);
        ComplexBall b = arguments.get(arguments.size() - 1);
        if (op == Op.WHERE && a.isKnown()) {
            return a.re().isZero() ? b : arguments.get(1);
        }
        if (op == Op.AND || op == Op.OR) {
            return ComplexBall.of(Ball.of(Scalars.real(op, a.re().toDouble(), b.re().toDouble()), bits));
        }
        if (!a.isKnown() || !b.isKnown()) {
            return a.isUndefined() || b.isKnown() ? a : b;
        }
        ComplexBall value = algebraic(op, a, b);
        if (value == null && complex) {
            value = complex(op, a, b);
        } else if (value == null) {
            Ball real = real(op, a.re(), b.re(), bits);
            value = real == null ? null : ComplexBall.of(real);
        }
        return value != null ? value : inDoubles(op, a.re().toDouble(), b, complex, bits);
    }

    private static @Nullable ComplexBall algebraic(Op op, ComplexBall a, ComplexBall b) {
        double n = op == Op.POWER || op == Op.INTEGER_POWER ? b.re().toDouble() : Double.NaN;
        return switch (op) {
            case ADD -> a.plus(b);
            case SUBTRACT -> a.minus(b);
            case MULTIPLY -> a.times(b);
            case DIVIDE -> a.over(b);
            case NEGATE -> a.negate();
            case POWER, INTEGER_POWER ->
                Math.abs(n) < 1e6 && n % 1 == 0 && b.plus(-n).abs().isZero() ? a.power((int) n) : null;
            case ABS -> ComplexBall.of(a.abs());
            case SIZE -> ComplexBall.of(a.re().abs().plus(a.im().abs()));
            case RE -> ComplexBall.of(a.re());
            case IM -> ComplexBall.of(a.im());
            case CONJ -> a.conjugate();
            case LEGENDRE, LEGENDRE_PRIME -> WideSpecial.legendre(a.re().toDouble(), b, op == Op.LEGENDRE_PRIME);
            default -> null;
        };
    }

    private static @Nullable Ball real(Op op, Ball a, Ball b, int bits) {
        return switch (op) {
            case LESS -> decide(b.minus(a), 0, 0, 1, bits);
            case LESS_OR_EQUAL -> decide(b.minus(a), 0, 1, 1, bits);
            case EQUAL -> decide(b.minus(a), 0, 1, 0, bits);
            case NOT -> decide(a, 0, 1, 0, bits);
            case SIGN -> decide(a, -1, 0, 1, bits);
            case FLOOR -> {
                double whole = Math.rint(a.toDouble());
                yield decide(a.plus(-whole), -1, 0, 0, bits).plus(whole);
            }
            case MIN, MAX -> {
                int sign = a.minus(b).sign();
                yield sign == 0 ? a.blurred(a.minus(b).logSize()) : (sign < 0) == (op == Op.MIN) ? a : b;
            }
            case POWER -> Transcendental.power(a, b);
            case SQRT -> a.sqrt();
            case CBRT ->
                Transcendental.withSignOf(
                        a, Transcendental.power(a.abs(), Ball.of(3, bits).inverse()));
            case EXP -> Transcendental.exp(a);
            case EXPM1 -> Transcendental.expm1(a);
            case LOG -> Transcendental.log(a);
            case LOG1P -> Transcendental.log1p(a);
            case LOG10 -> Transcendental.log(a).over(Transcendental.log(Ball.of(10, bits)));
            case SIN -> Transcendental.sin(a);
            case COS -> Transcendental.cos(a);
            case TAN -> Transcendental.sin(a).over(Transcendental.cos(a));
            case ASIN ->
                Transcendental.atan2(a, a.negate().plus(1).times(a.plus(1)).sqrt());
            case ACOS ->
                Transcendental.atan2(a.negate().plus(1).sqrt(), a.plus(1).sqrt())
                        .scalb(1);
            case ATAN -> Transcendental.atan(a);
            case ATAN2 -> Transcendental.atan2(a, b);
            case SINH -> Transcendental.sinh(a);
            case COSH -> Transcendental.cosh(a);
            case SECH -> Transcendental.cosh(a).inverse();
            case TANH -> Transcendental.tanh(a);
            case ASINH -> Transcendental.asinh(a);
            case ACOSH -> Transcendental.asinh(a.plus(-1).sqrt().times(a.plus(1).sqrt()));
            case ATANH ->
                Transcendental.log1p(a).minus(Transcendental.log1p(a.negate())).scalb(-1);
            default -> special(op, a, b);
        };
    }

    /** One of three values, by the sign of a number. */
    private static Ball decide(Ball number, int negative, int zero, int positive, int bits) {
        return number.isZero() || number.sign() != 0
                ? Ball.of(number.isZero() ? zero : number.sign() < 0 ? negative : positive, bits)
                : Ball.UNKNOWN;
    }

    private static @Nullable Ball special(Op op, Ball a, Ball x) {
        double order = a.toDouble();
        return switch (op) {
            case ERF -> WideSpecial.erf(x);
            case ERFC -> WideSpecial.erfc(x);
            case ERFCX -> WideSpecial.erfcx(x);
            case GAMMA -> WideSpecial.gamma(x);
            case LOG_GAMMA -> WideSpecial.logGamma(x);
            // Away from 0 the alternating series magnifies the error of an argument that came from doubles.
            case BESSEL_J, SPHERICAL_J ->
                x.logSize() > 1 && x.accuracy() < 60
                        ? null
                        : WideSpecial.besselSeries(order, x, -1, op == Op.SPHERICAL_J);
            case BESSEL_I -> {
                Ball series = WideSpecial.besselSeries(order, x, 1, false);
                yield series != null ? series : WideSpecial.modifiedBessel(order, x, 1);
            }
            case BESSEL_Y -> WideSpecial.besselY(order, x);
            case BESSEL_K -> WideSpecial.modifiedBessel(order, x, -1);
            case AIRY_AI, AIRY_BI -> WideSpecial.airy(x, op == Op.AIRY_AI ? -1 : 1);
            case EXPINT -> WideSpecial.exponentialIntegral(order, x);
            default -> null;
        };
    }

    private static @Nullable ComplexBall complex(Op op, ComplexBall a, ComplexBall b) {
        Ball one = Ball.of(1, Math.max(a.re().bits(), a.im().bits()));
        return switch (op) {
            case POWER -> b.times(a.log()).exp();
            case SQRT -> a.sqrt();
            case CBRT -> a.log().over(one.times(3)).exp();
            case EXP -> a.exp();
            case EXPM1 -> a.exp().plus(-1);
            case LOG -> a.log();
            case LOG1P -> a.plus(1).log();
            case LOG10 -> a.log().over(Transcendental.log(one.times(10)));
            case SINH -> a.sinh();
            case COSH -> a.cosh();
            case SECH -> ComplexBall.of(one).over(a.cosh());
            case TANH -> a.sinh().over(a.cosh());
            case ASINH -> a.asinh();
            case ACOSH -> a.plus(a.plus(1).sqrt().times(a.plus(-1).sqrt())).log();
            case ATANH -> a.atanh();
            case SIN -> circular(a, ComplexBall::sinh);
            case COS -> a.turned().cosh();
            case TAN -> circular(a, z -> z.sinh().over(z.cosh()));
            case ASIN -> circular(a, ComplexBall::asinh);
            case ACOS -> ComplexBall.of(Transcendental.pi(one.bits()).scalb(-1)).minus(circular(a, ComplexBall::asinh));
            case ATAN -> circular(a, ComplexBall::atanh);
            case GAMMA -> ComplexSpecial.gamma(a);
            case ERFC -> ComplexSpecial.erfc(a);
            case ERF -> {
                ComplexBall rest = ComplexSpecial.erfc(a);
                yield rest == null ? null : rest.negate().plus(1);
            }
            case BESSEL_I, BESSEL_K -> ComplexSpecial.modifiedBessel(a.re().toDouble(), b, op == Op.BESSEL_I ? 1 : -1);
            default -> null;
        };
    }

    /** -i f(iz), which turns an odd hyperbolic function into its circular one. */
    private static ComplexBall circular(ComplexBall z, UnaryOperator<ComplexBall> hyperbolic) {
        return hyperbolic.apply(z.turned()).turned().negate();
    }

    private static ComplexBall inDoubles(Op op, double order, ComplexBall z, boolean complex, int bits) {
        Complex at = z.toComplex();
        if (complex && at.im() == 0 && at.re() < 0) {
            return ComplexBall.UNDEFINED;
        }
        double doubt = Math.pow(2, z.minus(ComplexBall.of(at, bits)).logSize());
        double step = Math.max(doubt, STEP * Math.min(1, at.abs()));
        Complex value = function(op, order, at, complex);
        double change = doubt == 0
                ? 0
                : function(op, order, at.plus(Complex.of(step)), complex)
                                .minus(value)
                                .abs()
                        * (doubt / step);
        double error = 2 * change + Math.scalb(value.abs(), WideSpecial.DOUBLE_ERROR) + Double.MIN_NORMAL;
        if (!Double.isFinite(error)) {
            return ComplexBall.of(z.accuracy() > 53 ? Ball.UNDEFINED : Ball.UNKNOWN);
        }
        return blurred(value, error, complex || op == Op.HANKEL1 || op == Op.SCALED_HANKEL1, bits);
    }

    private static Complex function(Op op, double order, Complex z, boolean complex) {
        if (complex) {
            return ComplexScalars.apply(op, op.hasOrder() ? Complex.of(order) : z, z);
        }
        return op == Op.HANKEL1 || op == Op.SCALED_HANKEL1
                ? ComplexScalars.hankel(op, order, z.re())
                : Complex.of(Scalars.real(op, op.hasOrder() ? order : z.re(), z.re()));
    }

    /** A field, at the point rounded to doubles. */
    static ComplexBall call(Expr.Call call, List<ComplexBall> point, int bits) {
        Points at = new Points(point.size());
        at.resize(1);
        for (int axis = 0; axis < point.size(); axis++) {
            if (!(point.get(axis).accuracy() > 53)) {
                return ComplexBall.of(point.get(axis).isUndefined() ? Ball.UNDEFINED : Ball.UNKNOWN);
            }
            at.axis(axis)[0] = point.get(axis).re().toDouble();
        }
        Jets jets = new Jets();
        try {
            call.field().evaluate(at, call.partial().order(), jets);
        } catch (InputException e) {
            return ComplexBall.UNDEFINED;
        }
        boolean complex = call.field().complex();
        Complex value = new Complex(jets.re(call.partial())[0], complex ? jets.im(call.partial())[0] : 0);
        // A zero may be the rounded value of a field that is not quite 0 beside this point.
        double error = value.abs() == 0 ? Rounding.UNIT : Math.scalb(value.abs(), WideSpecial.DOUBLE_ERROR);
        return blurred(value, error, complex, bits);
    }

    private static ComplexBall blurred(Complex value, double error, boolean complex, int bits) {
        double logError = Math.log(error) / Math.log(2);
        Ball im = Ball.of(value.im(), bits);
        return new ComplexBall(Ball.of(value.re(), bits).blurred(logError), complex ? im.blurred(logError) : im);
    }
}
