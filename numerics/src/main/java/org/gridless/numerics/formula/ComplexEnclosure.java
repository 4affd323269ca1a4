package org.gridless.numerics.formula;

import static org.gridless.numerics.formula.ElementaryBounds.square;

import java.util.function.Supplier;
import org.gridless.api.Complex;
import org.gridless.numerics.formula.Crossing.Finder;
import org.jspecify.annotations.Nullable;

/**
 * Enclosures of the two parts of a complex function, and of its squared modulus. That one is kept apart because the
 * parts of exp(ix) do not show that it is 1.
 */
final class ComplexEnclosure {
    private static final Enclosure ZERO = Enclosure.constant(0);

    /** Up to this whole power, products are tighter than the polar form, and have no branch cut. */
    private static final int MAX_PRODUCTS = 1024;

    final Enclosure re;
    final Enclosure im;
    private final Supplier<Enclosure> findNorm;
    private @Nullable Enclosure norm;

    ComplexEnclosure(Enclosure re, Enclosure im) {
        this(re, im, () -> square(re).plus(square(im)));
    }

    private ComplexEnclosure(Enclosure re, Enclosure im, Supplier<Enclosure> findNorm) {
        this.re = re;
        this.im = im;
        this.findNorm = findNorm;
    }

    static ComplexEnclosure of(Enclosure real) {
        return new ComplexEnclosure(real, ZERO);
    }

    /** The squared modulus. */
    Enclosure norm() {
        norm = norm == null ? findNorm.get() : norm;
        return norm;
    }

    ComplexEnclosure plus(ComplexEnclosure other) {
        return new ComplexEnclosure(re.plus(other.re), im.plus(other.im));
    }

    private ComplexEnclosure plus(double constant) {
        return new ComplexEnclosure(re.plus(constant), im);
    }

    ComplexEnclosure times(double factor) {
        return new ComplexEnclosure(re.times(factor), im.times(factor), () -> norm().times(factor * factor));
    }

    ComplexEnclosure times(ComplexEnclosure other) {
        return new ComplexEnclosure(
                re.times(other.re).minus(im.times(other.im)),
                re.times(other.im).plus(im.times(other.re)),
                () -> norm().times(other.norm()));
    }

    private ComplexEnclosure timesI() {
        return new ComplexEnclosure(im.times(-1), re, this::norm);
    }

    ComplexEnclosure conjugate() {
        return new ComplexEnclosure(re, im.times(-1), this::norm);
    }

    ComplexEnclosure inverse(Finder finder) {
        Enclosure inverse = ElementaryBounds.power(norm(), -1, finder);
        Enclosure real = re.times(inverse);
        Enclosure imaginary = im.times(inverse).times(-1);
        double most = Math.sqrt(inverse.hi);
        return new ComplexEnclosure(real.within(-most, most), imaginary.within(-most, most), () -> inverse);
    }

    ComplexEnclosure exp() {
        return polar(ElementaryBounds.exp(re), im);
    }

    private static ComplexEnclosure polar(Enclosure modulus, Enclosure angle) {
        return new ComplexEnclosure(
                modulus.times(ElementaryBounds.cos(angle)),
                modulus.times(ElementaryBounds.sin(angle)),
                () -> square(modulus));
    }

    private Enclosure angle() {
        return ElementaryBounds.angle(im, re, Branches.negative(im, null, false));
    }

    ComplexEnclosure log(Finder finder) {
        return new ComplexEnclosure(ElementaryBounds.log(norm(), finder).times(0.5), angle());
    }

    ComplexEnclosure power(double p, Finder finder) {
        if (p != Math.rint(p) || Math.abs(p) > MAX_PRODUCTS) {
            return polar(ElementaryBounds.power(norm(), p / 2, finder), angle().times(p));
        }
        if (p <= 1) {
            return p == 1 ? this : inverse(finder).power(-p, Finder.NONE);
        }
        ComplexEnclosure half = power(Math.floor(p / 2), finder);
        ComplexEnclosure even = new ComplexEnclosure(
                square(half.re).minus(square(half.im)), half.re.times(half.im).times(2), () -> square(half.norm()));
        return p % 2 == 0 ? even : even.times(this);
    }

