package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;

/** Joins the pieces of a {@link LineSurvey} into as few panels as their proved lengths allow, and finds their peaks. */
final class Cuts {
    private static final double GOLDEN = 0.3819660112501051;

    /** A smooth step is this many times steeper in its middle than at both ends of its narrow pieces. */
    private static final double STEP = 4;

    /** Its shoulders are where this share of its rise is made, and is left. */
    private static final double SHOULDER = 0.05;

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

    /** Adds the places at which a formula is extreme among narrow pieces; where it only steps, the shoulders. */
    void addPeaks(List<Expr> formulas, Collection<Double> peaks) {
        for (Expr formula : any ? formulas : List.<Expr>of()) {
            Evaluator evaluator = formula.isConstant()
                    ? null
                    : Program.of(formula).evaluator(1).anywhere();
            List<double[]> run = new ArrayList<>();
            for (int k = 0; k <= lengths.length && evaluator != null; k++) {
                if (k == lengths.length || lengths[k] == Double.POSITIVE_INFINITY || pieces.get(k).crossed) {
                    search(evaluator, formula, run, peaks);
                    run.clear();
                    continue;
                }
                Piece piece = pieces.get(k);
                for (int s = run.isEmpty() ? 0 : 1; s <= 2; s++) {
                    double x = s == 2 ? piece.to[0] : piece.from[0] + s * piece.side(0) / 2;
                    run.add(new double[] {x, height(evaluator, formula, x)});
                }
            }
        }
    }

    /** Searches the places and heights of one run of narrow pieces. */
    private static void search(Evaluator evaluator, Expr formula, List<double[]> run, Collection<Double> peaks) {
        List<Double> tops = new ArrayList<>();
        for (int k = 3; k <= run.size(); k++) {
            climb(evaluator, formula, run.subList(k - 3, k), tops);
        }
        peaks.addAll(tops);
        int steepest = 1;
        for (int k = 2; k < run.size(); k++) {
            steepest = slope(run, k) > slope(run, steepest) ? k : steepest;
        }
        // Two steps make a window, though neither has a top, and they may stand in different terms.
        if (tops.isEmpty()
                && steepest > 1
                && slope(run, steepest) > STEP * Math.max(slope(run, 1), slope(run, run.size() - 1))) {
            peaks.add(shoulder(evaluator, formula, run, SHOULDER));
            peaks.add(shoulder(evaluator, formula, run, 1 - SHOULDER));
        }
    }

    /** Where a step has made a share of its rise, by bisection. */
    private static double shoulder(Evaluator evaluator, Expr formula, List<double[]> run, double share) {
        double[] first = run.get(0);
        double[] last = run.get(run.size() - 1);
        double[] ends = {first[0], last[0]};
        for (int step = 0; step < 50; step++) {
            double x = ends[0] / 2 + ends[1] / 2;
            ends[(height(evaluator, formula, x) - first[1]) / (last[1] - first[1]) < share ? 0 : 1] = x;
        }
        return ends[0] + 0.0;
    }

    private static double slope(List<double[]> run, int k) {
        return Math.abs((run.get(k)[1] - run.get(k - 1)[1]) / (run.get(k)[0] - run.get(k - 1)[0]));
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
