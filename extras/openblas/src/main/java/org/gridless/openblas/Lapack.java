package org.gridless.openblas;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgetrf;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd;
import static org.bytedeco.openblas.global.openblas.LAPACKE_zgelss;
import static org.bytedeco.openblas.global.openblas.LAPACKE_zgesdd;
import static org.bytedeco.openblas.global.openblas.LAPACKE_zheevd;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas.LAPACK_ROW_MAJOR;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;
import org.gridless.numerics.linalg.ComplexFactorizations;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.HermitianEigen;
import org.gridless.numerics.linalg.Vectors;

/** The factorizations by LAPACK, on copies of the matrices. The rows of a lower triangle are the columns of an upper one. */
final class Lapack implements ComplexFactorizations {
    private static final byte UPPER = 'U';
    private static final byte VECTORS = 'V';
    private static final byte NO_VECTORS = 'N';

    /** Past this size the workspace of an eigenproblem cannot be counted in 32 bits. */
    private static final int LARGEST = 32_000;

    private static final long STACK_BYTES = 64L << 20;

    /** Throws a {@link LinkageError} if the native library does not load. */
    Lapack() {
        Loader.load(openblas.class);
    }

    /** The parallel routines overflow the stack of an ordinary Java thread, which would end the JVM. */
    private static int call(Supplier<Integer> routine) {
        return CompletableFuture.supplyAsync(
                        routine, task -> new Thread(null, task, "gridless-openblas", STACK_BYTES).start())
                .join();
    }

    /** Runs a routine on a square matrix outside the heap; empty if there is no room for it. */
    private static <T> Optional<T> withMatrix(int n, Function<DoublePointer, Optional<T>> routine) {
        DoublePointer matrix;
        try {
            matrix = new DoublePointer((long) n * n);
        } catch (OutOfMemoryError noRoom) {
            return Optional.empty();
        }
        try (matrix) {
            return routine.apply(matrix);
        }
    }

    @Override
    public Optional<int[]> lu(double[][] rows) {
        int n = rows.length;
        return withMatrix(n, a -> {
            for (int i = 0; i < n; i++) {
                if (!Double.isFinite(Vectors.largest(rows[i], 0, n))) {
                    return Optional.empty();
                }
                a.position((long) i * n).put(rows[i], 0, n);
            }
            try (IntPointer pivots = new IntPointer((long) n)) {
                if (call(() -> LAPACKE_dgetrf(LAPACK_ROW_MAJOR, n, n, a.position(0), n, pivots)) != 0) {
                    return Optional.empty();
                }
                int[] order = IntStream.range(0, n).toArray();
                for (int i = 0; i < n; i++) {
                    a.position((long) i * n).get(rows[i], 0, n);
                    int other = pivots.get(i) - 1;
                    int place = order[i];
                    order[i] = order[other];
                    order[other] = place;
                }
                return Optional.of(order);
            }
        });
    }

    private static boolean putTriangle(double[][] rows, int from, int n, DoublePointer a) {
        for (int i = 0; i < n; i++) {
            if (!Double.isFinite(Vectors.largest(rows[from + i], from, from + i + 1))) {
                return false;
            }
            a.position((long) i * n).put(rows[from + i], from, i + 1);
        }
        return true;
    }

    @Override
    public boolean cholesky(double[][] rows, int from, int to) {
        int n = to - from;
        return withMatrix(n, a -> {
                    if (!putTriangle(rows, from, n, a)
                            || call(() -> LAPACKE_dpotrf(LAPACK_COL_MAJOR, UPPER, n, a.position(0), n)) != 0) {
                        return Optional.empty();
                    }
                    for (int i = from; i < to; i++) {
                        a.position((long) (i - from) * n).get(rows[i], from, i - from + 1);
                        rows[i][i] = 1 / rows[i][i];
                    }
                    return Optional.of(rows);
                })
                .isPresent();
    }

    @Override
    public Optional<double[]> spectrum(double[][] lower, int n, double[][] vectors) {
        return n > LARGEST
                ? Optional.empty()
                : withMatrix(n, a -> {
                    double[] values = new double[n];
                    try (DoublePointer found = new DoublePointer((long) n)) {
                        byte job = vectors.length == 0 ? NO_VECTORS : VECTORS;
                        if (!putTriangle(lower, 0, n, a)
                                || call(() -> LAPACKE_dsyevd(LAPACK_COL_MAJOR, job, UPPER, n, a.position(0), n, found))
                                        != 0) {
                            return Optional.empty();
                        }
                        found.get(values);
                    }
                    double[][] given = Stream.of(vectors).map(double[]::clone).toArray(double[][]::new);
                    double[] column = new double[n];
                    for (int k = 0; k < n; k++) {
                        a.position((long) k * n).get(column);
                        for (int v = 0; v < vectors.length; v++) {
                            vectors[v][k] = Vectors.dot(column, given[v]);
                        }
                    }
                    return Optional.of(values);
                });
    }

    @Override
    public Optional<HermitianEigen> hermitian(ComplexMatrix a) {
        int n = a.rows();
        double[] entries = pack(a, n);
        double[] values = new double[n];
        return call(() -> LAPACKE_zheevd(LAPACK_COL_MAJOR, VECTORS, UPPER, n, entries, n, values)) == 0
                ? Optional.of(new HermitianEigen(values, unpack(entries, n, n, n)))
                : Optional.empty();
    }

    @Override
    public Optional<double[]> singularValues(ComplexMatrix a) {
        double[] values = new double[Math.min(a.rows(), a.columns())];
        int failure = call(() -> LAPACKE_zgesdd(
                LAPACK_COL_MAJOR,
                NO_VECTORS,
                a.rows(),
                a.columns(),
                pack(a, a.rows()),
                a.rows(),
                values,
                new double[2],
                1,
                new double[2],
                1));
        return failure == 0 ? Optional.of(values) : Optional.empty();
    }

    @Override
    public Optional<ComplexMatrix> leastSquares(ComplexMatrix a, ComplexMatrix b, double cut) {
        int stride = Math.max(a.rows(), a.columns());
        double[] sides = pack(b, stride);
        int failure = call(() -> LAPACKE_zgelss(
                LAPACK_COL_MAJOR,
                a.rows(),
                a.columns(),
                b.columns(),
                pack(a, a.rows()),
                a.rows(),
                sides,
                stride,
                new double[stride],
                cut,
                new int[1]));
        return failure == 0 ? Optional.of(unpack(sides, a.columns(), b.columns(), stride)) : Optional.empty();
    }

    private static double[] pack(ComplexMatrix a, int stride) {
        double[] entries = new double[Math.toIntExact(2L * stride * a.columns())];
        for (int c = 0; c < a.columns(); c++) {
            for (int i = 0; i < a.rows(); i++) {
                entries[2 * (c * stride + i)] = a.re(c)[i];
                entries[2 * (c * stride + i) + 1] = a.im(c)[i];
            }
        }
        return entries;
    }

    private static ComplexMatrix unpack(double[] entries, int rows, int columns, int stride) {
        ComplexMatrix a = new ComplexMatrix(rows, columns);
        for (int c = 0; c < columns; c++) {
            for (int i = 0; i < rows; i++) {
                a.re(c)[i] = entries[2 * (c * stride + i)];
                a.im(c)[i] = entries[2 * (c * stride + i) + 1];
            }
        }
        return a;
    }
}
