package org.gridless.levin.internal.adaptive;

import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.Kernels;

/** The phase of one wave on one panel, and the way to integrate that follows from it. A buffer of one thread. */
final class PanelPhase {
    /** Where the slope varies more than this, a stationary point is near, even if a faint amplitude hides it. */
    static final double MAX_SLOPE_RATIO = 30;

    /** How a wave is integrated. */
    enum Regime {
        /** By the quadrature. */
        SLOW,
        /** By Levin's equation. */
        FAST,
        /** Not at all: the panel is fast, and holds or borders a stationary point. */
        MIXED
    }

    /** The nodes. */
    final double[] x;

    /** The derivative at the nodes, in radians a half-width. */
    final double[] slope;

    /** The quadrature's weights times exp(i phase), on a slow panel. */
    final double[] weightRe;

    final double[] weightIm;
    double half;
    double fastest;
    double slowest;
    double atFrom;
    double atTo;

    /** The typical absolute rounding of the phase, that of the nodes included. */
    double rounding;

    /** The relative error that the phase causes by not being resolved. */
    double misfit;

    /** The relative rounding of the slope, if it had to be taken from the samples. */
    double slopeRounding;

    private final ReferencePanel reference;
    private final Kernels kernels;
    private final double[] points;
    private final double[] shifted;
    private final double[] unused;

    PanelPhase(ReferencePanel reference, Kernels kernels) {
        this.reference = reference;
        this.kernels = kernels;
        x = new double[reference.size];
        slope = new double[Kernels.padded(reference.size)];
        shifted = slope.clone();
        unused = slope.clone();
        points = new double[reference.rulePoints.length];
        weightRe = new double[Kernels.padded(points.length)];
        weightIm = weightRe.clone();
    }

    /** Places the nodes, those at a cut just inside it. */
    void place(Panel panel) {
        half = (panel.to - panel.from) / 2;
        reference.place(panel, x);
    }

    /** Reads the selected wave of a line that was sampled at the nodes. */
    Regime read(Line line, Panel panel) {
        int last = x.length - 1;
        double[] g = line.phase();
        double[] given = line.slope();
        double check = 0;
        for (int j = 0; j <= last; j++) {
            check += g[j] * 0;
            slope[j] = given == null ? Double.NaN : half * given[j];
        }
        if (check != 0) {
            PanelRule.NotFinite.check(x, g, g, x.length);
        }
        boolean differenced = !measure();
        if (differenced) {
            difference(g, panel);
            measure();
        }
        atFrom = g[0] - slope[0] * ((x[0] - panel.from) / half);
        atTo = g[last] + slope[last] * ((panel.to - x[last]) / half);
        double own = ReferencePanel.rounding(line.phaseBound(), x.length);
        rounding = own + fastest * (Rounding.UNIT * Math.max(Math.abs(panel.from), Math.abs(panel.to)) / half);
        slopeRounding = differenced ? x.length * x.length * rounding / fastest : 0;
        if (fastest <= reference.slowLimit) {
            misfit = Math.max(0, reference.tail(g, 0, 1) - 8 * rounding);
            weigh(line, panel);
            return Regime.SLOW;
        }
        if (fastest > MAX_SLOPE_RATIO * slowest) {
            return Regime.MIXED;
        }
        double inset = fastest * ((x[0] - panel.from) + (panel.to - x[last])) / half;
        misfit = reference.misfit(g, differenced ? null : slope, 0, 1, 16 * rounding + inset);
        return Regime.FAST;
    }

    /** Finds the range of the slope; false if it is not finite. */
    private boolean measure() {
        double min = slope[0];
        double max = slope[0];
        double sum = 0;
        for (int j = 0; j < x.length; j++) {
            min = slope[j] < min ? slope[j] : min;
            max = slope[j] > max ? slope[j] : max;
            sum += slope[j];
        }
        fastest = Math.max(max, -min);
        slowest = Math.max(0, Math.max(min, -max));
        return Double.isFinite(sum);
    }

    /** Differentiates the samples, and once more after moving each from its rounded node to the exact one. */
    private void difference(double[] g, Panel panel) {
        for (int j = 0; j < x.length; j++) {
            shifted[j] = g[j] - g[x.length / 2];
        }
        kernels.multiply(reference.derivative, shifted, shifted, slope, unused);
        for (int j = 0; j < x.length; j++) {
            shifted[j] -= slope[j] * ((x[j] - panel.from) / half - (1 + reference.nodes[j]));
        }
        if (Math.abs(panel.middle()) > 8 * half) {
            kernels.multiply(reference.derivative, shifted, shifted, slope, unused);
        }
    }

    private void weigh(Line line, Panel panel) {
        for (int q = 0; q < points.length; q++) {
            points[q] = Math.min(Math.max(panel.from + half * (1 + reference.rulePoints[q]), x[0]), x[x.length - 1]);
        }
        double[] g = line.phaseAt(points, points.length);
        kernels.cis(g, points.length, weightRe, weightIm);
        double check = 0;
        for (int q = 0; q < points.length; q++) {
            weightRe[q] *= half * reference.ruleWeights[q];
            weightIm[q] *= half * reference.ruleWeights[q];
            check += weightRe[q];
        }
        if (Double.isNaN(check)) {
            PanelRule.NotFinite.check(points, g, g, points.length);
        }
    }
}
