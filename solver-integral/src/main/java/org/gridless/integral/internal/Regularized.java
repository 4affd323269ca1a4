package org.gridless.integral.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.integral.internal.engine.Accuracy;
import org.gridless.integral.internal.engine.SolutionField;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.integral.internal.model.StateFunction;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.patches.Patches;
import org.gridless.numerics.quadrature.GaussLegendre;

/**
 * Tikhonov's method for a linear equation of the first kind with a smooth kernel: the u that minimizes |K u - f|² + λ²
 * |u|² in L². K is discretized by a Gauss rule, which is refined until the solution settles. λ minimizes generalized
 * cross-validation (Golub, Heath and Wahba, 1979), and is no less than rounding allows.
 */
final class Regularized {
    /** The Gauss points along each axis, by the dimension. */
    private static final int[][] POINTS = {{32, 64, 128, 256, 512}, {8, 12, 16, 24, 32}, {5, 7, 10}};

    private static final int MAX_UNKNOWNS = 1100;

    /** The least parameter, against the largest singular value, and the ratio of those that are tried. */
    private static final double LEAST = 1e-13;

    private static final double STEP = 1.5;

    /** Each degree of freedom of the fit counts this much, which keeps cross-validation from too small a parameter. */
    private static final double INFLATION = 1.4;

    /** The error is estimated by the solution for a parameter this many times as large. */
    private static final double COMPARISON = 30;

    private final Model model;
    private final Layout layout;
    private final Batch entries;
    private final Rule rule;
    private final double[] roots;
    private final double[] singular;
    private final double[][] left;
    private final double[] projections;
    private final double parameter;
    private final double misfit;

    private Regularized(Model model, Rule rule, Run run) {
        this.model = model;
        this.rule = rule;
        layout = model.layout();
        entries = entries(model);
        int count = rule.points().count();
        roots = IntStream.range(0, layout.fields() * count)
                .mapToDouble(k -> Math.sqrt(Math.abs(rule.weights()[k % count])))
                .toArray();
        double[][] columns = new double[roots.length][];
        Parallel.rows(run, "integrating", count, 10L * count, () -> columns, (out, j) -> {
            double[][] own = columns(rule.points().point(j));
            for (int f = 0; f < own.length; f++) {
                out[f * count + j] = Vectors.times(roots[j], own[f]);
            }
        });
        double[] right = new double[roots.length];
        for (int k = 0; k < layout.fields(); k++) {
            double[] values = model.balances().get(k).value().at(rule.points())[0];
            for (int i = 0; i < count; i++) {
                right[k * count + i] = -roots[i] * values[i];
            }
        }
        InputException.require(
                Double.isFinite(Vectors.largest(right)), model.sourceKey(0), "is not finite on part of the domain");
        LowRank factors = LowRank.of(columns, LEAST / 100, run);
        singular = factors.values();
        left = factors.vectors();
        projections = Arrays.stream(left)
                .mapToDouble(vector -> Vectors.dot(vector, right))
                .toArray();
        double size = Vectors.norm(right);
        for (int k = 0; k < left.length; k++) {
            Vectors.add(-projections[k], left[k], right);
        }
        double outside = Vectors.dot(right, right);
        parameter = DoubleStream.iterate(singular[0], lambda -> lambda >= LEAST * singular[0], lambda -> lambda / STEP)
                .boxed()
                .min(Comparator.comparingDouble(lambda -> crossValidation(lambda, outside)))
                .orElseThrow();
        misfit = size == 0 ? 0 : Math.sqrt(residual(parameter, outside)) / size;
    }

    static IntegralSolution solve(Model model, Run run) {
        IntegralEquation problem = model.problem();
        boolean plain = model.terms().stream()
                .allMatch(term -> !term.integral().limited()
                        && term.integrand().value().at(new double[model.layout().variables()])[0] == 0);
        InputException.require(
                model.isLinear()
                        && plain
                        && !model.layout().hasDerivatives()
                        && problem.time().isEmpty()
                        && problem.eigenvalues() == 0
                        && problem.manufacture().isEmpty(),
                "regularization",
                "needs a linear equation with a source, and no derivatives, limits or time");
        List<Regularized> levels = new ArrayList<>();
        double change = Double.POSITIVE_INFINITY;
        double smoothing = 0;
        double scale = 0;
        for (int points : POINTS[model.layout().axes() - 1]) {
            Rule rule = rule(problem.domain(), points);
            if (rule.points().count() * model.layout().fields() > MAX_UNKNOWNS && levels.size() > 1) {
                break;
            }
            Regularized fine = new Regularized(model, rule, run);
            double[][] values = fine.at(rule.points(), 1);
            scale = distance(values, new double[values.length][rule.points().count()]);
            smoothing = distance(values, fine.at(rule.points(), COMPARISON));
            change = levels.isEmpty()
                    ? change
                    : distance(values, levels.get(levels.size() - 1).at(rule.points(), 1));
            levels.add(fine);
            if (change <= Math.min(smoothing, 0.01 * scale)) {
                break;
            }
        }
        return levels.get(levels.size() - 1).finish(smoothing + change, scale, run);
    }

