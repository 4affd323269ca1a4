package org.gridless.numerics.chebyshev;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.jtransforms.fft.DoubleFFT_1D;

/** Polynomials on [-1, 1] through the extremal Chebyshev points, which ascend and include both ends. */
public final class Chebyshev {
    private Chebyshev() {}

    /** At least two points, exactly symmetric. */
    public static double[] points(int count) {
        double[] points = new double[count];
        Arrays.setAll(points, j -> Math.sin(Math.PI * (2 * j - count + 1) / (2.0 * (count - 1))));
        return points;
    }

    /** The points as nodes of [-1, 1], or their tensor product in a square, the first axis varying fastest. */
    public static Nodes nodes(int count, int dimension) {
        Interval[] ranges = new Interval[dimension];
        Arrays.fill(ranges, Domain.interval(-1, 1));
        Rule grid = new Rule(dimension);
        Region.box(ranges).carry(points(count), new double[count], grid);
        return Nodes.of(dimension == 1 ? ranges[0] : new Box(List.of(ranges)), grid.points());
    }

    /** The matrix, by rows, from values at the points to coefficients. */
    public static double[][] toCoefficients(int count) {
        int n = count - 1;
        double[][] matrix = new double[count][count];
        for (int m = 0; m <= n; m++) {
            for (int j = 0; j <= n; j++) {
                double weight = (m % n == 0 ? 0.5 : 1) * (j % n == 0 ? 0.5 : 1) * 2 / n;
                matrix[m][j] = weight * Math.cos(Math.PI * (m * (n - j) % (2 * n)) / n);
            }
        }
        return matrix;
    }

    /** Turns complex values at the points into coefficients, in place and in O(n log n) for any length. */
    public static void transform(double[] re, double[] im) {
        int n = re.length - 1;
        double[] even = new double[4 * n];
        for (int j = 0; j < 2 * n; j++) {
            even[2 * j] = re[Math.abs(n - j)];
            even[2 * j + 1] = im[Math.abs(n - j)];
        }
        new DoubleFFT_1D(2L * n).complexForward(even);
        for (int m = 0; m <= n; m++) {
            double weight = (m % n == 0 ? 0.5 : 1) / n;
            re[m] = weight * even[2 * m];
            im[m] = weight * even[2 * m + 1];
        }
    }

    /** The matrix, by rows, from values at the points to derivatives there. */
    public static double[][] differentiation(int count) {
        int n = count - 1;
        double[][] matrix = new double[count][count];
        for (int i = 0; i <= n; i++) {
            for (int j = 0; j <= n; j++) {
                if (i != j) {
                    // The difference of two points as a product, which does not cancel.
                    double gap = 2 * Math.sin(Math.PI * (i + j) / (2.0 * n)) * Math.sin(Math.PI * (i - j) / (2.0 * n));
                    matrix[i][j] = barycentricWeight(j, n) / barycentricWeight(i, n) / gap;
                    matrix[i][i] -= matrix[i][j];
                }
            }
        }
        return matrix;
    }

    /** Writes the value at t of each polynomial that is 1 at one of the points and 0 at the others. */
    public static void cardinal(double[] points, double t, double[] out) {
        int n = points.length - 1;
        double sum = 0;
        for (int j = 0; j <= n; j++) {
            out[j] = barycentricWeight(j, n) / (t - points[j]);
            if (Double.isInfinite(out[j])) {
                Arrays.fill(out, 0, n + 1, 0);
                out[j] = 1;
                return;
            }
            sum += out[j];
        }
        for (int j = 0; j <= n; j++) {
            out[j] /= sum;
        }
    }

    /** The sum at t of a series with {@code count} coefficients, by Clenshaw's recurrence. */
    public static double sum(double[] coefficients, int count, double t) {
        double next = 0;
        double afterNext = 0;
        for (int m = count - 1; m > 0; m--) {
            double current = coefficients[m] - afterNext + 2 * t * next;
            afterNext = next;
            next = current;
        }
        return coefficients[0] - afterNext + t * next;
    }

    /** The derivatives at t of T_0 to T_(count-1): entry [l][n] is derivative l of T_n. */
    public static double[][] derivatives(double t, int count, int order) {
        double[][] table = new double[order + 1][count];
        table[0][0] = 1;
        for (int l = 0; l <= order; l++) {
            for (int n = 1; n < count; n++) {
                double product = t * table[l][n - 1] + (l > 0 ? l * table[l - 1][n - 1] : 0);
                table[l][n] = n == 1 ? product : 2 * product - table[l][n - 2];
            }
        }
        return table;
    }

    private static double barycentricWeight(int j, int n) {
        return (j % 2 == 0 ? 1 : -1) * (j % n == 0 ? 0.5 : 1);
    }
}
