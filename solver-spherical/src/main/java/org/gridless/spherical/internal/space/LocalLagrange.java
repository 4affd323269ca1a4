package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.surface.SurfaceNodes;

/**
 * The local Lagrange functions of thin-plate splines on the sphere (Fuselier, Hangelbroek, Narcowich, Ward and Wright,
 * 2013): each interpolates its unit vector on the nodes of a cap only, and is small beyond.
 */
final class LocalLagrange implements Cardinal {
    /** One row a function: its coefficients in the whole basis. */
    private final Csr rows;

    /** The functions on caps of this chord. */
    LocalLagrange(SurfaceNodes nodes, double chord, int least, Run run) {
        int n = nodes.count();
        rows = Csr.build(
                n,
                n + 4,
                () -> {
                    KdTree.Search search = nodes.tree().search();
                    return (i, out) -> {
                        double[] point = nodes.sites().point(i);
                        search.nearest(point, Math.max(least, search.within(point, chord)));
                        int[] near = search.indices();
                        KernelBasis local = KernelBasis.thinPlate(nodes.sites().pick(near));
                        double[] unit = new double[local.size()];
                        unit[0] = 1;
                        Run quiet = new Detached();
                        double[] c = Dense.factor(local.bordered(local.matrix(quiet)), quiet)
                                .solve(unit);
                        for (int k = 0; k < c.length; k++) {
                            out.add(k < near.length ? near[k] : n + k - near.length, c[k]);
                        }
                        run.checkpoint("fitting Lagrange functions", (double) i / n);
                    };
                },
                run);
    }

    @Override
    public double[] coefficients(double[] u) {
        double[] c = new double[rows.columns()];
        for (int i = 0; i < u.length; i++) {
            for (int e = rows.start(i); e < rows.start(i + 1); e++) {
                c[rows.column(e)] += u[i] * rows.re(e);
            }
        }
        return c;
    }

    @Override
    public double[][] lift(double[][] onBasis) {
        double[][] lifted = new double[rows.rows()][];
        for (int i = 0; i < lifted.length; i++) {
            int from = rows.start(i);
            int to = rows.start(i + 1);
            double[][] used = IntStream.range(from, to)
                    .mapToObj(e -> onBasis[rows.column(e)])
                    .toArray(double[][]::new);
            lifted[i] = Vectors.combination(Arrays.copyOfRange(rows.values(), from, to), used);
        }
        return lifted;
    }
}
