package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Gmres;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.surface.SurfaceNodes;

/**
 * The local Lagrange functions of thin-plate splines on the sphere (Fuselier, Hangelbroek, Narcowich, Ward and Wright,
 * 2013): each interpolates its unit vector on the nodes of a cap only, and is small beyond.
 */
public final class LocalLagrange implements Cardinal {
    private static final int DIRECT = 2500;
    private static final int MAX_POINTS = 100_000;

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
            lifted[i] = Dense.combine(Arrays.copyOfRange(rows.values(), from, to), used);
        }
        return lifted;
    }

    /** The weights that integrate thin-plate splines on these nodes exactly. */
    public static double[] quadrature(SurfaceNodes nodes, Run run) {
        int n = nodes.count();
        if (n < 12 || n > MAX_POINTS) {
            throw new InputException(
                    "method",
                    "thin-plate weights take 12 to " + MAX_POINTS + " points, not " + n
                            + "; use rbf-fd or gauss-rings");
        }
        KernelBasis basis = KernelBasis.thinPlate(nodes.sites());
        if (n <= DIRECT) {
            double[] moments = new double[n + 4];
            moments[n] = 4 * Math.PI;
            return Arrays.copyOf(
                    Dense.factor(basis.bordered(basis.matrix(run)), run).solve(moments), n);
        }
        // Weights with the right moments, corrected by the interpolant of what their kernels leave.
        double[][] p = Arrays.copyOfRange(basis.bordered(new double[n][]), n, n + 4);
        double[][] gram = Stream.of(p)
                .map(a -> Stream.of(p).mapToDouble(b -> Vectors.dot(a, b)).toArray())
                .toArray(double[][]::new);
        double[] w = Dense.combine(Dense.factor(gram, run).solve(new double[] {4 * Math.PI, 0, 0, 0}), p);
        UnaryOperator<double[]> atNodes = c -> basis.sums(c).at(nodes.sites(), run)[0];
        double[] left = atNodes.apply(w);
        Vectors.add(-Dense.mean(left), Dense.filled(n, 1), left);
        LocalLagrange local = new LocalLagrange(nodes, 0, (int) (7 * Math.pow(Math.log10(n), 2)), run);
        Gmres.Result result = new Gmres(1e-7, 100, 100).solve(u -> atNodes.apply(local.coefficients(u)), left);
        if (!(result.residual() < 1e-4)) {
            throw new NotSolvedException(
                    "the iteration for the thin-plate weights did not converge", "Use more even points, or rbf-fd.");
        }
        Vectors.add(-1, local.coefficients(result.solution()), w);
        return Arrays.copyOf(w, n);
    }
}
