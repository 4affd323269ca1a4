package org.gridless.levin.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.ode.OdeSolution;
import org.gridless.api.oscillatory.OscillatorSystem;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.Vectors;

/**
 * A system w' = A w, parsed and checked. The problem's phase is part of it: w has the factor exp(i phase).
 *
 * @param amplitudes each with the problem's other factors
 * @param matrix A, by rows
 * @param valueError the relative error of values that come from solving the system
 */
public record Oscillators(List<Expr> amplitudes, List<List<Expr>> matrix, List<Expr> values, double valueError) {
    /** Where the values are checked against the matrix, as shares of the interval; none is a round number. */
    private static final double[] CHECKS = {0.0137, 0.1459, 0.2918, 0.4377, 0.5836, 0.7295, 0.8754, 0.9912};

    /**
     * Parses a system.
     *
     * @throws InputException if the values do not solve it
     */
    public static Oscillators of(OscillatorSystem system, Integrand integrand, Interval interval, Run run) {
        Graph graph = integrand.phase().graph();
        List<List<Expr>> matrix = new ArrayList<>();
        for (List<Formula> row : system.matrix()) {
            matrix.add(parse(graph, row, "oscillator.matrix." + matrix.size()));
        }
        List<Expr> values = parse(graph, system.values(), "oscillator.values");
        double valueError = 0;
        if (values.isEmpty()) {
            OdeSolution solution = solve(system, interval, run);
            values = IntStream.range(0, system.size())
                    .mapToObj(j -> graph.call(solution.component(j), List.of(graph.variable(0))))
                    .toList();
            valueError = relativeError(solution, interval);
        } else {
            check(matrix, values, interval);
        }
        List<Expr> amplitudes = parse(graph, system.amplitudes(), "amplitude").stream()
                .map(integrand.amplitudes().get(0)::times)
                .toList();
        return new Oscillators(amplitudes, matrix, values, valueError).withPhase(integrand.phase());
    }

    /** The number of oscillators. */
    public int size() {
        return values.size();
    }

    /** The sum of amplitude × value. */
    public Expr integrand() {
        Expr sum = values.get(0).graph().constant(0);
        for (int j = 0; j < size(); j++) {
            sum = sum.plus(amplitudes.get(j).times(values.get(j)));
        }
        return sum;
    }

    /** The amplitudes, the values, and the matrix by rows. */
    public List<Expr> formulas() {
        List<Expr> all = new ArrayList<>(amplitudes);
        all.addAll(values);
        matrix.forEach(all::addAll);
        return all;
    }

    /** The system of w exp(i phase). */
    public Oscillators withPhase(Expr phase) {
        Expr exponent = phase.times(Complex.I);
        Expr rate = exponent.derivative(phase.graph().variable(0))
                .orElseThrow(
                        () -> new InputException("phase", "this method needs its derivative: give it as a formula"));
        List<List<Expr>> shifted = new ArrayList<>();
        for (int j = 0; j < size(); j++) {
            shifted.add(new ArrayList<>(matrix.get(j)));
            shifted.get(j).set(j, matrix.get(j).get(j).plus(rate));
        }
        return new Oscillators(
                amplitudes,
                shifted,
                values.stream().map(exponent.apply(Op.EXP)::times).toList(),
                valueError);
    }

    private static OdeSolution solve(OscillatorSystem system, Interval interval, Run run) {
        LinearOde.Builder equation = LinearOde.on(Domain.interval(interval.min(), interval.max()))
                .variable("x")
                .matrix(system.matrix())
                .initial(interval.from(), system.initial());
        try {
            return run.solve(equation.build());
        } catch (InputException e) {
            throw e.under("oscillator");
        }
    }

    /** The solution's error estimate over the size that it refers to, the largest value at the ends. */
    private static double relativeError(OdeSolution solution, Interval interval) {
        Jets ends = new Jets();
        solution.evaluate(Points.of(new double[] {interval.from(), interval.to()}), 0, ends);
        double size = Math.max(Vectors.largest(ends.re(Partial.VALUE)), Vectors.largest(ends.im(Partial.VALUE)));
        return size > 0 ? solution.errorEstimate().orElseThrow() / size : 0;
    }

    private static List<Expr> parse(Graph graph, List<Formula> formulas, String key) {
        return IntStream.range(0, formulas.size())
                .mapToObj(k -> graph.parse(formulas.get(k), key + "." + k))
                .toList();
    }

    private static void check(List<List<Expr>> matrix, List<Expr> values, Interval interval) {
        Graph graph = values.get(0).graph();
        Expr x = graph.variable(0);
        double length = interval.max() - interval.min();
        Expr rate = matrix.stream()
                .flatMap(List::stream)
                .map(entry -> entry.apply(Op.SIZE))
                .reduce(graph.constant(1 / length), Expr::plus);
        for (int j = 0; j < values.size() && length > 0; j++) {
            Expr value = values.get(j);
            Expr product = graph.constant(0);
            Expr size = value.apply(Op.SIZE).times(1 / length);
            for (int k = 0; k < values.size(); k++) {
                product = product.plus(matrix.get(j).get(k).times(values.get(k)));
                size = size.plus(matrix.get(j).get(k).times(values.get(k)).apply(Op.SIZE));
            }
            Optional<Expr> exact = value.derivative(x);
            Expr slope =
                    exact.orElseGet(() -> difference(value, graph.constant(1e-3).over(rate)));
            // A lambda is differenced, which leaves far fewer digits to compare.
            Expr allowed = size.times(exact.isPresent() ? 1e-12 : 1e-5)
                    .plus(Rounding.bound(slope.minus(product)).times(16 * Rounding.UNIT));
            Evaluator at =
                    Program.of(slope.minus(product).apply(Op.SIZE), allowed).evaluator(CHECKS.length);
            Arrays.setAll(at.input(0), p -> interval.min() + CHECKS[p] * length);
            at.run(CHECKS.length);
            double largestAllowed =
                    Arrays.stream(at.re(1)).filter(Double::isFinite).max().orElse(0);
            for (int p = 0; p < CHECKS.length; p++) {
                if (at.re(0)[p] > largestAllowed) {
                    throw new InputException(
                            "oscillator.matrix." + j,
                            "the derivative of value " + (j + 1)
                                    + " is not this row of the matrix times the values, at "
                                    + AccuracyCheck.place(at.input(0)[p])
                                    + "; check its signs, and that it is not transposed");
                }
            }
        }
    }

    private static Expr difference(Expr value, Expr step) {
        Graph graph = value.graph();
        Expr x = graph.variable(0);
        Expr right = x.plus(step);
        Expr left = x.minus(step);
        Expr rise = graph.substitute(value, Map.of(x, right)).minus(graph.substitute(value, Map.of(x, left)));
        return rise.over(right.minus(left));
    }
}
