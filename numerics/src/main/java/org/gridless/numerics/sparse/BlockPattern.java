package org.gridless.numerics.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The dense blocks of a sparse matrix: its runs of rows that have the same columns.
 *
 * @param offsets the first row of each block, and then the number of rows
 */
record BlockPattern(Csr matrix, int[] offsets) {
    static BlockPattern of(Csr matrix) {
        int[] starts = matrix.starts();
        int[] columns = matrix.indices();
        return new BlockPattern(
                matrix,
                IntStream.rangeClosed(0, matrix.rows())
                        .filter(i -> i == 0
                                || i == matrix.rows()
                                || !Arrays.equals(columns, starts[i - 1], starts[i], columns, starts[i], starts[i + 1]))
                        .toArray());
    }

    int count() {
        return offsets.length - 1;
    }

    int[] sizes() {
        return IntStream.range(0, count()).map(b -> offsets[b + 1] - offsets[b]).toArray();
    }

    /** The other blocks that each is coupled to, either way. */
    int[][] graph() {
        int[] owners = new int[matrix.rows()];
        for (int b = 0; b < count(); b++) {
            Arrays.fill(owners, offsets[b], offsets[b + 1], b);
        }
        int[][] links = new int[count()][];
        for (int b = 0; b < links.length; b++) {
            int start = matrix.start(offsets[b]);
            links[b] = IntStream.range(start, matrix.start(offsets[b] + 1))
                    .filter(e -> e == start || owners[matrix.column(e)] != owners[matrix.column(e - 1)])
                    .map(e -> owners[matrix.column(e)])
                    .toArray();
        }
        return bothWays(links);
    }

    /** A directed graph made undirected, without loops or repeated edges. */
    static int[][] bothWays(int[][] links) {
        int[] counts = new int[links.length];
        for (int[] line : links) {
            for (int other : line) {
                counts[other]++;
            }
        }
        int[][] graph = new int[links.length][];
        Arrays.setAll(graph, b -> Arrays.copyOf(links[b], links[b].length + counts[b]));
        for (int b = 0; b < links.length; b++) {
            for (int other : links[b]) {
                graph[other][links[other].length + --counts[other]] = b;
            }
        }
        int[] marks = new int[links.length];
        for (int b = 0; b < links.length; b++) {
            int kept = 0;
            marks[b] = b + 1;
            for (int other : graph[b]) {
                if (marks[other] != b + 1) {
                    marks[other] = b + 1;
                    graph[b][kept++] = other;
                }
            }
            graph[b] = Arrays.copyOf(graph[b], kept);
        }
        return graph;
    }
}
