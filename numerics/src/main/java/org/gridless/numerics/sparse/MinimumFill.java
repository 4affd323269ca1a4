package org.gridless.numerics.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import org.gridless.api.Run;

/**
 * An order for a graph of blocks: the block that causes the least fill, over the root of its size, goes next (Rothberg and
 * Eisenstat, 1998). Blocks that come to have the same neighbors are merged, and go together.
 */
final class MinimumFill {
    /** Counting the fill exactly, not by a bound, repays its time if the factorization takes this many operations a block. */
    private static final double EXACT_FROM = 3e6;

    private final boolean exact;
    private final int[][] neighbors;

    /** The unknowns of each block with those merged into it; 0 once it is gone. */
    private final int[] weights;

    /** The block that each was merged into, or itself. */
    private final int[] leaders;

    private final double[] scores;
    private final int[] marks;
    private final PriorityQueue<Candidate> queue = new PriorityQueue<>();
    private int stamp;

    private record Candidate(double score, int block) implements Comparable<Candidate> {
        @Override
        public int compareTo(Candidate other) {
            return score != other.score ? Double.compare(score, other.score) : Integer.compare(block, other.block);
        }
    }

    private MinimumFill(int[] sizes, int[][] graph, boolean exact) {
        this.exact = exact;
        neighbors = graph.clone();
        weights = sizes.clone();
        leaders = new int[sizes.length];
        Arrays.setAll(leaders, b -> b);
        scores = new double[sizes.length];
        marks = new int[sizes.length];
    }

    /**
     * The fronts of a matrix of blocks.
     *
     * @param graph the other blocks that each is coupled to, both ways
     */
    static EliminationTree tree(int[] sizes, int[][] graph, Run run) {
        EliminationTree quick = Supernodes.tree(sizes, graph, new MinimumFill(sizes, graph, false).order(run));
        if (quick.flops() < EXACT_FROM * sizes.length) {
            return quick;
        }
        EliminationTree careful = Supernodes.tree(sizes, graph, new MinimumFill(sizes, graph, true).order(run));
        return careful.flops() < quick.flops() ? careful : quick;
    }

    private int[] order(Run run) {
        List<List<Integer>> members = new ArrayList<>();
        for (int b = 0; b < weights.length; b++) {
            members.add(new ArrayList<>(List.of(b)));
            if (weights[b] > 0) {
                score(b, 0);
            }
        }
        int[] order = new int[weights.length];
        int placed = 0;
        while (!queue.isEmpty()) {
            Candidate next = queue.remove();
            int pivot = next.block();
            if (weights[pivot] > 0 && next.score() == scores[pivot]) {
                run.checkpoint("ordering", (double) placed / order.length);
                for (int member : members.get(pivot)) {
                    order[placed++] = member;
                }
                for (int other : eliminate(pivot)) {
                    if (leaders[other] != other) {
                        members.get(leaders[other]).addAll(members.get(other));
                    }
                }
            }
        }
        return Arrays.copyOf(order, placed);
    }

    /** Joins all neighbors of a block to each other, and returns them. */
    private int[] eliminate(int pivot) {
        weights[pivot] = 0;
        int[] clique = joined(pivot, new int[0]);
        long[] keys = new long[clique.length];
        double size = 0;
        for (int k = 0; k < clique.length; k++) {
            int block = clique[k];
            neighbors[block] = joined(block, clique);
            int hash = block;
            for (int other : neighbors[block]) {
                hash += other;
            }
            keys[k] = (long) hash << 32 | block;
            size += weights[block];
        }
        Arrays.sort(keys);
        for (int k = 0; k < keys.length; k++) {
            for (int j = k + 1; j < keys.length && keys[j] >> 32 == keys[k] >> 32; j++) {
                mergeIfAlike((int) keys[k], (int) keys[j]);
            }
        }
        for (int block : clique) {
            if (weights[block] > 0) {
                score(block, size - weights[block]);
            }
        }
        return clique;
    }

    /** The remaining neighbors of a block, and some more. */
    private int[] joined(int block, int[] more) {
        int[] all = new int[neighbors[block].length + more.length];
        int count = 0;
        marks[block] = ++stamp;
        for (int[] list : new int[][] {neighbors[block], more}) {
            for (int other : list) {
                if (weights[other] > 0 && marks[other] != stamp) {
                    marks[other] = stamp;
                    all[count++] = other;
                }
            }
        }
        return Arrays.copyOf(all, count);
    }

    private void mergeIfAlike(int block, int other) {
        if (weights[block] == 0 || weights[other] == 0 || neighbors[block].length != neighbors[other].length) {
            return;
        }
        mark(block);
        for (int neighbor : neighbors[other]) {
            if (neighbor != block && marks[neighbor] != stamp) {
                return;
            }
        }
        weights[block] += weights[other];
        weights[other] = 0;
        leaders[other] = block;
    }

    /** Marks a block's neighbors, and returns their number of unknowns. */
    private double mark(int block) {
        double degree = 0;
        stamp++;
        for (int other : neighbors[block]) {
            marks[other] = stamp;
            degree += weights[other];
        }
        return degree;
    }

    /** Queues a block, of whose neighbors' unknowns {@code joined} are known to be coupled to each other. */
    private void score(int block, double joined) {
        double degree = mark(block);
        double present = joined * joined;
        if (exact) {
            present = 0;
            for (int other : neighbors[block]) {
                if (weights[other] > 0) {
                    int shared = weights[other];
                    for (int third : neighbors[other]) {
                        shared += marks[third] == stamp ? weights[third] : 0;
                    }
                    present += (double) weights[other] * shared;
                }
            }
        }
        scores[block] = (degree * degree - present) / Math.sqrt(weights[block]);
        queue.add(new Candidate(scores[block], block));
    }
}
