package org.gridless.api.surface;

import java.util.OptionalDouble;
import org.gridless.api.InputException;
import org.gridless.api.Solution;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;

/**
 * A function on a closed surface. A point that it is evaluated at is projected onto the surface first, and refused with
 * an {@link InputException} if it lies more than 1% of the diameter away.
 */
public interface SurfaceField extends Field, Solution {
    @Override
    default int dimension() {
        return 3;
    }

    /** The nodes, with their normals, as a new batch. */
    Points nodes();

    /** The nearest points on the surface, with their normals, as a new batch. */
    Points project(Points points);

    /** For a cloud that was smoothed: the standard deviation of its points across the surface. */
    default OptionalDouble cloudNoise() {
        return OptionalDouble.empty();
    }

    /** The largest change in the last refinement; empty if the nodes were fixed. */
    @Override
    OptionalDouble errorEstimate();
}
