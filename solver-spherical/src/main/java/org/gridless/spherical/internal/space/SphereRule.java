package org.gridless.spherical.internal.space;

import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.NodeSet;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceNodes;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** A quadrature on the whole sphere: the option {@code quadrature} of the method {@code galerkin}. */
public interface SphereRule {
    /** The rule for a basis of this size. */
    Placed place(int unknowns, Run run);

    /** Points, and their weights. */
    record Placed(Oriented points, double[] weights) {}

    private static int points(OptionalInt count, int unknowns) {
        int points = count.orElse(24 * unknowns);
        if (points < unknowns || points > NodeSet.MAX_COUNT) {
            throw new InputException(
                    "method.quadrature.count",
                    "must be from the number of nodes, " + unknowns + ", to " + NodeSet.MAX_COUNT);
        }
        return points;
    }

    /** The rule {@code gauss-rings}. */
    @Part(name = "gauss-rings", doc = "Gauss-Legendre rings in z, with twice as many longitudes.")
    record GaussRings(
            @Option(doc = "About this many points; auto is 24 a node.", byDefault = "auto")
            OptionalInt count) implements SphereRule {
        @Override
        public Placed place(int unknowns, Run run) {
            return Rings.of((int) Math.ceil(Math.sqrt(points(count, unknowns) / 2.0)))
                    .placed();
        }
    }

    /** The rule {@code thin-plate}. */
    @Part(name = "thin-plate", doc = "Fibonacci points, with the weights that integrate thin-plate splines exactly.")
    record ThinPlate(
            @Option(doc = "The number of points; auto is 24 a node.", byDefault = "auto")
            OptionalInt count) implements SphereRule {
        @Override
        public Placed place(int unknowns, Run run) {
            SurfaceNodes nodes = new SurfaceNodes(Oriented.fibonacci(points(count, unknowns)), true, true);
            return new Placed(nodes.sites(), LocalLagrange.quadrature(nodes, run));
        }
    }
}