    private ComplexEnclosure cos() {
        return new ComplexEnclosure(
                ElementaryBounds.cos(re).times(ElementaryBounds.cosh(im)),
                ElementaryBounds.sin(re).times(ElementaryBounds.sinh(im)).times(-1));
    }

    private ComplexEnclosure sin() {
        return new ComplexEnclosure(
                ElementaryBounds.sin(re).times(ElementaryBounds.cosh(im)),
                ElementaryBounds.cos(re).times(ElementaryBounds.sinh(im)));
    }

    /** As (1 - w)/(1 + w) with w = exp(-2z), on the side where w does not overflow. */
    private ComplexEnclosure tanh() {
        double side = re.value < 0 ? -1 : 1;
        return times(-2 * side)
                .exp()
                .plus(1)
                .inverse(Finder.NONE)
                .times(2 * side)
                .plus(-side);
    }

    private ComplexEnclosure sech() {
        ComplexEnclosure decay = times(re.value < 0 ? 1 : -1).exp();
        return decay.times(decay.power(2, Finder.NONE).plus(1).inverse(Finder.NONE))
                .times(2);
    }

    /** On the side where the sum under the logarithm does not cancel. */
    private ComplexEnclosure asinh() {
        double side = re.value < 0 ? -1 : 1;
        ComplexEnclosure root = power(2, Finder.NONE).plus(1).power(0.5, Finder.NONE);
        return times(side).plus(root).log(Finder.NONE).times(side);
    }

    private ComplexEnclosure atanh() {
        return plus(1).log(Finder.NONE)
                .plus(times(-1).plus(1).log(Finder.NONE).times(-1))
                .times(0.5);
    }

    /** A function of one argument, or of a constant order and an argument. */
    ComplexEnclosure apply(Op op, double order, Finder finder) {
        return switch (op) {
            case EXP -> exp();
            case EXPM1 -> exp().plus(-1);
            case LOG -> log(finder);
            case LOG10 -> log(finder).times(1 / Math.log(10));
            case LOG1P -> plus(1).log(Finder.NONE);
            case SQRT -> power(0.5, finder);
            case CBRT -> power(1.0 / 3, finder);
            case SIN -> sin();
            case COS -> cos();
            case TAN -> timesI().tanh().timesI().times(-1);
            case SINH -> timesI().sin().timesI().times(-1);
            case COSH -> timesI().cos();
            case TANH -> tanh();
            case SECH -> sech();
            case ASINH -> asinh();
            case ASIN -> timesI().asinh().timesI().times(-1);
            case ACOS -> timesI().asinh().timesI().plus(Math.PI / 2);
            case ACOSH ->
                plus(plus(1).power(0.5, Finder.NONE).times(plus(-1).power(0.5, Finder.NONE)))
                        .log(Finder.NONE);
            case ATANH -> atanh();
            case ATAN -> timesI().atanh().timesI().times(-1);
            default -> special(op, order, finder);
        };
    }

