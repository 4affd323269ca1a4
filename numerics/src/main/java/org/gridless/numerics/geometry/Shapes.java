package org.gridless.numerics.geometry;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.domain.Ball;
import org.gridless.api.domain.Between;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Combination;
import org.gridless.api.domain.Curve;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Extrusion;
import org.gridless.api.domain.Inside;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.Polygon;
import org.gridless.api.domain.Solid;

/** Turns domains into shapes, and holds the simple ones. */
final class Shapes {
    private Shapes() {}

    static Shape of(Domain domain, String key) {
        if (domain instanceof Interval interval) {
            if (!interval.isFinite() || interval.min() == interval.max()) {
                throw new InputException(key + ".interval", "must be finite and of positive length here");
            }
            return new Cuboid(bounds(List.of(interval)));
        }
        if (domain instanceof Box box) {
            return new Cuboid(bounds(box.ranges()));
        }
        if (domain instanceof Ball ball) {
            double r = ball.radius();
            return new Round(
                    ball,
                    bounds(ball.center().stream()
                            .map(c -> new Interval(c - r, c + r))
                            .toList()));
        }
        if (domain instanceof Polygon polygon) {
            return Loop.of(polygon);
        }
        if (domain instanceof Curve curve) {
            return Loop.of(curve, key + ".curve");
        }
        if (domain instanceof Between between) {
            return new Strip(between, key + ".between");
        }
        if (domain instanceof Combination combination) {
            return new Combined(combination, key + "." + combination.operation().key());
        }
        if (domain instanceof Extrusion extrusion) {
            Shape base = of(extrusion.base(), key + ".extrude.base");
            Bounds plan = base.bounds();
            Interval x = new Interval(plan.min(0), plan.max(0));
            return new Prism(base, bounds(List.of(x, new Interval(plan.min(1), plan.max(1)), extrusion.z())));
        }
        if (domain instanceof Solid solid) {
            return new SolidShape(solid);
        }
        if (domain instanceof Inside inside) {
            return new Conditional(
                    PointFunction.of(
                            inside.condition(), key + ".inside", PointFunction.coordinates(domain.dimension())),
                    bounds(inside.box().ranges()));
        }
        throw new InputException(key, "must be a region of a line, a plane or space");
    }

    private static Bounds bounds(List<Interval> ranges) {
        return new Bounds(
                ranges.stream().mapToDouble(Interval::min).toArray(),
                ranges.stream().mapToDouble(Interval::max).toArray());
    }

    /** The bounding box of arcs: samples find each extreme, and a ternary search refines it. */
    static Bounds around(List<Arc> arcs) {
        int samples = arcs.size() > 64 ? 8 : 512;
        double[] least = new double[4];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        for (Arc arc : arcs) {
            double[][] points = new double[samples + 1][];
            Arrays.setAll(points, k -> arc.at((double) k / samples));
            for (int side = 0; side < 4; side++) {
                int axis = side % 2;
                int sign = side < 2 ? 1 : -1;
                int best = 0;
                for (int k = 1; k <= samples; k++) {
                    best = sign * points[k][axis] < sign * points[best][axis] ? k : best;
                }
                double from = Math.max(best - 1.0, 0) / samples;
                double to = Math.min(best + 1.0, samples) / samples;
                for (int step = 0; step < 60; step++) {
                    double third = (to - from) / 3;
                    if (sign * arc.at(from + third)[axis] < sign * arc.at(to - third)[axis]) {
                        to -= third;
                    } else {
                        from += third;
                    }
                }
                least[side] = Math.min(least[side], Math.min(sign * points[best][axis], sign * arc.at(from)[axis]));
            }
        }
        return new Bounds(new double[] {least[0], least[1]}, new double[] {-least[2], -least[3]});
    }

    private record Cuboid(Bounds bounds) implements Shape {
        @Override
        public int locate(double[] point) {
            return bounds.locate(point);
        }

        @Override
        public double volume() {
            return bounds.volume();
        }

        @Override
        public List<Arc> outline() {
            if (dimension() != 2) {
                return List.of();
            }
            double x0 = bounds.min(0);
            double x1 = bounds.max(0);
            double y0 = bounds.min(1);
            double y1 = bounds.max(1);
            return List.of(
                    Arc.line(x0, y0, x1, y0),
                    Arc.line(x1, y0, x1, y1),
                    Arc.line(x1, y1, x0, y1),
                    Arc.line(x0, y1, x0, y0));
        }
    }

    private record Round(Ball ball, Bounds bounds) implements Shape {
        @Override
        public int locate(double[] point) {
            double squared = 0;
            double tolerance = 0;
            for (int a = 0; a < dimension(); a++) {
                double offset = point[a] - ball.center().get(a);
                squared += offset * offset;
                tolerance = Math.max(tolerance, bounds.tolerance(a));
            }
            return Shape.sign(Math.sqrt(squared) - ball.radius(), tolerance);
        }

        @Override
        public double volume() {
            return bounds.volume() * Math.PI / (dimension() == 2 ? 4 : 6);
        }

        @Override
        public List<Arc> outline() {
            Arc circle = t -> new double[] {
                ball.center().get(0) + ball.radius() * Math.cos(2 * Math.PI * t),
                ball.center().get(1) + ball.radius() * Math.sin(2 * Math.PI * t)
            };
            return dimension() == 2 ? List.of(circle) : List.of();
        }
    }

    private record Prism(Shape base, Bounds bounds) implements Shape {
        @Override
        public int locate(double[] point) {
            return Math.max(base.locate(point), bounds.locate(point));
        }

        @Override
        public boolean contains(double... point) {
            return bounds.locate(point) <= 0 && base.contains(point);
        }

        @Override
        public double volume() {
            return base.volume() * bounds.side(2);
        }
    }

    private record Conditional(PointFunction condition, Bounds bounds) implements Shape {
        @Override
        public int locate(double[] point) {
            int place = bounds.locate(point);
            return place <= 0 && Math.abs(condition.at(point)) > 0 ? place : 1;
        }
    }
}
