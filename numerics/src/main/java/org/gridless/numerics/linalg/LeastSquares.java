package org.gridless.numerics.linalg;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.ojalgo.matrix.decomposition.SingularValue;
import org.ojalgo.matrix.store.GenericStore;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.scalar.ComplexNumber;

/** Complex least squares for matrices that may be singular to rounding. The entries must be finite. */
public final class LeastSquares {
    private LeastSquares() {}

    /** The singular values, largest first. */
    public static double[] singularValues(ComplexMatrix a) {
        Optional<double[]> offered = service(a).flatMap(service -> service.singularValues(a));
        if (offered.isPresent()) {
            return offered.get();
        }
        GenericStore<ComplexNumber> store = store(a);
        SingularValue<ComplexNumber> svd = SingularValue.C128.make(store);
        svd.computeValuesOnly(store);
        return svd.getSingularValues().toRawCopy1D();
    }

    /**
     * The solutions of least norm, by a singular value decomposition. Leaves its arguments as they are.
     *
     * @param cut singular values below this share of the largest count as zero
     */
    public static ComplexMatrix bySvd(ComplexMatrix a, ComplexMatrix b, double cut) {
        Optional<ComplexMatrix> offered = service(a).flatMap(service -> service.leastSquares(a, b, cut));
        if (offered.isPresent()) {
            return offered.get();
        }
        GenericStore<ComplexNumber> store = store(a);
        SingularValue<ComplexNumber> svd = SingularValue.C128.make(store);
        svd.decompose(store);
        MatrixStore<ComplexNumber> u = svd.getU();
        MatrixStore<ComplexNumber> v = svd.getV();
        double[] sigma = svd.getSingularValues().toRawCopy1D();
        ComplexMatrix x = new ComplexMatrix(a.columns(), b.columns());
        for (int k = 0; k < sigma.length && sigma[k] > 0 && sigma[k] >= cut * sigma[0]; k++) {
            for (int side = 0; side < b.columns(); side++) {
                Complex projection = Complex.ZERO;
                for (int i = 0; i < a.rows(); i++) {
                    projection = projection.plus(entry(u, i, k).conjugate().times(b.get(i, side)));
                }
                for (int j = 0; j < a.columns(); j++) {
                    x.add(j, side, entry(v, j, k).times(projection).times(1 / sigma[k]));
                }
            }
        }
        return x;
    }

    /**
     * Basic solutions, by Householder QR with column pivoting. Destroys its arguments. Column norms must stay within
     * 1e±150.
     *
     * @param cut the factorization stops at a pivot below this share of the first
     */
    public static ComplexMatrix byPivotedQr(ComplexMatrix a, ComplexMatrix b, double cut) {
        int n = a.columns();
        int[] order = IntStream.range(0, n).toArray();
        double[] squares = new double[n];
        Arrays.setAll(squares, j -> reflect(a.re[j], a.im[j], 0, a.re[j], a.im[j], 0, 0));
        Complex[] diagonal = new Complex[n];
        double floor = cut * cut * Arrays.stream(squares).max().orElse(0);
        int rank = 0;
        for (; rank < Math.min(n, a.rows()); rank++) {
            int best = rank;
            for (int j = rank + 1; j < n; j++) {
                best = squares[order[j]] > squares[order[best]] ? j : best;
            }
            int pivot = order[best];
            if (!(squares[pivot] > floor)) {
                break;
            }
            order[best] = order[rank];
            order[rank] = pivot;
            double norm = Math.sqrt(squares[pivot]);
            Complex head = a.get(rank, pivot);
            diagonal[rank] = head.abs() == 0 ? Complex.of(-norm) : head.times(-norm / head.abs());
            a.set(rank, pivot, head.minus(diagonal[rank]));
            double weight = 1 / (norm * (norm + head.abs()));
            for (int j = rank + 1; j < n; j++) {
                squares[order[j]] =
                        reflect(a.re[pivot], a.im[pivot], weight, a.re[order[j]], a.im[order[j]], rank, rank + 1);
            }
            for (int side = 0; side < b.columns(); side++) {
                reflect(a.re[pivot], a.im[pivot], weight, b.re[side], b.im[side], rank, rank + 1);
            }
        }
        ComplexMatrix x = new ComplexMatrix(n, b.columns());
        for (int side = 0; side < b.columns(); side++) {
            for (int k = rank - 1; k >= 0; k--) {
                Complex value = b.get(k, side).over(diagonal[k]);
                x.set(order[k], side, value);
                subtract(a.re[order[k]], a.im[order[k]], value.re(), value.im(), b.re[side], b.im[side], 0, k);
            }
        }
        return x;
    }

    /** Applies I - weight v v* to the rows from {@code from} on, and returns the squared norm of those from {@code rest}. */
    private static double reflect(
            double[] vRe, double[] vIm, double weight, double[] re, double[] im, int from, int rest) {
        if (weight != 0) {
            double dotRe = 0;
            double dotIm = 0;
            for (int i = from; i < re.length; i++) {
                dotRe += vRe[i] * re[i] + vIm[i] * im[i];
                dotIm += vRe[i] * im[i] - vIm[i] * re[i];
            }
            subtract(vRe, vIm, weight * dotRe, weight * dotIm, re, im, from, re.length);
        }
        double square = 0;
        for (int i = rest; i < re.length; i++) {
            square += re[i] * re[i] + im[i] * im[i];
        }
        return square;
    }

    private static void subtract(
            double[] vRe, double[] vIm, double a, double b, double[] re, double[] im, int from, int to) {
        for (int i = from; i < to; i++) {
            re[i] -= vRe[i] * a - vIm[i] * b;
            im[i] -= vRe[i] * b + vIm[i] * a;
        }
    }

    private static Optional<ComplexFactorizations> service(ComplexMatrix a) {
        return ComplexFactorizations.of(Math.min(a.rows(), a.columns()), ComplexFactorizations.LARGE_SINGULAR);
    }

    private static GenericStore<ComplexNumber> store(ComplexMatrix a) {
        GenericStore<ComplexNumber> store = GenericStore.C128.make(a.rows(), a.columns());
        for (int j = 0; j < a.columns(); j++) {
            for (int i = 0; i < a.rows(); i++) {
                store.set(i, j, ComplexNumber.of(a.re[j][i], a.im[j][i]));
            }
        }
        return store;
    }

    private static Complex entry(MatrixStore<ComplexNumber> matrix, int row, int column) {
        ComplexNumber value = matrix.get(row, column);
        return new Complex(value.doubleValue(), value.i);
    }
}
