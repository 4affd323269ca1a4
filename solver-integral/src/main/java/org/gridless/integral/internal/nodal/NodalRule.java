package org.gridless.integral.internal.nodal;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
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
import org.gridless.api.field.Points;
import org.gridless.integral.internal.cells.Cell;
import org.gridless.integral.internal.cells.CellRule;
import org.gridless.integral.internal.cells.Diagonal;
import org.gridless.integral.internal.engine.Operator;
import org.gridless.integral.internal.engine.Sites;
import org.gridless.integral.internal.engine.Space;
import org.gridless.integral.internal.engine.Weights;
import org.gridless.integral.internal.line.Mesh;
import org.gridless.integral.internal.line.RowPlan;
import org.gridless.integral.internal.line.RowRule;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.KernelIntegral;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.patches.Patches;

/**
 * The rule of one term in a method on nodes: the method's own on the whole domain, that rule mapped onto the limits of
 * each point, or a graded one where the term is not smooth at the point. Immutable.
 */
final class NodalRule {
    private static final long MAX_WEIGHTS = 150_000_000;

    /** A point of a row's own costs a row of the sampling matrix too. */
    private static final int OWN_COST = 25;

    private static final int GRADED_POINTS = 12;

    private final Model model;
    private final RealTerm term;
    private final Space space;
    private final Sites shared;
    private final Supplier<Function<double[], Weights>> workspaces;

    NodalRule(Model model, RealTerm term, Space space, Nodes nodes, Integrator.Factory family, Integrator rule) {
        this.model = model;
        this.term = term;
        this.space = space;
        KernelIntegral integral = term.integral();
        Expr function =
                term.urysohn() ? integral.kernel().times(term.integrand().formula()) : integral.kernel();
        Bounds bounds = Shape.of(nodes.domain()).bounds();
        Diagonal diagonal = Diagonal.of(model, integral, function, nodes.points());
        Batch kernel = Batch.of(integral.kernel());
        CellRule.Plan plan = new CellRule.Plan(
                model.layout(), integral, diagonal, Program.of(integral.kernel()), integral.limits(), bounds);
        OptionalInt gradedPoints = family.gradedPoints(GRADED_POINTS);
        // A rule of degree 0, such as one of random points, gains nothing from a split at the singularity.
        boolean graded = gradedPoints.isPresent() || (!diagonal.isSmooth() && rule.degree() > 0);
        if (graded && nodes.dimension() == 1) {
            Mesh mesh = Mesh.of(DoubleStream.concat(
                            DoubleStream.of(bounds.min(0), bounds.max(0)),
                            Arrays.stream(nodes.points().axis(0), 0, nodes.count()))
                    .boxed()
                    .toList());
            RowPlan rows = new RowPlan(model, integral, integral.kernel(), true);
            shared = space.at(mesh.nodes(0));
            workspaces = () -> {
                RowRule row = new RowRule(rows, true);
                return x -> row.at(x[0], mesh);
            };
        } else if (graded) {
            int points = Math.max(6, gradedPoints.orElse(GRADED_POINTS));
            List<Cell> cells = Cell.whole(Patches.of(nodes.domain()), points);
            shared = space.at(Cell.nodes(cells));
            workspaces = () -> new CellRule(plan.alwaysGraded(), cells, n -> n, true)::at;
        } else if (integral.limited()) {
            shared = Sites.nodal(new Points(nodes.dimension()), 0);
            workspaces = () -> x -> mapped(plan, kernel, rule, x);
        } else {
            Rule whole = new Rule(nodes.dimension());
            rule.rule(new Patches(nodes.domain()), whole);
            shared = space.at(whole.points().copy());
            workspaces = () -> x -> Weights.of(
                    weighted(
                            kernel,
                            x,
                            columns(x, whole.points().axes(), whole.points().count()),
                            whole),
                    0);
        }
    }

