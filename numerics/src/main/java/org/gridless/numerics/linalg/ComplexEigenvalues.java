package org.gridless.numerics.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;

/** The eigenvalues of a general complex matrix, by Householder's reduction and the shifted QR method. */
public final class ComplexEigenvalues {
    private static final double EPSILON = 0x1p-52;

    /** After this many sweeps without a deflation, one sweep takes an exceptional shift, as in LAPACK. */
    private static final int EXCEPTIONAL = 10;

    private static final int MAX_SWEEPS = 300;

    private final ComplexMatrix a;
    private final double[] cos;
    private final double[] sinRe;
    private final double[] sinIm;

    private ComplexEigenvalues(ComplexMatrix a) {
        this.a = a;
        cos = new double[a.rows()];
        sinRe = new double[a.rows()];
        sinIm = new double[a.rows()];
    }

    /** The eigenvalues, in no order, of a square matrix with finite entries. The matrix is destroyed. A listener hears the share that is done, and may throw. */
    public static List<Complex> of(ComplexMatrix a, DoubleConsumer progress) {
        double largest = 0;
        for (int j = 0; j < a.columns(); j++) {
            largest = Math.max(largest, Math.max(Vectors.largest(a.re(j)), Vectors.largest(a.im(j))));
        }
        int exponent = largest == 0 ? 0 : Math.getExponent(largest);
        double shrink = Math.scalb(1.0, -exponent);
        for (int j = 0; j < a.columns(); j++) {
            for (int i = 0; i < a.rows(); i++) {
                a.re(j)[i] *= shrink;
                a.im(j)[i] *= shrink;
            }
        }
        ComplexEigenvalues work = new ComplexEigenvalues(a);
        for (int k = 0; k + 2 < a.rows(); k++) {
            progress.accept(0.5 * k / a.rows());
            work.reduce(k);
        }
        work.triangularize(progress);
        return IntStream.range(0, a.rows())
                .mapToObj(k -> a.get(k, k).times(1 / shrink))
                .toList();
    }

    /** Clears column k below the subdiagonal, by the similarity I - v v*. */
    private void reduce(int k) {
        int n = a.rows();
        int from = k + 1;
        double[] re = a.re(k).clone();
        double[] im = a.im(k).clone();
        double norm = Math.sqrt(ComplexProducts.dot(re, im, re, im, from).re());
        Arrays.fill(a.re(k), from, n, 0);
        Arrays.fill(a.im(k), from, n, 0);
        if (norm < EPSILON * EPSILON) {
            return;
        }
        Complex first = new Complex(re[from], im[from]);
        Complex shift = first.abs() < Double.MIN_NORMAL ? Complex.of(norm) : first.times(norm / first.abs());
        a.set(from, k, shift.times(-1));
        re[from] += shift.re();
        im[from] += shift.im();
        double scale = 1 / (norm * (norm + first.abs()));
        double[] productRe = new double[n];
        double[] productIm = new double[n];
        for (int j = from; j < n; j++) {
            Complex along = ComplexProducts.dot(re, im, a.re(j), a.im(j), from).times(-scale);
            ComplexProducts.add(along.re(), along.im(), re, im, a.re(j), a.im(j), from);
            ComplexProducts.add(re[j], im[j], a.re(j), a.im(j), productRe, productIm, 0);
        }
        for (int j = from; j < n; j++) {
            ComplexProducts.add(-scale * re[j], scale * im[j], productRe, productIm, a.re(j), a.im(j), 0);
        }
    }

    private double size(int row, int column) {
        return Math.abs(a.re(column)[row]) + Math.abs(a.im(column)[row]);
    }

    private void triangularize(DoubleConsumer progress) {
        int sweeps = 0;
        for (int last = a.rows() - 1; last > 0; ) {
            int first = last;
            while (first > 0
                    && size(first, first - 1) > EPSILON * (size(first, first) + size(first - 1, first - 1) + 0.01)) {
                first--;
            }
            if (first == last) {
                progress.accept(1 - 0.5 * last / a.rows());
                last--;
                sweeps = 0;
            } else if (++sweeps > MAX_SWEEPS) {
                throw new NotSolvedException("the QR method did not converge", "Ask for fewer eigenvalues.");
            } else {
                sweep(
                        first,
                        last,
                        sweeps % EXCEPTIONAL == 0
                                ? a.get(last, last).plus(Complex.cis(sweeps).times(size(last, last - 1)))
                                : wilkinsonShift(last));
            }
        }
    }

    /** The eigenvalue of the last 2 by 2 block that is nearer to its last entry. */
    private Complex wilkinsonShift(int last) {
        Complex half = a.get(last - 1, last - 1).minus(a.get(last, last)).times(0.5);
        Complex product = a.get(last, last - 1).times(a.get(last - 1, last));
        Complex square = half.times(half).plus(product);
        Complex root = Complex.cis(Math.atan2(square.im(), square.re()) / 2).times(Math.sqrt(square.abs()));
        Complex sum = half.plus(root.times(half.times(root.conjugate()).re() < 0 ? -1 : 1));
        return sum.abs() == 0 ? a.get(last, last) : a.get(last, last).minus(product.over(sum));
    }

    /** Replaces a diagonal block less the shift, Q R, by R Q, and adds the shift again. */
    private void sweep(int first, int last, Complex shift) {
        for (int j = first; j <= last; j++) {
            a.add(j, j, shift.times(-1));
            rotateRows(a.re(j), a.im(j), first, j);
            if (j < last) {
                chooseRotation(j);
            }
        }
        for (int j = first; j < last; j++) {
            rotateColumns(j, first);
            a.add(j, j, shift);
        }
        a.add(last, last, shift);
    }

    /** The rotation of rows j and j + 1 that clears the subdiagonal entry of column j. */
    private void chooseRotation(int j) {
        Complex top = a.get(j, j);
        Complex below = a.get(j + 1, j);
        double topSize = top.abs();
        double length = Math.hypot(topSize, below.abs());
        Complex unit = topSize < Double.MIN_NORMAL ? Complex.ONE : top.times(1 / topSize);
        Complex sin = unit.times(below.conjugate()).times(1 / length);
        cos[j] = topSize / length;
        sinRe[j] = sin.re();
        sinIm[j] = sin.im();
        a.set(j, j, unit.times(length));
        a.set(j + 1, j, Complex.ZERO);
    }

    private void rotateRows(double[] re, double[] im, int from, int to) {
        double x = re[from];
        double y = im[from];
        for (int i = from; i < to; i++) {
            double u = re[i + 1];
            double v = im[i + 1];
            re[i] = cos[i] * x + (sinRe[i] * u - sinIm[i] * v);
            im[i] = cos[i] * y + (sinRe[i] * v + sinIm[i] * u);
            double next = cos[i] * u - sinRe[i] * x - sinIm[i] * y;
            y = cos[i] * v - sinRe[i] * y + sinIm[i] * x;
            x = next;
        }
        re[to] = x;
        im[to] = y;
    }

    private void rotateColumns(int j, int from) {
        double[] xRe = a.re(j);
        double[] xIm = a.im(j);
        double[] yRe = a.re(j + 1);
        double[] yIm = a.im(j + 1);
        double c = cos[j];
        double s = sinRe[j];
        double t = sinIm[j];
        for (int i = from; i <= j + 1; i++) {
            double x = xRe[i];
            double y = xIm[i];
            double u = yRe[i];
            double v = yIm[i];
            xRe[i] = c * x + s * u + t * v;
            xIm[i] = c * y + s * v - t * u;
            yRe[i] = c * u - s * x + t * y;
            yIm[i] = c * v - s * y - t * x;
        }
    }
}
