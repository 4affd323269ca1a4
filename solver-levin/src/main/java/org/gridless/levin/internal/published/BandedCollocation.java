package org.gridless.levin.internal.published;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.Run;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.linalg.BandedMatrix;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.LeastSquares;

/**
 * Collocation of q' + Gᵀq = f at nu + 2 Chebyshev points, with s derivatives matched at both ends, in O(nu log nu):
 * Iserles and Maierhofer. Multiplied by (1 - x²) and G's denominator, the operator is banded on Chebyshev coefficients.
 * Coefficient n of component j is unknown {@code n * size + j}.
 */
final class BandedCollocation {
    /** The end conditions are singular to rounding once the oscillator itself is resolved. */
    private static final double CUT = 1e-14;

    private static final Polynomial VANISHING = Polynomial.of(1, 0, -1);

    private final RationalMatrix g;
    private final int m;
    private final int nu;
    private final int s;
    private final int terms;
    private final int reach;

    BandedCollocation(RationalMatrix g, int nu, int s) {
        this.g = g;
        this.nu = nu;
        this.s = s;
        m = g.size();
        terms = nu + 2 + 2 * s;
        reach = g.degree() + 2;
    }

    /** The doubles that a solve holds. */
    double memory() {
        return 2.0 * m * nu * (3.0 * m * (reach + 1) + m * (2 + 2 * s) + 3);
    }

    /**
     * The coefficients of q, as one column; empty if the system is singular.
     *
     * @param samples a column for each component of f, at the ascending points
     * @param atEnds derivative l of component j of f at end e, in row {@code (e * (s + 1) + l) * size + j}
     */
    Optional<ComplexMatrix> solve(ComplexMatrix samples, ComplexMatrix atEnds, Run run) {
        int outer = m * (2 + 2 * s);
        BandedMatrix band = new BandedMatrix(m * nu, m * (reach + 1), m * (reach + 1));
        ComplexMatrix sides = new ComplexMatrix(m * nu, 1 + outer);
        fill(band, sides, run);
        transform(samples, sides);
        if (!band.solve(sides)) {
            return Optional.empty();
        }
        ComplexMatrix border = new ComplexMatrix(outer, outer);
        ComplexMatrix rest = new ComplexMatrix(outer, 1);
        for (int row = 0; row < outer; row++) {
            run.checkpoint("matching the ends", (double) row / outer);
            condition(row, atEnds, sides, border, rest);
        }
        if (!IntStream.range(0, outer).allMatch(row -> rest.get(row, 0).isFinite())) {
            return Optional.empty();
        }
        ComplexMatrix free = LeastSquares.bySvd(border, rest, CUT);
        ComplexMatrix q = new ComplexMatrix(m * terms, 1);
        for (int c = -1; c < outer; c++) {
            Complex weight = c < 0 ? Complex.ONE : free.get(c, 0);
            for (int i = 0; i < m * nu; i++) {
                q.add(m + i, 0, sides.get(i, 1 + c).times(weight));
            }
            if (c >= 0) {
                q.set(outerUnknown(c), 0, weight);
            }
        }
        return Optional.of(q);
    }

    /** The unknowns outside the square band: n = 0, and n above nu. */
    private int outerUnknown(int c) {
        return c < m ? c : c + m * nu;
    }

    /**
     * With T_n = cos(n theta), a polynomial times T_n is a fixed stencil around n, and (1 - x²) T_n' is n (T_(n-1) -
     * T_(n+1)) / 2. On the points, T_(-n) and T_(2 nu + 2 - n) both equal T_n.
     */
    private void fill(BandedMatrix band, ComplexMatrix sides, Run run) {
        Complex[] r = stencil(g.denominator());
        for (int i = 0; i < m; i++) {
            for (int j = 0; j < m; j++) {
                run.checkpoint("assembling", (double) (i * m + j) / (m * m));
                Complex[] product =
                        stencil(VANISHING.times(g.numerators().get(j).get(i)));
                for (int shift = -reach; shift <= reach; shift++) {
                    Complex slope = i == j
                            ? r[reach + 2 + shift].minus(r[reach + shift]).times(0.5)
                            : Complex.ZERO;
                    Complex plain = product[reach + 1 + shift];
                    for (int n = 0; n < terms && slope.abs() + plain.abs() > 0; n++) {
                        int folded = Math.floorMod(n + shift, 2 * nu + 2);
                        int row = Math.min(folded, 2 * nu + 2 - folded) - 1;
                        double re = plain.re() + n * slope.re();
                        double im = plain.im() + n * slope.im();
                        if (row >= 0 && row < nu && n >= 1 && n <= nu) {
                            band.add(row * m + i, (n - 1) * m + j, re, im);
                        } else if (row >= 0 && row < nu) {
                            sides.add(row * m + i, 1 + (n == 0 ? 0 : n - nu) * m + j, new Complex(-re, -im));
                        }
                    }
                }
            }
        }
    }

