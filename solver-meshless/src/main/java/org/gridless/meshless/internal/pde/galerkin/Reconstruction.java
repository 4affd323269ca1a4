package org.gridless.meshless.internal.pde.galerkin;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.pde.Cells;
import org.gridless.meshless.internal.pde.Cloud;
import org.gridless.numerics.clip.Space;
import org.gridless.numerics.dense.Householder;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.parallel.Parallel;

/**
 * For each cell, the polynomial that takes the value at its node and fits those around it by least squares: the sparse
 * map R from nodal values to coefficients. Coefficient k belongs to monomial k of (x - node)/radius. Immutable.
 */
final class Reconstruction {
    /** A stencil that has grown by this factor takes what conditioning it has. */
    private static final int MAX_GROWTH = 6;

    private static final double HOPELESS = 1e9;

    final Monomials monomials;
    final Cloud cloud;

    /** The number of monomials. */
    final int size;

    /** For each cell: the other nodes of its fit, their greatest distance, and the weights of their differences to its own. */
    final int[][] stencils;

    final double[] radii;
    final double[][] weights;

    /** For each axis and monomial: its power of that variable, and the monomial with one less. */
    final double[][] powers;

    final int[][] lowered;

    Reconstruction(Cells cells, int degree, Run run) {
        cloud = cells.layout().cloud();
        int d = cloud.points.dimension();
        monomials = new Monomials(d, degree);
        size = monomials.size();
        stencils = new int[cloud.count()][];
        radii = new double[cloud.count()];
        weights = new double[cloud.count()][];
        powers = new double[d][size];
        lowered = new int[d][size];
        for (int k = 0; k < size; k++) {
            Partial p = monomials.exponents().get(k);
            for (int a = 0; a < d; a++) {
                int[] power = {p.x(), p.y(), p.z()};
                powers[a][k] = power[a];
                power[a] = Math.max(0, power[a] - 1);
                lowered[a][k] = monomials.exponents().indexOf(new Partial(power[0], power[1], power[2]));
            }
        }
        Parallel.loop(run, "fitting polynomials", cloud.count(), () -> new Fitter(cells), Fitter::fit);
    }

    /** Writes the coefficients of one cell. */
    void coefficients(int cell, double[] u, double[] out) {
        int[] stencil = stencils[cell];
        out[0] = u[cell];
        for (int k = 1; k < size; k++) {
            double sum = 0;
            for (int s = 0; s < stencil.length; s++) {
                sum += weights[cell][(k - 1) * stencil.length + s] * (u[stencil[s]] - u[cell]);
            }
            out[k] = sum;
        }
    }

    /** Rᵀ times a functional on each cell's monomials. */
    double[] lift(double[][] onCells) {
        double[] out = new double[onCells.length];
        for (int cell = 0; cell < out.length; cell++) {
            int[] stencil = stencils[cell];
            out[cell] += onCells[cell][0];
            for (int s = 0; s < stencil.length; s++) {
                double sum = 0;
                for (int k = 1; k < size; k++) {
                    sum += weights[cell][(k - 1) * stencil.length + s] * onCells[cell][k];
                }
                out[stencil[s]] += sum;
                out[cell] -= sum;
            }
        }
        return out;
    }

    /** The function that is each cell's polynomial on that cell. */
    Field field(double[] u) {
        return new Field() {
            @Override
            public int dimension() {
                return monomials.dimension();
            }

            @Override
            public int order() {
                return Math.min(2, monomials.degree());
            }

            @Override
            public void evaluate(Points x, int order, Jets out) {
                out.resize(1, x.count());
                KdTree.Search search = cloud.tree.search();
                List<Partial> partials = Partial.upTo(order, dimension());
                double[] c = new double[size];
                double[] row = new double[size];
                for (int p = 0; p < x.count(); p++) {
                    search.nearest(x.point(p), 1);
                    int cell = search.index(0);
                    coefficients(cell, u, c);
                    double[] local = Space.times(1 / radii[cell], Space.minus(Space.point(x, p), cloud.at(cell)));
                    for (Partial partial : partials) {
                        monomials.evaluate(local, partial, row);
                        out.re(partial)[p] = Vectors.dot(row, c) * Math.pow(radii[cell], -partial.order());
                    }
                }
            }
        };
    }

