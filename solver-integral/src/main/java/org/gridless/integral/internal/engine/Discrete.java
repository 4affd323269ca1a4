package org.gridless.integral.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.StateFunction;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;

/**
 * The balances of a model at a set of points, as functions of the coefficients. Immutable.
 *
 * @param given the manufactured source of each equation; empty if there is none
 */
public record Discrete(Model model, Space space, Sites targets, List<Operator> operators, double[][] given) {
    private static final int POINTWISE_STEPS = 20;

    static double finiteOrZero(double value) {
        return Double.isFinite(value) ? value : 0;
    }

    /** The variables of the balances at the targets, with every term multiplied by a factor. */
    public double[][] inputs(double[][] coefficients, double factor) {
        Layout layout = model.layout();
        double[][] inputs = Batch.inputs(layout);
        System.arraycopy(targets.points().axes(), 0, inputs, 0, layout.axes());
        for (int k = 0; k < layout.states() + layout.slots(); k++) {
            inputs[layout.unknown(k)] =
                    k < layout.states() ? targets.values(k, coefficients[k]) : new double[targets.count()];
        }
        for (Operator operator : factor == 0 ? List.<Operator>of() : operators) {
            operator.add(
                    coefficients,
                    factor,
                    inputs[layout.unknown(layout.states() + operator.term().slot())]);
        }
        return inputs;
    }

    /** The residual of each equation at each target. */
    public double[][] residuals(double[][] inputs) {
        double[][] residuals = new double[model.balances().size()][];
        for (int e = 0; e < residuals.length; e++) {
            residuals[e] = model.balances().get(e).value().at(inputs, targets.count())[0];
            if (given.length > 0) {
                Vectors.add(-1, given[e], residuals[e]);
            }
        }
        return residuals;
    }

    /** The derivative of each equation by each state and slot, at each target; empty for one that it does not hold. */
    public double[][][] slopes(double[][] inputs) {
        double[][][] slopes = new double[model.balances().size()]
                [model.layout().states() + model.layout().slots()][0];
        for (int e = 0; e < slopes.length; e++) {
            StateFunction balance = model.balances().get(e);
            double[][] values = balance.slopes().at(inputs, targets.count());
            for (int k = 0; k < values.length; k++) {
                slopes[e][balance.uses()[k]] = values[k];
            }
        }
        return slopes;
    }

    /** How far rounding and the rules' errors may move each residual. */
    public double[][] noise(double[][] coefficients, double[][] inputs) {
        Layout layout = model.layout();
        double[][] uncertain = new double[layout.states() + layout.slots()][targets.count()];
        for (int s = 0; s < layout.states(); s++) {
            double[] values = inputs[layout.unknown(s)];
            Arrays.setAll(uncertain[s], i -> Rounding.UNIT * Math.abs(values[i]));
        }
        operators.forEach(operator -> operator.addNoise(
                coefficients, uncertain[layout.states() + operator.term().slot()]));
        double[][][] slopes = slopes(inputs);
        double[][] noise = new double[slopes.length][targets.count()];
        for (int e = 0; e < noise.length; e++) {
            double[] bound = model.balances().get(e).rounding().at(inputs, targets.count())[1];
            for (int i = 0; i < bound.length; i++) {
                noise[e][i] =
                        Rounding.UNIT * (finiteOrZero(bound[i]) + (given.length > 0 ? 4 * Math.abs(given[e][i]) : 0));
                for (int k : model.balances().get(e).uses()) {
                    noise[e][i] += finiteOrZero(Math.abs(slopes[e][k][i]) * uncertain[k][i]);
                }
            }
        }
        return noise;
    }

