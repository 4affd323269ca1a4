package org.gridless.integral.internal.curve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.integral.internal.model.StateFunction;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.Householder;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.quadrature.Lagrange;

/**
 * The equations at 26 points of each panel, and the conditions, solved for its 16 coefficients by least squares. Unlike
 * plain collocation that is stable for poles and for the first kind, and its residual shows an equation without a
 * solution. Belongs to one thread.
 */
final class CurveSystem {
    private static final int N = CurvePanel.N;

    /** The degree of the comparison solution, which the same factorization gives, is below this. */
    private static final int COARSE = 12;

    private static final Lagrange FURTHER = new Lagrange(10);

    /** Where along each panel the equations are tested. */
    static final double[] SHARES = IntStream.range(0, N + FURTHER.size())
            .mapToDouble(k -> k < N ? CurvePanel.GAUSS.node(k) : FURTHER.node(k - N))
            .toArray();

    private static final int MAX_STEPS = 40;
    private static final int MAX_HALVINGS = 12;

    /** An equation whose rounding is above this share of its size, as beside a singular end, counts for less. */
    private static final double NOISY = 1e-14;

    private final Model model;
    private final Layout layout;
    private final CurveSpace space;
    private final List<Model.Condition> conditions;
    private final Run run;
    private final int points;
    private final int rows;
    private final List<double[][]> operators = new ArrayList<>();
    private final List<double[]> rowErrors = new ArrayList<>();
    private final double[][] inputs;
    private final Householder qr = new Householder();
    private final double[] rowScales;
    private final double[] rowNoise;
    private final double[] columnScales;

    /**
     * A solution, as its unknowns.
     *
     * @param coarse the one of lower degree
     * @param noise the change that random rounding in the equations would cause
     * @param amplification the change that random errors of size 1 would cause
     * @param residuals the largest of each panel, in the units of the unknowns; last, that of the conditions
     */
    record Solved(
            double[] unknowns,
            double[] coarse,
            double[] noise,
            double[] amplification,
            double[] residuals,
            int steps) {}

    CurveSystem(Model model, CurveSpace space, List<CurveKernel> kernels, List<Model.Condition> conditions, Run run) {
        this.model = model;
        this.space = space;
        this.conditions = conditions;
        this.run = run;
        layout = model.layout();
        points = SHARES.length * space.panels.size();
        rows = layout.fields() * points + conditions.size();
        rowScales = new double[rows];
        rowNoise = new double[rows];
        columnScales = new double[space.unknowns()];
        inputs = new double[layout.variables()][points];
        for (int i = 0; i < points; i++) {
            CurvePanel panel = space.panels.get(i / SHARES.length);
            CurvePanel.write(panel.segment(), panel.at(SHARES[i % SHARES.length]), layout, 0, inputs, i);
        }
        for (CurveKernel kernel : kernels) {
            int first = kernels.indexOf(kernel);
            boolean known = first < operators.size();
            double[][] weights = known ? operators.get(first) : new double[points][];
            double[] errors = known ? rowErrors.get(first) : new double[points];
            Parallel.rows(
                    run,
                    "integrating",
                    known ? 0 : points,
                    100L * space.size,
                    () -> new CurveRow(kernel, layout, space.panels),
                    (rule, i) -> {
                        weights[i] = rule.at(i / SHARES.length, SHARES[i % SHARES.length]);
                        errors[i] = rule.error();
                    });
            operators.add(weights);
            rowErrors.add(errors);
        }
    }

    /** The Gauss-Newton method from a start. A linear system takes one step, and one more against rounding. */
    Solved solve(double[] start) {
        double[] z = start.clone();
        int steps = 0;
        double last = Double.POSITIVE_INFINITY;
        while (true) {
            if (steps == 0 || !model.isLinear() || (steps == 1 && Vectors.largest(start) == 0)) {
                factor(z);
            }
            double[] step = leastSquares(residual(z), z.length);
            double size = Vectors.norm(step);
            boolean small = size <= 1e-7 * Vectors.norm(z);
            z = model.isLinear() || small ? moved(z, step, 1) : damped(z, step);
            if (++steps > 1 && (model.isLinear() || (small && (size > last / 4 || size <= 1e-14 * Vectors.norm(z))))) {
                return assess(z, model.isLinear() ? 1 : steps);
            }
            if (steps == MAX_STEPS) {
                throw newtonFails();
            }
            last = size;
        }
    }

    /** Each term's integrand at the Gauss points, over the weight; or the slopes of that by the states it uses. */
    double[][] integrand(RealTerm term, double[][] states, boolean slopes) {
        double[][] at = space.inputs.clone();
        for (int s = 0; s < states.length; s++) {
            at[layout.unknown(s)] = space.isHighest(s) ? Vectors.times(space.weights, states[s]) : states[s];
        }
        double[][] values =
                (slopes ? term.integrand().slopes() : term.integrand().value()).at(at, space.size);
        for (int k = 0; k < values.length; k++) {
            for (int j = 0;
                    j < space.size
                            && !(slopes && space.isHighest(term.integrand().uses()[k]));
                    j++) {
                values[k][j] /= space.weights[j];
            }
        }
        return values;
    }

