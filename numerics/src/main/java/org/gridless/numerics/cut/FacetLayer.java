package org.gridless.numerics.cut;

import java.util.IdentityHashMap;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.domain.Domain;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Faceting;
import org.gridless.numerics.geometry.Shape;

/** The layer between the facets of an export and the round faces that they stand for. */
public final class FacetLayer {
    /** The angle between the facets of exact shapes, which add nothing to the layer. */
    private static final double TURN = 0.2;

    private FacetLayer() {}

    /** Its volume over that of the domain; 0 if no part of that is an export. */
    public static double share(Domain domain, Run run) {
        double crease = CutSolid.crease(domain);
        if (crease == 0) {
            return 0;
        }
        Bounds bounds = Shape.of(domain).bounds();
        double[] origin = IntStream.range(0, 3).mapToDouble(bounds::middle).toArray();
        Boundary boundary = new Faceting(origin, bounds.size(), point -> bounds.size(), TURN, run).of(domain);
        IdentityHashMap<double[], Curvature> curvatures = RoundFaces.of(boundary, crease);
        double layer = 0;
        for (Facet facet : boundary.facets()) {
            Curvature curvature = curvatures.get(facet.normal());
            layer += curvature == null ? 0 : Math.abs(curvature.meanBulge()) * facet.measure();
        }
        return layer / boundary.volume();
    }
}
