package org.gridless.benchmarks.trust;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/**
 * Draws bounded formulas of s in [0, 1] from the grammar. Each comes with a Java function that shares no code with the
 * product, and that is written stably where the text cancels or overflows.
 */
final class Grammar {
    /** A formula, and its values. */
    record Term(String text, DoubleUnaryOperator function) {
        double at(double s) {
            return function.applyAsDouble(s);
        }
    }

    /** Functions of U in [-1, 1]. */
    private static final List<Term> SMOOTH = List.of(
            new Term("sin(5*U)", u -> Math.sin(5 * u)),
            new Term("cos(9*U)", u -> Math.cos(9 * u)),
            new Term("tan(U)", Math::tan),
            new Term("asin(0.8*U)", u -> Math.asin(0.8 * u)),
            new Term("acos(0.7*U)", u -> Math.acos(0.7 * u)),
            new Term("atan(3*U)", u -> Math.atan(3 * u)),
            new Term("atan2(U, 1.5 - U)", u -> Math.atan2(u, 1.5 - u)),
            new Term("sinh(2*U)", u -> Math.sinh(2 * u)),
            new Term("cosh(2*U)", u -> Math.cosh(2 * u)),
            new Term("tanh(3*U)", u -> Math.tanh(3 * u)),
            new Term("sech(3*U)", u -> 1 / Math.cosh(3 * u)),
            new Term("asinh(2*U)", u -> Math.log(2 * u + Math.sqrt(4 * u * u + 1))),
            new Term("acosh(3 + U)", u -> Math.log(3 + u + Math.sqrt((2 + u) * (4 + u)))),
            new Term("atanh(0.7*U)", u -> Math.log((1 + 0.7 * u) / (1 - 0.7 * u)) / 2),
            new Term("exp(2*U)", u -> Math.exp(2 * u)),
            new Term("expm1(U)", Math::expm1),
            new Term("log(1.5 + U)", u -> Math.log(1.5 + u)),
            new Term("log10(2 - U)", u -> Math.log10(2 - u)),
            new Term("log1p(U/2)", u -> Math.log1p(u / 2)),
            new Term("sqrt(1.5 + U)", u -> Math.sqrt(1.5 + u)),
            new Term("cbrt(U - 2)", u -> Math.cbrt(u - 2)),
            new Term("U^3", u -> u * u * u),
            new Term("(2 + U)^(-1.7)", u -> Math.pow(2 + u, -1.7)),
            new Term("(2 + U)^U", u -> Math.pow(2 + u, u)),
            new Term("abs(1 + i*U)", u -> Math.hypot(1, u)),
            new Term("re(exp((1 + 3*i)*U))", u -> Math.exp(u) * Math.cos(3 * u)),
            new Term("im(conj(1/(U + i)))", u -> 1 / (1 + u * u)),
            new Term("erf(2*U)", u -> Erf.erf(2 * u)),
            new Term("erfc(U)", Erf::erfc),
            new Term("erfcx(U)", u -> Math.exp(u * u) * Erf.erfc(u)),
            new Term("gamma(2 + U)", u -> Gamma.gamma(2 + u)),
            new Term("loggamma(3 + U)", u -> Gamma.logGamma(3 + u)),
            new Term("besselj(2, 6*U)", u -> mean(t -> Math.cos(2 * t - 6 * u * Math.sin(t)))),
            new Term("bessely(0.5, 3 + U)", u -> -Math.cos(3 + u) * Math.sqrt(2 / (Math.PI * (3 + u)))),
            new Term("im(hankel2(0.5, 3 + U))", u -> Math.cos(3 + u) * Math.sqrt(2 / (Math.PI * (3 + u)))),
            new Term("besseli(1, 2*U)", u -> mean(t -> Math.exp(2 * u * Math.cos(t)) * Math.cos(t))),
            new Term(
                    "besselk(1.5, 2 + U)",
                    u -> Math.sqrt(Math.PI / (4 + 2 * u)) * Math.exp(-2 - u) * (3 + u) / (2 + u)),
            new Term("sphericalbessely(0, 3 + U)", u -> -Math.cos(3 + u) / (3 + u)),
            new Term("expint(-1, 2 + U)", u -> Math.exp(-2 - u) * (3 + u) / ((2 + u) * (2 + u))),
            new Term("legendre(4, U)", u -> ((35 * u * u - 30) * u * u + 3) / 8),
            new Term("sinc(7*U)", u -> sinc(7 * u)),
            new Term("exp(900 + U)/(1 + exp(900 - U))", u -> Math.exp(2 * u)),
            new Term("sinh(800 + U)/cosh(800 + U/2)", u -> Math.exp(u / 2)),
            new Term("gamma(201 + U)/gamma(200 + U) - 200", u -> u));

