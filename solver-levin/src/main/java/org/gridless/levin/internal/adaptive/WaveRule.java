package org.gridless.levin.internal.adaptive;

import org.gridless.api.Complex;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.ComplexSystem;
import org.gridless.numerics.linalg.Kernels;

/**
 * Integrates each wave of a line over a panel: by quadrature where it is slow, and elsewhere by solving Levin's
 * equation p' + i g' p = f, whose antiderivative p exp(ig) is accepted only if p itself is resolved.
 */
final class WaveRule implements PanelRule {
    private final ReferencePanel reference;
    private final Kernels kernels;
    private final Line line;
    private final PanelPhase phase;
    private final ComplexSystem system;
    private final double[] largest;
    private final double[] atRuleRe;
    private final double[] atRuleIm;

    WaveRule(ReferencePanel reference, Kernels kernels, Line line) {
        this.reference = reference;
        this.kernels = kernels;
        this.line = line;
        phase = new PanelPhase(reference, kernels);
        system = new ComplexSystem(reference.size, line.amplitudes());
        largest = new double[line.amplitudes()];
        atRuleRe = new double[phase.weightRe.length];
        atRuleIm = new double[phase.weightRe.length];
    }

    @Override
    public int amplitudes() {
        return largest.length;
    }

    @Override
    public void integrate(Panel panel) {
        phase.place(panel);
        int waves = line.sample(phase.x);
        panel.pattern = line.pattern();
        for (int wave = 0; wave < waves; wave++) {
            line.select(wave);
            for (int r = 0; r < largest.length; r++) {
                largest[r] = ReferencePanel.largest(line.re(r), line.im(r), 0, reference.size);
                if (!Double.isFinite(largest[r])) {
                    NotFinite.check(phase.x, line.re(r), line.im(r), reference.size);
                }
            }
            // A cut is known to an ulp only, which matters for a narrow window.
            double blur = (panel.cutAtFrom ? Math.ulp(panel.from) : 0) + (panel.cutAtTo ? Math.ulp(panel.to) : 0);
            for (int r = 0; r < largest.length && blur > 0; r++) {
                panel.shares[r].amplitudeRounding += blur * largest[r];
            }
            PanelPhase.Regime regime = phase.read(line, panel);
            if (regime == PanelPhase.Regime.SLOW) {
                slow(panel);
            } else if (regime == PanelPhase.Regime.MIXED || !fast(panel)) {
                for (int r = 0; r < largest.length; r++) {
                    panel.shares[r].error += 2 * phase.half * largest[r];
                }
            }
        }
    }

    private void slow(Panel panel) {
        double width = 2 * phase.half;
        for (int r = 0; r < largest.length; r++) {
            Panel.Share share = panel.shares[r];
            kernels.multiply(reference.toRule, line.re(r), line.im(r), atRuleRe, atRuleIm);
            double re = 0;
            double im = 0;
            for (int q = 0; q < reference.rulePoints.length; q++) {
                re += phase.weightRe[q] * atRuleRe[q] - phase.weightIm[q] * atRuleIm[q];
                im += phase.weightRe[q] * atRuleIm[q] + phase.weightIm[q] * atRuleRe[q];
            }
            share.re += re;
            share.im += im;
            double scale = width * largest[r];
            share.error += width * reference.tail(line.re(r), line.im(r), 0, 1) + scale * phase.misfit;
            share.phaseRounding += scale * Math.min(2, phase.rounding);
            account(panel, share, scale, width, r, 0);
        }
    }

    private boolean fast(Panel panel) {
        int size = reference.size;
        double[] re = system.re();
        double[] im = system.im();
        reference.load(system, phase.slope, 0, 1, false);
        for (int r = 0; r < largest.length; r++) {
            System.arraycopy(line.re(r), 0, re, (size + r) * system.stride(), size);
            System.arraycopy(line.im(r), 0, im, (size + r) * system.stride(), size);
        }
        if (!kernels.solve(system)) {
            return false;
        }
        panel.slowestFast = Math.min(panel.slowestFast, phase.slowest);
        double half = phase.half;
        double reach = half / phase.slowest;
        Complex from = Complex.cis(phase.atFrom).times(half);
        Complex to = Complex.cis(phase.atTo).times(half);
        double fromError = endRounding(0);
        double toError = endRounding(size - 1);
        for (int r = 0; r < largest.length; r++) {
            Panel.Share share = panel.shares[r];
            int a = (size + r) * system.stride();
            int b = a + size - 1;
            share.atFrom.add(re[a] * from.re() - im[a] * from.im(), re[a] * from.im() + im[a] * from.re(), fromError);
            share.atTo.add(re[b] * to.re() - im[b] * to.im(), re[b] * to.im() + im[b] * to.re(), toError);
            double scale = half * ReferencePanel.largest(re, im, a, size);
            share.error += half * reference.tail(re, im, a, 1)
                    + reach * reference.tail(line.re(r), line.im(r), 0, 1)
                    + scale * phase.misfit;
            share.phaseRounding += scale * phase.slopeRounding;
            account(panel, share, scale, reach, r, phase.slopeRounding);
        }
        return true;
    }

    private double endRounding(int node) {
        double bound = line.phaseBound()[node] * Rounding.UNIT;
        return Double.isFinite(bound) ? bound : phase.rounding;
    }

    /** The rounding of the nodes shows in the tails even if the formula is exact; a lambda's own is not known. */
    private void account(
            Panel panel, Panel.Share share, double scale, double reach, int amplitude, double relativeNoise) {
        // What one spoiled sample costs shows in the tail of the series, and so in the error.
        double rounding = reach * Math.min(line.rounding(amplitude), line.widespreadRounding(amplitude));
        double offset = Math.max(Math.abs(panel.from), Math.abs(panel.to)) / (2 * phase.half);
        share.scale += scale;
        share.amplitudeRounding += rounding + 8 * Rounding.UNIT * scale;
        share.noise += 4 * rounding + scale * (20 * Rounding.UNIT * (1 + offset) + relativeNoise);
    }
}
