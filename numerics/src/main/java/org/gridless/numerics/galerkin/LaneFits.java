package org.gridless.numerics.galerkin;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.LaneQr;
import org.gridless.numerics.linalg.Lanes;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.Cloud;
import org.gridless.numerics.region.VoronoiCells;

/** Finds the stencils and weights of a {@link Reconstruction}, eight cells at once. Belongs to one thread. */
final class LaneFits {
    private static final int W = Lanes.WIDTH;

    /** A stencil that has grown by this factor takes what conditioning it has. */
    private static final int MAX_GROWTH = 6;

    private static final double HOPELESS = 1e9;

    private final Reconstruction out;
    private final VoronoiCells cells;
    private final Cloud cloud;
    private final KdTree.Search search;
    private final LaneQr qr;
    private final int[][] stencils = new int[W][];
    private final double[] conditions = new double[W];

    /** For each node, its place among those that were found last. */
    private final int[] slots;

    private double[][] local = new double[0][];
    private double[][] table = new double[0][];
    private double[] scales = new double[0];

    LaneFits(Reconstruction out, VoronoiCells cells) {
        this.out = out;
        this.cells = cells;
        cloud = out.cloud;
        search = cloud.tree.search();
        qr = new LaneQr(out.size - 1);
        slots = new int[cloud.count()];
    }

    /** Fits the cells of a batch: within their regions, and across them where a region is too thin. */
    void fit(int batch) {
        int[] all = IntStream.range(batch * W, Math.min(cloud.count(), (batch + 1) * W))
                .toArray();
        int[] failed = fit(cells.layout().regions().isPresent() ? fit(all, true) : all, false);
        if (failed.length > 0) {
            throw new NotSolvedException(
                    NotSolvedException.Shortage.NODES,
                    "the nodes cannot determine a polynomial of degree " + out.monomials.degree() + " near "
                            + PointFunction.show(
                                    cells.layout().toUser(cloud.points).point(failed[0])),
                    "Add nodes, above all across thin parts, or lower the degree.");
        }
    }

    /** Cells whose stencils are ill-conditioned go round again with more nodes. Returns those that found none. */
    private int[] fit(int[] some, boolean withinRegion) {
        int size = out.size;
        double allowed = Math.pow(10, Math.max(3, out.monomials.degree()));
        int[] open = some;
        boolean last = false;
        for (int wanted = 2 * size; open.length > 0 && !last; wanted += (wanted + 3) / 4) {
            last = cloud.count() <= wanted || wanted > 2 * size * MAX_GROWTH;
            int height = Math.max(size, Math.min(wanted, cloud.count() - 1));
            for (int lane = 0; lane < open.length; lane++) {
                stencils[lane] = reachable(search.nearest(cloud.points.point(open[lane]), wanted + 1), withinRegion);
            }
            load(open, height);
            qr.factor();
            double[] inverse = qr.pseudoInverse(conditions);
            int left = 0;
            for (int lane = 0; lane < open.length; lane++) {
                boolean lenient = last && !withinRegion;
                if (stencils[lane].length > (lenient ? size - 1 : 2 * size)
                        && conditions[lane] <= (lenient ? HOPELESS : allowed)) {
                    store(open[lane], lane, inverse, height);
                } else {
                    open[left++] = open[lane];
                }
            }
            open = Arrays.copyOf(open, left);
        }
        return open;
    }

    /** The nodes found, but for those that lie across a slot or an interface: their way through adjacent cells is long. */
    private int[] reachable(int found, boolean withinRegion) {
        int[] all = search.indices();
        boolean walled = false;
        for (int k = 0; k < found; k++) {
            walled |= !cells.voronoi().cell(all[k]).walls().isEmpty() || out.materials.borders(all[k]);
            slots[all[k]] = k;
        }
        if (!walled) {
            return all;
        }
        double[] way = new double[found];
        Arrays.fill(way, 1, found, Double.POSITIVE_INFINITY);
        // Nodes come nearest first, so one pass finds nearly every shortest way, and a second the rest that matter.
        for (int visit = 0; visit < 2 * found; visit++) {
            int k = visit % found;
            double[] here = cloud.at(all[k]);
            for (int neighbor : cells.voronoi().cell(all[k]).neighbors()) {
                int slot = slots[neighbor];
                if (slot < found
                        && all[slot] == neighbor
                        && way[slot] > way[k]
                        && !(withinRegion && out.materials.areApart(all[k], neighbor))) {
                    way[slot] = Math.min(way[slot], way[k] + Space.distance(here, cloud.at(neighbor)));
                }
            }
        }
        return IntStream.range(0, found)
                .filter(k -> way[k] <= 2 * search.distance(k))
                .map(k -> all[k])
                .toArray();
    }

    /** Writes the weighted monomials; a shorter stencil ends in rows of zeros. */
    private void load(int[] open, int height) {
        int n = height * W;
        local = Vectors.atLeast(local, 3, n);
        table = Vectors.atLeast(table, out.size, n);
        scales = Vectors.atLeast(scales, n);
        Arrays.fill(scales, 0, n, 0);
        for (int lane = 0; lane < open.length; lane++) {
            int[] stencil = stencils[lane];
            int cell = open[lane];
            double radius = Space.distance(cloud.at(stencil[stencil.length - 1]), cloud.at(cell));
            out.radii[cell] = radius;
            for (int s = 1, e = lane; s < stencil.length; s++, e += W) {
                double square = 0;
                for (int a = 0; a < out.monomials.dimension(); a++) {
                    local[a][e] =
                            (cloud.points.axis(a)[stencil[s]] - cloud.points.axis(a)[cell]) / radius;
                    square += local[a][e] * local[a][e];
                }
                // The error of a Taylor polynomial grows like this power; a very near node must not drown the rest.
                double inverse = 1 / Math.max(Math.sqrt(square), 0.1);
                scales[e] = inverse;
                for (int k = 0; k < out.monomials.degree(); k++) {
                    scales[e] *= inverse;
                }
            }
        }
        out.monomials.tabulate(local, n, table);
        double[] entries = qr.reset(height);
        for (int k = 1; k < out.size; k++) {
            double[] column = table[k];
            for (int e = 0; e < n; e++) {
                column[e] *= scales[e];
            }
            System.arraycopy(column, 0, entries, (k - 1) * n, n);
        }
    }

    private void store(int cell, int lane, double[] inverse, int height) {
        int n = stencils[lane].length;
        double[] weights = new double[(out.size - 1) * n];
        for (int k = 0; k < out.size - 1; k++) {
            double sum = 0;
            for (int s = 1, e = lane; s < n; s++, e += W) {
                weights[k * n + s] = inverse[k * height * W + e] * scales[e];
                sum += weights[k * n + s];
            }
            weights[k * n] = -sum;
        }
        out.stencils[cell] = stencils[lane];
        out.weights[cell] = weights;
    }
}
