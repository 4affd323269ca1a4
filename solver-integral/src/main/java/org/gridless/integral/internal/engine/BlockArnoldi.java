package org.gridless.integral.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.function.UnaryOperator;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.numerics.linalg.ComplexEigenvalues;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Vectors;

/**
 * A growing block Krylov space, and the Ritz values of an operator on it. A complex operator is taken in real form, and
 * the basis then holds i times each vector after that vector. Belongs to one thread.
 */
final class BlockArnoldi {
    /** A vector that keeps this share of its length in a projection is orthogonal to rounding (Kahan's test). */
    private static final double KEPT = 0.5;

    /** So many vectors are combined at a time: they stay in the cache, and the processor can prefetch each. */
    private static final int CACHED = 16;

    private final UnaryOperator<double[][]> operator;
    private final int length;
    private final int stride;
    private final int parts;
    private final int block;
    private final SplittableRandom random = new SplittableRandom(1);
    private final List<double[]> images = new ArrayList<>();
    private double[][] basis = {};
    private double[][] transposed;
    private int rank;

    /**
     * An empty space.
     *
     * @param operator maps a block of padded vectors to their images
     * @param stride for a complex operator, the distance from a real part to its imaginary part; else 0
     * @param block the number of starting vectors, which is the highest multiplicity that is sure to be found
     */
    BlockArnoldi(UnaryOperator<double[][]> operator, int length, int stride, int block) {
        this.operator = operator;
        this.length = length;
        this.stride = stride;
        this.block = block;
        parts = stride > 0 ? 2 : 1;
        transposed = new double[length][0];
    }

    /** For each row of coefficients, that combination of the first {@code depth} padded vectors. */
    static double[][] combine(double[][] coefficients, double[][] vectors, int depth, int width) {
        int count = coefficients.length;
        double[] byColumns = new double[depth * count];
        for (int c = 0; c < count; c++) {
            for (int r = 0; r < depth; r++) {
                byColumns[r * count + c] = coefficients[c][r];
            }
        }
        double[][] sums = new double[count][Kernels.padded(width)];
        for (int from = 0; from < depth && width > 0; from += CACHED) {
            double[][] some = Arrays.copyOfRange(vectors, from, Math.min(depth, from + CACHED));
            Kernels.best().products().add(byColumns, from * count, count, some, some.length, sums, count, width);
        }
        return sums;
    }

    /** The product of i and a complex vector in real form. */
    static double[] timesI(double[] v, int length, int stride) {
        double[] product = new double[v.length];
        for (int start = 0; start < length; start += 2 * stride) {
            for (int k = start; k < start + stride; k++) {
                product[k] = -v[k + stride];
                product[k + stride] = v[k];
            }
        }
        return product;
    }

    /** Grows the space to a dimension, and returns the Ritz values by decreasing modulus. */
    List<Complex> ritzValues(int dimension, DoubleConsumer progress) {
        basis = Arrays.copyOf(basis, parts * dimension);
        Arrays.setAll(transposed, k -> Arrays.copyOf(transposed[k], Kernels.padded(parts * dimension)));
        while (images.size() < dimension) {
            double[][] next = new double[Math.min(block, dimension - images.size())][];
            int parent = images.size() - block;
            Arrays.setAll(
                    next,
                    c -> parent + c < 0
                            ? randomVector()
                            : images.get(parent + c).clone());
            append(next);
            images.addAll(List.of(operator.apply(next)));
        }

        double[][] entries = combine(images.toArray(double[][]::new), transposed, length, rank);
        ComplexMatrix projected = new ComplexMatrix(dimension, dimension);
        for (int j = 0; j < dimension; j++) {
            for (int i = 0; i < dimension; i++) {
                projected.re(j)[i] = entries[j][parts * i];
                projected.im(j)[i] = parts == 2 ? entries[j][2 * i + 1] : 0;
            }
        }
        List<Complex> values = ComplexEigenvalues.of(projected, progress);
        double rounding = 1e-14 * values.stream().mapToDouble(Complex::abs).reduce(0, Math::hypot);
        return values.stream()
                .map(value -> parts == 1 ? paired(value, values) : value)
                .map(value -> Math.abs(value.im()) <= rounding ? Complex.of(value.re()) : value)
                .sorted(Comparator.comparingDouble(Complex::abs)
                        .thenComparingDouble(Complex::im)
                        .reversed())
                .toList();
    }

    /** An eigenvalue of a real matrix, made exactly real or exactly conjugate to its partner. */
    private static Complex paired(Complex value, List<Complex> all) {
        Complex partner = Collections.min(
                all,
                Comparator.comparingDouble(
                        other -> Math.abs(other.re() - value.re()) + Math.abs(other.im() + value.im())));
        return value.plus(partner.conjugate()).times(0.5);
    }

    private double[] randomVector() {
        return Arrays.copyOf(random.doubles(length, -1, 1).toArray(), Kernels.padded(length));
    }

    /** Makes a block orthonormal to the basis and within itself, and adds it to the basis. */
    private void append(double[][] next) {
        boolean orthogonal = false;
        for (int pass = 0; pass < 2 || !orthogonal; pass++) {
            double[][] along = combine(combine(next, transposed, length, rank), basis, rank, length);
            orthogonal = true;
            for (int c = 0; c < next.length; c++) {
                double[] v = next[c];
                Vectors.add(-1, along[c], v);
                for (int k = rank; k < rank + parts * c; k++) {
                    Vectors.add(-Vectors.dot(basis[k], v), basis[k], v);
                }
                double norm = Vectors.norm(v);
                if (!Double.isFinite(norm)) {
                    throw new NotSolvedException("the operator is not finite", "The left side must not vanish.");
                }
                orthogonal &= norm > KEPT;
                v = norm > 1e-290 && (pass < 2 || norm > 1e-8) ? v : randomVector();
                next[c] = Vectors.times(1 / Vectors.norm(v), v);
                basis[rank + parts * c] = next[c];
                if (parts == 2) {
                    basis[rank + 2 * c + 1] = timesI(next[c], length, stride);
                }
            }
        }
        for (int end = rank + parts * next.length; rank < end; rank++) {
            for (int k = 0; k < length; k++) {
                transposed[k][rank] = basis[rank][k];
            }
        }
    }
}
