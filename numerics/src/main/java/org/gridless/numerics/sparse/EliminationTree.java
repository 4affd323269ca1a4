package org.gridless.numerics.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** An order of elimination, and the dense fronts in which a multifrontal factorization carries it out. Immutable. */
final class EliminationTree {
    /**
     * A subtree with at most this share of the work is one task, so that each update is still in the cache when its
     * parent reads it, and few updates wait at once.
     */
    private static final double TASK = 1.0 / 32;

    /** The fronts in postorder. */
    final List<Front> fronts;

    /** The unknowns in the order of elimination, and the rank of each in it. */
    final int[] order;

    final int[] rank;

    /** The most unknowns of one front. */
    final int largest;

    /** Groups of tasks that may run side by side, once the groups before them have ended. */
    final List<List<Task>> levels = new ArrayList<>();

    /**
     * A dense block of the elimination.
     *
     * @param first the rank of the first unknown that it eliminates
     * @param count how many it eliminates
     * @param ranks of the later unknowns that they are coupled to, and then of themselves, descending
     * @param children the numbers of the fronts that pass their updates to it
     */
    record Front(int first, int count, int[] ranks, int[] children) {
        int border() {
            return ranks.length - count;
        }
    }

    /** The fronts from {@code first} to {@code last}, which one thread takes in turn. */
    record Task(int first, int last, double flops) {}

    EliminationTree(int[] order, List<Front> fronts) {
        this.order = order;
        this.fronts = List.copyOf(fronts);
        rank = new int[order.length];
        for (int r = 0; r < order.length; r++) {
            rank[order[r]] = r;
        }
        largest = fronts.stream().mapToInt(front -> front.ranks().length).max().orElse(0);
        schedule();
    }

    /** The operations of Cholesky's method on a front; LU takes twice as many. */
    static double flops(double count, double border) {
        return count * (border * (border + count) + count * count / 3);
    }

    /** The same for all fronts. */
    double flops() {
        return fronts.stream()
                .mapToDouble(front -> flops(front.count(), front.border()))
                .sum();
    }

    /** The most memory that Cholesky's method holds at once, in factors, fronts and updates; LU holds twice as much. */
    double bytes() {
        double held = 0;
        double most = 0;
        for (List<Task> level : levels) {
            for (Task task : level) {
                for (Front front : fronts.subList(task.first(), task.last() + 1)) {
                    held += triangle(front.ranks().length);
                    most = Math.max(most, held);
                    for (int child : front.children()) {
                        held -= triangle(fronts.get(child).border());
                    }
                }
            }
        }
        return most;
    }

    /** The bytes of a lower triangle's rows, with their headers and padding. */
    private static double triangle(double size) {
        return size * (4 * size + 56);
    }

    private void schedule() {
        double limit = TASK * flops();
        Task[] subtrees = new Task[fronts.size()];
        int[] heights = new int[subtrees.length];
        boolean[] absorbed = new boolean[subtrees.length];
        for (int f = 0; f < subtrees.length; f++) {
            Front front = fronts.get(f);
            double work = flops(front.count(), front.border());
            int first = f;
            for (int child : front.children()) {
                work += subtrees[child].flops();
                first = Math.min(first, subtrees[child].first());
            }
            subtrees[f] = new Task(first, f, work);
            for (int child : front.children()) {
                absorbed[child] = work <= limit;
                heights[f] = work <= limit ? 0 : Math.max(heights[f], heights[child] + 1);
            }
        }
        for (int h = Arrays.stream(heights).max().orElse(-1); h >= 0; h--) {
            levels.add(new ArrayList<>());
        }
        for (int f = 0; f < subtrees.length; f++) {
            if (!absorbed[f]) {
                levels.get(heights[f]).add(heights[f] == 0 ? subtrees[f] : new Task(f, f, subtrees[f].flops()));
            }
        }
        levels.forEach(level -> level.sort(Comparator.comparingDouble(task -> -task.flops())));
    }
}
