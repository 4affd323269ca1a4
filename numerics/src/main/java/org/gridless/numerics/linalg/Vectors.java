package org.gridless.numerics.linalg;

import java.util.Arrays;

/** Loops over a run of entries, and the arrays that they work on. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] a, double[] b, int from, int to) {
        return dot(a, b, 0, from, to);
    }

    /** The sum of a[i] b[i + shift] over a range of i. */
    public static double dot(double[] a, double[] b, int shift, int from, int to) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            s0 += a[i] * b[i + shift];
            s1 += a[i + 1] * b[i + shift + 1];
            s2 += a[i + 2] * b[i + shift + 2];
            s3 += a[i + 3] * b[i + shift + 3];
        }
        for (; i < to; i++) {
            s0 += a[i] * b[i + shift];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** Adds a multiple of x to y. */
    public static void add(double factor, double[] x, double[] y, int from, int to) {
        for (int i = from; i < to; i++) {
            y[i] += factor * x[i];
        }
    }

    /** Subtracts the products of four rows, from the first on, with the start of x, from four entries of y. */
    public static void subtractFourProducts(double[][] rows, int first, double[] x, int length, double[] y, int at) {
        double[] p = rows[first];
        double[] q = rows[first + 1];
        double[] r = rows[first + 2];
        double[] s = rows[first + 3];
        double px = 0;
        double qx = 0;
        double rx = 0;
        double sx = 0;
        for (int j = 0; j < length; j++) {
            px += p[j] * x[j];
            qx += q[j] * x[j];
            rx += r[j] * x[j];
            sx += s[j] * x[j];
        }
        y[at] -= px;
        y[at + 1] -= qx;
        y[at + 2] -= rx;
        y[at + 3] -= sx;
    }

    /** Adds multiples of four rows, from the first on, to y. Each entry of y is loaded once for all four, and not for zeros. */
    public static void addFour(
            double a, double b, double c, double d, double[][] rows, int first, double[] y, int from, int to) {
        if (a != 0 || b != 0 || c != 0 || d != 0) {
            double[] p = rows[first];
            double[] q = rows[first + 1];
            double[] r = rows[first + 2];
            double[] s = rows[first + 3];
            for (int j = from; j < to; j++) {
                y[j] += a * p[j] + b * q[j] + (c * r[j] + d * s[j]);
            }
        }
    }

    /** A new vector: the sum of the rows, each times its weight, as far as there are both. */
    public static double[] combination(double[] weights, double[][] rows) {
        double[][] used = Arrays.copyOf(rows, Math.min(rows.length, weights.length));
        double[][] sum = new double[1][rows[0].length];
        PlainKernels.accumulate(1, new double[][] {weights}, 0, used, sum, 0, sum[0].length);
        return sum[0];
    }

    /** The largest size of an entry; NaN if one is. */
    public static double largest(double[] x, int from, int to) {
        double largest = 0;
        for (int i = from; i < to; i++) {
            largest = Math.max(largest, Math.abs(x[i]));
        }
        return largest;
    }

    /** The sum over the length of the first. */
    public static double dot(double[] a, double[] b) {
        return dot(a, b, 0, a.length);
    }

    /** Adds factor × x to y, over the length of x. */
    public static void add(double factor, double[] x, double[] y) {
        add(factor, x, y, 0, x.length);
    }

    /** The largest size of any entry. */
    public static double largest(double[] x) {
        return largest(x, 0, x.length);
    }

    /** The sum of the moduli over a range. */
    public static double sumAbs(double[] x, int from, int to) {
        double even = 0;
        double odd = 0;
        int i = from;
        for (; i + 1 < to; i += 2) {
            even += Math.abs(x[i]);
            odd += Math.abs(x[i + 1]);
        }
        return even + odd + (i < to ? Math.abs(x[i]) : 0);
    }

    /** The Euclidean norm, safe from overflow and underflow. */
    public static double norm(double[] x) {
        double square = dot(x, x);
        if (square > 1e-280 && square < 1e280) {
            return Math.sqrt(square);
        }
        double largest = largest(x);
        double[] scaled = times(largest > Double.MIN_NORMAL ? 1 / largest : 0, x);
        return largest * Math.sqrt(dot(scaled, scaled));
    }

    /** A new vector, factor × x. */
    public static double[] times(double factor, double[] x) {
        double[] product = new double[x.length];
        add(factor, x, product);
        return product;
    }

    /** A new vector of the products of the entries, over the length of the first. */
    public static double[] times(double[] factors, double[] x) {
        double[] product = new double[factors.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = factors[i] * x[i];
        }
        return product;
    }

    /** A new matrix by rows, copied a cache line at a time. */
    public static double[][] transposed(double[][] a) {
        double[][] out = new double[a[0].length][a.length];
        for (int first = 0; first < a.length; first += 8) {
            for (int j = 0; j < out.length; j++) {
                for (int i = first; i < Math.min(a.length, first + 8); i++) {
                    out[j][i] = a[i][j];
                }
            }
        }
        return out;
    }

    /** One vector after another. */
    public static double[] joined(double[] first, double[] second) {
        double[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    /** Writes the product of a block of a symmetric matrix, given by the rows of its lower triangle, with x. */
    public static void multiplySymmetric(double[][] lower, int from, int to, double[] x, double[] out) {
        Arrays.fill(out, from, to, 0);
        int i = from;
        for (; i < to - 1; i += 2) {
            double[] first = lower[i];
            double[] second = lower[i + 1];
            double x0 = x[i];
            double x1 = x[i + 1];
            double s0 = first[i] * x0 + second[i] * x1;
            double s1 = second[i] * x0 + second[i + 1] * x1;
            for (int j = from; j < i; j++) {
                s0 += first[j] * x[j];
                s1 += second[j] * x[j];
                out[j] += first[j] * x0 + second[j] * x1;
            }
            out[i] = s0;
            out[i + 1] = s1;
        }
        if (i < to) {
            out[i] = dot(lower[i], x, from, to);
            add(x[i], lower[i], out, from, i);
        }
    }

    /** This array if it is long enough, else a new one. */
    public static double[] atLeast(double[] array, int length) {
        return array.length >= length ? array : new double[length];
    }

    /** These arrays if they are enough and long enough, else new ones. */
    public static double[][] atLeast(double[][] arrays, int count, int length) {
        int held = arrays.length == 0 ? 0 : arrays[0].length;
        return arrays.length >= count && held >= length
                ? arrays
                : new double[Math.max(count, arrays.length)][Math.max(length, held)];
    }

    /** The rows of a lower triangle, with more added if there are fewer than n. */
    public static double[][] triangle(double[][] rows, int n) {
        if (rows.length >= n) {
            return rows;
        }
        double[][] more = Arrays.copyOf(rows, n);
        for (int i = rows.length; i < n; i++) {
            more[i] = new double[i + 1];
        }
        return more;
    }
}