    /** The derivative by the unknowns: one row for each equation and target, those of an equation together. */
    double[][] jacobian(double[][] coefficients, double factor, Run run) {
        int states = model.layout().states();
        int count = targets.count();
        double[][][] slopes = slopes(inputs(coefficients, factor));
        List<Operator.Samples> inner = operators.stream()
                .map(operator -> operator.sample(operator.term().integrand().slopes(), coefficients))
                .toList();
        double[][] rows = new double[slopes.length * count][];
        Parallel.rows(
                run,
                "linearizing",
                rows.length,
                space.size(),
                () -> new double[states][space.size()],
                (gradient, r) -> {
                    double[][] slope = slopes[r / count];
                    int i = r % count;
                    for (int s = 0; s < states; s++) {
                        Arrays.fill(gradient[s], 0);
                        if (slope[s].length > 0) {
                            targets.pull(s, i, slope[s][i], gradient[s]);
                        }
                    }
                    for (int t = 0; t < operators.size() && factor != 0; t++) {
                        double[] bySlot = slope[states + operators.get(t).term().slot()];
                        if (bySlot.length > 0) {
                            operators.get(t).addGradient(inner.get(t), i, factor * bySlot[i], gradient);
                        }
                    }
                    rows[r] = new double[space.unknowns()];
                    for (int s = 0; s < states; s++) {
                        space.pull(s, gradient[s], rows[r]);
                    }
                });
        return rows;
    }

    /**
     * The iterated solution (Sloan, 1976): the values that satisfy the equations at each target once the integrals are
     * fixed. They start from those in {@code inputs}, and are NaN where they cannot be found.
     */
    public double[][] iterate(double[][] inputs) {
        Layout layout = model.layout();
        int fields = layout.fields();
        double[][] moved = inputs.clone();
        double[][] values = new double[fields][];
        for (int f = 0; f < fields; f++) {
            values[f] = inputs[layout.unknown(f)].clone();
            moved[layout.unknown(f)] = values[f];
        }
        double[] last = new double[targets.count()];
        Arrays.fill(last, Double.POSITIVE_INFINITY);
        boolean linear = model.balances().stream().allMatch(StateFunction::linear);
        boolean moving = true;
        for (int step = 0; step < (linear ? 2 : POINTWISE_STEPS) && moving; step++) {
            double[][] residuals = residuals(moved);
            double[][][] slopes = slopes(moved);
            moving = false;
            for (int i = 0; i < last.length; i++) {
                double[] update = update(slopes, residuals, i);
                double size = Vectors.largest(update);
                moving |= size > 0 && size < 0.9 * last[i];
                last[i] = size;
                for (int f = 0; f < fields; f++) {
                    boolean unsettled = step == POINTWISE_STEPS - 1 && size > 1e-8 * Math.abs(values[f][i]);
                    values[f][i] -= unsettled ? Double.NaN : update[f];
                }
            }
        }
        return values;
    }

    private static double[] update(double[][][] slopes, double[][] residuals, int target) {
        int fields = slopes.length;
        double[][] matrix = new double[fields][fields];
        double[] r = new double[fields];
        for (int e = 0; e < fields; e++) {
            r[e] = residuals[e][target];
            for (int f = 0; f < fields; f++) {
                matrix[e][f] = slopes[e][f].length > 0 ? slopes[e][f][target] : 0;
            }
        }
        return fields == 1 ? new double[] {r[0] / matrix[0][0]} : new DenseLu(matrix).solve(r);
    }

    /**
     * Refuses a balance that is not finite at some target whatever the unknowns are.
     *
     * @throws InputException with the key and the point
     */
    void requireFinite() {
        double[][] inputs = Batch.inputs(model.layout());
        System.arraycopy(targets.points().axes(), 0, inputs, 0, model.layout().axes());
        List<double[][]> trials = new ArrayList<>();
        for (double value : new double[] {0.31, -0.77, 1.93, 41.3}) {
            for (int v = model.layout().unknown(0); v < inputs.length; v++) {
                inputs[v] = new double[] {value * (1 + 0.13 * (v % 5))};
            }
            trials.add(residuals(inputs));
        }
        for (int k = 0; k < model.balances().size() * targets.count(); k++) {
            int e = k / targets.count();
            int i = k % targets.count();
            if (trials.stream().noneMatch(residuals -> Double.isFinite(residuals[e][i]))) {
                throw new InputException(
                        model.sourceKey(e),
                        "it or left is not finite at "
                                + PointFunction.show(targets.points().point(i)));
            }
        }
    }
}
