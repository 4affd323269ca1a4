package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.BlockCholesky;
import org.gridless.numerics.sparse.BlockMatrix;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.Memory;

/**
 * A matrix of dense blocks: one for each cell, and two for each face. The blocks are shared, and never changed.
 *
 * @param pairs the two cells of each face
 * @param across for each face, by the side of the rows, its block; a symmetric matrix has the first only, and a mass none
 */
record CellMatrix(int[] offsets, double[][] own, int[][] pairs, List<List<double[]>> across, boolean symmetric) {
    private int size(int cell) {
        return offsets[cell + 1] - offsets[cell];
    }

    /** This plus a multiple of a matrix that couples no cells. */
    CellMatrix plus(double factor, CellMatrix mass) {
        double[][] sums = new double[own.length][];
        for (int cell = 0; cell < own.length; cell++) {
            sums[cell] = own[cell].clone();
            Vectors.add(factor, mass.own[cell], sums[cell]);
        }
        return new CellMatrix(offsets, sums, pairs, across, symmetric);
    }

    /**
     * Factors the first rows and columns of each block.
     *
     * @throws NotSolvedException if they are singular, or too large for memory
     */
    BlockCholesky.Factors factor(int[] sizes, Run run) {
        BlockMatrix matrix = leading(sizes);
        BlockCholesky plan = BlockCholesky.analyze(matrix, run);
        return Optional.of(plan)
                .filter(any -> symmetric)
                .map(own -> own.factor(matrix, run))
                .filter(factors -> factors.failedBlock().isEmpty())
                .or(() -> Optional.of(plan.factorLu(matrix, run)))
                .filter(factors -> factors.failedBlock().isEmpty())
                .orElseThrow(() -> new NotSolvedException(
                        "there is no unique solution: the discrete equations are singular",
                        "Check the boundary conditions, and that the diffusion is positive."));
    }

    private BlockMatrix leading(int[] sizes) {
        BlockMatrix matrix = symmetric ? BlockMatrix.symmetric(sizes) : new BlockMatrix(sizes);
        for (int cell = 0; cell < own.length; cell++) {
            matrix.add(cell, cell, corner(own[cell], size(cell), sizes[cell], sizes[cell]));
        }
        for (int face = 0; face < across.size(); face++) {
            for (int side = 0; side < across.get(face).size(); side++) {
                int row = pairs[face][side];
                int column = pairs[face][1 - side];
                matrix.add(row, column, corner(across.get(face).get(side), size(column), sizes[row], sizes[column]));
            }
        }
        return matrix;
    }

    private static double[] corner(double[] block, int stride, int rows, int columns) {
        if (block.length == rows * columns) {
            return block;
        }
        double[] corner = new double[rows * columns];
        for (int i = 0; i < rows; i++) {
            System.arraycopy(block, i * stride, corner, i * columns, columns);
        }
        return corner;
    }

    double[] times(double[] x) {
        double[] y = new double[x.length];
        for (int cell = 0; cell < own.length; cell++) {
            add(own[cell], cell, cell, false, x, y);
        }
        for (int face = 0; face < across.size(); face++) {
            for (int side = 0; side < across.get(face).size(); side++) {
                add(across.get(face).get(side), pairs[face][side], pairs[face][1 - side], symmetric, x, y);
            }
        }
        return y;
    }

    /** For each row, the sum of the moduli of the terms that its own cell adds to a product. */
    double[] ownTerms(double[] x) {
        double[] sums = new double[x.length];
        for (int cell = 0; cell < own.length; cell++) {
            for (int k = 0, n = size(cell); k < n * n; k++) {
                sums[offsets[cell] + k / n] += Math.abs(own[cell][k] * x[offsets[cell] + k % n]);
            }
        }
        return sums;
    }

    private void add(double[] block, int row, int column, boolean transposedToo, double[] x, double[] y) {
        int from = offsets[column];
        int width = size(column);
        for (int i = 0; i < size(row); i++) {
            y[offsets[row] + i] += Vectors.dot(x, block, i * width - from, from, from + width);
            double factor = x[offsets[row] + i];
            for (int j = 0; j < width && transposedToo; j++) {
                y[from + j] += factor * block[i * width + j];
            }
        }
    }

    /** In compressed rows, with the zeros inside its blocks, by which the direct solver finds them again. */
    Csr compressed() {
        List<SortedMap<Integer, Block>> rows = new ArrayList<>();
        long entries = 0;
        for (int cell = 0; cell < own.length; cell++) {
            rows.add(new TreeMap<>(Map.of(cell, new Block(own[cell], size(cell), 1))));
            entries += own[cell].length;
        }
        for (int face = 0; face < across.size(); face++) {
            int first = pairs[face][0];
            int second = pairs[face][1];
            List<double[]> both = across.get(face);
            rows.get(first).put(second, new Block(both.get(0), size(second), 1));
            rows.get(second)
                    .put(
                            first,
                            symmetric
                                    ? new Block(both.get(0), 1, size(second))
                                    : new Block(both.get(1), size(first), 1));
            entries += 2L * both.get(0).length;
        }
        Memory.require(
                entries < Integer.MAX_VALUE ? 12.0 * entries : Double.MAX_VALUE, "the matrix", "Loosen the tolerance.");
        int[] starts = new int[offsets[own.length] + 1];
        int[] columns = new int[(int) entries];
        double[] values = new double[(int) entries];
        for (int cell = 0, at = 0; cell < own.length; cell++) {
            for (int i = 0; i < size(cell); i++) {
                for (Map.Entry<Integer, Block> entry : rows.get(cell).entrySet()) {
                    Block block = entry.getValue();
                    for (int j = 0, other = entry.getKey(); j < size(other); j++, at++) {
                        columns[at] = offsets[other] + j;
                        values[at] = block.entries[i * block.rowStep + j * block.columnStep];
                    }
                }
                starts[offsets[cell] + i + 1] = at;
            }
        }
        return new Csr(offsets[own.length], starts, columns, values);
    }

    private record Block(double[] entries, int rowStep, int columnStep) {}
}
