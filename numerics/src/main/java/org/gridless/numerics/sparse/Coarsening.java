package org.gridless.numerics.sparse;

import java.util.Arrays;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.parallel.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of one level of multigrid, and on demand those of the next. It follows from positions alone, so it serves
 * every matrix on them. Belongs to one thread.
 */
final class Coarsening {
    final Points nodes;
    private @Nullable Aggregates aggregates;

    /**
     * The nodes in groups.
     *
     * @param neighbors the nearest few of each node, itself included
     * @param owners the aggregate of each node
     * @param centers a node for each aggregate
     */
    record Aggregates(int[][] neighbors, int[] owners, Coarsening centers) {}

    Coarsening(Points nodes) {
        this.nodes = nodes;
    }

    Aggregates aggregates(Run run) {
        if (aggregates == null) {
            aggregates = aggregate(neighbors(run));
        }
        return aggregates;
    }

    private int[][] neighbors(Run run) {
        int[][] neighbors = new int[nodes.count()][];
        Parallel.loop(run, "building a matrix", neighbors.length, new KdTree(nodes)::search, (search, node) -> {
            neighbors[node] = new int[search.nearest(nodes.point(node), 4 * nodes.dimension() - 1)];
            Arrays.setAll(neighbors[node], search::index);
        });
        return neighbors;
    }

    /** A node whose neighbors are all free takes them; the rest join their nearest neighbor that was taken. */
    private Aggregates aggregate(int[][] neighbors) {
        Points centers = new Points(nodes.dimension());
        int[] first = new int[neighbors.length];
        Arrays.fill(first, -1);
        for (int i = 0; i < first.length; i++) {
            if (first[i] < 0 && firstTaken(neighbors[i], first) < 0) {
                for (int neighbor : neighbors[i]) {
                    first[neighbor] = centers.count();
                }
                centers.add(nodes.point(i));
            }
        }
        int[] owners = new int[first.length];
        // Only among many coincident nodes can a search miss the node itself.
        Arrays.setAll(owners, i -> first[i] >= 0 ? first[i] : Math.max(0, firstTaken(neighbors[i], first)));
        return new Aggregates(neighbors, owners, new Coarsening(centers));
    }

    /** The aggregate of the first of these nodes that has one, or -1. */
    private static int firstTaken(int[] some, int[] owners) {
        for (int node : some) {
            if (owners[node] >= 0) {
                return owners[node];
            }
        }
        return -1;
    }
}
