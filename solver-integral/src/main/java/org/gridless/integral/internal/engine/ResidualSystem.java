package org.gridless.integral.internal.engine;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.StateFunction;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The algebraic system: the balances, tested by some functionals, and then the conditions. Immutable.
 *
 * @param test T, from the targets to the functionals; null for the values at the targets themselves
 * @param dropped the tested rows that give way to the conditions
 */
public record ResidualSystem(
        Discrete discrete,
        @Nullable Matrix test,
        List<Model.Condition> conditions,
        Sites conditionSites,
        Set<Integer> dropped) {
    /** Makes a condition outweigh the other rows in a least-squares problem. */
    private static final double CONDITION_WEIGHT = 1e6;

    /** The system with the given conditions. */
    public static ResidualSystem of(Discrete discrete, @Nullable Matrix test, List<Model.Condition> conditions) {
        Points places =
                Points.of(conditions.stream().mapToDouble(Model.Condition::at).toArray());
        return new ResidualSystem(
                discrete,
                test,
                conditions,
                conditions.isEmpty() ? Sites.nodal(places, 0) : discrete.space().at(places),
                Set.of());
    }

    /** The same system without some of its tested rows. */
    public ResidualSystem without(Set<Integer> rows) {
        return new ResidualSystem(discrete, test, conditions, conditionSites, rows);
    }

    private IntStream kept(int count) {
        return IntStream.range(0, count).filter(row -> !dropped.contains(row));
    }

    public Model model() {
        return discrete.model();
    }

    public Space space() {
        return discrete.space();
    }

    private int functionals() {
        return test == null ? discrete.targets().count() : test.rows();
    }

    int rows() {
        return model().balances().size() * functionals() + conditions.size();
    }

    /** The residual, with every term multiplied by a factor. */
    double[] residual(double[][] coefficients, double factor) {
        double[] r = apply(discrete.residuals(discrete.inputs(coefficients, factor)));
        for (int c = 0; c < conditions.size(); c++) {
            r[r.length - conditions.size() + c] =
                    conditionWeight() * conditions.get(c).formula().value().at(variables(c, coefficients))[0];
        }
        return r;
    }

    /** The system's rows for some values at the targets; those of the conditions are 0. */
    public double[] apply(double[][] atTargets) {
        double[] r = new double[rows()];
        int count = functionals();
        for (int e = 0; e < atTargets.length; e++) {
            double[] tested = test == null
                    ? atTargets[e]
                    : new Sites(Points.of(new double[count]), List.of(test), 0).values(0, atTargets[e]);
            System.arraycopy(tested, 0, r, e * count, count);
        }
        return dropped.isEmpty() ? r : kept(r.length).mapToDouble(row -> r[row]).toArray();
    }

    /** How far rounding may move each row. */
    public double[] noise(double[][] coefficients, double[][] atTargets) {
        double[] noise = apply(atTargets);
        for (int c = 0; c < conditions.size(); c++) {
            double bound = conditions.get(c).formula().rounding().at(variables(c, coefficients))[1];
            double size = Arrays.stream(conditions.get(c).formula().uses())
                    .mapToDouble(s -> Vectors.largest(coefficients[s]))
                    .max()
                    .orElse(0);
            noise[noise.length - conditions.size() + c] = Rounding.UNIT * (Discrete.finiteOrZero(bound) + size);
        }
        return noise;
    }

    double[][] jacobian(double[][] coefficients, double factor, Run run) {
        double[][] atTargets = discrete.jacobian(coefficients, factor, run);
        int count = functionals();
        double[][] rows = new double[rows()][];
        for (int r = 0; r < rows.length - conditions.size(); r++) {
            rows[r] = test == null ? atTargets[r] : new double[space().unknowns()];
            for (int k = test == null ? 0 : test.start(r % count); test != null && k < test.start(r % count + 1); k++) {
                Vectors.add(test.re(k), atTargets[r / count * discrete.targets().count() + test.column(k)], rows[r]);
            }
        }
        for (int c = 0; c < conditions.size(); c++) {
            StateFunction formula = conditions.get(c).formula();
            double[] slopes = formula.slopes().at(variables(c, coefficients));
            double[] row = new double[space().unknowns()];
            for (int k = 0; k < slopes.length; k++) {
                double[] gradient = new double[space().size()];
                conditionSites.pull(formula.uses()[k], c, conditionWeight() * slopes[k], gradient);
                space().pull(formula.uses()[k], gradient, row);
            }
            rows[rows.length - conditions.size() + c] = row;
        }
        return dropped.isEmpty()
                ? rows
                : kept(rows.length).mapToObj(row -> rows[row]).toArray(double[][]::new);
    }

    private double conditionWeight() {
        return rows() - dropped.size() > space().unknowns() ? CONDITION_WEIGHT : 1;
    }

    private double[] variables(int condition, double[][] coefficients) {
        Layout layout = model().layout();
        double[] variables = new double[layout.variables()];
        variables[0] = conditions.get(condition).at();
        for (int s : conditions.get(condition).formula().uses()) {
            variables[layout.unknown(s)] = conditionSites.values(s, coefficients[s])[condition];
        }
        return variables;
    }
}
