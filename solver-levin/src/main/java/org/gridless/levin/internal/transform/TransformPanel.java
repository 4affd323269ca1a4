package org.gridless.levin.internal.transform;

import java.util.ArrayList;
import java.util.List;
import org.gridless.api.Complex;
import org.gridless.api.oscillatory.Estimate;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.LeastSquares;

/**
 * A transform on one span, as a sum of waves.
 *
 * @param residual by how much it misses its samples
 * @param error an estimate of its absolute error
 */
record TransformPanel(Span span, List<Term> terms, double residual, double error) {
    /** The wave (re + i im) exp(i phase). */
    record Term(Series phase, Series re, Series im) {}

    /** Higher terms are scaled down by this factor each, so that the pivoting leaves out those that are not needed. */
    private static final double PREFERENCE = 0.9;

    private static final double RANK_CUT = 1e-15;

    /** Between its samples, a fit errs by up to this many times its residual, and passes their errors on as much. */
    private static final double LEBESGUE = 3;

    /** The least-squares fit of some samples, with a number of Chebyshev terms for each phase. */
    static TransformPanel fit(Span span, List<Series> phases, int length, double[] k, List<Estimate> samples) {
        ComplexMatrix matrix = new ComplexMatrix(k.length, phases.size() * length);
        ComplexMatrix right = new ComplexMatrix(k.length, 1);
        double size = Math.max(largest(samples), Double.MIN_NORMAL);
        for (int j = 0; j < k.length; j++) {
            double t = span.parameter(k[j]);
            double[] polynomials = Chebyshev.derivatives(t, length, 0)[0];
            right.set(j, 0, samples.get(j).value().times(1 / size));
            for (int m = 0; m < phases.size(); m++) {
                Complex wave = Complex.cis(phases.get(m).at(k[j], t));
                double weight = 1;
                for (int n = 0; n < length; n++, weight *= PREFERENCE) {
                    matrix.set(j, m * length + n, wave.times(weight * polynomials[n]));
                }
            }
        }
        ComplexMatrix solution = LeastSquares.byPivotedQr(matrix, right, RANK_CUT);
        List<Term> terms = new ArrayList<>();
        double moduli = 0;
        for (int m = 0; m < phases.size(); m++) {
            double[] re = new double[length];
            double[] im = new double[length];
            double weight = size;
            for (int n = 0; n < length; n++, weight *= PREFERENCE) {
                re[n] = weight * solution.re(0)[m * length + n];
                im[n] = weight * solution.im(0)[m * length + n];
                moduli += Math.abs(re[n]) + Math.abs(im[n]);
            }
            terms.add(new Term(phases.get(m), new Series(0, re), new Series(0, im)));
        }
        TransformPanel fitted = new TransformPanel(span, terms, 0, 0);
        double residual = Math.ulp(moduli);
        for (int j = 0; j < k.length; j++) {
            residual = Math.max(
                    residual, fitted.at(k[j]).minus(samples.get(j).value()).abs());
        }
        return new TransformPanel(span, terms, residual, LEBESGUE * (residual + largestError(samples)));
    }

    static double largest(List<Estimate> samples) {
        return samples.stream()
                .mapToDouble(sample -> sample.value().abs())
                .max()
                .orElseThrow();
    }

    static double largestError(List<Estimate> samples) {
        return samples.stream().mapToDouble(Estimate::error).max().orElseThrow();
    }

    Complex at(double k) {
        double t = span.parameter(k);
        Complex sum = Complex.ZERO;
        for (Term term : terms) {
            sum = sum.plus(new Complex(term.re.at(k, t), term.im.at(k, t)).times(Complex.cis(term.phase.at(k, t))));
        }
        return sum;
    }

    Complex derivative(double k) {
        double t = span.parameter(k);
        Complex sum = Complex.ZERO;
        for (Term term : terms) {
            double rate = term.phase.derivative(k, t, span);
            Complex slope = new Complex(
                    term.re.derivative(k, t, span) - rate * term.im.at(k, t),
                    term.im.derivative(k, t, span) + rate * term.re.at(k, t));
            sum = sum.plus(slope.times(Complex.cis(term.phase.at(k, t))));
        }
        return sum;
    }
}
