package org.gridless.numerics.sparse;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.gridless.numerics.sparse.EliminationTree.Front;

/** Groups ordered blocks into fronts, with a few zeros where that saves copying (Ashcraft and Grimes, 1989). */
final class Supernodes {
    /** Passing on an update of n unknowns takes as long as this many times n² operations of a product; measured. */
    private static final double COPYING = 30;

    /** Some blocks that are eliminated together. */
    private static final class Group {
        final List<Integer> own = new ArrayList<>();
        final List<Group> children = new ArrayList<>();
        int[] border = {};
        int count;
        int borderCount;
        int number;
    }

    private Supernodes() {}

    /** The fronts for an order of the blocks that have any unknowns. */
    static EliminationTree tree(int[] sizes, int[][] graph, int[] order) {
        int[] place = new int[sizes.length];
        Arrays.fill(place, -1);
        Group[] groups = new Group[order.length];
        for (int p = 0; p < order.length; p++) {
            place[order[p]] = p;
            groups[p] = new Group();
        }
        int[] marks = new int[sizes.length];
        int[] found = new int[sizes.length];
        Deque<Group> roots = new ArrayDeque<>();
        for (int p = 0; p < order.length; p++) {
            Group group = groups[p];
            int count = 0;
            int parent = order.length;
            for (int k = -1; k < group.children.size(); k++) {
                for (int block : k < 0 ? graph[order[p]] : group.children.get(k).border) {
                    if (place[block] > p && marks[block] != p + 1) {
                        marks[block] = p + 1;
                        found[count++] = block;
                        group.borderCount += sizes[block];
                        parent = Math.min(parent, place[block]);
                    }
                }
            }
            group.border = Arrays.copyOf(found, count);
            group.count = sizes[order[p]];
            absorbChildren(group);
            group.own.add(order[p]);
            (parent < order.length ? groups[parent].children : roots).add(group);
        }
        return expand(sizes, postorder(roots));
    }

    private static void absorbChildren(Group group) {
        List<Group> children = new ArrayList<>(group.children);
        children.sort((a, b) -> b.borderCount - a.borderCount);
        group.children.clear();
        for (Group child : children) {
            double added = EliminationTree.flops(child.count, group.count + group.borderCount)
                    - EliminationTree.flops(child.count, child.borderCount);
            if (added <= COPYING * child.borderCount * child.borderCount) {
                group.own.addAll(child.own);
                group.count += child.count;
                group.children.addAll(child.children);
            } else {
                group.children.add(child);
            }
        }
    }

    /** Without recursion, since a long chain of blocks makes a deep tree. */
    private static List<Group> postorder(Deque<Group> pending) {
        Deque<Group> order = new ArrayDeque<>();
        while (!pending.isEmpty()) {
            order.addFirst(pending.removeLast());
            pending.addAll(order.getFirst().children);
        }
        return List.copyOf(order);
    }

    /** The ranks of a block descend, so that its unknowns stand in a front in their own order. */
    private static EliminationTree expand(int[] sizes, List<Group> groups) {
        int[] offsets = BlockMatrix.offsets(sizes);
        int[] order = new int[offsets[sizes.length]];
        int[] firsts = new int[sizes.length];
        int placed = 0;
        for (Group group : groups) {
            for (int block : group.own) {
                firsts[block] = placed;
                for (int unknown = offsets[block + 1] - 1; unknown >= offsets[block]; unknown--) {
                    order[placed++] = unknown;
                }
            }
        }
        List<Front> fronts = new ArrayList<>();
        for (Group group : groups) {
            int first = firsts[group.own.get(0)];
            int[] children = new int[group.children.size()];
            Arrays.setAll(children, k -> group.children.get(k).number);
            group.number = fronts.size();
            fronts.add(new Front(first, group.count, ranks(group, first, firsts, sizes), children));
        }
        return new EliminationTree(order, fronts);
    }

    private static int[] ranks(Group group, int first, int[] firsts, int[] sizes) {
        long[] runs = new long[group.border.length + 1];
        for (int k = 0; k < group.border.length; k++) {
            runs[k] = (long) firsts[group.border[k]] << 32 | sizes[group.border[k]];
        }
        runs[group.border.length] = (long) first << 32 | group.count;
        Arrays.sort(runs);
        int[] ranks = new int[group.count + group.borderCount];
        int slot = ranks.length;
        for (long run : runs) {
            for (int k = 0; k < (int) run; k++) {
                ranks[--slot] = (int) (run >> 32) + k;
            }
        }
        return ranks;
    }
}
