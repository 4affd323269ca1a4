package org.gridless.api.domain;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The edges of some triangles, each as a key that holds the numbers of its two vertices. */
final class Edges {
    /** Once for each triangle that has the edge. */
    private final long[] sorted;

    Edges(int[] corners) {
        sorted = new long[corners.length];
        Arrays.setAll(sorted, c -> from(corners, c));
        Arrays.sort(sorted);
    }

    /** The edge from one entry of the corners to the next corner of its triangle. */
    static long from(int[] corners, int c) {
        int next = corners[c - c % 3 + (c + 1) % 3];
        return (long) Math.min(corners[c], next) << 32 | Math.max(corners[c], next);
    }

    static int low(long edge) {
        return (int) (edge >> 32);
    }

    static int high(long edge) {
        return (int) edge;
    }

    /** The edges whose number of triangles passes a test, in increasing order. */
    long[] where(IntPredicate triangles) {
        LongStream.Builder found = LongStream.builder();
        int first = 0;
        for (int k = 1; k <= sorted.length; k++) {
            if (k == sorted.length || sorted[k] != sorted[first]) {
                if (triangles.test(k - first)) {
                    found.add(sorted[first]);
                }
                first = k;
            }
        }
        return found.build().toArray();
    }

    /** The vertices of some edges, each once. */
    static int[] ends(long[] edges, int vertices) {
        boolean[] used = new boolean[vertices];
        for (long edge : edges) {
            used[low(edge)] = true;
            used[high(edge)] = true;
        }
        return IntStream.range(0, vertices).filter(v -> used[v]).toArray();
    }
}
