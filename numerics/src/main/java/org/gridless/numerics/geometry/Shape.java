package org.gridless.numerics.geometry;

import java.util.List;
import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.domain.Domain;

/** A bounded domain as a set of points. Immutable. */
public interface Shape {
    /**
     * The shape of a domain.
     *
     * @throws InputException if it is unbounded, empty or ill-formed
     */
    static Shape of(Domain domain) {
        return Shapes.of(domain, "domain");
    }

    /** The bounding box; for a domain given by a condition, the box that came with it. */
    Bounds bounds();

    /**
     * Where a point lies: -1 inside, 1 outside, and 0 within about 1e-9 of the size from the boundary of the shape, or
     * of one of its parts.
     */
    int locate(double[] point);

    /** The boundary of a plane shape, in no order; empty in other dimensions, and where it is not known. */
    default List<Arc> outline() {
        return List.of();
    }

    default int dimension() {
        return bounds().dimension();
    }

    /** Whether a point lies in the closed shape. */
    default boolean contains(double... point) {
        return locate(point) <= 0;
    }

    /**
     * For a point outside that may lie on the round face which some facets stand for: the nearest point of those facets.
     * Empty for any other point, and for a shape without facets.
     */
    default Optional<double[]> ontoFacets(double[] point) {
        return Optional.empty();
    }

    /** The length, area or volume: exact for boxes, balls and polygons, else sampled to about 1e-3. */
    default double volume() {
        int samples = 1 << 15;
        double[] point = new double[dimension()];
        int inside = 0;
        for (int k = 1; k <= samples; k++) {
            Lattices.halton(bounds(), k, point);
            inside += contains(point) ? 1 : 0;
        }
        return bounds().volume() * Math.max(inside, 1) / samples;
    }

    /** The sign of a signed distance: 0 within the tolerance, and 1 for NaN. */
    static int sign(double distance, double tolerance) {
        return distance < -tolerance ? -1 : distance <= tolerance ? 0 : 1;
    }
}
