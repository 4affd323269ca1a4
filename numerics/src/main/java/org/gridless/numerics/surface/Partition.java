package org.gridless.numerics.surface;

import java.util.stream.IntStream;

/** Disjoint sets of the numbers from 0, which are joined pair by pair. Belongs to one thread. */
final class Partition {
    private final int[] parents;

    Partition(int count) {
        parents = IntStream.range(0, count).toArray();
    }

    void join(int first, int second) {
        int a = root(first);
        int b = root(second);
        parents[Math.max(a, b)] = Math.min(a, b);
    }

    /** For each member the number of its set, counted from 0 in the order of their first members. */
    int[] labels() {
        int[] labels = new int[parents.length];
        int found = 0;
        for (int i = 0; i < labels.length; i++) {
            labels[i] = root(i) == i ? found++ : labels[root(i)];
        }
        return labels;
    }

    private int root(int member) {
        int i = member;
        while (parents[i] != i) {
            parents[i] = parents[parents[i]];
            i = parents[i];
        }
        return i;
    }
}
