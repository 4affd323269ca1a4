package org.gridless.numerics.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.domain.Solid;
import org.gridless.api.field.Points;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.parallel.Lazy;

/** A triangulated solid as a set of points. */
public final class SolidShape implements Shape {
    /** The sag is exact for an even cylinder; other faces and uneven facets need some room. */
    private static final double SAG_MARGIN = 1.25;

    private final double[] origin;
    private final double crease;
    private final Lazy<Boundary> surface;
    private final Bounds bounds;

    public SolidShape(Solid solid) {
        origin = solid.vertex(0, 0);
        bounds = Bounds.of(Points.ofRows(IntStream.range(0, solid.surface().vertices())
                .mapToObj(solid.surface()::vertex)
                .toArray(double[][]::new)));
        crease = Faces.crease(solid);
        Faceting faceting = new Faceting(origin, bounds.size(), point -> 1, new Detached());
        surface = new Lazy<>(() -> faceting.of(solid));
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
        return !surface.get().within(local, bounds.tolerance()).isEmpty()
                ? 0
                : surface.get().encloses(local) ? -1 : 1;
    }

    @Override
    public double volume() {
        return surface.get().volume();
    }

    @Override
    public Optional<double[]> ontoFacets(double[] point) {
        double[] local = Space.minus(point, origin);
        double rounding = Solid.ROUNDING * bounds.size();
        List<Facet> near = List.of();
        // No facet is wider than the solid.
        for (double reach = rounding; near.isEmpty() && reach <= rounding + crease * bounds.size(); reach *= 2) {
            near = surface.get().within(local, reach);
        }
        return near.stream()
                .filter(facet -> Space.distance(facet.nearest(local), local) <= rounding + SAG_MARGIN * sag(facet))
                .findFirst()
                .map(facet -> Space.step(origin, 1, facet.nearest(local)));
    }

    /**
     * How far the round face that a facet stands for bulges out over it. A chord of width w that turns by an angle a into
     * the next one sags by w a / 8. A flat face beside a fillet is wide, so the narrower of two neighbors counts.
     */
    private double sag(Facet facet) {
        double sag = 0;
        for (int k = 0; k < 3; k++) {
            double[] a = facet.vertices()[k];
            double[] b = facet.vertices()[(k + 1) % 3];
            for (Facet other : surface.get().near(Space.mean(new double[][] {a, b}), bounds.tolerance())) {
                double angle = Math.acos(Math.min(1, Space.dot(facet.normal(), other.normal())));
                if (angle < crease && has(other, a) && has(other, b) && facet.height(other.centroid()) < 0) {
                    double width = 2 * Math.min(facet.measure(), 2 * other.measure()) / Space.distance(a, b);
                    sag += width * angle / 8;
                }
            }
        }
        return sag;
    }

    private static boolean has(Facet facet, double[] vertex) {
        return Arrays.stream(facet.vertices()).anyMatch(own -> Arrays.equals(own, vertex));
    }
}