    /** The coefficients of exp(i k theta) in a polynomial of cos(theta); k = 0 has the index {@code reach + 1}. */
    private Complex[] stencil(Polynomial polynomial) {
        Complex[] stencil = new Complex[2 * reach + 3];
        Arrays.fill(stencil, Complex.ZERO);
        for (int power = polynomial.degree(); power >= 0; power--) {
            Complex[] old = stencil.clone();
            for (int k = 1; k < stencil.length - 1; k++) {
                stencil[k] = old[k - 1].plus(old[k + 1]).times(0.5);
            }
            stencil[reach + 1] = stencil[reach + 1].plus(polynomial.get(power));
        }
        return stencil;
    }

    private void transform(ComplexMatrix samples, ComplexMatrix sides) {
        double[] points = Chebyshev.points(nu + 2);
        for (int j = 0; j < m; j++) {
            ComplexMatrix weighted = new ComplexMatrix(nu + 2, 1);
            for (int p = 0; p < points.length; p++) {
                Complex weight = g.denominator().at(points[p], 0).times((1 - points[p]) * (1 + points[p]));
                weighted.set(p, 0, samples.get(p, j).times(weight));
            }
            Chebyshev.transform(weighted.re(0), weighted.im(0));
            for (int n = 1; n <= nu; n++) {
                sides.set((n - 1) * m + j, 0, weighted.get(n, 0));
            }
        }
    }

    /** One derivative of one equation at one end, by Leibniz's rule, with the band's unknowns eliminated. */
    private void condition(
            int row, ComplexMatrix atEnds, ComplexMatrix sides, ComplexMatrix border, ComplexMatrix rest) {
        int i = row % m;
        int order = row / m % (s + 1);
        double end = row / m > s ? 1 : -1;
        double[][] t = endDerivatives(end, order + 1);
        ComplexMatrix equation = new ComplexMatrix(m * terms, 1);
        Complex given = Complex.ZERO;
        double binomial = 1;
        for (int l = 0; l <= order; l++) {
            Complex r = g.denominator().at(end, l).times(binomial);
            given = given.plus(r.times(atEnds.get(row - l * m, 0)));
            for (int j = 0; j < m; j++) {
                Complex entry = g.numerators().get(j).get(i).at(end, l).times(binomial);
                Complex lead = i == j ? r : Complex.ZERO;
                for (int n = 0; n < terms; n++) {
                    equation.add(n * m + j, 0, entry.times(t[order - l][n]).plus(lead.times(t[order - l + 1][n])));
                }
            }
            binomial = binomial * (order - l) / (l + 1);
        }
        double largest = 0;
        for (int u = 0; u < m * terms; u++) {
            largest = Math.max(largest, Math.abs(equation.re(0)[u]) + Math.abs(equation.im(0)[u]));
        }
        for (int c = -1; c < border.columns(); c++) {
            Complex sum = c < 0 ? given.times(-1) : equation.get(outerUnknown(c), 0);
            for (int u = 0; u < m * nu; u++) {
                sum = sum.plus(equation.get(m + u, 0).times(sides.get(u, 1 + c)));
            }
            if (c < 0 || !sum.isFinite()) {
                rest.add(row, 0, sum.times(-1 / largest));
            } else {
                border.set(row, c, sum.times(1 / largest));
            }
        }
    }

    /** The derivatives of the basis at an end, by their product formula, which stays exact for large degrees. */
    private double[][] endDerivatives(double end, int order) {
        double[][] t = new double[order + 1][terms];
        for (int n = 0; n < terms; n++) {
            t[0][n] = n % 2 == 0 ? 1 : end;
            for (int l = 1; l <= order; l++) {
                t[l][n] = t[l - 1][n] * end * ((double) n * n - (l - 1) * (l - 1)) / (2 * l - 1);
            }
        }
        return t;
    }
}
