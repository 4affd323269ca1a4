package org.gridless.numerics.geometry;

import java.util.Arrays;

/** A partition of the numbers from 0, in which sets are joined. Belongs to one thread. */
final class DisjointSets {
    private final int[] parents;

    DisjointSets(int count) {
        parents = new int[count];
        Arrays.setAll(parents, k -> k);
    }

    /** The least member of a number's set. */
    int root(int member) {
        int at = member;
        while (parents[at] != at) {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        return at;
    }

    void join(int first, int second) {
        int a = root(first);
        int b = root(second);
        parents[Math.max(a, b)] = Math.min(a, b);
    }
}
