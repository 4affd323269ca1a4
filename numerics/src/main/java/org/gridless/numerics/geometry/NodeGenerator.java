package org.gridless.numerics.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;

/** Places the nodes that a {@link NodeSet} asks for. The same request always gives the same nodes. */
public final class NodeGenerator {
    private static final String SPACING = "nodes.spacing";
    private static final int SAMPLES = 4096;

    private NodeGenerator() {}

    /** The nodes, with their spacing unless they were given one by one. */
    public static Nodes generate(Domain domain, NodeSet set, Run run) {
        Shape shape = Shape.of(domain);
        int d = shape.dimension();
        if (set instanceof NodeSet.Given given) {
            return Nodes.of(domain, checked(shape, given.points()));
        }
        if (set instanceof NodeSet.Grid grid) {
            Points points = Lattices.grid(shape.bounds(), grid.counts(), shape::contains, "nodes.grid");
            double step = IntStream.range(0, d)
                    .mapToDouble(a ->
                            shape.bounds().side(a) / Math.max(1, grid.counts().get(a) - 1))
                    .max()
                    .orElseThrow();
            return Nodes.of(domain, points).withSpacing(Field.constant(step));
        }
        if (set instanceof NodeSet.Spacing spacing) {
            return graded(domain, shape, spacing.spacing(), run);
        }
        Points points = set instanceof NodeSet.Halton halton
                ? Lattices.halton(shape, halton.count())
                : even(shape, ((NodeSet.Count) set).count(), run);
        return Nodes.of(domain, points).withSpacing(Field.constant(Math.pow(shape.volume() / points.count(), 1.0 / d)));
    }

    private static Points checked(Shape shape, Points points) {
        if (points.dimension() != shape.dimension()) {
            throw new InputException(
                    "nodes", "have " + points.dimension() + " coordinates, and the domain has " + shape.dimension());
        }
        return points;
    }

    private static Points even(Shape shape, int count, Run run) {
        int d = shape.dimension();
        if (d == 1 && shape.volume() == shape.bounds().volume()) {
            return Lattices.grid(shape.bounds(), List.of(count), shape::contains, "nodes.count");
        }
        double spacing = Math.pow(shape.volume() / count, 1.0 / d);
        for (int a = 0; a < d; a++) {
            if (!(shape.bounds().side(a) > spacing / 1000)) {
                throw new InputException(
                        "domain",
                        "is too thin for " + count
                                + " nodes, or too large for double precision; scale its coordinates");
            }
        }
        for (int round = 0; ; round++) {
            double h = spacing;
            Points points = new AdvancingFront(shape, point -> h, run).fill();
            double ratio = (double) points.count() / count;
            if (Math.abs(ratio - 1) < 0.03 || round == 3) {
                return points;
            }
            spacing *= Math.pow(ratio, 1.0 / d);
        }
    }

    /** Where the spacing is too steep, the nodes are placed anew with a gentler one. */
    private static Nodes graded(Domain domain, Shape shape, Formula formula, Run run) {
        PointFunction function = PointFunction.of(formula, SPACING, PointFunction.coordinates(shape.dimension()));
        ToDoubleFunction<double[]> spacing = point -> {
            double h = function.finiteAt(point);
            if (!(h > 0)) {
                throw new InputException(SPACING, "must be positive, and is " + h + " at " + PointFunction.show(point));
            }
            return h;
        };
        Points samples = Lattices.halton(shape, SAMPLES);
        double expected = shape.volume()
                * IntStream.range(0, SAMPLES)
                        .mapToDouble(p -> Math.pow(spacing.applyAsDouble(samples.point(p)), -shape.dimension()))
                        .average()
                        .orElseThrow();
        if (expected > NodeSet.MAX_COUNT) {
            throw new InputException(
                    SPACING,
                    String.format(
                            Locale.ROOT, "asks for about %.1e nodes; at most %d fit", expected, NodeSet.MAX_COUNT));
        }
        Points points = new AdvancingFront(shape, spacing, run).fill();
        double[] asked = new double[points.count()];
        Arrays.setAll(asked, p -> spacing.applyAsDouble(points.point(p)));
        Graph graph = new Graph(PointFunction.coordinates(shape.dimension()));
        Expr given = graph.parse(formula, SPACING);
        Optional<Field> gentler = Grading.ifSteep(points, asked)
                .map(limit -> new FormulaField(
                        List.of(graph.apply(Op.MIN, given, graph.parse(Formula.of(limit), SPACING))), 0));
        if (gentler.isEmpty()) {
            return Nodes.of(domain, points).withSpacing(new FormulaField(List.of(given), 0));
        }
        PointFunction lowered =
                PointFunction.of(Formula.of(gentler.get()), SPACING, PointFunction.coordinates(shape.dimension()));
        return Nodes.of(domain, new AdvancingFront(shape, lowered::finiteAt, run).fill())
                .withSpacing(gentler.get());
    }
}
