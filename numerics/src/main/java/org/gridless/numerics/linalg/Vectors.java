package org.gridless.numerics.linalg;

/** Loops on real vectors. */
public final class Vectors {
    private Vectors() {}

    /** The sum of a[i] b[i] over a range, in four independent chains. */
    public static double dot(double[] a, double[] b, int from, int to) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = from;
        for (; i + 3 < to; i += 4) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
        }
        for (; i < to; i++) {
            s0 += a[i] * b[i];
        }
        return s0 + s1 + (s2 + s3);
    }

    /** The sum over the length of the first. */
    public static double dot(double[] a, double[] b) {
        return dot(a, b, 0, a.length);
    }

    /** Adds factor × x to y over a range. */
    public static void add(double factor, double[] x, double[] y, int from, int to) {
        for (int i = from; i < to; i++) {
            y[i] += factor * x[i];
        }
    }

    /** Adds factor × x to y, over the length of x. */
    public static void add(double factor, double[] x, double[] y) {
        add(factor, x, y, 0, x.length);
    }

    /** The largest modulus over a range; NaN if an entry is. */
    public static double maxAbs(double[] x, int from, int to) {
        double largest = 0;
        for (int i = from; i < to; i++) {
            largest = Math.max(largest, Math.abs(x[i]));
        }
        return largest;
    }

    public static double maxAbs(double[] x) {
        return maxAbs(x, 0, x.length);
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
        double largest = maxAbs(x);
        double[] scaled = times(largest > Double.MIN_NORMAL ? 1 / largest : 0, x);
        return largest * Math.sqrt(dot(scaled, scaled));
    }

    /** A new vector, factor × x. */
    public static double[] times(double factor, double[] x) {
        double[] product = new double[x.length];
        add(factor, x, product);
        return product;
    }
}
