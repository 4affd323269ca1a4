package org.gridless.spherical.internal.space;

import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.NodeSet;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.SurfaceFunction;
import org.gridless.numerics.surface.SurfaceNodes;

/** What the dense methods share: nodal unknowns, as the coefficients of Lagrange functions of a kernel. */
abstract class KernelSpace implements Space {
    final Manifold surface;
    final SurfaceNodes nodes;
    final LagrangeBasis basis;
    final Run run;
    private double[] weights = {};

    KernelSpace(Manifold surface, SurfaceNodes nodes, LagrangeBasis basis, Run run) {
        this.surface = surface;
        this.nodes = nodes;
        this.basis = basis;

        this.run = run;
    }

    @Override
    public final int size() {
        return nodes.count();
    }

    @Override
    public final double[] weights() {
        if (weights.length == 0) {
            weights = surface.isSphere()
                    ? basis.lift(new double[][] {basis.kernels.integrals()}, run)[0]
                    : NodalSpace.standard(surface, nodes, run).weights();
        }
        return weights;
    }

    @Override
    public final SurfaceFunction function(double[][] unknowns) {
        return new SurfaceFunction(
                surface,
                nodes::asGiven,
                unknowns.length,
                basis.kernels.sums(
                        Stream.of(unknowns).map(basis.cardinal::coefficients).toArray(double[][]::new)));
    }

    @Override
    public final Space rival() {
        return NodalSpace.standard(
                surface,
                surface.ownNodes().orElseGet(() -> surface.nodes(NodeSet.count(4000), run)),
                new Detached(run));
    }

    static void requireSteady(Transport transport) {
        if (transport.varies()) {
            throw new InputException(
                    "method", "a dense method takes no diffusion or velocity that changes in time; use rbf-fd");
        }
    }
}
