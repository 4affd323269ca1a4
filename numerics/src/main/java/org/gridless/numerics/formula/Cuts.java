package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;

/** Joins the pieces of a {@link LineSurvey} into as few panels as their proved lengths allow, and finds their peaks. */
final class Cuts {
    private static final double GOLDEN = 0.3819660112501051;

    private final LineSurvey line;
    private final List<Piece> pieces;

    /** For each piece, in the stretched coordinate; infinite if it asks for no cut. */
    private final double[] lengths;

    private boolean any;

    Cuts(LineSurvey line) {
        this.line = line;
        pieces = line.pieces;
        lengths = new double[pieces.size()];
        // Methods grade toward infinity as they do toward a singular point.
        double longest = line.isFinite() ? (line.to - line.from) / Survey.SPAN : SelfSimilarity.GRADED;
        if (!line.singular.isEmpty() && pieces.size() > 1) {
            double unit = line.isFinite() ? line.to - line.from : 1;
            SelfSimilarity.relax(
                    pieces,
                    piece -> Math.max(distance(piece.middle(0)), piece.side(0) / 2) / unit,
                    piece -> piece.length(0) / unit);
        }
        for (int k = 0; k < lengths.length; k++) {
            Piece piece = pieces.get(k);
            double size = line.isFinite() || line.share(piece) > 1e-6
                    ? line.stretched(piece.to[0]) - line.stretched(piece.from[0])
                    : line.share(piece);
            lengths[k] = piece.reach * size < longest ? piece.reach * size : Double.POSITIVE_INFINITY;
            any |= lengths[k] < longest;
        }
    }

    private double distance(double x) {
        Double below = line.singular.floor(x);
        Double above = line.singular.ceiling(x);
        return Math.min(
                below == null ? Double.POSITIVE_INFINITY : x - below,
                above == null ? Double.POSITIVE_INFINITY : above - x);
    }

    /** Adds the edges of panels that span at most some proved lengths, given the switches and singular points. */
    void addEdges(double span, Collection<Double> edges) {
        if (!any) {
            return;
        }
        TreeSet<Double> known = new TreeSet<>(line.switches);
        known.addAll(line.singular);
        double start = pieces.get(0).from[0];
        double allowed = Double.POSITIVE_INFINITY;
        for (int k = 0; k < lengths.length; k++) {
            Piece piece = pieces.get(k);
            Double inside = known.ceiling(piece.from[0]);
            boolean cut = inside != null && inside <= piece.to[0];
            allowed = Math.min(allowed, span * lengths[k]);
            double end = cut && inside != null ? inside : piece.to[0];
            if (line.stretched(end) - line.stretched(start) > allowed && piece.from[0] > start) {
                // An edge a hair before a known place would make a sliver of a panel.
                start = piece.from[0] - start < 1e-3 * piece.side(0) || end - piece.from[0] < 1e-3 * piece.side(0)
                        ? start
                        : add(piece.from[0], edges);
                allowed = span * lengths[k];
            }
            Double last = known.floor(piece.to[0]);
            if (cut && last != null) {
                start = last;
                allowed = piece.to[0] - last < 1e-3 * piece.side(0) ? Double.POSITIVE_INFINITY : span * lengths[k];
            }
        }
    }

    private static double add(double edge, Collection<Double> edges) {
        edges.add(edge + 0.0);
        return edge;
    }

    /** Adds the places at which a formula is extreme among narrow pieces. */
    void addPeaks(List<Expr> formulas, Collection<Double> peaks) {
        for (Expr formula : any ? formulas : List.<Expr>of()) {
            Evaluator evaluator = formula.isConstant()
                    ? null
                    : Program.of(formula).evaluator(1).lenient();
            List<double[]> last = new ArrayList<>();
            for (int k = 0; k < lengths.length && evaluator != null; k++) {
                Piece piece = pieces.get(k);
                if (lengths[k] == Double.POSITIVE_INFINITY || piece.crossed) {
                    last.clear();
                    continue;
                }
                for (int s = last.isEmpty() ? 0 : 1; s <= 2; s++) {
                    double x = s == 2 ? piece.to[0] : piece.from[0] + s * piece.side(0) / 2;
                    last.add(new double[] {x, height(evaluator, formula, x)});
                    if (last.size() == 3) {
                        climb(evaluator, formula, last, peaks);
                        last.remove(0);
                    }
                }
            }
        }
    }

    /** A golden-section search, if the middle one of three points stands out. */
    private static void climb(Evaluator evaluator, Expr formula, List<double[]> three, Collection<Double> peaks) {
        double x = three.get(1)[0];
        double top = three.get(1)[1];
        double before = top - three.get(0)[1];
        double after = top - three.get(2)[1];
        double sign = Math.signum(before);
        if (!(sign * after >= 0 && sign * (before + after) > 1e-9 * Math.abs(top) + 1e-200)) {
            return;
        }
        double left = three.get(0)[0];
        double right = three.get(2)[0];
        for (int step = 0; step < 40; step++) {
            double trial = x + GOLDEN * (right - x > x - left ? right - x : left - x);
            double value = height(evaluator, formula, trial);
            boolean better = sign * (value - top) > 0;
            double dropped = better ? x : trial;
            x = better ? trial : x;
            top = better ? value : top;
            left = dropped < x ? dropped : left;
            right = dropped > x ? dropped : right;
        }
        peaks.add(x + 0.0);
    }

    private static double height(Evaluator evaluator, Expr formula, double x) {
        evaluator.input(0)[0] = x;
        evaluator.run(1);
        return formula.isComplex()
                ? Math.hypot(evaluator.re(0)[0], evaluator.im(0)[0])
                : evaluator.re(0)[0];
    }
}
