package org.gridless.spherical.internal.space;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.NodeSet;
import org.gridless.numerics.surface.Detached;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFunction;
import org.gridless.numerics.surface.SurfaceNodes;

/** What the dense methods share: nodal unknowns, as the coefficients of Lagrange functions of a kernel. */
abstract class KernelSpace implements Space {
    /** Functionals are lifted this many at a time. */
    static final int PANEL = 512;

    final Manifold surface;
    final SurfaceNodes nodes;
    final KernelBasis basis;
    final Cardinal cardinal;
    final Run run;
    private double[] weights = {};

    KernelSpace(Manifold surface, SurfaceNodes nodes, KernelBasis basis, Cardinal cardinal, Run run) {
        this.surface = surface;
        this.nodes = nodes;
        this.basis = basis;
        this.cardinal = cardinal;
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
                    ? Dense.transposed(cardinal.lift(Dense.transposed(new double[][] {basis.integrals()})))[0]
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
                basis.sums(Stream.of(unknowns).map(cardinal::coefficients).toArray(double[][]::new)));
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

    /** The derivatives of each χ, one a row, along the two tangents at the points of a panel. */
    final double[][][] gradients(Oriented points, int panel) {
        double[][][] slopes = panel(points, panel)
                .mapToObj(q -> {
                    double[][] frame = points.frame(q);
                    return basis.slopes(points.point(q), frame[0], frame[1]);
                })
                .toArray(double[][][]::new);
        return IntStream.range(0, 2)
                .mapToObj(k -> cardinal.lift(
                        Dense.transposed(Stream.of(slopes).map(s -> s[k]).toArray(double[][]::new))))
                .toArray(double[][][]::new);
    }

    static int panels(Oriented points) {
        return (points.count() + PANEL - 1) / PANEL;
    }

    static IntStream panel(Oriented points, int panel) {
        return IntStream.range(panel * PANEL, Math.min(points.count(), (panel + 1) * PANEL));
    }

    /** Component k of the diffusion at a point, times a tangent vector. */
    static double flux(double[][] a, int point, int k, double east, double north) {
        return a.length == 1 ? a[0][point] * (k == 0 ? east : north) : a[k][point] * east + a[k + 1][point] * north;
    }
}
