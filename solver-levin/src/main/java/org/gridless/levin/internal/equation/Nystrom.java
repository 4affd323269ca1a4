package org.gridless.levin.internal.equation;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.numerics.engine.AdaptiveLoop;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.linalg.Gmres;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.numerics.report.Change;

/** Nyström's method on equal Gauss panels that resolve every wave. Its cost grows like the frequency squared. */
final class Nystrom implements Field {
    /** The matrix of this many takes 1.6 GB. */
    private static final int MAX_UNKNOWNS = 10_000;

    private static final int PANEL_POINTS = 32;
    private static final double PANEL_RADIANS = 50;
    private static final double GROWTH = 1.5;
    private static final double RESIDUAL = 1e-14;
    private static final int PROBES = 100;

    /** The coarser of two solutions may err by so many tolerances. */
    private static final double COARSER_ERROR = 10;

    /** An equation that magnifies rounding to this share of its solution is singular. */
    private static final double SINGULAR = 1e-3;

    /** From so many nodes on, slow convergence is the kernel's fault. */
    private static final int RESOLVED = 1000;

    private final Program kernel;
    private final Field source;
    private final double[] nodes;
    private final double[] weights;

    /** The solution at the nodes: the real parts, then the imaginary ones. */
    private final double[] values;

    /** The relative error from rounding. */
    private final double rounding;

    private final int panels;

    private Nystrom(Equation equation, List<Double> cuts, int panels, Run run) {
        this.panels = panels;
        kernel = Program.of(equation.kernel());
        source = new FormulaField(List.of(Equation.ofPoint(equation.source(), new Graph("x"))), 0);
        DoubleStream.Builder allNodes = DoubleStream.builder();
        DoubleStream.Builder allWeights = DoubleStream.builder();
        Integrator gauss = new GaussLegendre().ofDegree(2 * PANEL_POINTS - 1);
        Rule rule = new Rule(1);
        for (int c = 1; c < cuts.size(); c++) {
            double length = cuts.get(c) - cuts.get(c - 1);
            int count = (int) Math.ceil(panels * length / equation.length());
            for (int p = 0; p < count; p++) {
                gauss.rule(
                        Region.box(Domain.interval(
                                cuts.get(c - 1) + length * p / count, cuts.get(c - 1) + length * (p + 1) / count)),
                        rule);
                Arrays.stream(rule.points().axis(0), 0, PANEL_POINTS).forEach(allNodes);
                Arrays.stream(rule.weights(), 0, PANEL_POINTS).forEach(allWeights);
            }
        }
        nodes = allNodes.build().toArray();
        weights = allWeights.build().toArray();
        int n = nodes.length;
        UnaryOperator<double[]> operator = operator(run);
        double[] given = new double[2 * n];
        for (int i = 0; i < n; i++) {
            Complex value = source.at(nodes[i]);
            given[i] = value.re();
            given[n + i] = value.im();
        }
        values = invert(operator, given, RESIDUAL);
        double[] response =
                invert(operator, new SplittableRandom(n).doubles(2L * n, -1, 1).toArray(), 1e-6);
        // By how much the inverse magnifies a random vector, times the root of its length, is about the inverse's norm.
        rounding = (equation.rounding() + RESIDUAL) * Vectors.norm(response);
    }

    /** Solves on finer and finer panels until two solutions agree. */
    static IntegralSolution solve(Equation equation, List<Double> breakpoints, double tolerance, Run run) {
        double radians = equation.terms().stream()
                        .mapToDouble(term -> equation.radians(term.phase()))
                        .max()
                        .orElseThrow()
                + equation.sourcePhases().stream()
                        .mapToDouble(equation::radians)
                        .max()
                        .orElseThrow();
        TreeSet<Double> cuts = new TreeSet<>(breakpoints);
        cuts.addAll(List.of(equation.at(0), equation.at(1)));
        Landmarks ofSource = Landmarks.find(
                        List.of(Equation.ofPoint(equation.source(), new Graph("x"))), equation.at(0), equation.at(1))
                .warn(run);
        cuts.addAll(ofSource.switches());
        cuts.addAll(ofSource.grading());
        Landmarks.switchesOf(List.of(equation.kernel()))
                .forEach(sign -> equation.fixedZeros(sign).ifPresent(cuts::addAll));
        Panels levels = new Panels(equation, List.copyOf(cuts), Math.max(2, Math.ceil(radians / PANEL_RADIANS)), run);
        AdaptiveLoop.Refined<Nystrom> refined = new AdaptiveLoop(COARSER_ERROR * tolerance, 0, run).refine(levels);
        Nystrom fine = refined.fine();
        run.warn("the solution's phases could not be foreseen, as when a stationary point moves with x: it was resolved"
                + " on " + fine.nodes.length + " nodes, at a cost that grows with the frequency");
        Change change = levels.difference(refined.coarse(), fine);
        return IntegralSolution.of(new IntervalField(fine, equation.interval()), fine.nodes.length)
                .errorEstimate(change.amount() + fine.rounding * change.size())
                .nodes(Nodes.of(equation.interval(), Points.of(fine.nodes)))
                .build(run.warnings());
    }

