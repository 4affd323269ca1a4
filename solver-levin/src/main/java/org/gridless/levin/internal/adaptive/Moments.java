package org.gridless.levin.internal.adaptive;

import java.util.List;
import org.gridless.api.Run;
import org.gridless.api.domain.Interval;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.jspecify.annotations.Nullable;

/** Integrals of one integrand against the first Chebyshev polynomials of an interval. Safe to share between threads. */
public final class Moments {
    /** The polynomials are of high degree, so longer panels pay. */
    private static final int POINTS = 24;

    private final ReferencePanel reference;
    private final Interval interval;
    private final List<Double> breakpoints;
    private final double tolerance;
    private final Run run;

    public Moments(Interval interval, List<Double> breakpoints, double tolerance, Run run) {
        reference = new ReferencePanel(POINTS, new GaussLegendre(), run);
        this.interval = interval;
        this.breakpoints = breakpoints;
        this.tolerance = tolerance;
        this.run = run;
    }

    /** The integrals against T_0 to T_(count-1). They share their panels and factorizations. */
    public List<PartialIntegral> of(Integrand integrand, int count) {
        return IntervalIntegral.of(
                        interval,
                        breakpoints,
                        integrand,
                        tolerance,
                        reference,
                        new SampleBudget(run),
                        line -> new Weighted(line, interval, count))
                .integrate();
    }

    /** A line's one amplitude, times each polynomial. */
    private static final class Weighted implements Line {
        private final Line inner;
        private final Interval interval;
        private final double[][] polynomials;
        private final double[][] re;
        private final double[][] im;
        private double rounding;
        private double largest;

        Weighted(Line inner, Interval interval, int count) {
            this.inner = inner;
            this.interval = interval;
            polynomials = new double[count][POINTS];
            re = new double[count][POINTS];
            im = new double[count][POINTS];
        }

        @Override
        public int amplitudes() {
            return re.length;
        }

        @Override
        public int sample(double[] x) {
            for (int j = 0; j < POINTS; j++) {
                double t = 2 * (x[j] - interval.from()) / (interval.to() - interval.from()) - 1;
                for (int n = 0; n < re.length; n++) {
                    polynomials[n][j] = n == 0 ? 1 : n == 1 ? t : 2 * t * polynomials[n - 1][j] - polynomials[n - 2][j];
                }
            }
            return inner.sample(x);
        }

        @Override
        public Object pattern() {
            return inner.pattern();
        }

        @Override
        public void select(int wave) {
            inner.select(wave);
            double[] ownRe = inner.re(0);
            double[] ownIm = inner.im(0);
            for (int n = 0; n < re.length; n++) {
                for (int j = 0; j < POINTS; j++) {
                    re[n][j] = polynomials[n][j] * ownRe[j];
                    im[n][j] = polynomials[n][j] * ownIm[j];
                }
            }
            rounding = inner.rounding(0);
            largest = ReferencePanel.largest(ownRe, ownIm, 0, POINTS);
        }

        @Override
        public double[] re(int amplitude) {
            return re[amplitude];
        }

        @Override
        public double[] im(int amplitude) {
            return im[amplitude];
        }

        /** A polynomial magnifies the rounding of its argument by about its degree. */
        @Override
        public double rounding(int amplitude) {
            return rounding + 4 * amplitude * Rounding.UNIT * largest;
        }

        @Override
        public double[] phase() {
            return inner.phase();
        }

        @Override
        public double[] phaseBound() {
            return inner.phaseBound();
        }

        @Override
        public double @Nullable [] slope() {
            return inner.slope();
        }

        @Override
        public double[] phaseAt(double[] x, int count) {
            return inner.phaseAt(x, count);
        }
    }
}
