package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.List;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;

/** Looks at an integrand next to the end of a piece, to tell whether that end can be sampled. */
final class EndCheck {
    /** The probes' distances from the end, in insets. Two far ones, lest one fall on a zero. */
    private static final double[] PROBES = {0, 1, 1e6, 2.7e6};

    /** An integrand that changes by less than this share over the last inset is bounded. */
    private static final double STEADY = 0.01;

    /** A singular one grows by this factor from the far probes, or by the second if rounding clips it. */
    private static final double GROWTH = 30;

    private static final double NOISY_GROWTH = 1.2;

    private final SampleBudget budget;
    private final int amplitudes;
    private final int phases;
    private final Evaluator values;

    /** Prepares the amplitudes, and the real formulas that oscillations depend on. */
    EndCheck(List<Expr> amplitudes, List<Expr> phases, SampleBudget budget) {
        this.budget = budget;
        this.amplitudes = amplitudes.size();
        this.phases = phases.size();
        List<Expr> outputs = new ArrayList<>(phases);
        for (Expr amplitude : amplitudes) {
            outputs.add(amplitude.apply(Op.SIZE));
            outputs.add(Rounding.bound(amplitude));
        }
        values = new Program(outputs.get(0).graph(), outputs).evaluator(PROBES.length);
    }

    /** Whether the integrand is not finite at an end, or would not be if the end could be hit exactly. */
    boolean isImproper(double end, double other) {
        if (Double.isInfinite(end) || hasUnboundedPhase(end, other)) {
            return true;
        }
        for (int r = 0; r < amplitudes; r++) {
            double[] size = values.re(phases + 2 * r);
            boolean steady = Math.abs(size[0] - size[1]) < STEADY * size[1];
            double growth = steady ? 1 : size[1] / Math.max(size[2], size[3]);
            boolean uncertain = values.re(phases + 2 * r + 1)[1] * Rounding.UNIT > 1e-3 * size[1];
            if (!Double.isFinite(size[0] + size[1]) || growth > (uncertain ? NOISY_GROWTH : GROWTH)) {
                return true;
            }
        }
        return false;
    }

    /** Whether a phase is not finite at a finite end. */
    boolean hasUnboundedPhase(double end, double other) {
        probe(end, other);
        for (int k = 0; k < phases; k++) {
            double[] phase = values.re(k);
            if (!Double.isFinite(phase[0] + phase[1]) || Math.abs(phase[1]) > 1e3 + 30 * Math.abs(phase[2])) {
                return true;
            }
        }
        return false;
    }

    /** Whether the integrand has a value beside a point, on one side at least. */
    boolean isDefinedNear(double point) {
        for (int side = -1; side <= 1; side += 2) {
            probe(point, point + side * Math.max(1, Math.abs(point)));
            if (Double.isFinite(values.re(phases)[PROBES.length - 1])) {
                return true;
            }
        }
        return false;
    }

    private void probe(double end, double other) {
        double width = Double.isInfinite(other) ? Math.max(1, Math.abs(end)) : Math.abs(other - end);
        for (int p = 0; p < PROBES.length; p++) {
            values.input(0)[p] =
                    end + Math.copySign(Math.min(PROBES[p] * Panel.inset(end, width), width / 2), other - end);
        }
        values.run(PROBES.length);
        budget.spend(PROBES.length, PROBES.length);
    }
}
