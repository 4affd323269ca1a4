package org.gridless.phase.internal.panel;

import java.util.Arrays;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.linalg.ComplexSystem;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.RealMatrix;

/** The extremal Chebyshev points of [-1, 1] and their operators. Vectors are padded for the kernels. Immutable. */
public final class Grid {
    public static final double EPSILON = 0x1p-52;
    public static final int MIN_POINTS = 12;
    public static final int MAX_POINTS = 64;

    private static final Grid OF_24 = new Grid(24);

    /** The number of points. */
    public final int k;

    public final double[] x;
    public final double[] weights;
    public final double[] zeros;
    public final double[] ones;
    public final RealMatrix derivative;

    /** Integrates from -1. */
    public final RealMatrix integral;

    final RealMatrix integralFromRight;
    final RealMatrix integralFromMiddle;

    /** The reciprocal of the distance from each point to the next. */
    final double[] closeness;

    private final double[] fromLeft;
    private final double[] barycentric;
    private final double[][] coefficients;
    private final Kernels kernels = Kernels.best();

    /** Built on first use. */
    private static final class Thirty {
        static final Grid GRID = new Grid(30);

        private Thirty() {}
    }

    private Grid(int k) {
        this.k = k;
        x = Chebyshev.points(k);
        zeros = vector();
        ones = vector();
        Arrays.fill(ones, 1);
        derivative = new RealMatrix(Chebyshev.differentiation(k));
        coefficients = Chebyshev.toCoefficients(k);
        double[][] left = new double[k][];
        Arrays.setAll(left, i -> integralTo(Math.PI * (k - 1 - i) / (k - 1), coefficients));
        Arrays.fill(left[0], 0);
        double[] half = integralTo(Math.PI / 2, coefficients);
        double[][] right = new double[k][k];
        double[][] middle = new double[k][k];
        for (int i = 0; i < k; i++) {
            for (int j = 0; j < k; j++) {
                right[i][j] = -left[k - 1 - i][k - 1 - j];
                middle[i][j] = left[i][j] - half[j];
            }
        }
        weights = left[k - 1];
        integral = new RealMatrix(left);
        integralFromRight = new RealMatrix(right);
        integralFromMiddle = new RealMatrix(middle);
        fromLeft = new double[k];
        Arrays.setAll(fromLeft, j -> 2 * Math.pow(Math.sin(Math.PI * j / (2 * (k - 1))), 2));
        closeness = new double[k - 1];
        Arrays.setAll(closeness, j -> 1 / (x[j + 1] - x[j]));
        barycentric = new double[k];
        Arrays.setAll(barycentric, j -> (j % 2 == 0 ? 1 : -1) * (j % (k - 1) == 0 ? 0.5 : 1));
    }

    public static Grid of(int points) {
        return points == 24 ? OF_24 : points == 30 ? Thirty.GRID : new Grid(points);
    }

    /** The weights of the integral from -1 to cos(angle). */
    private static double[] integralTo(double angle, double[][] coefficients) {
        double[] row = new double[coefficients.length];
        for (int m = row.length - 1; m >= 0; m--) {
            double atStart = m % 2 == 0 ? -1 : 1;
            double moment = (Math.cos((m + 1) * angle) - atStart) / (2 * (m + 1))
                    - (m == 1 ? 0 : (Math.cos((m - 1) * angle) - atStart) / (2 * (m - 1)));
            for (int j = 0; j < row.length; j++) {
                row[j] += moment * coefficients[m][j];
            }
        }
        return row;
    }

    /** A new vector of zeros. */
    public double[] vector() {
        return new double[Kernels.padded(k)];
    }

    public void multiply(RealMatrix matrix, double[] re, double[] im, double[] outRe, double[] outIm) {
        kernels.multiply(matrix, re, im, outRe, outIm);
    }

    public boolean solve(ComplexSystem system) {
        return kernels.solve(system);
    }

