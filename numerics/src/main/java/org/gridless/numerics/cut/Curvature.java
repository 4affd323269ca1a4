package org.gridless.numerics.cut;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * How a flat facet stands for a round face.
 *
 * @param creases its edges within that face
 * @param bulge how far the round face lies outside a point of the facet
 * @param meanBulge the mean of that; 0 where the facets were placed to cancel it
 * @param doubt the share of the bulge on which the normals at the facet's corners disagree
 * @param onto moves a point onto the round face, if that is known exactly
 */
public record Curvature(
        List<Crease> creases,
        ToDoubleFunction<double[]> bulge,
        double meanBulge,
        double doubt,
        @Nullable UnaryOperator<double[]> onto) {
    /**
     * An edge between two facets of a round face.
     *
     * @param across the unit tangent that crosses it
     * @param width of the facets in that direction
     * @param turn the angle between them; positive where the face is hollow
     */
    public record Crease(double[] across, double width, double turn) {}
}
