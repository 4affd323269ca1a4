package org.gridless.levin.internal.published;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.Complex;

/** A complex polynomial by its coefficients, lowest first and with no zero at the top. */
record Polynomial(List<Complex> coefficients) {
    static final Polynomial ONE = new Polynomial(List.of(Complex.ONE));

    Polynomial {
        int length = coefficients.size();
        while (length > 0 && coefficients.get(length - 1).abs() == 0) {
            length--;
        }
        coefficients = List.copyOf(coefficients.subList(0, length));
    }

    static Polynomial of(double... coefficients) {
        return new Polynomial(Arrays.stream(coefficients).mapToObj(Complex::of).toList());
    }

    /** -1 for zero. */
    int degree() {
        return coefficients.size() - 1;
    }

    Complex get(int power) {
        return power <= degree() ? coefficients.get(power) : Complex.ZERO;
    }

    Polynomial plus(Polynomial other) {
        return new Polynomial(IntStream.rangeClosed(0, Math.max(degree(), other.degree()))
                .mapToObj(n -> get(n).plus(other.get(n)))
                .toList());
    }

    Polynomial times(Complex factor) {
        return new Polynomial(coefficients.stream().map(factor::times).toList());
    }

    Polynomial times(Polynomial other) {
        Complex[] product = new Complex[coefficients.size() + other.coefficients.size()];
        Arrays.fill(product, Complex.ZERO);
        for (int i = 0; i <= degree(); i++) {
            for (int j = 0; j <= other.degree(); j++) {
                product[i + j] = product[i + j].plus(get(i).times(other.get(j)));
            }
        }
        return new Polynomial(List.of(product));
    }

    /** A derivative at a point. */
    Complex at(double x, int order) {
        Complex sum = Complex.ZERO;
        for (int n = degree(); n >= order; n--) {
            double falling = 1;
            for (int l = 0; l < order; l++) {
                falling *= n - l;
            }
            sum = sum.times(x).plus(get(n).times(falling));
        }
        return sum;
    }

    /** The sum of the moduli of the coefficients: a bound on [-1, 1]. */
    double norm() {
        return coefficients.stream().mapToDouble(Complex::abs).sum();
    }

    /** The quotient by another polynomial, if the remainder is no more than rounding. */
    Optional<Polynomial> over(Polynomial divisor) {
        Complex[] rest = coefficients.toArray(Complex[]::new);
        int top = divisor.degree();
        Complex[] quotient = new Complex[Math.max(0, rest.length - top)];
        for (int n = quotient.length - 1; n >= 0; n--) {
            quotient[n] = rest[n + top].over(divisor.get(top));
            for (int j = 0; j <= top; j++) {
                rest[n + j] = rest[n + j].minus(quotient[n].times(divisor.get(j)));
            }
        }
        boolean exact = new Polynomial(List.of(rest)).norm() <= 1e-15 * norm();
        return exact ? Optional.of(new Polynomial(List.of(quotient))) : Optional.empty();
    }
}
