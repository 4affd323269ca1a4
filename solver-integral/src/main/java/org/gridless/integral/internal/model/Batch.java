package org.gridless.integral.internal.model;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Program;

/** Some formulas, to be evaluated on arrays of any length. Immutable. */
public final class Batch {
    private static final int SIZE = 256;

    private final Program program;
    private final int outputs;

    public Batch(Graph graph, List<Expr> formulas) {
        program = new Program(graph, formulas);
        outputs = formulas.size();
    }

    public static Batch of(Expr... formulas) {
        return new Batch(formulas[0].graph(), List.of(formulas));
    }

    /** The values of each formula. An input is indexed by its variable; one of length 1 holds at every point, an empty one is 0. */
    public double[][] at(double[][] inputs, int count) {
        double[][] values = new double[outputs][count];
        Evaluator evaluator = program.evaluator(Math.min(count, SIZE));
        for (int start = 0; start < count; start += SIZE) {
            int length = Math.min(SIZE, count - start);
            for (int v = 0; v < inputs.length; v++) {
                if (inputs[v].length > 1) {
                    System.arraycopy(inputs[v], start, evaluator.input(v), 0, length);
                } else if (inputs[v].length == 1 && start == 0) {
                    Arrays.fill(evaluator.input(v), inputs[v][0]);
                }
            }
            evaluator.run(length);
            for (int k = 0; k < outputs; k++) {
                System.arraycopy(evaluator.re(k), 0, values[k], start, length);
            }
        }
        return values;
    }

    /** The values of formulas of the point alone. */
    public double[][] at(Points x) {
        return at(x.axes(), x.count());
    }

    /** The values at one setting of the first variables. */
    public double[] at(double... variables) {
        Evaluator evaluator = program.evaluator(1);
        for (int v = 0; v < variables.length; v++) {
            evaluator.input(v)[0] = variables[v];
        }
        evaluator.run(1);
        double[] values = new double[outputs];
        Arrays.setAll(values, k -> evaluator.re(k)[0]);
        return values;
    }

    /** Inputs that are all 0. */
    public static double[][] inputs(Layout layout) {
        double[][] inputs = new double[layout.variables()][];
        Arrays.fill(inputs, new double[0]);
        return inputs;
    }
}
