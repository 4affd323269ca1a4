package org.gridless.numerics.patches;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Ball;
import org.gridless.api.domain.Between;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Extrusion;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Arc;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Shape;

/** A whole domain as a region: product rules go to its curved boxes, and scattered points are kept if they lie in it. */
public record Patches(Domain domain) implements Region {
    /**
     * Curved boxes that fill a domain without overlap.
     *
     * @throws InputException if it is ill-formed, or a solid other than a box, a ball or an extrusion
     */
    public static List<CurvedBox> of(Domain domain) {
        Shape shape = Shape.of(domain);
        Bounds bounds = shape.bounds();
        if (domain instanceof Interval || domain instanceof Box) {
            return List.of(new CurvedBox(IntStream.range(0, domain.dimension())
                    .mapToObj(a -> CurvedBox.Level.of(a, bounds.min(a), bounds.max(a), false))
                    .toList()));
        }
        if (domain instanceof Ball ball) {
            return List.of(new CurvedBox(IntStream.range(0, domain.dimension())
                    .mapToObj(a -> new CurvedBox.Level(a, point -> chord(ball, point, a), a + 1 < domain.dimension()))
                    .toList()));
        }
        if (domain instanceof Extrusion extrusion) {
            return of(extrusion.base()).stream()
                    .map(base -> base.times(extrusion.z()))
                    .toList();
        }
        if (domain.dimension() != 2) {
            throw cannotCut();
        }
        return domain instanceof Between between
                ? PlaneCutter.strips(between, bounds)
                : PlaneCutter.cut(domain, shape, List.of());
    }

    /** Curved boxes that fill a plane domain, and that none of some curves crosses. */
    public static List<CurvedBox> of(Domain domain, List<Arc> seams) {
        return seams.isEmpty() ? of(domain) : PlaneCutter.cut(domain, Shape.of(domain), seams);
    }

    static InputException cannotCut() {
        return new InputException(
                "domain",
                "product rules need a plane region with a known outline, a box, a ball or an extrusion; elsewhere take"
                        + " the quadrature monte-carlo");
    }

    private static double[] chord(Ball ball, double[] point, int axis) {
        double half = ball.radius();
        for (int a = 0; a < axis; a++) {
            double offset = point[a] - ball.center().get(a);
            half = Math.sqrt(Math.max(0, (half - offset) * (half + offset)));
        }
        return new double[] {ball.center().get(axis) - half, ball.center().get(axis) + half};
    }

    @Override
    public void carry(double[] nodes, double[] weights, Rule out) {
        List<CurvedBox> boxes = of(domain);
        double count = boxes.size() * Math.pow(nodes.length, domain.dimension());
        if (count > 5e6) {
            throw new InputException(
                    "method.quadrature", "it has " + (long) count + " points, and the limit is 5000000");
        }
        Rule part = new Rule(domain.dimension());
        out.resize(0);
        for (CurvedBox box : boxes) {
            box.carry(nodes, weights, part);
            keep(part, point -> true, out);
        }
    }

    @Override
    public void scatter(Points unit, Rule out) {
        Shape shape = Shape.of(domain);
        Rule all = new Rule(domain.dimension());
        Region.box(IntStream.range(0, domain.dimension())
                        .mapToObj(a -> Domain.interval(
                                shape.bounds().min(a), shape.bounds().max(a)))
                        .toArray(Interval[]::new))
                .scatter(unit, all);
        out.resize(0);
        keep(all, shape::contains, out);
    }

    private static void keep(Rule from, Predicate<double[]> test, Rule out) {
        for (int p = 0; p < from.points().count(); p++) {
            double[] point = from.points().point(p);
            if (test.test(point)) {
                out.points().add(point);
                out.resize(out.points().count());
                out.weights()[out.points().count() - 1] = from.weights()[p];
            }
        }
    }
}
