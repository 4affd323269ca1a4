package org.gridless.levin.internal.equation;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Row;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.geometry.NodeGenerator;
import org.gridless.numerics.integral.LinearFredholm;
import org.gridless.numerics.linalg.BandedMatrix;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.LeastSquares;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** Levin's equation with a local multiquadric differentiation matrix, as the quadrature of a Fredholm equation. */
@Part(
        name = "levin-rbf",
        doc = "The meshless method of Zaheer-ud-Din and Siraj-ul-Islam for a linear Fredholm equation with a phase, on"
                + " given nodes (21 regular ones by default). It is of second order, has no error estimate, and assumes"
                + " that the solution does not oscillate.")
public record LevinRbf(
        @Option(doc = "Consecutive nodes in a row of the differentiation matrix, 2 to 9.", byDefault = "3")
        int neighbors,

        @Option(doc = "The factor on distances in the multiquadric.", byDefault = "0.01")
        double shape,

        @Option(
                doc = "Half the width of the piece around a stationary point; auto is a tenth of the interval.",
                byDefault = "auto")
        OptionalDouble window)
        implements Method<IntegralEquation, IntegralSolution> {
    /** The equations are dense, and solved by a singular value decomposition. */
    private static final int MAX_NODES = 500;

    public LevinRbf {
        if (neighbors < 2 || neighbors > 9) {
            throw new InputException("neighbors", "must be from 2 to 9, not " + neighbors);
        }
        if (!(shape >= 1e-12 && shape <= 1e12)) {
            throw new InputException("shape", "must be from 1e-12 to 1e12, not " + shape);
        }
        if (!(window.orElse(1) > 0)) {
            throw new InputException("window", "must be positive");
        }
    }

    @Override
    public IntegralSolution solve(IntegralEquation problem, Run run) {
        Equation equation = Equation.of(problem, "levin-rbf");
        double[] nodes = nodes(problem, equation, run);
        int n = nodes.length;
        ComplexMatrix matrix = new ComplexMatrix(n, n);
        ComplexMatrix given = new ComplexMatrix(n, 1);
        Field source = new FormulaField(List.of(Equation.ofPoint(equation.source(), new Graph("x"))), 0);
        for (int k = 0; k < n; k++) {
            matrix.set(k, k, Complex.ONE);
            given.set(k, 0, source.at(nodes[k]));
        }
        for (LinearFredholm.Wave term : equation.terms()) {
            Expr slope = term.phase()
                    .derivative(equation.graph().variable(1))
                    .orElseThrow(() ->
                            new InputException("method", "levin-rbf needs the phase as a formula, for its derivative"));
            List<Double> cuts = cuts(equation, slope);
            for (int c = 1; c < cuts.size(); c++) {
                double from = cuts.get(c - 1);
                double ratio = (cuts.get(c) - from) / equation.length();
                double[] copy = Arrays.stream(nodes)
                        .map(y -> from + (y - nodes[0]) * ratio)
                        .toArray();
                copy[n - 1] = cuts.get(c);
                subtractPiece(Program.of(term.kernel(), term.phase(), slope).evaluator(n), nodes, copy, matrix, run);
            }
            double[][] phase = equation.survey(term.phase());
            if (Arrays.stream(phase).anyMatch(row -> Math.abs(row[0] - phase[0][0]) > n / 2.0)) {
                run.warn(
                        "the phase varies with x faster than the nodes resolve: levin-rbf is right only if the solution"
                                + " does not oscillate, and levin-collocation needs no such luck");
            }
        }
        if (!IntStream.range(0, n * n)
                .allMatch(
                        e -> matrix.get(e / n, e % n).plus(given.get(e / n, 0)).isFinite())) {
            throw new NotSolvedException("the kernel or the source is not finite at a node", "Move the nodes.");
        }
        double[] sigma = LeastSquares.singularValues(matrix);
        if (!(sigma[n - 1] > 1e-13 * Math.max(1, sigma[0]))) {
            throw new NotSolvedException(
                    "the discrete equations are singular: there is no unique solution, or the frequency is too low for levin-rbf",
                    "Use levin-collocation.");
        }
        return IntegralSolution.of(
                        new IntervalField(
                                new LocalInterpolant(nodes, LeastSquares.bySvd(matrix, given, 0)), equation.interval()),
                        n)
                .conditionNumber(sigma[0] / sigma[n - 1])
                .nodes(Nodes.of(equation.interval(), Points.of(nodes)))
                .build(run.warnings());
    }

    private double[] nodes(IntegralEquation problem, Equation equation, Run run) {
        Points points = NodeGenerator.generate(
                        equation.interval(), problem.nodes().orElse(NodeSet.grid(21)), run)
                .points();
        double[] nodes = Arrays.stream(points.axis(0), 0, points.count())
                .sorted()
                .distinct()
                .toArray();
        if (nodes.length < neighbors || nodes.length > MAX_NODES) {
            throw new InputException(
                    "nodes", "levin-rbf takes " + neighbors + " to " + MAX_NODES + " nodes, not " + nodes.length);
        }
        if (Math.abs(nodes[0] - equation.at(0)) + Math.abs(nodes[nodes.length - 1] - equation.at(1))
                > 1e-12 * equation.length()) {
            throw new InputException("nodes", "levin-rbf needs a node at each end of the interval");
        }
        return nodes;
    }

    private List<Double> cuts(Equation equation, Expr slope) {
        if (slope.is(0)) {
            throw new InputException(
                    "method", "levin-rbf needs a phase that varies with xi in every term; use levin-collocation");
        }
        List<Double> stationary = equation.fixedZeros(slope)
                .orElseThrow(() -> new InputException(
                        "method",
                        "levin-rbf cannot follow a stationary point that moves with x; use levin-collocation"));
        double half = window.orElse(equation.length() / 10);
        TreeSet<Double> cuts = new TreeSet<>(List.of(equation.at(0), equation.at(1)));
        stationary.stream()
                .flatMap(zero -> Stream.of(zero - half, zero + half))
                .filter(cut -> cut > equation.at(1e-9) && cut < equation.at(1 - 1e-9))
                .forEach(cuts::add);
        return List.copyOf(cuts);
    }

    /** Row k of the operator is Q (D + i diag g')⁻¹ diag(kernel), where Q takes p exp(ig) at the piece's ends. */
    private void subtractPiece(Evaluator samples, double[] nodes, double[] piece, ComplexMatrix matrix, Run run) {
        int n = nodes.length;
        int[] firsts = IntStream.range(0, n)
                .map(j -> Math.max(0, Math.min(j - neighbors / 2, n - neighbors)))
                .toArray();
        double[][] weights = new double[n][];
        Arrays.setAll(
                weights,
                j -> MultiquadricWeights.of(
                        Arrays.copyOfRange(piece, firsts[j], firsts[j] + neighbors), j - firsts[j], shape));
        System.arraycopy(piece, 0, samples.input(1), 0, n);
        Row interpolation = new Row();
        for (int k = 0; k < n; k++) {
            run.checkpoint("assembling", (double) k / n);
            Arrays.fill(samples.input(0), nodes[k]);
            samples.run(n);
            BandedMatrix transposed = new BandedMatrix(n, neighbors - 1, neighbors - 1);
            for (int j = 0; j < n; j++) {
                transposed.add(j, j, 0, samples.re(2)[j]);
                for (int s = 0; s < neighbors; s++) {
                    transposed.add(firsts[j] + s, j, weights[j][s], 0);
                }
            }
            ComplexMatrix rule = new ComplexMatrix(n, 1);
            rule.set(0, 0, Complex.cis(samples.re(1)[0]).times(-1));
            rule.set(n - 1, 0, Complex.cis(samples.re(1)[n - 1]));
            if (!transposed.solve(rule)) {
                throw new NotSolvedException(
                        "Levin's equations are singular at x = " + AccuracyCheck.show(nodes[k]),
                        "Use levin-collocation.");
            }
            for (int j = 0; j < n; j++) {
                Complex weight = rule.get(j, 0).times(new Complex(samples.re(0)[j], samples.im(0)[j]));
                LocalInterpolant.weights(nodes, piece[j], interpolation);
                for (int e = 0; e < interpolation.size(); e++) {
                    matrix.add(k, interpolation.column(e), weight.times(-interpolation.value(e)));
                }
            }
        }
    }
}
