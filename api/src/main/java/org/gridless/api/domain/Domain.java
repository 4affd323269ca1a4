package org.gridless.api.domain;

import java.util.ArrayList;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;

/** The set that a problem is posed on. Immutable. Each kind of problem says which domains it takes. */
public interface Domain {
    /** The number of coordinates of a point. */
    int dimension();

    /** This domain, with its formulas able to use the names of a scope. */
    default Domain in(Scope scope) {
        return this;
    }

    /** From one end to the other; either may be the greater, or infinite. */
    static Interval interval(double from, double to) {
        return new Interval(from, to);
    }

    /** A rectangle. */
    static Box box(double x0, double x1, double y0, double y1) {
        return new Box(List.of(new Interval(x0, x1), new Interval(y0, y1)));
    }

    /** A cuboid. */
    static Box box(double x0, double x1, double y0, double y1, double z0, double z1) {
        return new Box(List.of(new Interval(x0, x1), new Interval(y0, y1), new Interval(z0, z1)));
    }

    /** A ball in space. */
    static Ball ball(double x, double y, double z, double radius) {
        return new Ball(List.of(x, y, z), radius);
    }

    /** A disk. */
    static Ball disk(double x, double y, double radius) {
        return new Ball(List.of(x, y), radius);
    }

    /** A simple polygon, from its vertices {x, y} in either orientation. */
    static Polygon polygon(double[]... vertices) {
        List<Polygon.Vertex> list = new ArrayList<>();
        for (double[] vertex : vertices) {
            if (vertex.length != 2) {
                throw new InputException("domain.polygon." + list.size(), "a vertex has two coordinates");
            }
            list.add(new Polygon.Vertex(vertex[0], vertex[1]));
        }
        return new Polygon(list);
    }

    /** The points with x in a range and y between two formulas of x. */
    static Between between(double x0, double x1, Formula lower, Formula upper) {
        return new Between(0, new Interval(x0, x1), lower, upper);
    }

    /** The inside of the closed curve (x(s), y(s)). */
    static Curve curve(Formula x, Formula y, double s0, double s1) {
        return new Curve(x, y, new Interval(s0, s1));
    }

    /** The points with (x, y) in a domain of the plane and z in a range. */
    static Extrusion extrude(Domain base, double z0, double z1) {
        return new Extrusion(base, new Interval(z0, z1));
    }

    /** The points of a box at which a condition holds. */
    static Inside inside(Formula condition, Box box) {
        return new Inside(condition, box);
    }

    /** The points of any of these domains. */
    static Combination union(Domain... parts) {
        return new Combination(Combination.Operation.UNION, List.of(parts));
    }

    /** The points of all of these domains. */
    static Combination intersection(Domain... parts) {
        return new Combination(Combination.Operation.INTERSECTION, List.of(parts));
    }

    /** The first domain less the others. */
    static Combination difference(Domain... parts) {
        return new Combination(Combination.Operation.DIFFERENCE, List.of(parts));
    }
}
