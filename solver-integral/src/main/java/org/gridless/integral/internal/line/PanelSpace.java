package org.gridless.integral.internal.line;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.engine.Sites;
import org.gridless.integral.internal.engine.Space;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.Layout;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.linalg.DenseRows;
import org.gridless.numerics.linalg.Vectors;

/**
 * Piecewise polynomials, by their values at the Gauss points. The unknowns are each field's highest derivative there,
 * and its lower ones at the left end; the rest follows by integration, so no differentiation matrix is formed. When
 * marching, the first panels and the values at their end are known. Immutable.
 *
 * @param history the known values of each state
 * @param start the value of each state at the left edge of the first open panel; empty if those are unknowns
 */
record PanelSpace(Layout layout, Mesh mesh, double[][] history, double[] start) implements Space {
    private static final int N = Mesh.N;

    /** From values at the Gauss points to the integrals up to each. */
    private static final double[][] INTEGRATION = integration();

    static PanelSpace whole(Layout layout, Mesh mesh) {
        return new PanelSpace(layout, mesh, new double[layout.states()][0], new double[0]);
    }

    private static double[][] integration() {
        double[][] matrix = new double[N][N];
        for (int i = 0; i < N; i++) {
            for (int k = 0; k < N; k++) {
                double upper = Mesh.GAUSS.node(i);
                Vectors.add(upper * Mesh.GAUSS.weight(k), Mesh.GAUSS.cardinal(upper * Mesh.GAUSS.node(k)), matrix[i]);
            }
        }
        return matrix;
    }

    /** The first panel that is not known. */
    int first() {
        return history[0].length / N;
    }

    private int open() {
        return size() - history[0].length;
    }

    @Override
    public int unknowns() {
        return layout.fields() * open() + (start.length == 0 ? layout.states() - layout.fields() : 0);
    }

    @Override
    public int size() {
        return N * mesh.panels();
    }

    private int constant(int state) {
        return layout.fields() * open() + state - layout.fieldOf(state);
    }

    @Override
    public double[][] expand(double[] unknowns) {
        double[][] states = new double[layout.states()][];
        for (int s = states.length - 1; s >= 0; s--) {
            int field = layout.fieldOf(s);
            states[s] = Arrays.copyOf(history[s], size());
            if (layout.derivativeOf(s) == layout.order(field)) {
                System.arraycopy(unknowns, field * open(), states[s], N * first(), open());
                continue;
            }
            double atEdge = start.length == 0 ? unknowns[constant(s)] : start[s];
            for (int p = first(); p < mesh.panels(); p++) {
                double[] slope = Arrays.copyOfRange(states[s + 1], N * p, N * p + N);
                for (int i = 0; i < N; i++) {
                    states[s][N * p + i] = atEdge + mesh.width(p) * Vectors.dot(INTEGRATION[i], slope);
                }
                atEdge += mesh.integral(states[s + 1], p);
            }
        }
        return states;
    }

    @Override
    public void pull(int state, double[] onCoefficients, double[] out) {
        int field = layout.fieldOf(state);
        for (int s = state; s < layout.state(field, layout.order(field)); s++) {
            double later = 0;
            for (int p = mesh.panels() - 1; p >= first(); p--) {
                double[] within = new double[N];
                double sum = 0;
                for (int i = 0; i < N; i++) {
                    Vectors.add(onCoefficients[N * p + i], INTEGRATION[i], within);
                    sum += onCoefficients[N * p + i];
                }
                for (int j = 0; j < N; j++) {
                    onCoefficients[N * p + j] = mesh.width(p) * (within[j] + later * Mesh.GAUSS.weight(j));
                }
                later += sum;
            }
            if (start.length == 0) {
                out[constant(s)] += later;
            }
        }
        int offset = field * open();
        int from = N * first();
        for (int k = 0, count = open(); k < count; k++) {
            out[offset + k] += onCoefficients[from + k];
        }
    }

    @Override
    public Sites at(Points points) {
        int[] firsts = new int[points.count()];
        double[][] entries = new double[points.count()][];
        for (int k = 0; k < firsts.length; k++) {
            int p = mesh.panelOf(points.axis(0)[k]);
            firsts[k] = N * p;
            entries[k] = Mesh.GAUSS.cardinal((points.axis(0)[k] - mesh.left(p)) / mesh.width(p));
        }
        return new Sites(points, Collections.nCopies(layout.states(), new DenseRows(size(), firsts, entries)), 0);
    }

    /** The unknowns for some values of each state at the open nodes. */
    double[] fit(double[][] states) {
        double[] z = new double[unknowns()];
        for (int s = 0; s < states.length; s++) {
            int field = layout.fieldOf(s);
            if (layout.derivativeOf(s) == layout.order(field)) {
                System.arraycopy(states[s], 0, z, field * open(), open());
            } else if (start.length == 0) {
                z[constant(s)] = Mesh.GAUSS.interpolate(states[s], 0, 0);
            }
        }
        return z;
    }

    /** The unknowns for a formula of x for each state. */
    double[] fit(List<Expr> formulas) {
        return fit(new Batch(formulas.get(0).graph(), formulas).at(mesh.nodes(first())));
    }

    /** The unknowns for a solution on another mesh, which is continued by its value at its end. */
    double[] fit(Piecewise other) {
        double[] x = mesh.nodes(first()).axis(0);
        double[][] states = new double[layout.states()][open()];
        for (int s = 0; s < states.length; s++) {
            int state = s;
            Arrays.setAll(states[s], k -> other.at(state, x[k]));
        }
        return fit(states);
    }

    /** The space whose history is this solution on a single open panel, with a further panel up to an edge. */
    PanelSpace next(double[] unknowns, double edge) {
        double[][] states = expand(unknowns);
        double[] atEnd = new double[states.length];
        for (int s = 0; s < states.length; s++) {
            if (layout.derivativeOf(s) < layout.order(layout.fieldOf(s))) {
                atEnd[s] =
                        (start.length == 0 ? unknowns[constant(s)] : start[s]) + mesh.integral(states[s + 1], first());
            }
        }
        return new PanelSpace(layout, mesh.extended(edge), states, atEnd);
    }

    /** The same history, with the single open panel ending elsewhere. */
    PanelSpace endingAt(double edge) {
        double[] edges = mesh.edges().clone();
        edges[edges.length - 1] = edge;
        return new PanelSpace(layout, new Mesh(edges), history, start);
    }
}
