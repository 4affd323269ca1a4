package org.gridless.numerics.sparse;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.numerics.parallel.Parallel;

/**
 * Gauss-Seidel sweeps on several threads. The rows are cut into segments, and those are colored so that no two of a
 * color are coupled. A sweep takes color after color, so its result does not depend on the number of threads. Where
 * near nodes have near numbers there are few colors; at worst each segment has its own.
 */
final class GaussSeidel {
    /** The most segments. One long holds a bit for each. */
    private static final int SEGMENTS = 48;

    private final Csr matrix;
    private final double[] diagonal;
    private final Run run;

    /** A segment has 2 to this power rows. */
    private final int shift;

    private final List<int[]> segmentsByColor;

    /** In each row, the first entry that a forward sweep has not reached by then. */
    private final int[] splits;

    /** Reorders the entries within the rows of the matrix. */
    GaussSeidel(Csr matrix, double[] diagonal, Run run) {
        this.matrix = matrix;
        this.diagonal = diagonal;
        this.run = run;
        int rows = matrix.rows();
        shift = matrix.isLarge() ? 32 - Integer.numberOfLeadingZeros(rows / SEGMENTS) : 30;
        int[] colors = colors(((rows - 1) >> shift) + 1);
        segmentsByColor = IntStream.rangeClosed(0, Arrays.stream(colors).max().orElseThrow())
                .mapToObj(color -> IntStream.range(0, colors.length)
                        .filter(s -> colors[s] == color)
                        .toArray())
                .toList();
        splits = new int[rows];
        Parallel.loop(run, "building a matrix", colors.length, s -> {
            for (int row = first(s); row < first(s + 1); row++) {
                splits[row] = split(row, colors);
            }
        });
    }

    private int first(int segment) {
        return (int) Math.min(matrix.rows(), (long) segment << shift);
    }

    private int[] colors(int segments) {
        long[] reads = new long[segments];
        int[] indices = matrix.indices();
        Parallel.loop(run, "building a matrix", segments, s -> {
            long bits = 0;
            int end = matrix.start(first(s + 1));
            for (int e = matrix.start(first(s)); e < end; e++) {
                bits |= 1L << (indices[e] >> shift);
            }
            reads[s] = bits;
        });
        int[] colors = new int[segments];
        for (int s = 0; s < segments; s++) {
            long taken = 0;
            for (int t = 0; t < s; t++) {
                taken |= ((reads[s] >> t | reads[t] >> s) & 1) << colors[t];
            }
            colors[s] = Long.numberOfTrailingZeros(~taken);
        }
        return colors;
    }

    /** Moves the entries that are swept before a row to its front, and returns where the rest begin. */
    private int split(int row, int[] colors) {
        int[] indices = matrix.indices();
        double[] values = matrix.values();
        int own = colors[row >> shift];
        int next = matrix.start(row);
        for (int e = next; e < matrix.start(row + 1); e++) {
            int column = indices[e];
            int color = colors[column >> shift];
            if (color < own || (color == own && column < row)) {
                double value = values[e];
                indices[e] = indices[next];
                values[e] = values[next];
                indices[next] = column;
                values[next++] = value;
            }
        }
        return next;
    }

    /** A forward sweep from zero, which needs only the front of each row. */
    double[] forward(double[] b) {
        double[] x = new double[b.length];
        for (int[] segments : segmentsByColor) {
            each(segments, s -> {
                for (int i = first(s); i < first(s + 1); i++) {
                    x[i] = (b[i] - matrix.dot(matrix.start(i), splits[i], x)) / diagonal[i];
                }
            });
        }
        return x;
    }

    /** What {@link #forward} leaves of the right side, which comes from the rest of each row. */
    double[] residual(double[] x) {
        double[] residual = new double[x.length];
        each(IntStream.rangeClosed(0, (x.length - 1) >> shift).toArray(), s -> {
            for (int i = first(s); i < first(s + 1); i++) {
                residual[i] = diagonal[i] * x[i] - matrix.dot(splits[i], matrix.start(i + 1), x);
            }
        });
        return residual;
    }

    /** Improves x by a sweep in the opposite order. */
    void backward(double[] b, double[] x) {
        for (int color = segmentsByColor.size() - 1; color >= 0; color--) {
            each(segmentsByColor.get(color), s -> {
                for (int i = first(s + 1) - 1; i >= first(s); i--) {
                    x[i] += (b[i] - matrix.dotBackward(i, x)) / diagonal[i];
                }
            });
        }
    }

    private void each(int[] segments, IntConsumer sweep) {
        if (segments.length == 1) {
            sweep.accept(segments[0]);
        } else {
            Parallel.loop(run, "iterating", segments.length, k -> sweep.accept(segments[k]));
        }
    }
}
