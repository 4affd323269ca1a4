package org.gridless.numerics.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Matrix;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;

/**
 * A matrix in compressed rows, with its arrays open for inner loops. Multigrid reorders the entries within its rows.
 *
 * @param imaginary empty for a real matrix. The operations here are for real ones, which {@link #of} ensures
 */
public record Csr(int columns, int[] starts, int[] indices, double[] values, double[] imaginary) implements Matrix {
    /** Rows are built and multiplied in blocks of this many. */
    private static final int BLOCK = 256;

    /** Below this many entries, a product is not worth another thread. */
    private static final int PARALLEL_ENTRIES = 300_000;

    /** Adds the entries of one row. */
    public interface RowWriter {
        void write(int row, Accumulator out);
    }

    /** A sparse row that is being summed. Belongs to one thread. */
    public static final class Accumulator {
        private final double[] sums;
        private final boolean[] present;
        private int[] indices = new int[1024];
        private double[] values = new double[1024];
        private int size;

        Accumulator(int columns) {
            sums = new double[columns];
            present = new boolean[columns];
        }

        public void add(int column, double value) {
            if (!present[column]) {
                makeRoom(1);
                present[column] = true;
                indices[size++] = column;
            }
            sums[column] += value;
        }

        /** Adds a multiple of a run of entries. */
        public void add(double factor, int[] columns, double[] entries, int from, int to) {
            makeRoom(to - from);
            int[] listed = indices;
            int count = size;
            for (int e = from; e < to; e++) {
                int column = columns[e];
                // Listing every column, and keeping only the new ones, leaves no branch to mispredict.
                listed[count] = column;
                count += present[column] ? 0 : 1;
                present[column] = true;
                sums[column] += factor * entries[e];
            }
            size = count;
        }

        /** Adds a multiple of a row of a matrix. */
        public void add(double factor, Csr matrix, int row) {
            add(factor, matrix.indices, matrix.values, matrix.starts[row], matrix.starts[row + 1]);
        }

        private void makeRoom(int more) {
            if (size + more > indices.length) {
                indices = Arrays.copyOf(indices, 2 * (size + more));
                values = Arrays.copyOf(values, indices.length);
            }
        }

        /** Ends the row whose entries start here. */
        private void finish(int first) {
            for (int e = first; e < size; e++) {
                values[e] = sums[indices[e]];
                sums[indices[e]] = 0;
                present[indices[e]] = false;
            }
        }
    }

    /** A real matrix. */
    public Csr(int columns, int[] starts, int[] indices, double[] values) {
        this(columns, starts, indices, values, new double[0]);
    }

    /**
     * A real matrix, without a copy if it is one of these.
     *
     * @throws InputException if it has imaginary parts
     */
    public static Csr of(Matrix matrix) {
        if (matrix instanceof Csr csr && csr.imaginary.length == 0) {
            return csr;
        }
        InputException.require(
                IntStream.range(0, matrix.start(matrix.rows())).allMatch(e -> matrix.im(e) == 0),
                "method.solver",
                "takes real matrices, and this one is complex; make its real and imaginary parts two unknowns");
        int entries = matrix.start(matrix.rows());
        return new Csr(
                matrix.columns(),
                IntStream.rangeClosed(0, matrix.rows()).map(matrix::start).toArray(),
                IntStream.range(0, entries).map(matrix::column).toArray(),
                IntStream.range(0, entries).mapToDouble(matrix::re).toArray());
    }

    /** Builds the rows in parallel, with one writer for each thread. */
    public static Csr build(int rows, int columns, Supplier<RowWriter> writers, Run run) {
        return stack(blocks(0, rows, columns, writers, run), columns);
    }

