package org.gridless.levin.internal.published;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.gridless.api.InputException;
import org.gridless.api.oscillatory.OscillatorSystem;
import org.gridless.levin.internal.Oscillators;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Parts;
import org.gridless.numerics.formula.Program;

/**
 * Builds w' = G w from the oscillating factors of a product: each has a small system of its own, and the product has
 * their Kronecker sum. The integrand is the amplitude times the first value.
 */
final class FactorSystem {
    /** In the amplitude, a factor whose argument varies by less than this is left to the amplitude. */
    private static final double MIN_RANGE = 12;

    private final Graph graph;
    private final Cell interval;
    private final List<Expr> fast = new ArrayList<>();
    private Expr amplitude;
    private List<Expr> values;
    private List<List<Expr>> matrix;

    FactorSystem(Graph graph, Cell interval) {
        this.graph = graph;
        this.interval = interval;
        amplitude = graph.constant(1);
        values = List.of(amplitude);
        matrix = List.of(List.of(graph.constant(0)));
    }

    /** The system so far. */
    Oscillators system() {
        List<Expr> amplitudes = new ArrayList<>(Collections.nCopies(values.size(), graph.constant(0)));
        amplitudes.set(0, amplitude);
        return new Oscillators(amplitudes, matrix, values, 0);
    }

    /** The real formulas that drive the factors. */
    List<Expr> arguments() {
        return fast;
    }

    /**
     * Multiplies by a formula.
     *
     * @param declared whether the user named it as the oscillator, so that even a slow factor counts
     */
    void multiply(Expr formula, boolean declared) {
        Deque<Expr> open = new ArrayDeque<>(List.of(formula));
        for (int visited = 0; !open.isEmpty(); visited++) {
            Expr node = open.pop();
            Op op = visited < 1000 ? node.op() : Op.CONSTANT;
            if (op == Op.MULTIPLY) {
                node.arguments().forEach(open::push);
            } else if (op == Op.NEGATE || op == Op.DIVIDE) {
                amplitude = op == Op.NEGATE ? amplitude.apply(Op.NEGATE) : amplitude.over(node.argument(1));
                open.push(node.argument(0));
            } else if (op == Op.INTEGER_POWER
                    && node.argument(1).value().re() > 0
                    && oscillates(node.argument(0), declared)) {
                Collections.nCopies((int) node.argument(1).value().re(), node.argument(0))
                        .forEach(open::push);
            } else if (oscillates(node, declared)) {
                join(node);
            } else {
                amplitude = amplitude.times(node);
            }
        }
    }

    private boolean oscillates(Expr node, boolean declared) {
        boolean kind = switch (node.op()) {
            case SIN, COS, AIRY_AI, AIRY_BI -> true;
            case EXP -> node.isComplex();
            case BESSEL_J, BESSEL_Y, HANKEL1 -> node.argument(0).isConstant();
            default -> false;
        };
        if (!kind || declared) {
            return kind;
        }
        DoubleSummaryStatistics range =
                Arrays.stream(sample(driver(node), interval)).summaryStatistics();
        return range.getMax() - range.getMin() > MIN_RANGE;
    }

    /** A real formula at 257 equally spaced points. */
    static double[] sample(Expr formula, Cell interval) {
        Evaluator values = Program.of(formula).evaluator(257);
        Arrays.setAll(values.input(0), p -> interval.at(0, p / 128.0 - 1));
        values.run(257);
        return values.re(0);
    }

    private static Expr driver(Expr node) {
        Parts z = Parts.of(node.argument(node.arguments().size() - 1));
        return node.op() == Op.EXP ? z.im() : z.re();
    }

    private void join(Expr node) {
        Expr z = node.argument(node.arguments().size() - 1);
        fast.add(driver(node));
        Expr rate = z.derivative(graph.variable(0))
                .orElseThrow(() -> new InputException(
                        "method", "levin-clenshaw-curtis needs polynomial or rational formulas, not lambdas"));
        if (node.op() == Op.EXP) {
            kronecker(List.of(node), List.of(List.of(rate)));
            return;
        }
        // The pair (C, dC/dz), where C'' = a C + b C'.
        Expr a = graph.constant(-1);
        Expr b = graph.constant(0);
        if (node.op() == Op.AIRY_AI || node.op() == Op.AIRY_BI) {
            a = z;
        } else if (node.arguments().size() == 2) {
            a = node.argument(0).over(z).power(2).plus(-1);
            b = graph.constant(-1).over(z);
        }
        Expr x = graph.variable(0);
        Expr slope = graph.substitute(
                graph.substitute(node, Map.of(z, x)).derivative(x).orElseThrow(), Map.of(x, z));
        kronecker(
                List.of(node, slope), List.of(List.of(graph.constant(0), rate), List.of(rate.times(a), rate.times(b))));
    }

    private void kronecker(List<Expr> own, List<List<Expr>> equation) {
        int m = own.size();
        int size = values.size() * m;
        if (size > OscillatorSystem.MAX_SIZE) {
            throw new InputException(
                    "oscillator",
                    "its factors need more than " + OscillatorSystem.MAX_SIZE + " equations; use adaptive-levin");
        }
        List<Expr> products = new ArrayList<>();
        List<List<Expr>> sum = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            products.add(values.get(i / m).times(own.get(i % m)));
            List<Expr> row = new ArrayList<>();
            for (int j = 0; j < size; j++) {
                Expr outer = i % m == j % m ? matrix.get(i / m).get(j / m) : graph.constant(0);
                row.add(i / m == j / m ? outer.plus(equation.get(i % m).get(j % m)) : outer);
            }
            sum.add(row);
        }
        values = products;
        matrix = sum;
    }
}