    private IntegralSolution finish(double error, double scale, Run run) {
        Domain domain = model.problem().domain();
        Field field = new SolutionField(layout, 0, 0, (points, derivative) -> {
            if (!(domain instanceof Interval range) || range.isFinite()) {
                SolutionField.requireInside(Shape.of(domain), points);
            } else if (!Arrays.stream(points.axis(0), 0, points.count())
                    .allMatch(x -> x >= range.from() && x <= range.to())) {
                throw new InputException("evaluate", "a point is outside the interval of the integral equation");
            }
            return at(points, 1);
        });
        double[] sums = Arrays.stream(at(rule.points(), 1))
                .mapToDouble(values -> Vectors.dot(values, rule.weights()))
                .toArray();
        IntegralSolution.Builder solution = IntegralSolution.of(field, roots.length)
                .regularization(parameter)
                .conditionNumber(singular[0] / parameter)
                .integrals(SolutionField.join(layout, sums))
                .nodes(Nodes.of(domain, rule.points()));
        String cause = "the equation is ill-posed, and was regularized with the parameter " + Accuracy.show(parameter)
                + ", which leaves a relative residual of " + Accuracy.show(misfit)
                + "; detail that the kernel smooths away is lost, and no estimate can show it";
        OptionalDouble tolerance = model.problem().tolerance();
        if (tolerance.isPresent()) {
            return new Accuracy(tolerance.getAsDouble(), true).judge(solution, error, scale, cause, run);
        }
        run.warn("the estimated error is " + Accuracy.show(error == 0 ? 0 : error / scale) + " of the solution's size: "
                + cause);
        return solution.errorEstimate(error).build(run.warnings());
    }

    /** A Gauss rule on the domain; on an infinite interval, under the map t/(1 - t²). */
    private static Rule rule(Domain domain, int points) {
        Rule rule = new Rule(domain.dimension());
        Integrator gauss = new GaussLegendre().ofDegree(2 * points - 1);
        if (!(domain instanceof Interval range) || range.isFinite()) {
            gauss.rule(new Patches(domain), rule);
            InputException.require(
                    rule.points().count() <= 4 * MAX_UNKNOWNS, "domain", "has too many pieces for regularization");
            return rule;
        }
        double origin = Double.isFinite(range.from()) ? range.from() : Double.isFinite(range.to()) ? range.to() : 0;
        gauss.rule(
                Region.box(
                        Domain.interval(Double.isFinite(range.from()) ? 0 : -1, Double.isFinite(range.to()) ? 0 : 1)),
                rule);
        for (int k = 0; k < points; k++) {
            double t = rule.points().axis(0)[k];
            rule.points().axis(0)[k] = origin + t / (1 - t * t);
            rule.weights()[k] *= (1 + t * t) / ((1 - t * t) * (1 - t * t));
        }
        return rule;
    }

    private double residual(double lambda, double outside) {
        double sum = outside;
        for (int k = 0; k < singular.length; k++) {
            sum += Math.pow(projections[k] * (1 - filter(k, lambda)), 2);
        }
        return sum;
    }

    private double crossValidation(double lambda, double outside) {
        double freedom = roots.length
                - INFLATION
                        * IntStream.range(0, singular.length)
                                .mapToDouble(k -> filter(k, lambda))
                                .sum();
        return freedom > roots.length / 4.0 ? residual(lambda, outside) / (freedom * freedom) : Double.MAX_VALUE;
    }

    private double filter(int index, double lambda) {
        return 1 / (1 + Math.pow(lambda / singular[index], 2));
    }

    /** Each real field for a multiple of the parameter. It is K* applied to a function, and so is known anywhere. */
    private double[][] at(Points points, double multiple) {
        double[] dual = new double[roots.length];
        for (int k = 0; k < singular.length; k++) {
            Vectors.add(projections[k] * filter(k, multiple * parameter) / singular[k] / singular[k], left[k], dual);
        }
        double[][] values = new double[layout.fields()][points.count()];
        for (int p = 0; p < points.count(); p++) {
            double[][] columns = columns(points.point(p));
            for (int f = 0; f < values.length; f++) {
                values[f][p] = Vectors.dot(columns[f], dual);
            }
        }
        return values;
    }

    /** For each field, the weighted change of all balances per unit of it at one point of integration. */
    private double[][] columns(double[] xi) {
        int count = rule.points().count();
        double[][] inputs = Batch.inputs(layout);
        for (int a = 0; a < layout.axes(); a++) {
            double at = xi[a];
            inputs[a] = rule.points().axis(a);
            inputs[layout.xi(a)] = new double[] {at};
            inputs[layout.offset(a)] =
                    Arrays.stream(inputs[a], 0, count).map(x -> at - x).toArray();
        }
        double[][] columns = new double[layout.fields()][roots.length];
        double[][] values = entries.at(inputs, count);
        for (int k = 0; k < values.length; k++) {
            if (!Double.isFinite(Vectors.largest(values[k]))) {
                throw new InputException(
                        "regularization", "needs a kernel that is finite, and it is not at " + PointFunction.show(xi));
            }
            for (int i = 0; i < count; i++) {
                columns[k / layout.fields()][k % layout.fields() * count + i] = roots[i] * values[k][i];
            }
        }
        return columns;
    }

    /** The kernel of each balance in each field, the balances varying fastest. */
    private static Batch entries(Model model) {
        Layout layout = model.layout();
        Graph graph = model.graph();
        List<Expr> entries = new ArrayList<>();
        for (int field = 0; field < layout.fields(); field++) {
            for (StateFunction balance : model.balances()) {
                Expr sum = graph.constant(0);
                for (RealTerm term : model.terms()) {
                    Expr outer = balance.formula()
                            .derivative(graph.variable(layout.unknown(layout.states() + term.slot())))
                            .orElseThrow();
                    Expr inner = term.integrand()
                            .formula()
                            .derivative(graph.variable(layout.unknown(field)))
                            .orElseThrow();
                    sum = sum.plus(outer.times(term.integral().kernel()).times(inner));
                }
                entries.add(sum);
            }
        }
        return new Batch(graph, entries);
    }

    private static double distance(double[][] a, double[][] b) {
        return IntStream.range(0, a.length * a[0].length)
                .mapToDouble(k -> Math.abs(a[k % a.length][k / a.length] - b[k % a.length][k / a.length]))
                .max()
                .orElse(0);
    }
}
