package org.gridless.numerics.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.gridless.numerics.linalg.Vectors;

/** A square sparse matrix of dense blocks. Any number of threads may add to it at once, and later read it at once. */
public final class BlockMatrix {
    private final int[] sizes;
    private final int[] offsets;
    private final boolean symmetric;

    /** The blocks of each block row by their column, as rows one after another. If symmetric, the lower ones only. */
    private final List<Map<Integer, double[]>> blocks = new ArrayList<>();

    /** A matrix of zeros, with blocks of these numbers of rows and columns. */
    public BlockMatrix(int[] blockSizes) {
        this(blockSizes, false);
    }

    private BlockMatrix(int[] blockSizes, boolean symmetric) {
        this.symmetric = symmetric;
        sizes = blockSizes.clone();
        offsets = offsets(sizes);
        while (blocks.size() < sizes.length) {
            blocks.add(new TreeMap<>());
        }
    }

    /** The same in half the memory: a block off the diagonal is added once, and stands for its transpose too. */
    public static BlockMatrix symmetric(int[] blockSizes) {
        return new BlockMatrix(blockSizes, true);
    }

    static int[] offsets(int[] sizes) {
        int[] offsets = new int[sizes.length + 1];
        for (int b = 0; b < sizes.length; b++) {
            offsets[b + 1] = offsets[b] + sizes[b];
        }
        return offsets;
    }

    /** The number of rows. */
    public int size() {
        return offsets[sizes.length];
    }

    /** The first row of a block. */
    public int offset(int block) {
        return offsets[block];
    }

    /** Adds to a block. The array is neither kept nor changed. */
    public void add(int rowBlock, int columnBlock, double[] rowMajor) {
        if (rowMajor.length != sizes[rowBlock] * sizes[columnBlock]) {
            throw new IllegalArgumentException(
                    rowMajor.length + " entries for a block of " + sizes[rowBlock] + " by " + sizes[columnBlock]);
        }
        if (symmetric && rowBlock < columnBlock) {
            store(columnBlock, rowBlock, transposed(rowMajor, sizes[rowBlock], sizes[columnBlock]));
        } else {
            store(rowBlock, columnBlock, rowMajor.clone());
        }
    }

    private void store(int row, int column, double[] entries) {
        Map<Integer, double[]> line = blocks.get(row);
        synchronized (line) {
            double[] earlier = line.putIfAbsent(column, entries);
            if (earlier != null) {
                Vectors.add(1, entries, earlier);
            }
        }
    }

    private static double[] transposed(double[] entries, int rows, int columns) {
        double[] result = new double[entries.length];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                result[j * rows + i] = entries[i * columns + j];
            }
        }
        return result;
    }

    /** The product with a vector. */
    public double[] multiply(double[] x) {
        double[] y = new double[size()];
        for (int b = 0; b < sizes.length; b++) {
            for (Map.Entry<Integer, double[]> block : blocks.get(b).entrySet()) {
                int c = block.getKey();
                for (int i = 0; i < sizes[b]; i++) {
                    int shift = i * sizes[c] - offsets[c];
                    y[offsets[b] + i] += Vectors.dot(x, block.getValue(), shift, offsets[c], offsets[c + 1]);
                    if (symmetric && c != b) {
                        addRun(x[offsets[b] + i], block.getValue(), i * sizes[c], y, offsets[c], sizes[c]);
                    }
                }
            }
        }
        return y;
    }

    static void addRun(double factor, double[] source, int from, double[] target, int to, int length) {
        for (int j = 0; j < length; j++) {
            target[to + j] += factor * source[from + j];
        }
    }

    int[] sizes() {
        return sizes;
    }

    /** The block that holds a row. */
    int blockOf(int row) {
        int block = Arrays.binarySearch(offsets, row);
        block = block < 0 ? -block - 2 : block;
        while (sizes[block] == 0) {
            block++;
        }
        return block;
    }

    /** The other blocks that each is coupled to, either way. */
    int[][] graph() {
        int[][] links = new int[sizes.length][];
        Arrays.setAll(
                links, b -> blocks.get(b).keySet().stream().mapToInt(c -> c).toArray());
        return BlockPattern.bothWays(links);
    }

    /** The entries as a factorization reads them. */
    Multifrontal.Entries entries(EliminationTree tree, int[][] graph, boolean lowerOnly) {
        return (front, slots, rows) -> {
            for (int slot = front.border(); slot < rows.length; ) {
                int own = blockOf(tree.order[front.ranks()[slot]]);
                copy(own, own, rows, slot, slot, lowerOnly);
                for (int other : graph[own]) {
                    int rank = sizes[other] == 0 ? -1 : tree.rank[offsets[other]];
                    if (rank > front.ranks()[slot]) {
                        copy(own, other, rows, slot, slots[rank], lowerOnly);
                        if (!lowerOnly) {
                            copy(other, own, rows, slots[rank], slot, false);
                        }
                    }
                }
                slot += sizes[own];
            }
        };
    }

    private void copy(int row, int column, double[][] front, int top, int left, boolean lowerOnly) {
        boolean mirrored = symmetric && row < column;
        double[] stored =
                mirrored ? blocks.get(column).get(row) : blocks.get(row).get(column);
        if (stored != null) {
            double[] entries = mirrored ? transposed(stored, sizes[column], sizes[row]) : stored;
            for (int i = 0; i < sizes[row]; i++) {
                int length = lowerOnly && row == column ? i + 1 : sizes[column];
                addRun(1, entries, i * sizes[column], front[top + i], left, length);
            }
        }
    }
}
