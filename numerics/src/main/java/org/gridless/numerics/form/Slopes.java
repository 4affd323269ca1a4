package org.gridless.numerics.form;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.linalg.Vectors;

/**
 * The derivatives of some formulas by the state, without those that vanish. Derivatives that differ by a constant factor
 * share one formula, so that it is evaluated and integrated once. Immutable.
 *
 * @param entries those of one formula stand together, and the constant ones first
 * @param formulas the distinct ones
 */
public record Slopes(List<Entry> entries, List<Expr> formulas) {
    /** In place of the number of a formula: the derivative is its factor. */
    public static final int CONSTANT = -1;

    /** The step of a difference quotient, relative to the state, and the least state that it assumes. */
    private static final double STEP = 1e-6;

    private static final double LEAST_STATE = 1e-3;

    /**
     * One derivative.
     *
     * @param test the slot of the test function that multiplies it
     * @param trial the slot of the unknown that it is taken by
     * @param value the whole derivative: the factor times the formula
     */
    public record Entry(int equation, int test, int unknown, int trial, int formula, double factor, Expr value) {
        /** Whether it multiplies two gradients, as a diffusion does. */
        public boolean isDiffusion() {
            return test > 0 && trial > 0;
        }

        public boolean isDiagonal() {
            return equation == unknown;
        }

        /** Its value at a point that a sampler of the formulas saw last. */
        public double at(Sampler values, int point) {
            return formula == CONSTANT ? factor : factor * values.get(formula)[point];
        }

        /** Adds a multiple of it, times some weights, at the first points that a sampler of the formulas saw last. */
        public void addTo(double[] sum, double scale, double[] weights, Sampler values, int count) {
            if (formula == CONSTANT) {
                Vectors.add(scale * factor, weights, sum, 0, count);
                return;
            }
            double[] own = values.get(formula);
            for (int p = 0; p < count; p++) {
                sum[p] += scale * factor * own[p] * weights[p];
            }
        }
    }

    /**
     * Differentiates what multiplies some slots of each test function.
     *
     * @param tested for each equation, one formula a slot
     */
    static Slopes of(Variables variables, List<List<Expr>> tested, int firstSlot) {
        List<Entry> entries = new ArrayList<>();
        for (int c = 0; c < tested.size(); c++) {
            for (int i = 0; i < tested.get(c).size(); i++) {
                for (int k = 0; k < variables.components() * variables.slots(); k++) {
                    int unknown = k / variables.slots();
                    int trial = k % variables.slots();
                    Expr slope = derivative(tested.get(c).get(i), variables.state(unknown, trial));
                    entries.add(new Entry(c, firstSlot + i, unknown, trial, CONSTANT, 0, slope));
                }
            }
        }
        return of(entries.stream());
    }

    /** Numbers the formulas of some entries anew, from their values. */
    static Slopes of(Stream<Entry> some) {
        List<Expr> formulas = new ArrayList<>();
        List<Entry> entries = new ArrayList<>();
        for (Entry entry : some.filter(given -> !given.value.is(0)).toList()) {
            Expr rest = entry.value;
            double factor = 1;
            while (rest.op() == Op.NEGATE || constantFactor(rest) >= 0) {
                int k = constantFactor(rest);
                factor *= k < 0 ? -1 : rest.argument(k).value().re();
                rest = rest.argument(k < 0 ? 0 : 1 - k);
            }
            if (!rest.isConstant() && !formulas.contains(rest)) {
                formulas.add(rest);
            }
            entries.add(new Entry(
                    entry.equation,
                    entry.test,
                    entry.unknown,
                    entry.trial,
                    rest.isConstant() ? CONSTANT : formulas.indexOf(rest),
                    rest.isConstant() ? factor * rest.value().re() : factor,
                    entry.value));
        }
        entries.sort(Comparator.comparingInt(Entry::formula));
        return new Slopes(List.copyOf(entries), List.copyOf(formulas));
    }

    /** Which argument of a product is a constant; -1 if there is none. */
    private static int constantFactor(Expr node) {
        return node.op() != Op.MULTIPLY
                ? -1
                : node.argument(0).isConstant() ? 0 : node.argument(1).isConstant() ? 1 : -1;
    }

    /** A table or a lambda that is taken at the state offers no derivative, so it is differenced. */
    static Expr derivative(Expr formula, Expr variable) {
        if (!formula.dependsOn(variable)) {
            return formula.graph().constant(0);
        }
        return formula.derivative(variable).orElseGet(() -> {
            Expr step = variable.apply(Op.ABS).plus(LEAST_STATE).times(STEP);
            return formula.graph()
                    .substitute(formula, Map.of(variable, variable.plus(step)))
                    .minus(formula)
                    .over(step);
        });
    }

    /** Whether any entry passes a test. */
    public boolean any(Predicate<Entry> test) {
        return entries.stream().anyMatch(test);
    }

    /** The derivative in one place; 0 if there is no entry. */
    Expr value(Graph graph, int equation, int test, int unknown, int trial) {
        return entries.stream()
                .filter(e -> e.equation == equation && e.test == test && e.unknown == unknown && e.trial == trial)
                .map(Entry::value)
                .findFirst()
                .orElse(graph.constant(0));
    }

    /** Whether exchanging test and trial function leaves it as it is, as far as the formulas show. */
    boolean isSymmetric() {
        return entries.stream()
                .allMatch(a -> any(b -> a.equation == b.unknown
                        && a.unknown == b.equation
                        && a.test == b.trial
                        && a.trial == b.test
                        && a.formula == b.formula
                        && a.factor == b.factor));
    }
}
