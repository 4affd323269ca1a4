package org.gridless.integral.internal.line;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;

/** Formulas of x and xi with narrow features that move with x, and so are surveyed in each row. Safe to share between threads. */
final class MovingFeatures {
    /** The passes of the survey of one row, which suffice for dozens of peaks. */
    private static final int PASSES = 4000;

    /** Each round of refinement asks for most rows again; so many are kept. */
    private static final int MAX_ROWS = 20_000;

    /** The panels of a layer lie at most so many of their widths from its end. */
    private static final double LAYER = 8;

    private static final double[] NONE = {};

    private final List<Expr> terms;
    private final double from;
    private final double to;
    private final Map<Double, double[]> rows = new ConcurrentHashMap<>();

    MovingFeatures(List<Expr> terms, double from, double to) {
        this.terms = terms;
        this.from = from;
        this.to = to;
    }

    /** The values of xi at which the row of a point must be cut. */
    double[] edges(double x) {
        if (terms.isEmpty()) {
            return NONE;
        }
        return rows.size() < MAX_ROWS ? rows.computeIfAbsent(x, this::survey) : survey(x);
    }

    private double[] survey(double x) {
        Graph row = new Graph("xi");
        List<Expr> sections = terms.stream()
                .map(term -> row.adopt(term, List.of(row.constant(x), row.variable(0))))
                .toList();
        Landmarks found = Landmarks.sketch(sections, from, to, PASSES);
        List<Double> edges = found.grading();
        // Rows are graded toward their ends anyway, which serves a layer there.
        boolean layer =
                edges.size() <= 1 || (widens(edges) && found.tops().get().isEmpty());
        return layer ? NONE : edges.stream().mapToDouble(edge -> edge).toArray();
    }

    /** Whether no gap between some edges is small beside their distance from an end. */
    private boolean widens(List<Double> edges) {
        for (int k = 1; k < edges.size(); k++) {
            if (LAYER * (edges.get(k) - edges.get(k - 1)) < Math.min(edges.get(k - 1) - from, to - edges.get(k))) {
                return false;
            }
        }
        return true;
    }
}