    /** Functions of U that are 0/0 where it vanishes. */
    private static final List<Term> REMOVABLE = List.of(
            new Term("sin(U)/U", Grammar::sinc),
            new Term("(1 - cos(U))/U^2", u -> sinc(u / 2) * sinc(u / 2) / 2),
            new Term("(exp(U) - 1)/U", u -> u == 0 ? 1 : Math.expm1(u) / u),
            new Term("U/(1 - exp(-U))", u -> u == 0 ? 1 : -u / Math.expm1(-u)),
            new Term("log(1 + U^2)/U^2", u -> u == 0 ? 1 : Math.log1p(u * u) / (u * u)),
            new Term("(sqrt(1 + U^2) - 1)/U^2", u -> 1 / (1 + Math.sqrt(1 + u * u))),
            new Term("1/sin(U/2) - 1/tan(U/2)", u -> Math.tan(u / 4)),
            new Term("sin(3*U)/sin(U)", u -> 1 + 2 * Math.cos(2 * u)),
            new Term("besselj(1, U)/U", u -> mean(t -> Math.cos(u * Math.cos(t)) * Math.sin(t) * Math.sin(t))));

    private final SplittableRandom random;
    private final List<Double> breaks = new ArrayList<>();

    Grammar(SplittableRandom random) {
        this.random = random;
    }

    /** The places at which the formulas drawn so far jump or have a kink. */
    List<Double> breaks() {
        return breaks;
    }

    /** A formula up to three operations deep, whose largest size is just below 1. */
    Term draw() {
        return draw(random.nextInt(4));
    }

    private Term draw(int depth) {
        return normalized(depth == 0 ? leaf() : inner(depth));
    }

    private Term leaf() {
        double place = random.nextInt(3) == 0 ? random.nextInt(2) : brief(random.nextDouble(0.05, 0.95));
        double slope = brief(random.nextDouble(0.5, 4));
        Term line = new Term("(" + slope + "*(s - " + place + "))", s -> slope * (s - place));
        int choice = random.nextInt(10);
        if (choice < 4 || (choice >= 8 && place % 1 == 0)) {
            return line;
        }
        if (choice < 8) {
            return compose(Generator.pick(random, REMOVABLE), line);
        }
        breaks.add(place);
        return compose(
                Generator.pick(
                        random,
                        List.of(
                                new Term("abs(U)", Math::abs),
                                new Term("max(U, 0)", u -> Math.max(u, 0)),
                                new Term("min(U, U/3)", u -> Math.min(u, u / 3)),
                                new Term("sign(U)", Math::signum),
                                new Term("floor(U/5)", u -> Math.floor(u / 5)),
                                new Term("where(U < 0 or U > 9, 1, U)", u -> u < 0 ? 1 : u))),
                line);
    }

    private Term inner(int depth) {
        Term a = draw(depth - 1);
        if (random.nextBoolean()) {
            return compose(Generator.pick(random, SMOOTH), a);
        }
        Term b = draw(random.nextInt(depth));
        return switch (random.nextInt(4)) {
            case 0 -> join(a, " + ", b, Double::sum);
            case 1 -> join(a, " - ", b, (p, q) -> p - q);
            case 2 -> join(a, "*", b, (p, q) -> p * q);
            default -> join(a, "/", compose(new Term("2 + U", u -> 2 + u), b), (p, q) -> p / q);
        };
    }

    private static Term join(Term a, String sign, Term b, DoubleBinaryOperator operation) {
        return new Term("(" + a.text() + sign + b.text() + ")", s -> operation.applyAsDouble(a.at(s), b.at(s)));
    }

    private static Term compose(Term outer, Term inner) {
        return new Term("(" + outer.text().replace("U", inner.text()) + ")", s -> outer.at(inner.at(s)));
    }

    /** A term that is nearly 0 is not scaled up: its Java function would have few digits. */
    private static Term normalized(Term term) {
        double largest = IntStream.rangeClosed(0, 400)
                .mapToDouble(k -> Math.abs(term.at(k / 400.0)))
                .max()
                .orElseThrow();
        double factor = brief(0.95 / Math.max(0.1, largest));
        return new Term("(" + factor + "*" + term.text() + ")", s -> factor * term.at(s));
    }

    /** Three digits, as people type. */
    static double brief(double value) {
        return new BigDecimal(value).round(new MathContext(3)).doubleValue();
    }

    private static double sinc(double u) {
        return u == 0 ? 1 : Math.sin(u) / u;
    }

    /** The mean of a smooth even function over its period, by the midpoint rule. */
    private static double mean(DoubleUnaryOperator function) {
        return IntStream.range(0, 24)
                        .mapToDouble(k -> function.applyAsDouble(Math.PI * (k + 0.5) / 24))
                        .sum()
                / 24;
    }
}
