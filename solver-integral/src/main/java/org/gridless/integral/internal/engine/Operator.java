package org.gridless.integral.internal.engine;

import java.util.Arrays;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.Vectors;

/** One term at a set of points: K W g(U c). Immutable. */
public final class Operator {
    private final Layout layout;
    private final RealTerm term;
    private final Points targets;
    private final Sites shared;
    private final Weights[] rows;
    private final double[] known;
    private final Sites own;
    private final int[] starts;
    private final double[][] ownInputs;

    /** The term with one rule for each target. */
    public Operator(Layout layout, RealTerm term, Points targets, Sites shared, Weights[] rows, Space space) {
        this(layout, term, targets, shared, rows, space, new double[0]);
    }

    /** The same, plus a known part of the integral at each target; an empty array stands for none. */
    public Operator(
            Layout layout, RealTerm term, Points targets, Sites shared, Weights[] rows, Space space, double[] known) {
        this.known = known;
        this.layout = layout;
        this.term = term;
        this.targets = targets;
        this.shared = shared;
        this.rows = rows;
        starts = new int[rows.length + 1];
        for (int i = 0; i < rows.length; i++) {
            starts[i + 1] = starts[i] + rows[i].ownWeights().length;
        }
        int axes = layout.axes();
        ownInputs = Batch.inputs(layout);
        for (int v = 0; v < 3 * axes; v++) {
            ownInputs[v] = new double[starts[rows.length]];
            for (int i = 0; i < rows.length; i++) {
                if (v < axes) {
                    Arrays.fill(ownInputs[v], starts[i], starts[i + 1], targets.axis(v)[i]);
                } else if (starts[i + 1] > starts[i]) {
                    System.arraycopy(rows[i].own()[v - axes], 0, ownInputs[v], starts[i], starts[i + 1] - starts[i]);
                }
            }
        }
        Points points = Points.of(Arrays.copyOfRange(ownInputs, axes, 2 * axes));
        own = points.count() == 0 ? Sites.nodal(points, 0) : space.at(points);
    }

    public RealTerm term() {
        return term;
    }

    public Weights row(int target) {
        return rows[target];
    }

    /** Some formulas of the integrand's variables, at the points of the rules. */
    public final class Samples {
        private final Batch formulas;
        private final double[][] inputs = Batch.inputs(layout);
        private final double[][] atShared;
        private final double[][] atOwn;

        private Samples(Batch formulas, double[][] coefficients) {
            this.formulas = formulas;
            double[][] atOwnInputs = ownInputs.clone();
            for (int a = 0; a < layout.axes(); a++) {
                inputs[layout.xi(a)] = shared.points().axis(a);
            }
            for (int s : term.integrand().uses()) {
                inputs[layout.unknown(s)] = shared.values(s, coefficients[s]);
                atOwnInputs[layout.unknown(s)] = own.values(s, coefficients[s]);
            }
            atShared = formulas.at(inputs, term.urysohn() ? 0 : shared.count());
            atOwn = formulas.at(atOwnInputs, own.count());
            clearUnused();
        }

        /** An integrand need not be finite where no rule looks. */
        private void clearUnused() {
            for (double[] values : atShared) {
                for (int p = 0; p < values.length; p++) {
                    int site = p;
                    if (!Double.isFinite(values[p])
                            && Arrays.stream(rows)
                                    .allMatch(row -> site >= row.shared().length || row.shared()[site] == 0)) {
                        values[p] = 0;
                    }
                }
            }
        }

        /** Each formula at the shared sites, as a target sees it. */
        public double[][] shared(int target) {
            if (!term.urysohn()) {
                return atShared;
            }
            double[] weights = rows[target].shared();
            double[][] all = inputs.clone();
            for (int a = 0; a < layout.axes(); a++) {
                double x = targets.axis(a)[target];
                double[] xi = all[layout.xi(a)];
                all[a] = new double[] {x};
                all[layout.offset(a)] = new double[weights.length];
                Arrays.setAll(all[layout.offset(a)], p -> xi[p] - x);
            }
            double[][] values = formulas.at(all, weights.length);
            for (double[] value : values) {
                Arrays.setAll(value, p -> weights[p] == 0 ? 0 : value[p]);
            }
            return values;
        }
    }

    /** Evaluates formulas of the integrand's variables. */
    public Samples sample(Batch formulas, double[][] coefficients) {
        return new Samples(formulas, coefficients);
    }

    /** Adds factor × the term at each target. */
    void add(double[][] coefficients, double factor, double[] out) {
        Samples g = sample(term.integrand().value(), coefficients);
        for (int i = 0; i < rows.length; i++) {
            double sum = Vectors.dot(rows[i].shared(), g.shared(i)[0]) + (known.length > 0 ? known[i] : 0);
            double[] weights = rows[i].ownWeights();
            for (int p = 0; p < weights.length; p++) {
                sum += weights[p] * g.atOwn[0][starts[i] + p];
            }
            out[i] += factor * sum;
        }
    }

    /** Adds an estimate of the term's error from rounding, and from the rules. */
    void addNoise(double[][] coefficients, double[] out) {
        Samples g = sample(term.integrand().rounding(), coefficients);
        double[] sizes = term.urysohn() ? new double[0] : sizes(g.atShared);
        double[] ownSizes = sizes(g.atOwn);
        double largest = term.urysohn() ? 1 : Math.max(Vectors.largest(g.atShared[0]), Vectors.largest(g.atOwn[0]));
        for (int i = 0; i < rows.length; i++) {
            sizes = term.urysohn() ? sizes(g.shared(i)) : sizes;
            double sum = known.length > 0 ? Math.abs(known[i]) : 0;
            double[] weights = rows[i].shared();
            for (int p = 0; p < weights.length; p++) {
                sum += Math.abs(weights[p]) * sizes[p];
            }
            weights = rows[i].ownWeights();
            for (int p = 0; p < weights.length; p++) {
                sum += Math.abs(weights[p]) * ownSizes[starts[i] + p];
            }
            out[i] += Rounding.UNIT * sum + rows[i].error() * largest;
        }
    }

    private static double[] sizes(double[][] valueAndBound) {
        double[] sizes = new double[valueAndBound[0].length];
        Arrays.setAll(sizes, p -> 3 * Math.abs(valueAndBound[0][p]) + Discrete.finiteOrZero(valueAndBound[1][p]));
        return sizes;
    }

    /** Adds scale × the derivative of the term at a target, by the coefficients of each state. */
    void addGradient(Samples slopes, int target, double scale, double[][] out) {
        int[] uses = term.integrand().uses();
        double[][] atShared = slopes.shared(target);
        double[] weights = rows[target].ownWeights();
        for (int k = 0; k < uses.length; k++) {
            shared.pull(uses[k], scale, rows[target].shared(), atShared[k], out[uses[k]]);
            for (int p = 0; p < weights.length; p++) {
                int site = starts[target] + p;
                own.pull(uses[k], site, scale * weights[p] * slopes.atOwn[k][site], out[uses[k]]);
            }
        }
    }
}
