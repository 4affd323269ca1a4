package org.gridless.numerics.linalg;

import java.util.Arrays;
import java.util.function.DoubleConsumer;

/** The QR factorization of a tall matrix, without pivoting. A workspace: it belongs to one thread, and only grows. */
public final class Householder {
    /** Column k holds R above the diagonal, and from there on the vector v of the reflection I − v vᵀ. */
    private double[][] columns = new double[0][];

    private double[] diagonal = new double[0];
    private double[] work = new double[0];
    private int height;
    private int width;

    /** Sets the size, at least as many rows as columns, and returns the columns for the caller to write. */
    public double[][] reset(int rows, int columnCount) {
        height = rows;
        width = columnCount;
        columns = Vectors.atLeast(columns, width, height);
        diagonal = Vectors.atLeast(diagonal, width);
        work = Vectors.atLeast(work, height);
        return columns;
    }

    public void factor() {
        factor(share -> {});
    }

    /** Factors, and tells the share that is done if the matrix is large. */
    public void factor(DoubleConsumer progress) {
        for (int k = 0; k < width; k++) {
            if (width > 256) {
                progress.accept((double) k / width);
            }
            double[] v = columns[k];
            double norm = Math.sqrt(Vectors.dot(v, v, k, height));
            diagonal[k] = v[k] > 0 ? -norm : norm;
            double scale = norm > 1e-150 ? 1 / Math.sqrt(norm * (norm + Math.abs(v[k]))) : 0;
            v[k] -= diagonal[k];
            for (int i = k; i < height; i++) {
                v[i] *= scale;
            }
            reflectAll(k, columns, k + 1, width);
        }
    }

    private void reflect(int k, double[] x) {
        Vectors.add(-Vectors.dot(columns[k], x, k, height), columns[k], x, k, height);
    }

    private void reflectAll(int k, double[][] vectors, int from, int to) {
        double[] v = columns[k];
        int j = from;
        for (; j < to - 3; j += 4) {
            double[] a = vectors[j];
            double[] b = vectors[j + 1];
            double[] c = vectors[j + 2];
            double[] d = vectors[j + 3];
            double sa = 0;
            double sb = 0;
            double sc = 0;
            double sd = 0;
            for (int i = k; i < height; i++) {
                sa += v[i] * a[i];
                sb += v[i] * b[i];
                sc += v[i] * c[i];
                sd += v[i] * d[i];
            }
            for (int i = k; i < height; i++) {
                double entry = v[i];
                a[i] -= sa * entry;
                b[i] -= sb * entry;
                c[i] -= sc * entry;
                d[i] -= sd * entry;
            }
        }
        for (; j < to; j++) {
            reflect(k, vectors[j]);
        }
    }

    /** Replaces x by Qᵀx, with the square Q. */
    public void applyTransposed(double[] x) {
        for (int k = 0; k < width; k++) {
            reflect(k, x);
        }
    }

    /** Replaces each of the first vectors x by Qᵀx. */
    public void applyTransposed(double[][] vectors, int count) {
        for (int k = 0; k < width; k++) {
            reflectAll(k, vectors, 0, count);
        }
    }

    /** Replaces x by Qx. */
    public void apply(double[] x) {
        for (int k = width - 1; k >= 0; k--) {
            reflect(k, x);
        }
    }

    /** Replaces the block beyond the first columns of a symmetric A, given by its lower rows, by that of QᵀAQ. */
    public void project(double[][] lower) {
        for (int k = 0; k < width; k++) {
            reflectBothSides(lower, columns[k], k, height, work);
        }
    }

    /** Replaces a block of a symmetric A by that of HAH, where H = I − v vᵀ. */
    static void reflectBothSides(double[][] lower, double[] v, int from, int to, double[] w) {
        Vectors.multiplySymmetric(lower, from, to, v, w);
        Vectors.add(-Vectors.dot(v, w, from, to) / 2, v, w, from, to);
        for (int i = from; i < to; i++) {
            double[] row = lower[i];
            double vi = v[i];
            double wi = w[i];
            for (int j = from; j <= i; j++) {
                row[j] -= vi * w[j] + wi * v[j];
            }
        }
    }

    /** Replaces the first entries of x by R⁻¹ times them. */
    public void solve(double[] x) {
        for (int k = width - 1; k >= 0; k--) {
            x[k] /= diagonal[k];
            Vectors.add(-x[k], columns[k], x, 0, k);
        }
    }

    /** Replaces the first entries of x by R⁻ᵀ times them. */
    public void solveTransposed(double[] x) {
        for (int k = 0; k < width; k++) {
            x[k] = (x[k] - Vectors.dot(columns[k], x, 0, k)) / diagonal[k];
        }
    }

    /** The least diagonal entry of R over the largest, in size; 1 if there are no columns. */
    public double pivotRatio() {
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < width; k++) {
            least = Math.min(least, Math.abs(diagonal[k]));
        }
        return width == 0 ? 1 : least / Vectors.largest(diagonal, 0, width);
    }

    /** The Frobenius norm of the inverse of R with unit columns: its condition, within the root of their number. */
    public double condition() {
        double sum = 0;
        for (int k = 0; k < width; k++) {
            Arrays.fill(work, 0, width, 0);
            work[k] = Math.sqrt(Vectors.dot(columns[k], columns[k], 0, k) + diagonal[k] * diagonal[k]);
            for (int j = k; j < width; j++) {
                work[j] = (work[j] - Vectors.dot(columns[j], work, k, j)) / diagonal[j];
                sum += work[j] * work[j];
            }
        }
        return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : Math.sqrt(sum);
    }
}
