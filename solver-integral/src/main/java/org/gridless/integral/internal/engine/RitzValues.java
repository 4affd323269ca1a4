package org.gridless.integral.internal.engine;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.UnaryOperator;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.numerics.linalg.ComplexEigenvalues;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.KrylovSpace;
import org.gridless.numerics.linalg.Vectors;

/** The Ritz values of a dense operator on a growing Krylov space. A complex one is taken in real form. Belongs to one thread. */
final class RitzValues {
    /** So many vectors are combined at a time: they stay in the cache, and the processor can prefetch each. */
    private static final int CACHED = 16;

    private final KrylovSpace space;
    private final int parts;

    /**
     * As for a {@link KrylovSpace}.
     *
     * @param stride for a complex operator, the distance from a real part to its imaginary part; else 0
     */
    RitzValues(UnaryOperator<double[][]> operator, int length, int stride, int block) {
        parts = stride > 0 ? 2 : 1;
        space = new KrylovSpace(
                operator,
                length,
                block,
                UnaryOperator.identity(),
                stride > 0 ? Optional.of(v -> timesI(v, length, stride)) : Optional.empty());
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
    List<Complex> of(int dimension, DoubleConsumer progress) {
        space.grow(dimension);
        ComplexMatrix projected = new ComplexMatrix(dimension, dimension);
        for (int j = 0; j < dimension; j++) {
            double[] column = space.column(j);
            if (!Double.isFinite(Vectors.largest(column))) {
                throw new NotSolvedException("the operator is not finite", "The left side must not vanish.");
            }
            for (int i = 0; i < Math.min(dimension, column.length / parts); i++) {
                projected.re(j)[i] = column[parts * i];
                projected.im(j)[i] = parts == 2 ? column[2 * i + 1] : 0;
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
}
