package org.gridless.levin.internal.published;

import java.util.Collections;
import java.util.List;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.numerics.formula.Expr;

/**
 * The matrix G of w' = G w on [-1, 1], over one denominator.
 *
 * @param numerators the denominator times G, by rows
 */
record RationalMatrix(Polynomial denominator, List<List<Polynomial>> numerators) {
    /** The bandwidth grows with the degree, and monomial coefficients lose digits. */
    private static final int MAX_DEGREE = 32;

    private static final int POLE_SAMPLES = 4096;

    private record Fraction(Polynomial top, Polynomial bottom) {
        Fraction plus(Fraction other) {
            Polynomial common = multiple(bottom, other.bottom);
            return new Fraction(over(common).plus(other.over(common)), common);
        }

        Fraction times(Fraction other) {
            return new Fraction(top.times(other.top), bottom.times(other.bottom));
        }

        Fraction times(double factor) {
            return new Fraction(top.times(Complex.of(factor)), bottom);
        }

        Fraction inverse() {
            return new Fraction(bottom, top);
        }

        /** The numerator over a multiple of the denominator. */
        Polynomial over(Polynomial common) {
            return top.times(common.over(bottom).orElseThrow(RationalMatrix::notRational));
        }
    }

    /**
     * Reads a matrix of formulas, carried from an interval to [-1, 1].
     *
     * @throws InputException unless every entry is rational, with no pole on the interval
     */
    static RationalMatrix of(List<List<Expr>> matrix, Cell interval) {
        Polynomial x = Polynomial.of(interval.at(0, 0), interval.half(0));
        List<List<Fraction>> entries = matrix.stream()
                .map(row -> row.stream()
                        .map(entry -> read(entry, x).times(interval.half(0)))
                        .toList())
                .toList();
        Polynomial common = entries.stream()
                .flatMap(List::stream)
                .map(Fraction::bottom)
                .reduce(Polynomial.ONE, RationalMatrix::multiple);
        Polynomial unit = common.times(Complex.of(1 / common.norm()));
        for (int p = 0; p < POLE_SAMPLES && unit.degree() > 0; p++) {
            Complex left = unit.at(2.0 * p / POLE_SAMPLES - 1, 0);
            Complex right = unit.at(2.0 * (p + 1) / POLE_SAMPLES - 1, 0);
            if (!(Math.min(left.abs(), right.abs()) > left.minus(right).abs())) {
                throw new InputException(
                        "method",
                        "levin-clenshaw-curtis needs an oscillator whose rational equation has no pole, and there is one"
                                + " near " + AccuracyCheck.place(interval.at(0, 2.0 * p / POLE_SAMPLES - 1))
                                + "; use adaptive-levin");
            }
        }
        return new RationalMatrix(
                unit,
                entries.stream()
                        .map(row -> row.stream().map(entry -> entry.over(unit)).toList())
                        .toList());
    }

    int size() {
        return numerators.size();
    }

    int degree() {
        return Math.max(
                denominator.degree(),
                numerators.stream()
                        .flatMap(List::stream)
                        .mapToInt(Polynomial::degree)
                        .max()
                        .orElseThrow());
    }

    private static Fraction read(Expr formula, Polynomial x) {
        return formula.graph().<Fraction>fold(formula, (node, inner) -> {
            Fraction result = switch (node.op()) {
                case CONSTANT -> new Fraction(new Polynomial(List.of(node.value())), Polynomial.ONE);
                case VARIABLE -> new Fraction(x, Polynomial.ONE);
                case ADD -> inner.get(0).plus(inner.get(1));
                case SUBTRACT -> inner.get(0).plus(inner.get(1).times(-1));
                case NEGATE -> inner.get(0).times(-1);
                case MULTIPLY -> inner.get(0).times(inner.get(1));
                case DIVIDE -> inner.get(0).times(inner.get(1).inverse());
                case INTEGER_POWER ->
                    power(inner.get(0), (int) node.argument(1).value().re());
                default -> throw notRational();
            };
            if (Math.max(result.top().degree(), result.bottom().degree()) > MAX_DEGREE
                    || result.bottom().degree() < 0) {
                throw notRational();
            }
            return result;
        });
    }

    private static Fraction power(Fraction base, int exponent) {
        Fraction factor = exponent < 0 ? base.inverse() : base;
        return Collections.nCopies(Math.abs(exponent), factor).stream()
                .reduce(Fraction::times)
                .orElseThrow();
    }

    /** A common multiple: the least one, if one of the two divides the other. */
    private static Polynomial multiple(Polynomial a, Polynomial b) {
        return a.over(b).isPresent() ? a : b.over(a).isPresent() ? b : a.times(b);
    }

    private static InputException notRational() {
        return new InputException(
                "method",
                "levin-clenshaw-curtis needs a phase, arguments and a matrix that are polynomial or rational in x, of degree"
                        + " at most " + MAX_DEGREE + "; adaptive-levin takes any");
    }
}
