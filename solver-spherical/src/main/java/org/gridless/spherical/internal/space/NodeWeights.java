package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Gmres;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.LinearSolvers;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceNodes;

/**
 * Quadrature weights with no mesh: the left null vector of the Laplacian, which makes diffusion conserve the integral,
 * scaled on each piece by Gauss's identity ∫ n·(x − c)/|x − c|³ = 4π.
 */
final class NodeWeights {
    private static final int CANDIDATES = 200;

    private NodeWeights() {}

    static double[] of(SurfaceNodes nodes, SurfaceCoarsening.Levels laplacian, double area, double accuracy, Run run) {
        int n = nodes.count();
        SurfaceCoarsening.Levels transposed = laplacian.transposed();
        double sigma = 2 * Math.PI / area;
        int[] sizes = new int[nodes.pieces()];
        IntStream.range(0, n).forEach(i -> sizes[nodes.piece(i)]++);
        // The range of the transpose has no mean, so that adding the mean removes the null space and nothing else.
        UnaryOperator<double[]> operator = x -> {
            run.checkpoint("finding weights", Double.NaN);
            double[] sums = new double[sizes.length];
            for (int i = 0; i < n; i++) {
                sums[nodes.piece(i)] += x[i];
            }
            double[] y = transposed.finest().times(x, run);
            Arrays.setAll(y, i -> sigma * sums[nodes.piece(i)] / sizes[nodes.piece(i)] - y[i]);
            return y;
        };
        double[] shift = Dense.filled(n, sigma);
        double[] w = Dense.filled(n, 1);
        double[] residual = transposed.finest().times(w, run);
        Gmres gmres = new Gmres(Math.max(1e-12, accuracy), 50, 150);
        Gmres.Result result = gmres.solve(operator, transposed.cycle(shift), residual);
        if (!(result.residual() <= Math.max(1e-9, accuracy))) {
            LinearSolver.Prepared direct = new LinearSolvers.Direct()
                    .prepare(
                            transposed.finest().scaled(Dense.filled(n, -1)).plusDiagonal(shift, run),
                            nodes.sites().points(),
                            false,
                            run);
            result = gmres.solve(operator, b -> direct.solve(b, 1e-9), residual);
        }
        Vectors.add(1, result.solution(), w);
        for (int piece = 0; piece < sizes.length; piece++) {
            int own = piece;
            int[] members =
                    IntStream.range(0, n).filter(i -> nodes.piece(i) == own).toArray();
            double[] part = Arrays.stream(members).mapToDouble(i -> w[i]).toArray();
            double scale = 4
                    * Math.PI
                    / (nodes.isSphere()
                            ? Arrays.stream(part).sum()
                            : solidAngle(nodes.sites().pick(members), part));
            if (!(result.residual() <= Math.max(1e-8, accuracy) && scale > 0 && Double.isFinite(scale))) {
                throw new NotSolvedException(
                        "these nodes give no quadrature weights: the surface is under-resolved",
                        "Use more nodes, or more even ones.");
            }
            Arrays.stream(members).forEach(i -> w[i] *= scale);
        }
        return w;
    }

    /** The rule's solid angle, seen from the deepest inner point. The wall of a cavity has inward normals. */
    private static double solidAngle(Oriented sites, double[] w) {
        int n = sites.count();
        double[] first = sites.point(0);
        double sign = Math.signum(IntStream.range(0, n)
                .mapToDouble(i -> w[i] * sites.along(i, first, sites.normalAt(i)))
                .sum());
        KdTree.Search search = new KdTree(sites.x(), n).search();
        double diameter = Oriented.diameter(sites.x());
        double[] center = first;
        double depth = 0;
        for (int k = 0; k < CANDIDATES; k++) {
            int i = (int) ((long) k * n / CANDIDATES);
            for (double s = diameter / 2; s > Math.max(depth, 1e-4 * diameter); s *= 0.9) {
                double[] c = sites.point(i);
                Vectors.add(-sign * s, sites.normalAt(i), c);
                search.nearest(c, 1);
                if (search.distance(0) > depth
                        && sign * sites.along(search.index(0), c, sites.normalAt(search.index(0))) > 0) {
                    depth = search.distance(0);
                    center = c;
                }
            }
        }
        double sum = 0;
        for (int i = 0; i < n; i++) {
            double[] d = sites.point(i);
            Vectors.add(-1, center, d);
            sum += w[i] * sites.facing(i, d) / Math.pow(Vectors.norm(d), 3);
        }
        return sign * sum;
    }
}