    /** Some rows in blocks, for {@link #stack}. */
    public static List<Csr> blocks(int from, int to, int columns, Supplier<RowWriter> writers, Run run) {
        Csr[] blocks = new Csr[(to - from + BLOCK - 1) / BLOCK];
        Parallel.loop(
                run,
                "building a matrix",
                blocks.length,
                () -> Map.entry(writers.get(), new Accumulator(columns)),
                (work, b) -> {
                    Accumulator out = work.getValue();
                    int[] starts = new int[Math.min(BLOCK, to - from - b * BLOCK) + 1];
                    out.size = 0;
                    for (int r = 1; r < starts.length; r++) {
                        work.getKey().write(from + b * BLOCK + r - 1, out);
                        out.finish(starts[r - 1]);
                        starts[r] = out.size;
                    }
                    blocks[b] = new Csr(
                            columns, starts, Arrays.copyOf(out.indices, out.size), Arrays.copyOf(out.values, out.size));
                });
        return new ArrayList<>(List.of(blocks));
    }

    /** Blocks of rows, one below the other. Empties the list, one array at a time, so as to hold less at once. */
    public static Csr stack(List<Csr> blocks, int columns) {
        // G1 never moves a huge array. So the values go first, and the indices fit in the gap that their blocks leave.
        long entries = blocks.stream().mapToLong(block -> block.values.length).sum();
        double[] values = new double[Math.toIntExact(entries)];
        for (int b = 0, offset = 0; b < blocks.size(); b++) {
            Csr block = blocks.get(b);
            System.arraycopy(block.values, 0, values, offset, block.values.length);
            offset += block.values.length;
            blocks.set(b, new Csr(columns, block.starts, block.indices, new double[0]));
        }
        int[] starts = new int[blocks.stream().mapToInt(Csr::rows).sum() + 1];
        int[] indices = new int[values.length];
        int row = 0;
        for (Csr block : blocks) {
            int offset = starts[row];
            System.arraycopy(block.indices, 0, indices, offset, block.indices.length);
            for (int r = 1; r <= block.rows(); r++) {
                starts[++row] = offset + block.starts[r];
            }
        }
        blocks.clear();
        return new Csr(columns, starts, indices, values);
    }

    @Override
    public int rows() {
        return starts.length - 1;
    }

    @Override
    public int start(int row) {
        return starts[row];
    }

    @Override
    public int column(int entry) {
        return indices[entry];
    }

    @Override
    public double re(int entry) {
        return values[entry];
    }

    @Override
    public double im(int entry) {
        return imaginary.length == 0 ? 0 : imaginary[entry];
    }

    /** One row times a vector. */
    public double dot(int row, double[] x) {
        return dot(starts[row], starts[row + 1], x);
    }

    /** Whether a pass over it is worth another thread. */
    boolean isLarge() {
        return values.length >= PARALLEL_ENTRIES;
    }

    /** A run of entries times a vector. */
    double dot(int from, int to, double[] x) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int e = from;
        for (; e < to - 3; e += 4) {
            s0 += values[e] * x[indices[e]];
            s1 += values[e + 1] * x[indices[e + 1]];
            s2 += values[e + 2] * x[indices[e + 2]];
            s3 += values[e + 3] * x[indices[e + 3]];
        }
        for (; e < to; e++) {
            s0 += values[e] * x[indices[e]];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** One row times a vector, last entry first: a pass from the last row down then reads memory in one direction. */
    double dotBackward(int row, double[] x) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int from = starts[row];
        int e = starts[row + 1] - 1;
        for (; e >= from + 3; e -= 4) {
            s0 += values[e] * x[indices[e]];
            s1 += values[e - 1] * x[indices[e - 1]];
            s2 += values[e - 2] * x[indices[e - 2]];
            s3 += values[e - 3] * x[indices[e - 3]];
        }
        for (; e >= from; e--) {
            s0 += values[e] * x[indices[e]];
        }
        return (s0 + s1) + (s2 + s3);
    }

    public double[] times(double[] x) {
        double[] y = new double[rows()];
        Arrays.setAll(y, row -> dot(row, x));
        return y;
    }

    /** The product with a vector, on the run's threads if the matrix is large. */
    public double[] times(double[] x, Run run) {
        if (!isLarge()) {
            return times(x);
        }
        double[] y = new double[rows()];
        Parallel.loop(run, "iterating", (y.length + BLOCK - 1) / BLOCK, b -> {
            for (int row = b * BLOCK; row < Math.min(y.length, (b + 1) * BLOCK); row++) {
                y[row] = dot(row, x);
            }
        });
        return y;
    }

