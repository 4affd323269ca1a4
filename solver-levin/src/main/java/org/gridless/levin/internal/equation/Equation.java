package org.gridless.levin.internal.equation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.domain.Interval;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.levin.internal.waves.WaveSampler;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Parts;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Zeros;
import org.gridless.numerics.integral.LinearFredholm;

/**
 * The equation u = source + Σ ∫ kernel exp(i phase) u, with real phases.
 *
 * @param graph its first variables are x and xi
 */
record Equation(Graph graph, Interval interval, Expr source, List<LinearFredholm.Wave> terms) {
    /** The points along each axis at which sizes and rates are surveyed. */
    private static final int SURVEY = 65;

    private static final int MAX_ZEROS = 100;

    /**
     * The equation of a problem.
     *
     * @throws InputException if it has another form
     */
    static Equation of(IntegralEquation problem, String method) {
        LinearFredholm form = LinearFredholm.of(problem)
                .filter(linear -> !linear.isSingularOnDiagonal())
                .orElseThrow(() -> new InputException(
                        "method",
                        method + " takes one linear Fredholm equation of the second kind on a finite interval, with no"
                                + " limits and no singular kernel; the method adaptive takes the rest, and names any mistake"
                                + " in a formula"));
        List<LinearFredholm.Wave> terms = new ArrayList<>();
        for (LinearFredholm.Wave term : form.terms()) {
            Parts phase = Parts.of(term.phase());
            terms.add(new LinearFredholm.Wave(
                    term.kernel().times(phase.im().apply(Op.NEGATE).apply(Op.EXP)), phase.re()));
        }
        return new Equation(form.graph(), form.interval(), form.source(), terms);
    }

    double length() {
        return interval.to() - interval.from();
    }

    /** The point at this share of the interval. */
    double at(double share) {
        return share == 1 ? interval.to() : interval.from() + share * length();
    }

    /** A formula of x and xi at a fixed x, as a formula of the one variable of another graph. */
    static Expr alongXi(Expr formula, double x, Graph line) {
        return line.adopt(formula, List.of(line.constant(x), line.variable(0)));
    }

    /** A formula of x alone, as a formula of the one variable of another graph. */
    static Expr ofPoint(Expr formula, Graph line) {
        return line.adopt(formula, List.of(line.variable(0)));
    }

    /** The whole kernel, phases included. */
    Expr kernel() {
        return terms.stream()
                .map(term -> term.kernel().times(term.phase().times(Complex.I).apply(Op.EXP)))
                .reduce(Expr::plus)
                .orElseThrow();
    }

    /** A formula on a regular grid over the square: one row for each x. */
    double[][] survey(Expr formula) {
        Evaluator values = Program.of(formula).evaluator(SURVEY);
        Arrays.setAll(values.input(1), j -> at(j / (SURVEY - 1.0)));
        double[][] grid = new double[SURVEY][];
        for (int i = 0; i < SURVEY; i++) {
            Arrays.fill(values.input(0), values.input(1)[i]);
            values.run(SURVEY);
            grid[i] = values.re(0).clone();
        }
        return grid;
    }

    /** About the most radians by which a real formula would change across the interval, along x plus along xi. */
    double radians(Expr phase) {
        double[][] grid = survey(phase);
        double alongX = 0;
        double alongXi = 0;
        for (int i = 0; i < SURVEY; i++) {
            for (int j = 1; j < SURVEY; j++) {
                alongX = finiteMax(alongX, Math.abs(grid[j][i] - grid[j - 1][i]));
                alongXi = finiteMax(alongXi, Math.abs(grid[i][j] - grid[i][j - 1]));
            }
        }
        return (alongX + alongXi) * (SURVEY - 1);
    }

    /** The relative error that rounding in the phases, the source's included, gives any evaluation. */
    double rounding() {
        List<Expr> phases = new ArrayList<>(sourcePhases());
        terms.forEach(term -> phases.add(term.phase()));
        return Math.ulp(1.0)
                * phases.stream()
                        .flatMap(phase -> Arrays.stream(survey(phase)))
                        .flatMapToDouble(Arrays::stream)
                        .map(Math::abs)
                        .reduce(1, Equation::finiteMax);
    }

    /** The phases of the waves that the source is made of; 0 for its plain part. */
    List<Expr> sourcePhases() {
        Graph line = new Graph("x");
        WaveSampler sampler = new WaveSampler(List.of(ofPoint(source, line)), line.constant(0), SURVEY);
        Arrays.setAll(sampler.input(0), j -> at((j + 0.5) / SURVEY));
        return sampler.sample().stream()
                .map(wave -> graph.adopt(wave.phaseFormula(), List.of(graph.variable(0))))
                .toList();
    }

    /** The places in xi where a real formula changes sign; empty if they move with x. */
    Optional<List<Double>> fixedZeros(Expr sign) {
        List<List<Double>> found = DoubleStream.of(0.0213, 0.3819, 0.6931, 0.9771)
                .mapToObj(
                        share -> Zeros.of(alongXi(sign, at(share), new Graph("xi")), at(0), at(1), Set.of(), MAX_ZEROS))
                .toList();
        List<Double> first = found.get(0);
        boolean same = found.stream()
                .allMatch(other -> other.size() == first.size()
                        && IntStream.range(0, first.size())
                                .allMatch(k -> Math.abs(first.get(k) - other.get(k)) < 1e-9 * length()));
        return same ? Optional.of(first) : Optional.empty();
    }

    private static double finiteMax(double largest, double candidate) {
        return Double.isFinite(candidate) ? Math.max(largest, candidate) : largest;
    }
}
