package org.gridless.numerics.clip;

import java.util.stream.IntStream;
import org.gridless.api.domain.Solid;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.parallel.Detached;

/** A triangulated solid as a set of points. */
public final class SolidShape implements Shape {
    private final double[] origin;
    private final Boundary surface;
    private final Bounds bounds;

    public SolidShape(Solid solid) {
        origin = solid.vertex(0, 0);
        bounds = Bounds.of(Points.ofRows(IntStream.range(0, 3 * solid.triangles())
                .mapToObj(k -> solid.vertex(k / 3, k % 3))
                .toArray(double[][]::new)));
        surface = new Faceting(origin, bounds.size(), point -> bounds.size(), new Detached()).of(solid);
    }

    @Override
    public Bounds bounds() {
        return bounds;
    }

    @Override
    public int locate(double[] point) {
        if (bounds.locate(point) > 0) {
            return 1;
        }
        double[] local = Space.minus(point, origin);
        return !surface.within(local, bounds.tolerance()).isEmpty() ? 0 : surface.encloses(local) ? -1 : 1;
    }

    @Override
    public double volume() {
        return surface.volume();
    }
}
