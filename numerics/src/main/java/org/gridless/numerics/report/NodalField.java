package org.gridless.numerics.report;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;

/**
 * A real solution that is pieced together around the nodes of a bounded domain, as another problem should see it: it
 * refuses points outside the domain, and tells where its pieces meet and how well they fit.
 */
public final class NodalField implements Forwarding {
    /** Another problem on the same curved domain works on facets, which stand out by up to this share of the size. */
    private static final double MARGIN = 0.01;

    private static final double MARGIN_ON_LINE = 1e-4;

    private final Field field;
    private final Nodes nodes;
    private final Shape shape;
    private final double margin;
    private final Roughness roughness;

    public NodalField(Field field, Nodes nodes) {
        this.field = field;
        this.nodes = nodes;
        shape = Shape.of(nodes.domain());
        margin = shape.bounds().size() * (shape.dimension() == 1 ? MARGIN_ON_LINE : MARGIN);
        roughness = new Roughness(field, shape.dimension() == 1 ? () -> Points.of(knots()) : nodes::points);
    }

    @Override
    public Field field() {
        return field;
    }

    /** The ends, and the places halfway between the nodes. */
    @Override
    public double[] knots() {
        if (dimension() > 1) {
            return new double[0];
        }
        Points points = nodes.points();
        double[] x = Arrays.stream(points.axis(0), 0, points.count()).sorted().toArray();
        return DoubleStream.concat(
                        DoubleStream.of(shape.bounds().min(0), shape.bounds().max(0)),
                        IntStream.range(1, x.length).mapToDouble(k -> (x[k - 1] + x[k]) / 2))
                .sorted()
                .distinct()
                .toArray();
    }

    @Override
    public Optional<Field> roughness() {
        return Optional.of(roughness);
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        double[] point = new double[dimension()];
        for (int p = 0; p < x.count(); p++) {
            for (int a = 0; a < point.length; a++) {
                point[a] = x.axis(a)[p];
            }
            if (!shape.contains(point) && !isNear(point)) {
                throw new InputException(
                        "evaluate", PointFunction.show(point) + " is outside the domain of the solution");
            }
        }
        field.evaluate(x, order, out);
    }

    /** Probes toward the faces, edges and corners of two small cubes around a point. */
    private boolean isNear(double[] point) {
        int directions = (int) Math.pow(3, point.length);
        double[] probe = new double[point.length];
        for (int k = 0; k < 2 * directions; k++) {
            for (int a = 0, code = k; a < point.length; a++, code /= 3) {
                probe[a] = point[a] + (code % 3 - 1) * (k < directions ? margin / 16 : margin);
            }
            if (shape.contains(probe)) {
                return true;
            }
        }
        return false;
    }
}
