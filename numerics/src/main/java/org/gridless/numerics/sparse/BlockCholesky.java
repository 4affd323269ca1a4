package org.gridless.numerics.sparse;

import java.util.OptionalInt;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;

/**
 * The multifrontal factorization of matrices with one pattern of dense blocks: by Cholesky's method, or by LU where
 * that does not apply. Immutable; results do not depend on the number of threads.
 */
public final class BlockCholesky {
    private final int[][] graph;
    private final EliminationTree tree;

    /** The factors of one matrix. Immutable. */
    public static final class Factors {
        private final Multifrontal factors;
        private final OptionalInt failedBlock;

        private Factors(Multifrontal factors, BlockMatrix matrix) {
            this.factors = factors;
            failedBlock = factors.failure().stream().map(matrix::blockOf).findFirst();
        }

        /** The block of a pivot that was zero, or for Cholesky's method not positive. Nothing can be solved then. */
        public OptionalInt failedBlock() {
            return failedBlock;
        }

        /** Solves without checking the residual. */
        public double[] solve(double[] rightSide) {
            return factors.solve(rightSide);
        }

        /** The same for several right-hand sides, which is quicker than one after another. */
        public double[][] solve(double[][] rightSides, Run run) {
            return factors.solve(rightSides, run);
        }
    }

    private BlockCholesky(int[][] graph, EliminationTree tree) {
        this.graph = graph;
        this.tree = tree;
    }

    /** Orders the blocks of a matrix; its values are not read. */
    public static BlockCholesky analyze(BlockMatrix pattern, Run run) {
        return analyze(pattern.sizes(), pattern.graph(), run);
    }

    /** The same before there is a matrix, from each block's size and its neighbors, listed on either side or both. */
    public static BlockCholesky analyze(int[] blockSizes, int[][] neighbors, Run run) {
        int[][] graph = BlockPattern.bothWays(neighbors);
        return new BlockCholesky(graph, MinimumFill.tree(blockSizes, graph, run));
    }

    /** The floating-point operations of {@link #factor}; LU takes twice as many. */
    public double flops() {
        return tree.flops();
    }

    /**
     * Factors a symmetric positive definite matrix with the analyzed blocks, or with some of them.
     *
     * @throws NotSolvedException if the factors would not fit in memory
     */
    public Factors factor(BlockMatrix matrix, Run run) {
        return factor(matrix, true, run);
    }

    /** The same for any matrix. It pivots within a front only, so check the residuals. */
    public Factors factorLu(BlockMatrix matrix, Run run) {
        return factor(matrix, false, run);
    }

    private Factors factor(BlockMatrix matrix, boolean cholesky, Run run) {
        if (matrix.size() != tree.order.length || !isWithinPattern(matrix.graph())) {
            throw new IllegalArgumentException("the matrix has other blocks than those analyzed");
        }
        return new Factors(Multifrontal.factor(matrix.entries(tree, graph, cholesky), tree, cholesky, run), matrix);
    }

    private boolean isWithinPattern(int[][] links) {
        int[] marks = new int[graph.length];
        for (int b = 0; b < graph.length && links.length == graph.length; b++) {
            for (int other : graph[b]) {
                marks[other] = b + 1;
            }
            for (int other : links[b]) {
                if (marks[other] != b + 1) {
                    return false;
                }
            }
        }
        return links.length == graph.length;
    }
}
