package org.gridless.numerics.sparse;

import java.util.Arrays;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.geometry.KdTree;

/**
 * The prolongation of multigrid for displacements: the rigid motions of the aggregates, blended by a partition of
 * unity. Smoothing them with the matrix itself would make the coarse levels several times wider. On a coarse level a
 * node has its rotations as unknowns too, after its translations.
 */
final class RigidMotions {
    private RigidMotions() {}

    /** Whether nodes with this many unknowns each carry translations, with or without rotations. */
    static boolean suits(int dimension, int unknowns) {
        return dimension > 1 && (unknowns == dimension || unknowns == count(dimension));
    }

    private static int count(int dimension) {
        return dimension * (dimension + 1) / 2;
    }

    /** From the motions about the aggregates' centers to the unknowns of the nodes. */
    static Csr prolongation(Points nodes, int[] aggregate, Points centers, double[] diagonal, Run run) {
        int d = nodes.dimension();
        int width = diagonal.length / nodes.count();
        int motions = count(d);
        Csr shares = shares(nodes, aggregate, centers.count(), diagonal, run);
        return Csr.build(
                diagonal.length,
                motions * centers.count(),
                () -> (row, out) -> {
                    int node = row / width;
                    int own = row % width;
                    for (int e = shares.start(node); e < shares.start(node + 1); e++) {
                        int target = shares.column(e);
                        out.add(target * motions + own, shares.re(e));
                        // The rotation from axis a to axis b has the number d + a + b - 1.
                        for (int other = 0; other < d && own < d; other++) {
                            if (other != own) {
                                double arm = nodes.axis(other)[node] - centers.axis(other)[target];
                                out.add(
                                        target * motions + d + own + other - 1,
                                        shares.re(e) * (own > other ? arm : -arm));
                            }
                        }
                    }
                },
                run);
    }

    /** A node follows the aggregates of its neighbors in proportion to their stiffness, so a solid ignores a void. */
    private static Csr shares(Points nodes, int[] aggregate, int count, double[] diagonal, Run run) {
        int width = diagonal.length / nodes.count();
        KdTree tree = new KdTree(nodes);
        return Csr.build(
                nodes.count(),
                count,
                () -> {
                    KdTree.Search search = tree.search();
                    return (node, out) -> {
                        double[] weights =
                                new double[search.nearest(nodes.point(node), Multigrid.neighbors(nodes.dimension()))];
                        Arrays.setAll(
                                weights,
                                k -> Math.min(
                                        Math.abs(diagonal[search.index(k) * width]), Math.abs(diagonal[node * width])));
                        double total = Vectors.sumAbs(weights, 0, weights.length);
                        for (int k = 0; k < weights.length; k++) {
                            out.add(aggregate[search.index(k)], weights[k] / total);
                        }
                    };
                },
                run);
    }
}
