package org.gridless.phase.internal.panel;

import java.util.List;
import org.gridless.api.Complex;

/** A small complex matrix by rows. Operations return new matrices; a singular solve gives entries that are not finite. */
public final class Mat {
    public final int rows;
    public final int columns;
    public final double[] re;
    public final double[] im;

    /** A matrix of zeros. */
    public Mat(int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
        re = new double[rows * columns];
        im = new double[rows * columns];
    }

    public static Mat identity(int n) {
        Mat identity = new Mat(n, n);
        for (int i = 0; i < n; i++) {
            identity.re[i * n + i] = 1;
        }
        return identity;
    }

    public static Mat column(List<Complex> entries) {
        Mat column = new Mat(entries.size(), 1);
        for (int i = 0; i < column.rows; i++) {
            column.set(i, 0, entries.get(i));
        }
        return column;
    }

    public Complex get(int i, int j) {
        return new Complex(re[i * columns + j], im[i * columns + j]);
    }

    public void set(int i, int j, Complex value) {
        re[i * columns + j] = value.re();
        im[i * columns + j] = value.im();
    }

    /** |re| + |im| of the entry with this index. */
    public double size(int entry) {
        return Math.abs(re[entry]) + Math.abs(im[entry]);
    }

    /** The largest {@link #size(int)}; NaN if any is. */
    public double norm() {
        double norm = 0;
        for (int e = 0; e < re.length; e++) {
            norm = Math.max(norm, size(e));
        }
        return norm;
    }

    public Mat copy() {
        return block(0, rows, 0, columns);
    }

    public Mat block(int top, int height, int left, int width) {
        Mat block = new Mat(height, width);
        for (int i = 0; i < height; i++) {
            System.arraycopy(re, (top + i) * columns + left, block.re, i * width, width);
            System.arraycopy(im, (top + i) * columns + left, block.im, i * width, width);
        }
        return block;
    }

    /** Overwrites a block. */
    public void put(int top, int left, Mat block) {
        for (int i = 0; i < block.rows; i++) {
            for (int j = 0; j < block.columns; j++) {
                re[(top + i) * columns + left + j] = block.re[i * block.columns + j];
                im[(top + i) * columns + left + j] = block.im[i * block.columns + j];
            }
        }
    }