    /** Half as many panels again in each round. */
    private record Panels(Equation equation, List<Double> cuts, double fewest, Run run)
            implements AdaptiveLoop.Levels<Nystrom> {
        @Override
        public Nystrom first() {
            requireRoom(Math.ceil(GROWTH * fewest) + cuts.size());
            return new Nystrom(equation, cuts, (int) fewest, run);
        }

        @Override
        public Nystrom finer(Nystrom coarse) {
            double panels = Math.ceil(GROWTH * coarse.panels);
            requireRoom(panels + cuts.size());
            Nystrom fine = new Nystrom(equation, cuts, (int) panels, run);
            if (!(fine.rounding <= SINGULAR)) {
                throw LevinCollocation.notUnique();
            }
            return fine;
        }

        Change difference(Nystrom coarse, Nystrom fine) {
            double change = 0;
            double size = 0;
            for (int p = 0; p <= PROBES; p++) {
                double x = equation.at((double) p / PROBES);
                Complex value = fine.at(x);
                change = Math.max(change, value.minus(coarse.at(x)).abs());
                size = Math.max(size, value.abs());
            }
            return new Change(change, size);
        }

        @Override
        public Change change(Nystrom coarse, Nystrom fine) {
            Change all = difference(coarse, fine);
            return new Change(Math.max(0, all.amount() - fine.rounding * all.size()), all.size());
        }

        /** Once the waves are resolved, a smooth kernel gains more than a digit a round. */
        @Override
        public boolean isLast(Nystrom level, List<Change> changes) {
            int last = changes.size() - 1;
            return last > 0
                    && size(level) > RESOLVED
                    && changes.get(last).amount() > changes.get(last - 1).amount() / 10;
        }

        @Override
        public int size(Nystrom level) {
            return level.nodes.length;
        }

        @Override
        public String advice() {
            return "The kernel is not smooth: use the method adaptive, whose cost grows with the frequency.";
        }
    }

    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public boolean complex() {
        return true;
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        source.evaluate(x, 0, out);
        double[] re = out.re(Partial.VALUE);
        double[] im = out.im(Partial.VALUE);
        Evaluator evaluator = evaluator();
        for (int p = 0; p < x.count(); p++) {
            Complex sum = dot(row(evaluator, x.axis(0)[p]), values);
            re[p] += sum.re();
            im[p] = sum.im() + (source.complex() ? im[p] : 0);
        }
    }

    private static void requireRoom(double panels) {
        double unknowns = panels * PANEL_POINTS;
        if (unknowns > MAX_UNKNOWNS
                || 16 * unknowns * unknowns > 0.8 * Runtime.getRuntime().maxMemory()) {
            throw new NotSolvedException(
                    "the solution's phases could not be foreseen, as when a stationary point moves with x, and resolving it"
                            + " would need about " + AccuracyCheck.show(unknowns) + " unknowns; the limit is "
                            + MAX_UNKNOWNS
                            + ", memory permitting",
                    "Lower the frequency, or shorten the interval.");
        }
    }

    private UnaryOperator<double[]> operator(Run run) {
        int n = nodes.length;
        double[][] rows = new double[n][];
        Parallel.loop(
                run, "sampling the kernel", n, this::evaluator, (evaluator, i) -> rows[i] = row(evaluator, nodes[i]));
        return v -> {
            double[] image = v.clone();
            Parallel.loop(run, "iterating", n, i -> {
                Complex sum = dot(rows[i], v);
                image[i] -= sum.re();
                image[n + i] -= sum.im();
            });
            return image;
        };
    }

    private static double[] invert(UnaryOperator<double[]> operator, double[] given, double tolerance) {
        if (!Arrays.stream(operator.apply(given)).allMatch(Double::isFinite)) {
            throw new NotSolvedException(
                    "the kernel or the source is not finite at a node", "Use the method adaptive.");
        }
        Gmres.Result result = new Gmres(tolerance, 1000, 2000).solve(operator, given);
        if (!(result.residual() <= 100 * tolerance)) {
            throw LevinCollocation.notUnique();
        }
        return result.solution();
    }

    private Evaluator evaluator() {
        Evaluator evaluator = kernel.evaluator(nodes.length);
        System.arraycopy(nodes, 0, evaluator.input(1), 0, nodes.length);
        return evaluator;
    }

    /** The kernel at x times the weights: the real parts, then the imaginary ones. */
    private double[] row(Evaluator evaluator, double x) {
        int n = nodes.length;
        Arrays.fill(evaluator.input(0), x);
        evaluator.run(n);
        double[] row = new double[2 * n];
        for (int j = 0; j < n; j++) {
            row[j] = weights[j] * evaluator.re(0)[j];
            row[n + j] = weights[j] * evaluator.im(0)[j];
        }
        return row;
    }

    private static Complex dot(double[] a, double[] b) {
        int n = a.length / 2;
        double re = 0;
        double im = 0;
        for (int j = 0; j < n; j++) {
            re += a[j] * b[j] - a[n + j] * b[n + j];
            im += a[j] * b[n + j] + a[n + j] * b[j];
        }
        return new Complex(re, im);
    }
}
