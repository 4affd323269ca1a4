package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.SampleBudget;

/** Halves panels until the error of each is within the tolerance times the largest contribution. */
final class Refinement {
    /** A round halves the panels whose error is within this factor of the worst: the scale is still being found. */
    static final double ROUND = 1e-4;

    /** The most panels that are held at once. */
    private static final int MAX_PANELS = 1 << 20;

    private final PanelRule rule;
    private final SampleBudget budget;
    private final double tolerance;

    /** For each amplitude, the largest contribution of the stretches that are finished. */
    private final double[] scales;

    /** The coordinate of the rule's 0, for messages. */
    private final double origin;

    Refinement(PanelRule rule, SampleBudget budget, double tolerance) {
        this(rule, budget, tolerance, new double[rule.amplitudes()], 0);
    }

    private Refinement(PanelRule rule, SampleBudget budget, double tolerance, double[] scales, double origin) {
        this.rule = rule;
        this.budget = budget;
        this.tolerance = tolerance;
        this.scales = scales;
        this.origin = origin;
    }

    /** Goes on with the same scales, by a rule that measures from another point. */
    Refinement about(double point, PanelRule shifted) {
        return new Refinement(shifted, budget, tolerance, scales, point);
    }

    double origin() {
        return origin;
    }

    SampleBudget budget() {
        return budget;
    }

    int amplitudes() {
        return scales.length;
    }

    double tolerance() {
        return tolerance;
    }

    double scale(int amplitude) {
        return scales[amplitude];
    }

    /** Forgets earlier stretches, and measures errors against at least this scale. */
    void restart(double scale) {
        Arrays.fill(scales, scale);
    }

    /** A panel that is integrated, but not yet refined. */
    Panel panel(double from, double to, boolean cutAtFrom, boolean cutAtTo) {
        Panel panel = new Panel(from, to, cutAtFrom, cutAtTo, scales.length);
        rule.integrate(panel);
        return panel;
    }

    /** Refines panels that are in ascending order. */
    FinishedPanels refine(List<Panel> start) {
        List<Panel> panels = start;
        double[] present = new double[scales.length];
        double[] thresholds = new double[scales.length];
        while (true) {
            System.arraycopy(scales, 0, present, 0, scales.length);
            for (Panel panel : panels) {
                for (int r = 0; r < present.length; r++) {
                    present[r] = panel.shares[r].scale > present[r] ? panel.shares[r].scale : present[r];
                }
            }
            for (int r = 0; r < present.length; r++) {
                thresholds[r] = Math.max(tolerance * present[r], Double.MIN_NORMAL);
            }
            double[] excess = new double[panels.size()];
            int worst = 0;
            for (int k = 0; k < excess.length; k++) {
                excess[k] = excess(panels.get(k), thresholds);
                worst = excess[k] > excess[worst] ? k : worst;
            }
            if (excess[worst] == 0) {
                System.arraycopy(present, 0, scales, 0, scales.length);
                return new FinishedPanels(panels, thresholds);
            }
            panels = halve(panels, excess, worst);
        }
    }

    private List<Panel> halve(List<Panel> panels, double[] excess, int worst) {
        List<Panel> next = new ArrayList<>(panels.size() + 8);
        for (int k = 0; k < excess.length; k++) {
            Panel panel = panels.get(k);
            if (excess[k] < ROUND * excess[worst]) {
                next.add(panel);
                continue;
            }
            if (budget.isSpent() || next.size() > MAX_PANELS) {
                throw SampleBudget.exhausted(AccuracyCheck.place(
                        origin + panels.get(panels.size() / 2).middle()));
            }
            next.add(panel(panel.from, panel.middle(), panel.cutAtFrom, false));
            next.add(panel(panel.middle(), panel.to, false, panel.cutAtTo));
        }
        return next;
    }

    /** By what factor a panel misses its thresholds; 0 if it meets them, or if halving cannot help. */
    private static double excess(Panel panel, double[] thresholds) {
        double excess = 0;
        for (int r = 0; r < thresholds.length; r++) {
            Panel.Share share = panel.shares[r];
            if (share.error > thresholds[r] && share.error > share.noise) {
                excess = Math.max(excess, share.error / thresholds[r]);
            }
        }
        return excess > 0 && panel.isTiny() ? 0 : excess;
    }
}
