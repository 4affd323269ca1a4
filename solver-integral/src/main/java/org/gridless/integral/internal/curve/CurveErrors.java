package org.gridless.integral.internal.curve;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.quadrature.Lagrange;

/** The errors of a solution along a curve, and the panels that cause them. */
final class CurveErrors {
    private static final int N = CurvePanel.N;

    /** Within this share of the curve's size from a point where the solution is unbounded, no error is claimed. */
    static final double EXCLUDED = 1e-6;

    /** A panel that has shrunk to this share of the size and still fails sits at such a point. */
    private static final double COLLAPSED = 1e-11;

    /** A tail below this share of a panel's values is their rounding. */
    private static final double ROUNDING = 1e-14;

    /**
     * A kernel that cancels at the diagonal, as a double layer does, is rounded alike in neighboring rows. On thin ellipses
     * that cost up to 2.5 times the response to random errors.
     */
    private static final double COHERENT = 3;

    /** The largest absolute error, and the largest value. */
    double error;

    double scale;

    /** The same with each value divided by the segments' weight where that is large; refinement goes by these. */
    double flatError;

    double flatScale;

    /** The part of the flat error that is rounding. */
    double rounding;

    /** The mean response to random errors of size 1 in the equations. */
    double amplification;

    double residual;

    /** For each panel, the error that it causes. */
    final double[] indicators;

    /** The segments without an exponent toward whose anchor the panels have collapsed. */
    final Set<Segment> singular = new HashSet<>();

    private final CurveSpace space;
    private final double length;

    CurveErrors(Model model, CurveSpace space, CurveSystem system, CurveSystem.Solved solved, double length) {
        this.space = space;
        this.length = length;
        Layout layout = space.layout;
        double[][] states = space.expand(solved.unknowns());
        double[][] coarse = space.expand(solved.coarse());
        double[][] noise = space.expand(solved.noise());
        double[][] response = space.expand(solved.amplification());
        indicators = new double[space.panels.size()];
        findSingular(states);
        for (int p = 0; p < indicators.length; p++) {
            CurvePanel panel = space.panels.get(p);
            for (int k = 0; k < layout.fields() * (N + 2); k++) {
                int state = layout.state(k / (N + 2), 0);
                double share = k % (N + 2) < N ? CurvePanel.GAUSS.node(k % (N + 2)) : k % (N + 2) - N;
                if (space.isHighest(state) && isExcluded(panel.segment(), panel.at(share))) {
                    continue;
                }
                double value = space.value(states, state, p, share);
                double own = 4 * Math.abs(space.value(noise, state, p, share));
                double miss = Math.abs(value - space.value(coarse, state, p, share)) + own;
                double weight = Math.max(1, space.factor(state, p, share));
                error = Math.max(error, miss + (COHERENT - 1) * own);
                scale = Math.max(scale, Math.abs(value));
                flatError = Math.max(flatError, miss / weight);
                flatScale = Math.max(flatScale, Math.abs(value) / weight);
                rounding = Math.max(rounding, own / weight);
                double extent = Math.abs(panel.segment().distance(panel.to())
                                - panel.segment().distance(panel.from()))
                        / length;
                amplification += Math.abs(space.value(response, state, p, share))
                        / weight
                        * extent
                        * Math.min(
                                1,
                                panel.segment().distance(panel.at(share))
                                        / panel.segment().distance(panel.to()))
                        / N;
            }
        }
        double highest =
                Math.max(size(Arrays.copyOf(solved.unknowns(), layout.fields() * space.size)), Double.MIN_NORMAL);
        double toValue = layout.hasDerivatives() ? flatScale / highest : 1;
        residual = toValue * solved.residuals()[indicators.length];
        double unseen = residual;
        for (int p = 0; p < indicators.length; p++) {
            double reach = reach(space.panels.get(p));
            residual = Math.max(residual, reach * toValue * solved.residuals()[p]);
            indicators[p] = reach * toValue * solved.residuals()[p];
            for (int s = 0; s < states.length; s++) {
                indicators[p] = Math.max(
                        indicators[p], (space.isHighest(s) ? reach : 1) * relativeTail(states[s], p) * flatScale);
            }
        }
        for (RealTerm term : model.terms()) {
            double[] g =
                    term.integrand().formula().op() == Op.VARIABLE ? null : system.integrand(term, states, false)[0];
            for (int p = 0; p < indicators.length && g != null; p++) {
                double own = reach(space.panels.get(p)) * relativeTail(g, p) * flatScale;
                indicators[p] = Math.max(indicators[p], own);
                unseen = Math.max(unseen, own);
            }
        }
        flatError += Math.max(unseen, residual);
        error += Math.max(unseen, residual);
    }

    /** Whether halving a panel can still help. */
    boolean canDivide(CurvePanel panel) {
        boolean atAnchor = panel.from() == 0 && panel.segment().graded();
        return atAnchor
                ? panel.segment().distance(panel.to()) > COLLAPSED * COLLAPSED * length
                : panel.width() > Math.max(1e-9 * panel.to(), 1e-12);
    }

    private void findSingular(double[][] states) {
        for (int p = 0; p < space.panels.size(); p++) {
            CurvePanel panel = space.panels.get(p);
            int index = p;
            if (panel.from() == 0
                    && panel.segment().graded()
                    && panel.segment().exponent() == 0
                    && panel.segment().distance(panel.to()) < COLLAPSED * length
                    && Arrays.stream(states)
                            .anyMatch(state ->
                                    CurvePanel.GAUSS.tail(state, N * index, 1).size()
                                            > 1e-5 * Vectors.largest(state))) {
                singular.add(panel.segment());
            }
        }
    }

    private boolean isExcluded(Segment segment, double s) {
        return (segment.exponent() < 0 || singular.contains(segment)) && segment.distance(s) < EXCLUDED * length;
    }

    /** How much of an error of the polynomials on a panel is seen where errors are claimed. */
    private double reach(CurvePanel panel) {
        Segment segment = panel.segment();
        double distance = segment.distance(panel.to()) / length;
        if (isExcluded(segment, panel.to())) {
            return Math.pow(distance / EXCLUDED, 1 + segment.exponent());
        }
        return Math.min(1, segment.weight(panel.to()))
                * (space.layout.hasDerivatives() && segment.graded()
                        ? Math.min(1, Math.sqrt(distance / segment.distance(1) * length))
                        : 1);
    }

    private double relativeTail(double[] values, int panel) {
        Lagrange.Tail tail = CurvePanel.GAUSS.tail(values, N * panel, 1);
        // The comparison solution lacks two terms more than the tail has.
        double lacking = tail.size() == 0 ? 0 : tail.size() / Math.sqrt(tail.decay());
        return Math.max(0, lacking - ROUNDING * Vectors.largest(values, N * panel, N * panel + N))
                / Math.max(size(values), Double.MIN_NORMAL);
    }

    /** The largest of some values at the Gauss points of one or more fields, outside the excluded zones. */
    private double size(double[] values) {
        double largest = 0;
        for (int start = 0; start < values.length; start += N) {
            CurvePanel panel = space.panels.get(start / N % space.panels.size());
            boolean excluded = isExcluded(panel.segment(), panel.to());
            largest = excluded
                    ? largest
                    : Math.max(
                            largest,
                            Math.min(1, panel.segment().weight(panel.to()))
                                    * Vectors.largest(values, start, start + N));
        }
        return largest;
    }
}