    /** The workspace of one thread. */
    private final class Fitter {
        private final Cells cells;
        private final KdTree.Search search = cloud.tree.search();
        private final Householder qr = new Householder();
        private double[][] local = new double[0][];
        private double[][] table = new double[0][];
        private double[] scales = new double[0];

        Fitter(Cells cells) {
            this.cells = cells;
        }

        void fit(int cell) {
            int degree = monomials.degree();
            double allowed = Math.pow(10, Math.max(3, degree));
            for (int wanted = 2 * size; ; wanted += (wanted + 3) / 4) {
                int found = search.nearest(cloud.points.point(cell), wanted + 1);
                boolean last = found <= wanted || wanted > 2 * size * MAX_GROWTH;
                int[] stencil = reachable(found);
                boolean enough = stencil.length >= (last ? size - 1 : 2 * size);
                double condition = enough ? factor(cell, stencil) : Double.POSITIVE_INFINITY;
                if (condition <= (last ? HOPELESS : allowed)) {
                    store(cell, stencil);
                    return;
                }
                if (last) {
                    throw new NotSolvedException(
                            "the nodes cannot determine a polynomial of degree " + degree + " near "
                                    + PointFunction.show(
                                            cells.layout().toUser(cloud.points).point(cell)),
                            "Add nodes, above all across thin parts, or lower the degree.");
                }
            }
        }

        /** The others among the nodes found, but for those that lie across a slot: their way through adjacent cells is long. */
        private int[] reachable(int found) {
            int[] all = search.indices();
            boolean walled = false;
            for (int k = 0; k < found; k++) {
                walled |= !cells.voronoi().cell(all[k]).walls().isEmpty();
            }
            if (!walled) {
                return Arrays.copyOfRange(all, 1, found);
            }
            Map<Integer, Integer> slots = new HashMap<>();
            IntStream.range(0, found).forEach(k -> slots.put(all[k], k));
            double[] way = new double[found];
            Arrays.fill(way, 1, found, Double.POSITIVE_INFINITY);
            // Nodes come nearest first, so one pass finds nearly every shortest way, and a second the rest that matter.
            for (int visit = 0; visit < 2 * found; visit++) {
                int k = visit % found;
                double[] here = cloud.at(all[k]);
                for (int neighbor : cells.voronoi().cell(all[k]).neighbors()) {
                    Integer slot = slots.get(neighbor);
                    if (slot != null && way[slot] > way[k]) {
                        way[slot] = Math.min(way[slot], way[k] + Space.distance(here, cloud.at(neighbor)));
                    }
                }
            }
            return IntStream.range(1, found)
                    .filter(k -> way[k] <= 2 * search.distance(k))
                    .map(k -> all[k])
                    .toArray();
        }

        private double factor(int cell, int[] stencil) {
            int n = stencil.length;
            local = Vectors.atLeast(local, 3, n);
            table = Vectors.atLeast(table, size, n);
            scales = Vectors.atLeast(scales, n);
            double radius = Space.distance(cloud.at(stencil[n - 1]), cloud.at(cell));
            radii[cell] = radius;
            for (int s = 0; s < n; s++) {
                double square = 0;
                for (int a = 0; a < monomials.dimension(); a++) {
                    local[a][s] =
                            (cloud.points.axis(a)[stencil[s]] - cloud.points.axis(a)[cell]) / radius;
                    square += local[a][s] * local[a][s];
                }
                // The error of a Taylor polynomial grows like this power; a node that is very near must not drown the
                // rest.
                double inverse = 1 / Math.max(Math.sqrt(square), 0.1);
                scales[s] = inverse;
                for (int k = 0; k < monomials.degree(); k++) {
                    scales[s] *= inverse;
                }
            }
            monomials.tabulate(local, n, table);
            double[][] columns = qr.reset(n, size - 1);
            for (int k = 1; k < size; k++) {
                for (int s = 0; s < n; s++) {
                    columns[k - 1][s] = scales[s] * table[k][s];
                }
            }
            qr.factor();
            return qr.condition();
        }

        private void store(int cell, int[] stencil) {
            int n = stencil.length;
            stencils[cell] = stencil;
            weights[cell] = new double[(size - 1) * n];
            double[] row = table[0];
            for (int k = 0; k < size - 1; k++) {
                Arrays.fill(row, 0, n, 0);
                row[k] = 1;
                qr.solveTransposed(row);
                qr.apply(row);
                for (int s = 0; s < n; s++) {
                    weights[cell][k * n + s] = row[s] * scales[s];
                }
            }
        }
    }
}