    /** Adds the product with a vector, for a square matrix whose rows sum to zero in each of some components. It takes differences, so that the vector's level costs no digits. */
    public void addDifferences(double[] x, int components, double[] sum, Run run) {
        Parallel.loop(run, "iterating", (sum.length + BLOCK - 1) / BLOCK, b -> {
            for (int row = b * BLOCK; row < Math.min(sum.length, (b + 1) * BLOCK); row++) {
                double product = 0;
                int first = row - row % components;
                for (int e = starts[row]; e < starts[row + 1]; e++) {
                    product += values[e] * (x[indices[e]] - x[components == 1 ? row : first + indices[e] % components]);
                }
                sum[row] += product;
            }
        });
    }

    public Csr times(Csr right, Run run) {
        return build(
                rows(),
                right.columns,
                () -> (row, out) -> {
                    for (int e = starts[row]; e < starts[row + 1]; e++) {
                        out.add(values[e], right, indices[e]);
                    }
                },
                run);
    }

    /** The product with two more matrices, a row at a time, so that no product of two is stored. */
    public Csr times(Csr middle, Csr right, Run run) {
        return build(
                rows(),
                right.columns,
                () -> {
                    Accumulator inner = new Accumulator(middle.columns);
                    return (row, out) -> {
                        inner.size = 0;
                        for (int e = starts[row]; e < starts[row + 1]; e++) {
                            inner.add(values[e], middle, indices[e]);
                        }
                        inner.finish(0);
                        for (int e = 0; e < inner.size; e++) {
                            out.add(inner.values[e], right, inner.indices[e]);
                        }
                    };
                },
                run);
    }

    /** This plus a multiple of another. */
    public Csr plus(double factor, Csr other, Run run) {
        return build(
                rows(),
                columns,
                () -> (row, out) -> {
                    out.add(1, this, row);
                    out.add(factor, other, row);
                },
                run);
    }

    /** Each row times its factor. */
    public Csr scaled(double[] factors) {
        double[] products = new double[values.length];
        for (int row = 0; row < rows(); row++) {
            for (int e = starts[row]; e < starts[row + 1]; e++) {
                products[e] = factors[row] * values[e];
            }
        }
        return new Csr(columns, starts, indices.clone(), products);
    }

    public Csr transposed() {
        Csr flipped = new Csr(rows(), new int[columns + 1], new int[indices.length], new double[values.length]);
        for (int column : indices) {
            flipped.starts[column + 1]++;
        }
        for (int column = 0; column < columns; column++) {
            flipped.starts[column + 1] += flipped.starts[column];
        }
        int[] next = flipped.starts.clone();
        for (int row = 0; row < rows(); row++) {
            for (int e = starts[row]; e < starts[row + 1]; e++) {
                flipped.indices[next[indices[e]]] = row;
                flipped.values[next[indices[e]]++] = values[e];
            }
        }
        return flipped;
    }

    public double[] diagonal() {
        double[] diagonal = new double[rows()];
        for (int row = 0; row < rows(); row++) {
            for (int e = starts[row]; e < starts[row + 1]; e++) {
                if (indices[e] == row) {
                    diagonal[row] += values[e];
                }
            }
        }
        return diagonal;
    }

    /** The sum of the moduli in each row. */
    public double[] rowSizes() {
        double[] sizes = new double[rows()];
        Arrays.setAll(sizes, row -> Vectors.sumAbs(values, starts[row], starts[row + 1]));
        return sizes;
    }

    /** This plus a diagonal matrix. */
    public Csr plusDiagonal(double[] diagonal, Run run) {
        return build(
                rows(),
                columns,
                () -> (row, out) -> {
                    out.add(1, this, row);
                    out.add(row, diagonal[row]);
                },
                run);
    }

    /** The sum of the moduli of the terms in each row of the product with a vector. */
    public double[] timesModuli(double[] x) {
        double[] sums = new double[rows()];
        for (int row = 0; row < rows(); row++) {
            for (int e = starts[row]; e < starts[row + 1]; e++) {
                sums[row] += Math.abs(values[e] * x[indices[e]]);
            }
        }
        return sums;
    }
}
