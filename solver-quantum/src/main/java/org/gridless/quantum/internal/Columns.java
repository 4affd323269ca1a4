package org.gridless.quantum.internal;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.gridless.api.Complex;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.ComplexProducts;
import org.gridless.numerics.linalg.Vectors;

/**
 * Complex columns of one length in one array: for each, the real parts and then the imaginary ones. Sums are split in
 * a way that depends on the sizes alone, so that results do not depend on the number of threads.
 */
record Columns(int length, int count, double[] data) {
    private static final int SLAB = 4096;

    /** Zeros. */
    Columns(int length, int count) {
        this(length, count, new double[Math.toIntExact(2L * length * count)]);
    }

    static Columns of(ComplexMatrix matrix) {
        Columns columns = new Columns(matrix.rows(), matrix.columns());
        for (int c = 0; c < columns.count; c++) {
            System.arraycopy(matrix.re(c), 0, columns.data, columns.start(c), columns.length);
            System.arraycopy(matrix.im(c), 0, columns.data, columns.start(c) + columns.length, columns.length);
        }
        return columns;
    }

    ComplexMatrix matrix() {
        ComplexMatrix matrix = new ComplexMatrix(length, count);
        for (int c = 0; c < count; c++) {
            System.arraycopy(data, start(c), matrix.re(c), 0, length);
            System.arraycopy(data, start(c) + length, matrix.im(c), 0, length);
        }
        return matrix;
    }

    /** Where a column's real parts start. */
    int start(int column) {
        return 2 * length * column;
    }

    /** The same shape on other entries. */
    Columns with(double[] entries) {
        return new Columns(length, count, entries);
    }

    Columns blank() {
        return new Columns(length, count);
    }

    /** The product of the adjoint of these columns with others. */
    ComplexMatrix inner(Columns right, SpinRun workers) {
        return inner(right, false, workers);
    }

    /** The same where the product is known to be Hermitian, at half the cost. */
    ComplexMatrix hermitianInner(Columns right, SpinRun workers) {
        ComplexMatrix product = inner(right, true, workers);
        for (int c = 0; c < count; c++) {
            product.im(c)[c] = 0;
            for (int j = 0; j < c; j++) {
                product.set(c, j, product.get(j, c).conjugate());
            }
        }
        return product;
    }

    private ComplexMatrix inner(Columns right, boolean upper, SpinRun workers) {
        int slabs = Math.max(1, Math.min(length / SLAB, (1 << 18) / count / right.count));
        ComplexMatrix[] parts = new ComplexMatrix[slabs];
        Arrays.setAll(parts, s -> new ComplexMatrix(count, right.count));
        workers.loop(slabs * right.count, (long) length * count * right.count, task -> {
            int slab = task / right.count;
            int c = task % right.count;
            int from = (int) ((long) length * slab / slabs);
            int size = (int) ((long) length * (slab + 1) / slabs) - from;
            for (int j = 0; j < (upper ? c + 1 : count); j++) {
                parts[slab].set(j, c, dot(start(j) + from, right.data, right.start(c) + from, size));
            }
        });
        for (int s = 1; s < slabs; s++) {
            for (int c = 0; c < right.count; c++) {
                Vectors.add(1, parts[s].re(c), parts[0].re(c));
                Vectors.add(1, parts[s].im(c), parts[0].im(c));
            }
        }
        return parts[0];
    }

    private Complex dot(int at, double[] other, int otherAt, int size) {
        double rr = 0;
        double ii = 0;
        double ri = 0;
        double ir = 0;
        for (int i = 0; i < size; i++) {
            double re = data[at + i];
            double im = data[at + length + i];
            rr += re * other[otherAt + i];
            ii += im * other[otherAt + length + i];
            ri += re * other[otherAt + length + i];
            ir += im * other[otherAt + i];
        }
        return new Complex(rr + ii, ri - ir);
    }

    /** Writes these columns times a matrix, plus what each column of {@code out} holds times a factor. */
    void times(ComplexMatrix matrix, IntFunction<Complex> kept, Columns out, SpinRun workers) {
        int size = Tile.size(length);
        workers.loop(
                length / size * out.count, (long) length * count * out.count, () -> new Tile(length), (tile, task) -> {
                    int c = task % out.count;
                    int from = task / out.count * size;
                    Complex factor = kept.apply(c);
                    tile.clear();
                    tile.add(factor.re(), factor.im(), out.data, out.start(c) + from);
                    for (int j = 0; j < count; j++) {
                        tile.add(matrix.re(c)[j], matrix.im(c)[j], data, start(j) + from);
                    }
                    tile.store(out.data, out.start(c) + from);
                });
    }

    /**
     * Makes the columns orthonormal in place, by Cholesky QR.
     *
     * @return a lower bound of their least singular value before; 0 or NaN if they were dependent
     */
    double orthonormalize(SpinRun workers) {
        ComplexMatrix inverse = inverseFactor(workers);
        int size = Tile.size(length);
        workers.loop(length / size, (long) length * count * count, () -> new Tile(length), (tile, task) -> {
            for (int c = count - 1; c >= 0; c--) {
                tile.clear();
                for (int j = 0; j <= c; j++) {
                    tile.add(inverse.re(c)[j], inverse.im(c)[j], data, start(j) + task * size);
                }
                tile.store(data, start(c) + task * size);
            }
        });
        double[] rows = new double[count];
        double widest = 0;
        for (int c = 0; c < count; c++) {
            double sum = 0;
            for (int j = 0; j <= c; j++) {
                double entry = inverse.get(j, c).abs();
                sum += entry;
                rows[j] += entry;
            }
            widest = Math.max(widest, sum);
        }
        return 1 / Math.sqrt(widest * Vectors.largest(rows));
    }

    /** R⁻¹, for the upper triangular R with R*R = V*V: Gram-Schmidt on the unit vectors, in the product of V*V. */
    ComplexMatrix inverseFactor(SpinRun workers) {
        ComplexMatrix gram = hermitianInner(this, workers);
        ComplexMatrix inverse = new ComplexMatrix(count, count);
        for (int c = 0; c < count; c++) {
            double[] re = inverse.re(c);
            double[] im = inverse.im(c);
            double square = gram.re(c)[c];
            re[c] = 1;
            for (int j = 0; j < c; j++) {
                Complex along = ComplexProducts.dot(inverse.re(j), inverse.im(j), gram.re(c), gram.im(c), 0);
                square -= along.re() * along.re() + along.im() * along.im();
                ComplexProducts.add(-along.re(), -along.im(), inverse.re(j), inverse.im(j), re, im, 0);
            }
            double scale = 1 / Math.sqrt(square);
            for (int j = 0; j <= c; j++) {
                re[j] *= scale;
                im[j] *= scale;
            }
        }
        return inverse;
    }
}
