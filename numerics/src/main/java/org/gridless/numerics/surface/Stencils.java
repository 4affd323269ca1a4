package org.gridless.numerics.surface;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.numerics.basis.KernelFits;
import org.gridless.numerics.basis.WeightedFits;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.sparse.Csr;

/**
 * Weights that recover values and derivatives from the nodes, by a local fit around each target. At the center of the
 * tangent plane's chart the metric is the identity and has no slope, so that plane derivatives are those on the
 * surface. Immutable.
 */
public abstract class Stencils {
    /** Nodes whose normals agree less than this lie round a bend, or on the opposite face. */
    static final double FACING = 0.3;

    private static final int CHUNK = 256;

    private final SurfaceNodes nodes;

    /** A derivative along the two tangents of {@link Oriented#frame}. */
    public enum Functional {
        VALUE,
        EAST,
        NORTH,
        LAPLACIAN,
        /** The second derivative along the first tangent, less that along the second. */
        SPREAD,
        /** The mixed second derivative. */
        TWIST;

        int order() {
            return this == VALUE ? 0 : this == EAST || this == NORTH ? 1 : 2;
        }
    }

    /** One target's nodes, and their weights for each functional. */
    record Fit(int[] nodes, double[][] weights) {}

    /** A workspace for one thread. */
    interface Fitter {
        Fit[] fit(Oriented targets, int from, int to);
    }

    Stencils(SurfaceNodes nodes) {
        this.nodes = nodes;
    }

    /** The stencils of a basis; those of {@code rbf} and {@code mls} have fast paths. */
    public static Stencils of(Basis.Factory basis, SurfaceNodes nodes) {
        if (basis instanceof WeightedFits mls) {
            return new MovingStencils(nodes, mls);
        }
        if (basis instanceof KernelFits rbf) {
            return RadialStencils.of(nodes, rbf);
        }
        return new ChartStencils(nodes, basis, RadialStencils.size(RadialStencils.DEGREE));
    }

    public final SurfaceNodes nodes() {
        return nodes;
    }

    /** Stencils of another order on the same nodes: what differs between the two is the discretization's doing. */
    public abstract Stencils rival();

    abstract Fitter fitter(List<Functional> wanted, Run run);

    /** One matrix a functional, from the nodes to the targets. All share one pattern, with each row sorted. */
    public final Csr[] at(Oriented targets, List<Functional> wanted, Run run) {
        Csr[][] blocks = new Csr[wanted.size()][(targets.count() + CHUNK - 1) / CHUNK];
        Parallel.loop(run, "fitting stencils", blocks[0].length, () -> fitter(wanted, run), (fitter, b) -> {
            Fit[] fits = fitter.fit(targets, b * CHUNK, Math.min(targets.count(), (b + 1) * CHUNK));
            int[] starts = new int[fits.length + 1];
            for (int i = 0; i < fits.length; i++) {
                starts[i + 1] = starts[i] + fits[i].nodes().length;
            }
            int[] indices = new int[starts[fits.length]];
            double[][] values = new double[blocks.length][indices.length];
            for (int i = 0; i < fits.length; i++) {
                int[] stencil = fits[i].nodes();
                long[] keys = new long[stencil.length];
                Arrays.setAll(keys, j -> (long) stencil[j] << 32 | j);
                Arrays.sort(keys);
                for (int e = 0; e < keys.length; e++) {
                    indices[starts[i] + e] = stencil[(int) keys[e]];
                    for (int f = 0; f < values.length; f++) {
                        values[f][starts[i] + e] = fits[i].weights()[f][(int) keys[e]];
                    }
                }
            }
            for (int f = 0; f < blocks.length; f++) {
                blocks[f][b] = new Csr(nodes.count(), starts, indices, values[f]);
            }
        });
        Csr[] matrices = new Csr[blocks.length];
        for (int f = 0; f < blocks.length; f++) {
            List<Csr> parts = new ArrayList<>(List.of(blocks[f]));
            blocks[f] = new Csr[0];
            Csr all = Csr.stack(parts, nodes.count());
            matrices[f] =
                    f == 0 ? all : new Csr(nodes.count(), matrices[0].starts(), matrices[0].indices(), all.values());
        }
        return matrices;
    }

    /** Of the nearest nodes, at most {@code most} that face the way of a normal and lie on the target's piece. */
    final int[] facing(KdTree.Search search, double[] point, double[] normal, int nearest, int most) {
        int found = search.nearest(point, nearest + nodes.leftOut());
        int[] kept = new int[Math.min(found, most)];
        int count = 0;
        for (int k = nodes.leftOut(); k < found && count < kept.length; k++) {
            int j = search.index(k);
            if (nodes.sites().facing(j, normal) >= FACING && (count == 0 || nodes.piece(j) == nodes.piece(kept[0]))) {
                kept[count++] = j;
            }
        }
        return count == kept.length ? kept : Arrays.copyOf(kept, count);
    }

    final InputException tooFew(double[] point) {
        return new InputException(
                nodes.isEven() ? "nodes" : "",
                "too few nodes lie near " + PointFunction.show(point)
                        + " for a stencil, or the surface has a crease there; add nodes or lower the degree");
    }
}
