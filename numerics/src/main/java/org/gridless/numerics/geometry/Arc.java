package org.gridless.numerics.geometry;

/** A piece of the boundary of a plane domain, between two corners. */
public interface Arc {
    /** The point {x, y} at a parameter from 0 to 1. */
    double[] at(double t);

    /** A straight piece. */
    static Arc line(double x0, double y0, double x1, double y1) {
        return t -> t == 1 ? new double[] {x1, y1} : new double[] {x0 + t * (x1 - x0), y0 + t * (y1 - y0)};
    }

    /** The piece between two parameters. */
    default Arc piece(double from, double to) {
        return t -> at(t == 1 ? to : from + t * (to - from));
    }
}
