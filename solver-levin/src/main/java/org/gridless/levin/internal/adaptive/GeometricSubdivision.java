package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.List;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.PartialIntegral;
import org.jspecify.annotations.Nullable;

/**
 * A subdivision toward a singular or infinite end, which is never sampled. The pieces halve their distance to a finite
 * end, or double their length toward an infinite one.
 *
 * @param cutAtStart whether the integrand must be sampled on this side of the start
 * @param unboundedPhase whether the phase grows without bound towards the end
 * @param depth the piece from which the formulas keep their asymptotic form
 */
record GeometricSubdivision(double start, double end, boolean cutAtStart, boolean unboundedPhase, int depth) {
    private static final int MAX_PIECES = 300;
    private static final double MIN_ULPS = 1000;

    /** A formula that overflows within this many pieces is wrong; later, it has only left the range of doubles. */
    private static final int MIN_PIECES = 3;

    /** A phase is unbounded if its rate keeps this share of its size from one piece to the next. */
    private static final double STEADY_RATE = 0.9;

    /**
     * The integrals between the start and the end, in ascending direction.
     *
     * @throws NotSolvedException if one diverges, or cannot be summed
     */
    List<PartialIntegral> integrate(Refinement refinement) {
        List<SeriesLimit> limits = new ArrayList<>();
        for (int r = 0; r < refinement.amplitudes(); r++) {
            limits.add(new SeriesLimit(refinement.tolerance(), end, depth));
        }
        boolean up = end > start;
        double inner = start;
        Panel edge = null;
        for (int piece = 0; piece < depth + MAX_PIECES && limits.stream().anyMatch(SeriesLimit::isOpen); piece++) {
            double outer = Double.isInfinite(end)
                    ? start + Math.copySign(Math.max(1, Math.abs(start)), end) * (Math.scalb(2.0, piece) - 1)
                    : end + Math.scalb(start - end, -piece - 1);
            if (Math.abs(outer - inner) < MIN_ULPS * Math.ulp(inner) || Double.isInfinite(outer)) {
                break;
            }
            boolean cut = cutAtStart && piece == 0;
            FinishedPanels stretch;
            try {
                Panel whole =
                        up ? refinement.panel(inner, outer, cut, false) : refinement.panel(outer, inner, false, cut);
                stretch = refinement.refine(List.of(whole));
            } catch (PanelRule.NotFinite e) {
                if (e.isolated || piece < MIN_PIECES) {
                    throw e;
                }
                // The formula overflows this far out. What has been seen must settle it.
                break;
            }
            take(stretch, edge, limits, refinement);
            edge = up ? stretch.last() : stretch.first();
            inner = outer;
        }
        List<PartialIntegral> integrals = new ArrayList<>();
        for (int r = 0; r < limits.size(); r++) {
            SeriesLimit limit = limits.get(r);
            integrals.add(
                    limit.result(refinement.scale(r)).orElseThrow(() -> failure(refinement.origin() + end, limit)));
        }
        return integrals;
    }

    private void take(
            FinishedPanels stretch, @Nullable Panel previous, List<SeriesLimit> limits, Refinement refinement) {
        boolean up = end > start;
        Panel edge = up ? stretch.last() : stretch.first();
        // Under a finite phase, Levin's antiderivative knows nothing of the singularity: only slow pieces show it.
        boolean counts = Double.isInfinite(end)
                || Double.isInfinite(edge.slowestFast)
                || (unboundedPhase && previous != null && rate(edge) >= STEADY_RATE * rate(previous));
        double blur = Double.isInfinite(end) ? 0 : Math.ulp(end) / Math.abs(edge.middle() - end);
        for (int r = 0; r < limits.size(); r++) {
            if (limits.get(r).isOpen()) {
                PartialIntegral piece = stretch.inside(r);
                piece.phaseRounding +=
                        up ? Panel.junction(previous, stretch.first(), r) : Panel.junction(stretch.last(), previous, r);
                Panel.End outer = up ? edge.shares[r].atTo : edge.shares[r].atFrom;
                limits.get(r)
                        .add(
                                piece,
                                new Complex(outer.re, outer.im).times(up ? -1 : 1),
                                counts,
                                blur,
                                refinement.scale(r));
            }
        }
    }

    /** The slope of the phase times the distance to the end: it falls where the phase has a finite limit. */
    private double rate(Panel edge) {
        return edge.slowestFast / (edge.to - edge.from) * Math.min(Math.abs(edge.from - end), Math.abs(edge.to - end));
    }

    private static NotSolvedException failure(double place, SeriesLimit limit) {
        boolean far = Double.isInfinite(place);
        String where = far ? "towards " + AccuracyCheck.show(place) : "at " + AccuracyCheck.place(place);
        if (limit.diverges()) {
            return new NotSolvedException(
                    "the integral diverges " + where + ": its pieces do not shrink",
                    far
                            ? "Check that the amplitude decays there; if it oscillates, summation: abel may apply."
                            : "The integrand is not integrable there. The key principal-value passes only finitely many poles, and none at an end or a corner.");
        }
        return new NotSolvedException(
                "the integral could not be summed " + where + ": "
                        + (limit.isLostInRounding() ? "rounding hides" : "its pieces change too slowly to tell")
                        + " whether it converges",
                "If the integrand is integrable, substitute a variable in which it "
                        + (far ? "decays faster." : "is bounded."));
    }
}