    /** The largest of the last three Chebyshev coefficients. */
    public double tail(double[] values) {
        double[] first = coefficients[k - 3];
        double[] second = coefficients[k - 2];
        double[] third = coefficients[k - 1];
        double offset = values[k / 2];
        double a = 0;
        double b = 0;
        double c = 0;
        for (int j = 0; j < k; j++) {
            double value = values[j] - offset;
            a += first[j] * value;
            b += second[j] * value;
            c += third[j] * value;
        }
        return Math.max(Math.abs(a), Math.max(Math.abs(b), Math.abs(c)));
    }

    public double tail(double[] re, double[] im) {
        return Math.max(tail(re), tail(im));
    }

    /** The largest |re| + |im|; NaN if any is. */
    public double size(double[] re, double[] im) {
        // Numbers without a sign are in the order of their bits, with NaN last. Comparing those needs no branch.
        long largest = 0;
        for (int j = 0; j < k; j++) {
            largest = Math.max(largest, Double.doubleToRawLongBits(Math.abs(re[j]) + Math.abs(im[j])) & Long.MAX_VALUE);
        }
        return Double.longBitsToDouble(largest);
    }

    public double dot(double[] a, double[] b) {
        double even = 0;
        double odd = k % 2 == 0 ? 0 : a[k - 1] * b[k - 1];
        for (int j = 1; j < k; j += 2) {
            even += a[j - 1] * b[j - 1];
            odd += a[j] * b[j];
        }
        return even + odd;
    }

    /** The interpolant at many points of [-1, 1], by Clenshaw's recurrence on all of them at once. */
    double[] interpolate(double[] values, double[] at) {
        double[] next = new double[at.length];
        double[] afterNext = new double[at.length];
        for (int m = k - 1; m >= 0; m--) {
            double coefficient = dot(coefficients[m], values);
            double factor = m == 0 ? 1 : 2;
            for (int p = 0; p < at.length; p++) {
                afterNext[p] = coefficient - afterNext[p] + factor * at[p] * next[p];
            }
            double[] newest = afterNext;
            afterNext = next;
            next = newest;
        }
        return next;
    }

    /** Writes the points of a panel. The outer ones move just inside it, so that a jump at an edge is not seen. */
    public void nodes(double from, double to, double[] out) {
        double h = (to - from) / 2;
        for (int j = 0; j < (k + 1) / 2; j++) {
            out[j] = from + h * fromLeft[j];
            out[k - 1 - j] = to - h * fromLeft[j];
        }
        out[0] = inward(from, to);
        out[k - 1] = inward(to, from);
    }

    /** A point next to an edge, on the side of the other edge. */
    public static double inward(double edge, double other) {
        return edge + Math.copySign(Math.max(Math.ulp(edge), 1e-17 * Math.abs(other - edge)), other - edge);
    }

    /** Writes the weights that interpolate at t. Distances count from the nearer edge, which keeps thin layers accurate. */
    public void cardinal(double from, double to, double t, double[] out) {
        boolean left = t - from <= to - t;
        double distance = 2 * (left ? t - from : to - t) / (to - from);
        double sum = 0;
        for (int j = 0; j < k; j++) {
            double weight = barycentric[j] / (distance - fromLeft[j]);
            out[left ? j : k - 1 - j] = weight;
            sum += weight;
        }
        boolean atNode = Double.isInfinite(sum);
        double factor = 1 / sum;
        for (int j = 0; j < k; j++) {
            out[j] = atNode ? (Double.isInfinite(out[j]) ? 1 : 0) : out[j] * factor;
        }
    }

    /** The total variation of some values at the nodes. */
    double variation(double[] re, double[] im) {
        double sum = 0;
        for (int j = 1; j < k; j++) {
            sum += Math.abs(re[j] - re[j - 1]) + Math.abs(im[j] - im[j - 1]);
        }
        return sum;
    }
}