    private double[] damped(double[] z, double[] step) {
        for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
            double share = Math.scalb(1.0, -halvings);
            double[] next = moved(z, step, share);
            if (Vectors.norm(leastSquares(residual(next), z.length)) <= (1 - share / 4) * Vectors.norm(step)) {
                return next;
            }
        }
        throw newtonFails();
    }

    private static NotSolvedException newtonFails() {
        return new NotSolvedException(
                "Newton's method does not converge", "Give a guess that is nearer to a solution.");
    }

    private static double[] moved(double[] z, double[] step, double share) {
        double[] next = z.clone();
        Vectors.add(-share, step, next);
        return next;
    }

    private Solved assess(double[] z, int steps) {
        double[] residual = residual(z);
        double[] largest = new double[space.panels.size() + 1];
        for (int r = 0; r < rows; r++) {
            int panel = r < layout.fields() * points ? r % points / SHARES.length : space.panels.size();
            largest[panel] = Math.max(largest[panel], Math.abs(residual[r] * rowScales[r]));
        }
        double[] coarse = space.truncated(z, COARSE);
        coarse = moved(coarse, leastSquares(residual(coarse), column(0, COARSE)), 1);
        SplittableRandom random = new SplittableRandom(1);
        double size = Vectors.largest(z);
        double[] projected = new double[rows];
        Arrays.setAll(projected, r -> random.nextDouble(-1, 1.5) / rowScales[r]);
        double[] amplification = leastSquares(projected, z.length);
        Arrays.setAll(projected, r -> projected[r] * size * rowNoise[r]);
        return new Solved(z, coarse, leastSquares(projected, z.length), amplification, largest, steps);
    }

    private double[] residual(double[] z) {
        double[][] states = space.expand(z);
        load(states);
        double[] residual = new double[rows];
        for (int e = 0; e < layout.fields(); e++) {
            System.arraycopy(model.balances().get(e).value().at(inputs, points)[0], 0, residual, e * points, points);
        }
        for (int c = 0; c < conditions.size(); c++) {
            residual[layout.fields() * points + c] =
                    conditions.get(c).formula().value().at(atCondition(c, states), 1)[0][0];
        }
        return residual;
    }

    /** Writes the states and the integrals at the points of the equations. */
    private void load(double[][] states) {
        for (int s = 0; s < states.length; s++) {
            int state = s;
            Arrays.setAll(
                    inputs[layout.unknown(s)],
                    i -> space.value(states, state, i / SHARES.length, SHARES[i % SHARES.length]));
        }
        IntStream.range(0, layout.slots())
                .forEach(slot -> Arrays.fill(inputs[layout.unknown(states.length + slot)], 0));
        for (int t = 0; t < operators.size(); t++) {
            RealTerm term = model.terms().get(t);
            double[] g = integrand(term, states, false)[0];
            for (int i = 0; i < points; i++) {
                inputs[layout.unknown(states.length + term.slot())][i] +=
                        Vectors.dot(operators.get(t)[i], g);
            }
        }
    }

    private double[][] atCondition(int index, double[][] states) {
        CurveSpace.Place place = space.locate(conditions.get(index).at(), 0);
        double[][] at = new double[layout.variables()][1];
        at[0][0] = conditions.get(index).at();
        for (int s : conditions.get(index).formula().uses()) {
            at[layout.unknown(s)][0] = space.value(states, s, place.panel(), place.share());
        }
        return at;
    }

    private void factor(double[] z) {
        double[][] states = space.expand(z);
        load(states);
        double largest = Vectors.largest(z);
        double[][] columns = qr.reset(rows, z.length);
        List<double[][]> inner = model.terms().stream()
                .map(term -> integrand(term, states, true))
                .toList();
        for (int e = 0; e < layout.fields(); e++) {
            StateFunction balance = model.balances().get(e);
            double[][] slopes = balance.slopes().at(inputs, points);
            double[] rounding = balanceRounding(balance);
            for (int i = 0; i < points; i++) {
                double[][] byState = new double[layout.states()][space.size];
                double error = 0;
                for (int k = 0; k < slopes.length; k++) {
                    error += linearize(balance.uses()[k], slopes[k][i], i, inner, byState);
                }
                store(byState, e * points + i, error, largest > 0 ? rounding[i] / largest : 0, columns);
            }
        }
        for (int c = 0; c < conditions.size(); c++) {
            StateFunction condition = conditions.get(c).formula();
            CurveSpace.Place place = space.locate(conditions.get(c).at(), 0);
            double[][] slopes = condition.slopes().at(atCondition(c, states), 1);
            double[][] byState = new double[layout.states()][space.size];
            for (int k = 0; k < slopes.length; k++) {
                addValue(condition.uses()[k], slopes[k][0], place.panel(), place.share(), byState);
            }
            store(byState, layout.fields() * points + c, 0, 0, columns);
        }
        for (int j = 0; j < z.length; j++) {
            double norm = Vectors.norm(Arrays.copyOf(columns[j], rows));
            columnScales[j] = norm > 0 ? 1 / norm : 1;
            for (int r = 0; r < rows; r++) {
                columns[j][r] *= columnScales[j];
            }
        }
        qr.factor(share -> run.checkpoint("factoring", share));
    }

    /** How much a balance changes when the coordinates move by their rounding. */
    private double[] balanceRounding(StateFunction balance) {
        double[] here = balance.value().at(inputs, points)[0];
        double[][] moved = inputs.clone();
        for (int axis = 0; axis < Math.min(2, layout.axes()); axis++) {
            double[] x = inputs[axis];
            moved[axis] = new double[points];
            for (int i = 0; i < points; i++) {
                double away =
                        x[i] - space.panels.get(i / SHARES.length).segment().anchor()[axis];
                moved[axis][i] = x[i] + Math.signum(away) * Math.ulp(x[i]);
            }
        }
        double[] there = balance.value().at(moved, points)[0];
        for (int i = 0; i < points; i++) {
            if (!Double.isFinite(here[i]) && model.isLinear()) {
                double[] place =
                        layout.axes() == 1 ? new double[] {inputs[0][i]} : new double[] {inputs[0][i], inputs[1][i]};
                throw new InputException(model.sourceKey(0), "is not finite at " + PointFunction.show(place));
            }
            there[i] = Math.abs(there[i] - here[i]) / 2;
        }
        return there;
    }

    /** Adds the derivative of one state or slot at a point, times a slope, and returns the error of its quadrature. */
    private double linearize(int use, double slope, int point, List<double[][]> inner, double[][] byState) {
        if (use < layout.states()) {
            addValue(use, slope, point / SHARES.length, SHARES[point % SHARES.length], byState);
        }
        double error = 0;
        for (int t = 0; t < operators.size(); t++) {
            RealTerm term = model.terms().get(t);
            for (int k = 0; k < inner.get(t).length && use == layout.states() + term.slot(); k++) {
                Vectors.add(
                        slope,
                        Vectors.times(operators.get(t)[point], inner.get(t)[k]),
                        byState[term.integrand().uses()[k]]);
                error += Math.abs(slope) * rowErrors.get(t)[point];
            }
        }
        return error;
    }

    private void addValue(int state, double slope, int panel, double share, double[][] byState) {
        double[] cardinal = CurvePanel.GAUSS.cardinal(share);
        for (int j = 0; j < N; j++) {
            byState[state][N * panel + j] += slope * space.factor(state, panel, share) * cardinal[j];
        }
    }

    /** Scales a row to the sum 1 of its moduli, and writes it in Legendre coefficients. */
    private void store(double[][] byState, int index, double error, double rounding, double[][] columns) {
        double[] row = new double[columnScales.length];
        for (int s = 0; s < byState.length; s++) {
            space.pull(s, byState[s], row);
        }
        double size = Math.max(Vectors.sumAbs(row, 0, row.length), Double.MIN_NORMAL);
        double own = Math.min(rounding, size);
        rowScales[index] = 1 / (size + own / NOISY);
        rowNoise[index] = (8 * Rounding.UNIT * size + own + error) * rowScales[index];
        int nodal = layout.fields() * space.size;
        for (int j = nodal; j < row.length; j++) {
            columns[j - nodal][index] = row[j] * rowScales[index];
        }
        for (int block = 0; block < nodal / N; block++) {
            for (int m = 0; m < N; m++) {
                double sum = 0;
                for (int j = 0; j < N; j++) {
                    sum += row[N * block + j] * CurvePanel.LEGENDRE[j][m];
                }
                columns[column(block, m)][index] = sum * rowScales[index];
            }
        }
    }

    /** The constants come first, and then the coefficients by their degree. */
    private int column(int block, int degree) {
        return layout.states() - layout.fields() + degree * layout.fields() * space.panels.size() + block;
    }

    /** The unknowns, on some first columns, that fit a right side best. */
    private double[] leastSquares(double[] right, int count) {
        double[] x = Vectors.times(rowScales, right);
        qr.applyTransposed(x);
        Arrays.fill(x, count, x.length, 0);
        qr.solve(x);
        return fromLegendre(Vectors.times(columnScales, x));
    }

    private double[] fromLegendre(double[] coefficients) {
        int nodal = layout.fields() * space.size;
        double[] z = new double[columnScales.length];
        System.arraycopy(coefficients, 0, z, nodal, z.length - nodal);
        for (int j = 0; j < nodal; j++) {
            for (int m = 0; m < N; m++) {
                z[j] += CurvePanel.LEGENDRE[j % N][m] * coefficients[column(j / N, m)];
            }
        }
        return z;
    }
}