    private Weights mapped(CellRule.Plan plan, Batch kernel, Integrator integrator, double[] x) {
        double[] limits = plan.limitsAt(x);
        int[] over =
                IntStream.range(0, x.length).filter(term.integral().over()::get).toArray();
        Rule rule = new Rule(over.length);
        if (Arrays.stream(over).allMatch(a -> limits[a] != limits[x.length + a])) {
            integrator.rule(
                    Region.box(Arrays.stream(over)
                            .mapToObj(a -> Domain.interval(limits[a], limits[x.length + a]))
                            .toArray(Interval[]::new)),
                    rule);
        }
        int count = rule.points().count();
        double[][] xi = new double[x.length][count];
        for (int a = 0; a < x.length; a++) {
            int place = Arrays.binarySearch(over, a);
            double own = x[a];
            Arrays.setAll(xi[a], k -> place < 0 ? own : rule.points().axis(place)[k]);
        }
        double[][] columns = columns(x, xi, count);
        columns[2 * x.length] = weighted(kernel, x, columns, rule);
        return new Weights(new double[0], columns, 0);
    }

    /** Each axis of xi, each axis of the offset, and room for the weights. */
    private static double[][] columns(double[] x, double[][] xi, int count) {
        double[][] columns = new double[2 * x.length + 1][];
        for (int a = 0; a < x.length; a++) {
            double origin = x[a];
            columns[a] = Arrays.copyOf(xi[a], count);
            columns[x.length + a] =
                    Arrays.stream(columns[a]).map(place -> place - origin).toArray();
        }
        return columns;
    }

    private double[] weighted(Batch kernel, double[] x, double[][] columns, Rule rule) {
        double[][] inputs = new double[3 * x.length][];
        Arrays.setAll(inputs, v -> v < x.length ? new double[] {x[v]} : columns[v - x.length]);
        double[] weights = kernel.at(inputs, rule.points().count())[0];
        Arrays.setAll(weights, k -> weights[k] * rule.weights()[k]);
        if (!Double.isFinite(Vectors.largest(weights))) {
            throw new InputException(
                    term.integral().key(), "is not finite in the integral for " + PointFunction.show(x));
        }
        return weights;
    }

    /** The term at some points. */
    Operator at(Points targets, Run run) {
        return new Operator(model.layout(), term, targets, shared, rows(targets, run), space);
    }

    /** The same with the integrand interpolated at the nodes, whose cardinal functions the space must have. */
    Operator interpolated(Points targets, Sites nodes, Run run) {
        Weights[] rows = rows(targets, run);
        for (int i = 0; i < rows.length; i++) {
            double[] onNodes = new double[nodes.count()];
            double[] weights = rows[i].shared();
            IntStream.range(0, weights.length).forEach(p -> shared.pull(0, p, weights[p], onNodes));
            double[] own = rows[i].ownWeights();
            if (own.length > 0) {
                Sites sites = space.at(Points.of(Arrays.copyOf(rows[i].own(), targets.dimension())));
                IntStream.range(0, own.length).forEach(p -> sites.pull(0, p, own[p], onNodes));
            }
            rows[i] = Weights.of(onNodes, 0);
        }
        return new Operator(model.layout(), term, targets, nodes, rows, space);
    }

    private Weights[] rows(Points targets, Run run) {
        Weights sample = workspaces.get().apply(targets.point(targets.count() / 2));
        long width = sample.shared().length + (long) OWN_COST * sample.ownWeights().length;
        if (width * targets.count() > MAX_WEIGHTS) {
            throw new InputException(
                    "method.quadrature",
                    (sample.shared().length + sample.ownWeights().length) + " points for each of " + targets.count()
                            + " test points are too many; take fewer points, panels or nodes");
        }
        Weights[] rows = new Weights[targets.count()];
        Parallel.rows(
                run, "integrating", rows.length, width, workspaces, (row, i) -> rows[i] = row.apply(targets.point(i)));
        return rows;
    }
}
