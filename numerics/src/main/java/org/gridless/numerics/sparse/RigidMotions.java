package org.gridless.numerics.sparse;

import java.util.Arrays;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.Vectors;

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
    static Csr prolongation(Points nodes, Coarsening.Aggregates aggregates, double[] diagonal, Run run) {
        Points centers = aggregates.centers().nodes;
        int d = nodes.dimension();
        int width = diagonal.length / nodes.count();
        int motions = count(d);
        Csr shares = shares(aggregates, diagonal, run);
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
    private static Csr shares(Coarsening.Aggregates aggregates, double[] diagonal, Run run) {
        int[] owners = aggregates.owners();
        int width = diagonal.length / owners.length;
        return Csr.build(
                owners.length,
                aggregates.centers().nodes.count(),
                () -> (node, out) -> {
                    int[] neighbors = aggregates.neighbors()[node];
                    double[] weights = new double[neighbors.length];
                    Arrays.setAll(
                            weights,
                            k -> Math.min(Math.abs(diagonal[neighbors[k] * width]), Math.abs(diagonal[node * width])));
                    double total = Vectors.sumAbs(weights, 0, weights.length);
                    for (int k = 0; k < weights.length; k++) {
                        out.add(owners[neighbors[k]], weights[k] / total);
                    }
                },
                run);
    }
}
