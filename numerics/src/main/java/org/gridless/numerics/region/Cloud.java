package org.gridless.numerics.region;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.Space;

/** Distinct nodes, sorted so that near ones stand together, with a search for each thread. Immutable. */
public final class Cloud {
    public final Points points;
    public final KdTree tree;
    private final int[] sources;

    /** Sorts some points, and merges those that nearly coincide. */
    public Cloud(Points given, double tolerance) {
        KdTree unsorted = new KdTree(given);
        KdTree.Search search = unsorted.search();
        points = new Points(given.dimension());
        IntStream.Builder kept = IntStream.builder();
        for (int rank = 0; rank < given.count(); rank++) {
            int node = unsorted.inOrder(rank);
            int twins = search.within(given.point(node), tolerance);
            if (IntStream.range(0, twins).allMatch(k -> search.index(k) >= node)) {
                points.add(given.point(node));
                kept.add(node);
            }
        }
        sources = kept.build().toArray();
        tree = points.count() == given.count() ? unsorted.renumbered() : new KdTree(points);
    }

    public int count() {
        return points.count();
    }

    /** A node, with three coordinates. */
    public double[] at(int node) {
        return Space.point(points, node);
    }

    /** The spacing of an even set with as many nodes in the ball of the nearest few. */
    public double spacing(double[] point) {
        int d = points.dimension();
        KdTree.Search search = tree.search();
        int found = search.nearest(Arrays.copyOf(point, d), 4 * d);
        return search.distance(found - 1)
                * Math.pow((d == 1 ? 2 : d == 2 ? Math.PI : 4 * Math.PI / 3) / found, 1.0 / d);
    }

    /** For each node, its number among the points that were given; not to be changed. */
    public int[] sources() {
        return sources;
    }
}