    public Mat adjoint() {
        Mat adjoint = new Mat(/* rows= */ columns, /* columns= */ rows);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                adjoint.re[j * rows + i] = re[i * columns + j];
                adjoint.im[j * rows + i] = -im[i * columns + j];
            }
        }
        return adjoint;
    }

    /** This plus a multiple of another. */
    public Mat plus(double factor, Mat other) {
        Mat sum = new Mat(rows, columns);
        for (int e = 0; e < re.length; e++) {
            sum.re[e] = re[e] + factor * other.re[e];
            sum.im[e] = im[e] + factor * other.im[e];
        }
        return sum;
    }

    public Mat times(double factor) {
        return new Mat(rows, columns).plus(factor, this);
    }

    public Mat times(Mat other) {
        int width = other.columns;
        Mat product = new Mat(rows, width);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < width; j++) {
                double sumRe = 0;
                double sumIm = 0;
                for (int l = 0, a = i * columns, b = j; l < columns; l++, a++, b += width) {
                    sumRe += re[a] * other.re[b] - im[a] * other.im[b];
                    sumIm += re[a] * other.im[b] + im[a] * other.re[b];
                }
                product.re[i * width + j] = sumRe;
                product.im[i * width + j] = sumIm;
            }
        }
        return product;
    }

    /** This matrix with each row multiplied, or else divided, by its factor. */
    public Mat scaleRows(double[] factors, boolean divide) {
        Mat scaled = new Mat(rows, columns);
        for (int i = 0; i < rows; i++) {
            double factor = divide ? 1 / factors[i] : factors[i];
            for (int e = i * columns; e < (i + 1) * columns; e++) {
                scaled.re[e] = re[e] * factor;
                scaled.im[e] = im[e] * factor;
            }
        }
        return scaled;
    }

    public Mat inverse() {
        return solve(identity(rows));
    }

    public Mat solve(Mat sides) {
        Mat solution = sides.copy();
        copy().eliminate(solution);
        return solution;
    }

    public Complex determinant() {
        Mat upper = copy();
        Complex product = Complex.of(upper.eliminate(new Mat(rows, 0)));
        for (int i = 0; i < rows; i++) {
            if (upper.size(i * rows + i) == 0) {
                return Complex.ZERO;
            }
            product = product.times(upper.get(i, i));
        }
        return product;
    }

    /** Solves in place with partial pivoting, leaves the pivots on the diagonal, and returns the sign of the exchanges. */
    int eliminate(Mat sides) {
        int n = rows;
        int sign = 1;
        for (int p = 0; p < n; p++) {
            int pivot = p;
            for (int i = p + 1; i < n; i++) {
                pivot = size(i * n + p) > size(pivot * n + p) ? i : pivot;
            }
            if (pivot != p) {
                swapRows(p, pivot);
                sides.swapRows(p, pivot);
                sign = -sign;
            }
            double shrink = 1 / size(p * n + p);
            double a = re[p * n + p] * shrink;
            double b = im[p * n + p] * shrink;
            double factor = shrink / (a * a + b * b);
            scaleRow(p, p + 1, a * factor, -b * factor);
            sides.scaleRow(p, 0, a * factor, -b * factor);
            for (int i = p + 1; i < n; i++) {
                sides.subtractRow(i, p, 0, re[i * n + p], im[i * n + p]);
                subtractRow(i, p, p + 1, re[i * n + p], im[i * n + p]);
            }
        }
        for (int p = n - 1; p > 0; p--) {
            for (int i = 0; i < p; i++) {
                sides.subtractRow(i, p, 0, re[i * n + p], im[i * n + p]);
            }
        }
        return sign;
    }

    private void swapRows(int first, int second) {
        for (int a = first * columns, b = second * columns; a < (first + 1) * columns; a++, b++) {
            double keptRe = re[a];
            double keptIm = im[a];
            re[a] = re[b];
            im[a] = im[b];
            re[b] = keptRe;
            im[b] = keptIm;
        }
    }

    private void scaleRow(int row, int start, double a, double b) {
        for (int e = row * columns + start; e < (row + 1) * columns; e++) {
            double old = re[e];
            re[e] = old * a - im[e] * b;
            im[e] = old * b + im[e] * a;
        }
    }

    private void subtractRow(int target, int source, int start, double a, double b) {
        for (int j = start; j < columns; j++) {
            double x = re[source * columns + j];
            double y = im[source * columns + j];
            re[target * columns + j] -= x * a - y * b;
            im[target * columns + j] -= x * b + y * a;
        }
    }

    /** Orthonormal columns with the same span, by Gram-Schmidt twice; NaN if the columns are dependent. */
    public Mat orthonormal() {
        Mat basis = new Mat(rows, columns);
        for (int j = 0; j < columns; j++) {
            Mat column = block(0, rows, j, 1);
            basis.put(0, j, basis.remainder(column.times(1 / column.norm())).unit());
        }
        return basis;
    }

    /** Orthonormal columns that span all that is orthogonal to these. */
    public Mat complement() {
        Mat basis = new Mat(rows, rows);
        basis.put(0, 0, orthonormal());
        for (int j = columns; j < rows; j++) {
            Mat rest = basis.remainder(identity(rows));
            int best = 0;
            for (int i = 1; i < rows; i++) {
                best = rest.size(i * rows + i) > rest.size(best * rows + best) ? i : best;
            }
            basis.put(0, j, rest.block(0, rows, best, 1).unit());
        }
        return basis.block(0, rows, columns, rows - columns);
    }

    private Mat remainder(Mat vectors) {
        Mat adjoint = adjoint();
        Mat once = vectors.plus(-1, times(adjoint.times(vectors)));
        return once.plus(-1, times(adjoint.times(once)));
    }

    private Mat unit() {
        return times(1 / Math.sqrt(adjoint().times(this).re[0]));
    }
}
