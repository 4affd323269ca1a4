package org.gridless.spherical.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.sparse.Memory;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceNodes;

/**
 * The weights that integrate thin-plate splines on the sphere exactly (Fuselier, Hangelbroek, Narcowich, Ward and Wright,
 * 2014). On many points they come from conjugate gradients. The inverse of the kernel's matrix is the bending energy of
 * the interpolant, and the sum of that energy over small caps is the preconditioner.
 */
public final class ThinPlateWeights {
    private static final int DIRECT = 1000;
    private static final int MAX_POINTS = 2_000_000;

    /** The nodes of a cap, and how many of its innermost ones then need no cap of their own. */
    private static final int CAP = 24;

    private static final int COVERED = 9;
    private static final int MAX_STEPS = 200;

    /** The error of the weights, in the norm of the rule's worst case, as a share of that of equal weights on even points. */
    private static final double GOAL = 1e-4;

    private final int[][] caps;

    /** For each cap, the coefficients of the Lagrange functions of its nodes; the lower triangle, by rows. */
    private final double[][] energies;

    private ThinPlateWeights(SurfaceNodes nodes, Run run) {
        List<int[]> found = new ArrayList<>();
        boolean[] covered = new boolean[nodes.count()];
        KdTree.Search search = nodes.tree().search();
        for (int i = 0; i < covered.length; i++) {
            if (!covered[i]) {
                found.add(cap(nodes, search, i));
                Arrays.stream(found.get(found.size() - 1), 0, COVERED).forEach(j -> covered[j] = true);
            }
        }
        caps = found.toArray(int[][]::new);
        energies = new double[caps.length][];
        Parallel.loop(
                run,
                "fitting Lagrange functions",
                caps.length,
                k -> energies[k] = energy(nodes.sites().pick(caps[k])));
    }

    /** The weights of some nodes. */
    public static double[] of(SurfaceNodes nodes, Run run) {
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
        Memory.require(1500.0 * n, "the thin-plate weights", "Use fewer points, or rbf-fd.");
        // The most even weights with the right moments are the start.
        double[][] p = Arrays.copyOfRange(basis.bordered(new double[n][]), n, n + 4);
        double[][] gram = Stream.of(p)
                .map(a -> Stream.of(p).mapToDouble(b -> Vectors.dot(a, b)).toArray())
                .toArray(double[][]::new);
        double[] w = Arrays.copyOf(
                Vectors.combination(Dense.factor(gram, run).solve(new double[] {4 * Math.PI, 0, 0, 0}), p), n);
        new ThinPlateWeights(nodes, run).correct(w, new ThinPlateSums(nodes), run);
        return w;
    }

    /** Every correction that the preconditioner gives leaves the moments as they are. */
    private void correct(double[] w, ThinPlateSums sums, Run run) {
        double[] residual = Vectors.times(-1, sums.of(w, run));
        Vectors.add(-Dense.mean(residual), Dense.filled(w.length, 1), residual);
        double[] direction = precondition(residual);
        double left = Vectors.dot(residual, direction);
        double goal = GOAL * GOAL * Math.min(left, Math.pow(w.length, -2));
        for (int step = 0; left > goal; step++) {
            if (step == MAX_STEPS) {
                throw new NotSolvedException(
                        "the iteration for the thin-plate weights did not converge",
                        "Use more even points, or rbf-fd.");
            }
            double[] image = sums.of(direction, run);
            double length = left / Vectors.dot(direction, image);
            Vectors.add(length, direction, w);
            Vectors.add(-length, image, residual);
            double[] next = precondition(residual);
            double now = Vectors.dot(residual, next);
            Vectors.add(now / left, direction, next);
            direction = next;
            left = now;
        }
    }

    private double[] precondition(double[] values) {
        double[] out = new double[values.length];
        for (int k = 0; k < caps.length; k++) {
            int[] cap = caps[k];
            // The energy does not see a constant, and its rounding should not either.
            for (int i = 1, e = 1; i < cap.length; e += ++i) {
                for (int j = 0; j < i; j++) {
                    double flow = energies[k][e + j] * (values[cap[j]] - values[cap[i]]);
                    out[cap[i]] += flow;
                    out[cap[j]] -= flow;
                }
            }
        }
        return out;
    }

    /** The nearest nodes; more of them near the pole of a grid, where they lie on a circle or a line. */
    private static int[] cap(SurfaceNodes nodes, KdTree.Search search, int center) {
        double[] point = nodes.sites().point(center);
        search.nearest(point, CAP);
        int[] inner = search.indices();
        for (int size = 2 * CAP; isFlat(nodes.sites().pick(inner)) && size < 2 * nodes.count(); size *= 2) {
            int found = search.nearest(point, size);
            int[] all = search.indices();
            inner = Arrays.copyOf(all, 2 * CAP);
            for (int k = COVERED; k < inner.length; k++) {
                inner[k] = all[COVERED + (int) ((long) (k - COVERED) * (found - COVERED) / (inner.length - COVERED))];
            }
        }
        return inner;
    }

    /** Whether some points lie near one plane, as those of a circle do; compared with an even cap of their size. */
    private static boolean isFlat(Oriented cap) {
        double[][] p = polynomials(cap);
        for (int k = 0; k < 4; k++) {
            double before = Vectors.norm(p[k]);
            for (int j = 0; j < k; j++) {
                Vectors.add(-Vectors.dot(p[j], p[k]), p[j], p[k]);
            }
            if (!(Vectors.norm(p[k]) > 0.1 * Math.max(before, 1))) {
                return true;
            }
            p[k] = Vectors.times(1 / Vectors.norm(p[k]), p[k]);
        }
        return false;
    }

    /** The span of 1, x, y and z, in a basis that stays independent on a small cap. */
    private static double[][] polynomials(Oriented cap) {
        double[][] frame = cap.frame(0);
        double[] center = cap.point(0);
        double radius = Oriented.diameter(cap.x()) / 3;
        double[][] p = new double[4][cap.count()];
        for (int i = 0; i < cap.count(); i++) {
            p[0][i] = 1;
            p[1][i] = cap.along(i, center, frame[0]) / radius;
            p[2][i] = cap.along(i, center, frame[1]) / radius;
            p[3][i] = square(cap, i, 0) / (radius * radius);
        }
        return p;
    }

    private static double square(Oriented cap, int i, int j) {
        double sum = 0;
        for (double[] axis : cap.x()) {
            sum += (axis[i] - axis[j]) * (axis[i] - axis[j]);
        }
        return sum;
    }

    private static double[] energy(Oriented cap) {
        int n = cap.count();
        double scale = Math.pow(Oriented.diameter(cap.x()), 2);
        double[][] p = polynomials(cap);
        double[][] matrix = new double[n + 4][n + 4];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                double square = square(cap, i, j) / scale;
                matrix[i][j] = square * Math.log(square);
                matrix[j][i] = matrix[i][j];
            }
            for (int k = 0; k < 4; k++) {
                matrix[i][n + k] = p[k][i];
                matrix[n + k][i] = p[k][i];
            }
        }
        DenseLu lu = new DenseLu(matrix);
        double[] lower = new double[n * (n + 1) / 2];
        for (int i = 0; i < n && !lu.isSingular(); i++) {
            double[] unit = new double[n + 4];
            unit[i] = 1 / scale;
            System.arraycopy(lu.solve(unit), 0, lower, i * (i + 1) / 2, i + 1);
        }
        return lower;
    }
}
