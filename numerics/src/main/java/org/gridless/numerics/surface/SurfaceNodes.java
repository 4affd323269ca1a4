package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.KdTree;

/** Nodes on a surface, sorted so that near ones stand together, and the connected pieces that they form. Immutable. */
public final class SurfaceNodes {
    private static final int LINKS = 12;

    private final Oriented sites;
    private final KdTree tree;
    private final int[] places;
    private final int[] pieces;
    private final int pieceCount;
    private final boolean sphere;
    private final boolean even;
    private final boolean leavesOut;

    /**
     * Sorts different points.
     *
     * @param even whether they were generated, and not given by the user
     */
    public SurfaceNodes(Oriented given, boolean sphere, boolean even) {
        this.sphere = sphere;
        this.even = even;
        leavesOut = false;
        KdTree first = new KdTree(given.x(), given.count());
        int[] order = IntStream.range(0, given.count()).map(first::inOrder).toArray();
        sites = sphere ? Oriented.onSphere(Oriented.pick(given.x(), order)) : given.pick(order);
        tree = first.renumbered();
        places = new int[order.length];
        for (int i = 0; i < order.length; i++) {
            places[order[i]] = i;
        }
        pieces = sphere ? new int[order.length] : label();
        pieceCount = Arrays.stream(pieces).max().orElse(0) + 1;
    }

    private SurfaceNodes(SurfaceNodes all) {
        sites = all.sites;
        tree = all.tree;
        places = all.places;
        pieces = all.pieces;
        pieceCount = all.pieceCount;
        sphere = all.sphere;
        even = all.even;
        leavesOut = true;
    }

    /** The same nodes, for stencils that do without the node at their target: cross-validation. */
    public SurfaceNodes leavingOut() {
        return new SurfaceNodes(this);
    }

    /** How many of the nearest nodes a stencil at a node passes over. */
    int leftOut() {
        return leavesOut ? 1 : 0;
    }

    private int[] label() {
        Partition partition = new Partition(count());
        KdTree.Search search = tree.search();
        for (int i = 0; i < count(); i++) {
            double[] n = sites.normalAt(i);
            for (int k = search.nearest(sites.point(i), even ? LINKS : 3 * LINKS) - 1; k > 0; k--) {
                int j = search.index(k);
                // A neighbor straight above lies on another sheet.
                if (sites.facing(j, n) > -0.1
                        && Math.abs(sites.along(j, sites.point(i), n)) < 0.75 * search.distance(k)) {
                    partition.join(i, j);
                }
            }
        }
        return partition.labels();
    }

    public int count() {
        return sites.count();
    }

    public Oriented sites() {
        return sites;
    }

    public KdTree tree() {
        return tree;
    }

    /** Where each of the points, in the order they were given, stands now; to read only. */
    public int[] places() {
        return places;
    }

    /** The nodes in the order they were given, as a new batch. */
    public Points asGiven() {
        return sites.pick(places).points();
    }

    /** Values at the points as they were given, in the nodes' order. */
    public double[] sorted(double[] given) {
        double[] sorted = new double[given.length];
        for (int i = 0; i < given.length; i++) {
            sorted[places[i]] = given[i];
        }
        return sorted;
    }

    public int pieces() {
        return pieceCount;
    }

    public int piece(int node) {
        return pieces[node];
    }

    /** For each piece, the values of the function that is 1 on it. */
    public List<double[]> indicators() {
        return IntStream.range(0, pieceCount)
                .mapToObj(p -> Arrays.stream(pieces)
                        .mapToDouble(own -> own == p ? 1 : 0)
                        .toArray())
                .toList();
    }

    public boolean isSphere() {
        return sphere;
    }

    public boolean isEven() {
        return even;
    }
}
