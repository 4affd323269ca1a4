package org.gridless.levin.internal.adaptive;

import java.util.List;
import java.util.Optional;
import org.gridless.api.Complex;
import org.gridless.api.domain.Interval;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.levin.internal.waves.WaveSampler;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.Vectors;

/**
 * One panel for the commonest integral: a smooth amplitude under a fast linear phase. In Chebyshev coefficients Levin's
 * equation is then triangular, so that a long series costs little.
 */
final class LinearPhase {
    /** The points of the panel. Back substitution is stable while it has more radians a half-width than this. */
    private static final int POINTS = 41;

    private static final double[] NODES = Chebyshev.points(POINTS);
    private static final double[][] TO_COEFFICIENTS = Chebyshev.toCoefficients(POINTS);

    /** The coefficients that must be negligible; more than two, since rounding shows only in them. */
    private static final int TAIL = 4;

    /** The passes of a search for narrow features, beyond which the amplitude is not that simple. */
    private static final int PASSES = 16;

    /** The rounding of the amplitude that is the same in all samples, in units. */
    private static final double ROUNDING = 32;

    private LinearPhase() {}

    /** The integral of a single amplitude; empty unless one panel resolves it. */
    static Optional<PartialIntegral> integrate(
            Integrand integrand, Interval interval, double tolerance, SampleBudget budget) {
        Expr phase = integrand.phase();
        Expr x = phase.graph().variable(0);
        double half = (interval.to() - interval.from()) / 2;
        Expr factor = phase.op() == Op.MULTIPLY && phase.argument(0).equals(x) ? phase.argument(1) : x;
        double omega = factor.isConstant() ? factor.value().re() : 0;
        Expr amplitude = integrand.factor().times(integrand.bare().get(0));
        if (!(Math.abs(omega * half) >= POINTS)
                || !Double.isFinite(half)
                || amplitude.callsField()
                || !isFeatureless(amplitude, interval)) {
            return Optional.empty();
        }
        Evaluator values = Program.of(amplitude).evaluator(POINTS);
        double[] input = values.input(0);
        for (int j = 0; j < POINTS; j++) {
            input[j] = 2 * j < POINTS ? interval.from() + half * (1 + NODES[j]) : interval.to() - half * (1 - NODES[j]);
        }
        values.run(POINTS);
        budget.spend(POINTS, POINTS);
        double[] re = coefficients(values.re(0));
        double[] im = amplitude.isComplex() ? coefficients(values.im(0)) : new double[POINTS];
        PartialIntegral sum = new PartialIntegral();
        sum.scale = ReferencePanel.largest(values.re(0), values.im(0), 0, POINTS) / Math.abs(omega);
        for (int n = POINTS - TAIL; n < POINTS; n++) {
            sum.error += 2 * ReferencePanel.modulus(re[n], im[n]) / Math.abs(omega);
        }
        if (!(sum.error <= tolerance * sum.scale && sum.scale > 0 && Double.isFinite(sum.scale))) {
            return Optional.empty();
        }
        addEnds(re, im, omega, interval, sum);
        return Optional.of(sum);
    }

    private static boolean isFeatureless(Expr amplitude, Interval interval) {
        // A wave too faint for the samples could still resonate with the phase.
        if (WaveSampler.hasFactors(amplitude)) {
            return false;
        }
        Landmarks landmarks = Landmarks.sketch(List.of(amplitude), interval.min(), interval.max(), PASSES);
        return landmarks.unproved().isEmpty()
                && landmarks.switches().isEmpty()
                && landmarks.edges().isEmpty();
    }

    private static double[] coefficients(double[] samples) {
        double[] series = new double[POINTS];
        int middle = POINTS / 2;
        double[][] folded = new double[2][middle + 1];
        for (int j = 0; j <= middle; j++) {
            folded[0][j] = j == middle ? samples[j] : samples[j] + samples[POINTS - 1 - j];
            folded[1][j] = samples[j] - samples[POINTS - 1 - j];
        }
        for (int n = 0; n < POINTS; n++) {
            series[n] = Vectors.dot(folded[n % 2], TO_COEFFICIENTS[n]);
        }
        return series;
    }

    /** Solves p' + iωp = f from the highest coefficient down, and adds p exp(iωx) at the ends. */
    private static void addEnds(double[] re, double[] im, double omega, Interval interval, PartialIntegral sum) {
        double half = (interval.to() - interval.from()) / 2;
        double inverse = 1 / omega;
        // By the parity of the degree: the coefficients of p', and the sums of those of p.
        double[] slopeRe = new double[2];
        double[] slopeIm = new double[2];
        double[] sumRe = new double[2];
        double[] sumIm = new double[2];
        double moduli = 0;
        for (int n = POINTS - 1; n >= 0; n--) {
            double share = n == 0 ? 0.5 : 1;
            double pRe = (im[n] - share * slopeIm[n % 2]) * inverse;
            double pIm = (share * slopeRe[n % 2] - re[n]) * inverse;
            slopeRe[1 - n % 2] += 2 * n / half * pRe;
            slopeIm[1 - n % 2] += 2 * n / half * pIm;
            sumRe[n % 2] += pRe;
            sumIm[n % 2] += pIm;
            moduli += Math.abs(pRe) + Math.abs(pIm);
        }
        for (int side = -1; side <= 1; side += 2) {
            double angle = omega * (side < 0 ? interval.from() : interval.to());
            Complex term =
                    new Complex(side * sumRe[0] + sumRe[1], side * sumIm[0] + sumIm[1]).times(Complex.cis(angle));
            sum.re += term.re();
            sum.im += term.im();
            sum.phaseRounding +=
                    ReferencePanel.modulus(term.re(), term.im()) * Math.min(2, 2 * Rounding.UNIT * Math.abs(angle));
        }
        sum.amplitudeRounding = ROUNDING * Rounding.UNIT * (moduli + sum.scale);
    }
}
