package org.gridless.spherical.internal.space;

import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.NodeSet;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceNodes;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The quadratures of the whole sphere that are sized by their number of points. */
public final class SphereQuadratures {
    static final String COUNT = "About this many points on the sphere; auto leaves it to the method.";

    private SphereQuadratures() {}

    /** The degree of the Gauss rings that have about this many points. */
    static int degree(int count) {
        return 2 * (int) Math.ceil(Math.sqrt(count / 2.0)) - 1;
    }

    private static void check(OptionalInt count) {
        if (count.orElse(1) < 1 || count.orElse(1) > NodeSet.MAX_COUNT) {
            throw new InputException("count", "must be from 1 to " + NodeSet.MAX_COUNT + ", not " + count.getAsInt());
        }
    }

    /** The quadrature {@code gauss-rings}. */
    @Part(name = "gauss-rings", doc = "On the sphere, Gauss-Legendre rings in z, with twice as many longitudes.")
    public record GaussRings(
            @Option(doc = COUNT, byDefault = "auto") OptionalInt count) implements Integrator.Factory {
        public GaussRings {
            check(count);
        }

        @Override
        public Integrator ofDegree(int degree) {
            return new GaussLegendre().ofDegree(count.isPresent() ? degree(count.getAsInt()) : degree);
        }
    }

    /** The quadrature {@code thin-plate}. */
    @Part(
            name = "thin-plate",
            doc =
                    "On the whole sphere only: Fibonacci points, with the weights that integrate thin-plate splines exactly.")
    public record ThinPlate(
            @Option(doc = COUNT, byDefault = "auto") OptionalInt count) implements Integrator.Factory {
        public ThinPlate {
            check(count);
        }

        @Override
        public Integrator ofDegree(int degree) {
            return new Splines(count.orElse((degree + 1) * (degree + 1) / 2));
        }
    }

    private record Splines(int count) implements Integrator {
        @Override
        public int degree() {
            return 1;
        }

        @Override
        public void rule(Region region, Rule out) {
            if (!(region instanceof Globe globe)) {
                throw new InputException(
                        "method.quadrature", "thin-plate integrates over the whole sphere only; use gauss-legendre");
            }
            SurfaceNodes nodes = new SurfaceNodes(Oriented.fibonacci(count), true, true);
            new SphereRule(nodes.sites(), ThinPlateWeights.of(nodes, globe.run())).writeTo(out);
        }
    }
}
