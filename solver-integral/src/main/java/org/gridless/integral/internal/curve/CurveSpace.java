package org.gridless.integral.internal.curve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.domain.Interval;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;

/**
 * Piecewise polynomials along a curve. The unknowns are, for each field, the values of its highest derivative over the
 * segments' weight at the Gauss points; then the lower derivatives at the left end of an interval. Immutable.
 */
final class CurveSpace {
    private static final int N = CurvePanel.N;

    final Layout layout;
    final List<CurvePanel> panels;

    /** The number of Gauss points. */
    final int size;

    /** The weight at each Gauss point. */
    final double[] weights;

    /** The coordinates and normals of the Gauss points, as points of integration. */
    final double[][] inputs;

    /** For k = 1, 2, ...: from the unknowns of a field to its k-fold integral at the Gauss points. */
    private final List<double[][]> integrals = new ArrayList<>();

    private final double left;

    CurveSpace(Model model, List<CurvePanel> panels, Run run) {
        layout = model.layout();
        this.panels = panels;
        size = N * panels.size();
        left = model.problem().domain() instanceof Interval range ? range.from() : 0;
        weights = new double[size];
        inputs = new double[layout.variables()][size];
        for (int j = 0; j < size; j++) {
            CurvePanel panel = panels.get(j / N);
            double s = panel.at(CurvePanel.GAUSS.node(j % N));
            weights[j] = panel.segment().weight(s);
            CurvePanel.write(panel.segment(), s, layout, layout.xi(0), inputs, j);
        }
        Graph graph = model.graph();
        Expr back = graph.variable(layout.offset(0)).apply(Op.NEGATE);
        Expr kernel = graph.apply(Op.LESS, graph.constant(0), back);
        for (int k = 1;
                k
                        <= IntStream.range(0, layout.fields())
                                .map(layout::order)
                                .max()
                                .orElse(0);
                k++) {
            CurveKernel repeated = CurveKernel.bounded(kernel);
            double[][] rows = new double[size][];
            Parallel.rows(
                    run,
                    "integrating",
                    size,
                    8L * size,
                    () -> new CurveRow(repeated, layout, panels),
                    (rule, j) -> rows[j] = rule.at(j / N, CurvePanel.GAUSS.node(j % N)));
            integrals.add(rows);
            kernel = kernel.times(back).times(1.0 / k);
        }
    }

    int unknowns() {
        return layout.fields() * size + layout.states() - layout.fields();
    }

    boolean isHighest(int state) {
        return layout.derivativeOf(state) == layout.order(layout.fieldOf(state));
    }

    /** Each state at the Gauss points; the highest ones over their weight. */
    double[][] expand(double[] unknowns) {
        double[][] states = new double[layout.states()][size];
        for (int state = 0; state < states.length; state++) {
            int field = layout.fieldOf(state);
            double[] highest = Arrays.copyOfRange(unknowns, field * size, (field + 1) * size);
            int folds = layout.order(field) - layout.derivativeOf(state);
            for (int j = 0; j < size; j++) {
                states[state][j] =
                        folds == 0 ? highest[j] : Vectors.dot(integrals.get(folds - 1)[j], highest);
                for (int k = 0; k < folds; k++) {
                    states[state][j] += unknowns[constant(state + k)] * taylor(j, k);
                }
            }
        }
        return states;
    }

    /** Adds a functional on what {@link #expand} gives for a state to one on the unknowns. */
    void pull(int state, double[] functional, double[] out) {
        int field = layout.fieldOf(state);
        int folds = layout.order(field) - layout.derivativeOf(state);
        double[] highest = folds == 0 ? functional : new double[size];
        for (int j = 0; j < size && folds > 0; j++) {
            if (functional[j] != 0) {
                Vectors.add(functional[j], integrals.get(folds - 1)[j], highest);
                for (int k = 0; k < folds; k++) {
                    out[constant(state + k)] += functional[j] * taylor(j, k);
                }
            }
        }
        for (int j = 0; j < size; j++) {
            out[field * size + j] += highest[j];
        }
    }

    /** The unknowns without the Legendre terms from a degree on. */
    double[] truncated(double[] z, int degree) {
        double[] coarse = z.clone();
        for (int start = 0; start < layout.fields() * size; start += N) {
            for (int m = degree; m < N; m++) {
                double coefficient = 0;
                for (int j = 0; j < N; j++) {
                    coefficient += (2 * m + 1) * CurvePanel.GAUSS.weight(j) * CurvePanel.LEGENDRE[j][m] * z[start + j];
                }
                for (int j = 0; j < N; j++) {
                    coarse[start + j] -= coefficient * CurvePanel.LEGENDRE[j][m];
                }
            }
        }
        return coarse;
    }

    /** What the polynomial of a state is multiplied by. */
    double factor(int state, int panel, double share) {
        return isHighest(state)
                ? panels.get(panel).segment().weight(panels.get(panel).at(share))
                : 1;
    }

    /** A state at a share of the way along a panel. */
    double value(double[][] states, int state, int panel, double share) {
        return factor(state, panel, share) * CurvePanel.GAUSS.interpolate(states[state], N * panel, share);
    }

    /** A place on the curve, and how far it is from the point that it was sought for. */
    record Place(int panel, double share, double gap) {}

    /** The place that is nearest to a point. */
    @SuppressWarnings("ReferenceEquality") // Segments are made once each.
    Place locate(double x, double y) {
        Place best = new Place(0, 0, Double.POSITIVE_INFINITY);
        double[] chord = new double[2];
        double s = 0;
        for (int p = 0; p < panels.size(); p++) {
            CurvePanel panel = panels.get(p);
            Segment segment = panel.segment();
            s = p > 0 && panels.get(p - 1).segment() == segment ? s : segment.nearest(x, y);
            segment.chord(0, s, chord);
            double gap = Math.hypot(x - segment.anchor()[0] - chord[0], y - segment.anchor()[1] - chord[1]);
            if (s >= panel.from() && s <= panel.to() && gap < best.gap()) {
                best = new Place(p, (s - panel.from()) / panel.width(), gap);
            }
        }
        return best;
    }

    private int constant(int state) {
        return layout.fields() * size + state - layout.fieldOf(state);
    }

    private double taylor(int node, int degree) {
        return degree == 0 ? 1 : taylor(node, degree - 1) * (inputs[layout.xi(0)][node] - left) / degree;
    }
}