    /**
     * A special function. By the maximum principle its size is that on the edge of the argument's rectangle, which is
     * estimated from the corners, the middle and the points nearest the axes; its rate of change is known. Far from the origin it counts as a wave.
     */
    private ComplexEnclosure special(Op op, double order, Finder finder) {
        Enclosure spread = re.plus(im);
        if (!spread.isBounded()) {
            return new ComplexEnclosure(ElementaryBounds.unbounded(spread), ElementaryBounds.unbounded(spread));
        }
        spread = spread.copy();
        spread.flags |= Enclosure.INEXACT;
        spread.terms[1] = re.terms[1] + im.terms[1];
        double near = Math.hypot(re.near(), im.near());
        double far = Math.hypot(re.far(), im.far());
        boolean error = op == Op.ERF || op == Op.ERFC || op == Op.ERFCX;
        boolean gamma = !error && !op.hasOrder();
        boolean entire = error
                || op == Op.LEGENDRE
                || op == Op.LEGENDRE_PRIME
                || ((op == Op.BESSEL_J || op == Op.BESSEL_I || op == Op.SPHERICAL_J) && order == Math.rint(order));
        double pole = gamma ? Math.min(0, Math.floor(re.hi)) : 0;
        double distance = Math.hypot(
                im.near(), gamma ? Math.max(0, Math.min(re.lo - pole, pole < 0 ? pole + 1 - re.hi : far)) : re.near());
        if (!entire && distance == 0) {
            double infinity = Double.POSITIVE_INFINITY;
            Enclosure pointed = Majorant.singular(spread, far < 1 ? finder.at(0) : null, -infinity, infinity, s -> 1);
            return new ComplexEnclosure(pointed, pointed);
        }
        Complex middle = at(op, order, re.lo / 2 + re.hi / 2, im.lo / 2 + im.hi / 2);
        double size = middle.abs();
        // Toward the axes these functions have ridges, which may be far narrower than the rectangle.
        for (double x : new double[] {re.lo, re.hi, Math.max(re.lo, Math.min(re.hi, 0))}) {
            for (double y : new double[] {im.lo, im.hi, Math.max(im.lo, Math.min(im.hi, 0))}) {
                size = Math.max(size, at(op, order, x, y).abs());
            }
        }
        boolean cut = !entire && (op.hasOrder() || op == Op.LOG_GAMMA) && re.lo < 0 && im.lo < 0 && im.hi >= 0;
        if (cut) {
            Enclosure either = Enclosure.between(-2 * size, 2 * size).after(spread);
            return new ComplexEnclosure(either, either);
        }
        if (op == Op.LOG_GAMMA) {
            double slope = 4 + Math.log1p(far) + 2 / distance;
            return around(
                    middle, slope * (spread.hi - spread.lo) / 2, Majorant.cauchy(slope * distance, distance), spread);
        }
        double rate = error
                ? 2 + 2 * far
                : gamma
                        ? 1 + Math.log1p(far)
                        : op == Op.LEGENDRE || op == Op.LEGENDRE_PRIME ? 1 + order * order : 1 + Math.abs(order) / far;
        Majorant majorant =
                new Majorant(2 * size, rate, 1 + Math.abs(order), entire ? 1 + near + Math.abs(order) : distance);
        if (near > 2 + Math.abs(order) && majorant.isFast(spread)) {
            Enclosure wave = majorant.wave(spread);
            Enclosure power = square(wave).within(middle.abs() * middle.abs() / 4, Double.POSITIVE_INFINITY);
            return new ComplexEnclosure(wave, wave, () -> power);
        }
        double change = 2 * size * (rate + majorant.power() / majorant.distance()) * (spread.hi - spread.lo) / 2;
        return around(middle, change, majorant, spread);
    }

    private static ComplexEnclosure around(Complex middle, double change, Majorant majorant, Enclosure spread) {
        return new ComplexEnclosure(
                majorant.of(spread, middle.re() - change, middle.re() + change, middle.re(), 0),
                majorant.of(spread, middle.im() - change, middle.im() + change, middle.im(), 0));
    }

    private static Complex at(Op op, double order, double x, double y) {
        Complex z = new Complex(x, y);
        return ComplexScalars.apply(op, op.hasOrder() ? Complex.of(order) : z, z);
    }

    /** The Hankel function of a real argument, whose modulus does not oscillate. */
    static ComplexEnclosure hankel(double order, Enclosure x, Finder finder) {
        Enclosure re = SpecialBounds.cylinder(Op.BESSEL_J, order, x, finder);
        Enclosure im = SpecialBounds.cylinder(Op.BESSEL_Y, order, x, finder);
        return re.has(Enclosure.WAVE) && x.lo > 0
                ? new ComplexEnclosure(
                        re,
                        im,
                        () -> new Majorant(re.hi * re.hi, 0, 1, x.lo - Math.abs(order))
                                .monotone(
                                        x,
                                        t -> Math.pow(
                                                at(Op.HANKEL1, order, t, 0).abs(), 2)))
                : new ComplexEnclosure(re, im);
    }
}
