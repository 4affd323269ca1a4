package org.gridless.numerics.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.gridless.api.Complex;

/** The eigenvalues of a Hermitian matrix, rising, and its eigenvectors, which are orthonormal even where values repeat. */
public record HermitianEigen(double[] values, ComplexMatrix vectors) {
    /** Decomposes a matrix, which is destroyed, by Householder's reduction and the implicit QL method. */
    public static HermitianEigen of(ComplexMatrix a, DoubleConsumer progress) {
        Optional<HermitianEigen> offered = ComplexFactorizations.of(a.rows(), ComplexFactorizations.LARGE_HERMITIAN)
                .flatMap(service -> service.hermitian(a));
        if (offered.isPresent()) {
            return offered.get();
        }
        int n = a.rows();
        double[] diagonal = new double[n];
        double[] beside = new double[n];
        Complex[] phases = new Complex[n];
        phases[0] = Complex.ONE;
        double scale = 0;
        for (int k = 0; k < n; k++) {
            scale = Math.max(scale, Vectors.largest(a.re(k)) + Vectors.largest(a.im(k)));
        }
        for (int k = 0; k < n; k++) {
            diagonal[k] = a.re(k)[k];
            if (k + 1 < n) {
                Complex below = reduce(a, k, 1e-19 * scale);
                beside[k] = below.abs();
                phases[k + 1] = unit(phases[k].times(below));
                progress.accept(0.5 * k / n);
            }
        }
        HermitianEigen eigen = ofTridiagonal(diagonal, beside);
        for (int c = 0; c < n; c++) {
            double[] re = eigen.vectors.re(c);
            double[] im = eigen.vectors.im(c);
            for (int i = 0; i < n; i++) {
                im[i] = re[i] * phases[i].im();
                re[i] *= phases[i].re();
            }
            for (int k = n - 2; k >= 0; k--) {
                Complex along = ComplexProducts.dot(a.re(k), a.im(k), re, im, k + 1);
                ComplexProducts.add(-along.re(), -along.im(), a.re(k), a.im(k), re, im, k + 1);
            }
            progress.accept(0.5 + 0.5 * c / n);
        }
        return eigen;
    }

    /** Decomposes a real tridiagonal matrix; {@code beside[k]} joins k and k + 1. The arguments are left as they are. */
    public static HermitianEigen ofTridiagonal(double[] diagonal, double[] beside) {
        int n = diagonal.length;
        double[] values = diagonal.clone();
        double[] rest = Arrays.copyOf(beside, n);
        rest[n - 1] = 0;
        double[][] columns = new double[n][n];
        for (int k = 0; k < n; k++) {
            columns[k][k] = 1;
        }
        Spectrum.diagonalize(values, rest, (i, sin, cos) -> {
            double[] x = columns[i];
            double[] y = columns[i + 1];
            for (int j = 0; j < n; j++) {
                double first = x[j];
                double second = y[j];
                y[j] = sin * first + cos * second;
                x[j] = cos * first - sin * second;
            }
        });
        int[] order = IntStream.range(0, n)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> values[k]))
                .mapToInt(Integer::intValue)
                .toArray();
        ComplexMatrix vectors = new ComplexMatrix(n, n);
        for (int k = 0; k < n; k++) {
            System.arraycopy(columns[order[k]], 0, vectors.re(k), 0, n);
        }
        return new HermitianEigen(
                Arrays.stream(order).mapToDouble(k -> values[k]).toArray(), vectors);
    }

    /** Clears column k by I - v v*, stores v in its place, and returns the entry that remains below the diagonal. */
    private static Complex reduce(ComplexMatrix a, int k, double negligible) {
        int n = a.rows();
        int from = k + 1;
        double[] re = a.re(k);
        double[] im = a.im(k);
        double norm = Math.sqrt(ComplexProducts.dot(re, im, re, im, from).re());
        if (norm <= negligible) {
            Arrays.fill(re, 0);
            Arrays.fill(im, 0);
            return Complex.ZERO;
        }
        Complex first = a.get(from, k);
        Complex shift = unit(first).times(norm);
        a.add(from, k, shift);
        double scale = 1 / Math.sqrt(norm * (norm + first.abs()));
        for (int i = from; i < n; i++) {
            re[i] *= scale;
            im[i] *= scale;
        }
        double[] wRe = new double[n];
        double[] wIm = new double[n];
        for (int j = from; j < n; j++) {
            ComplexProducts.add(re[j], im[j], a.re(j), a.im(j), wRe, wIm, from);
        }
        ComplexProducts.add(-ComplexProducts.dot(re, im, wRe, wIm, from).re() / 2, 0, re, im, wRe, wIm, from);
        for (int j = from; j < n; j++) {
            ComplexProducts.add(-wRe[j], wIm[j], re, im, a.re(j), a.im(j), from);
            ComplexProducts.add(-re[j], im[j], wRe, wIm, a.re(j), a.im(j), from);
        }
        return shift.times(-1);
    }

    private static Complex unit(Complex z) {
        double size = z.abs();
        return size < Double.MIN_NORMAL ? Complex.ONE : new Complex(z.re() / size, z.im() / size);
    }
}
