package org.gridless.integral.internal.line;

import java.util.Arrays;
import org.gridless.integral.internal.engine.Weights;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.linalg.Vectors;

/**
 * Collects the points of a row: as they are, or as weights on the Gauss points of their panels (product integration).
 * Belongs to one thread.
 */
final class RowSink {
    private static final int N = Mesh.N;

    /** The Chebyshev coefficients of each Lagrange polynomial. */
    private static final double[][] COEFFICIENTS = coefficients();

    private final boolean keepsPoints;
    private final double[] moments = new double[N];
    private final double[][] own = new double[3][0];
    private int count;
    private double[] shared = new double[0];

    RowSink(boolean keepsPoints) {
        this.keepsPoints = keepsPoints;
    }

    private static double[][] coefficients() {
        double[] points = Chebyshev.points(N);
        double[][] transform = Chebyshev.toCoefficients(N);
        double[][] table = new double[N][N];
        for (int k = 0; k < N; k++) {
            double[] cardinal = Mesh.GAUSS.cardinal((points[k] + 1) / 2);
            for (int j = 0; j < N; j++) {
                for (int m = 0; m < N; m++) {
                    table[j][m] += transform[m][k] * cardinal[j];
                }
            }
        }
        return table;
    }

    /** Starts a row, and returns its weights on the Gauss points. */
    double[] start(Mesh mesh) {
        shared = new double[N * mesh.panels()];
        count = 0;
        return shared;
    }

    /** Adds a point, at s in [-1, 1] of its panel. */
    void add(double xi, double offset, double s, double weight) {
        if (keepsPoints) {
            for (int k = 0; count == own[2].length && k < 3; k++) {
                own[k] = Arrays.copyOf(own[k], 2 * count + 64);
            }
            own[0][count] = xi;
            own[1][count] = offset;
            own[2][count] = weight;
            count += weight == 0 ? 0 : 1;
            return;
        }
        // Even and odd degrees follow separate recurrences, which halves the chain of dependent steps.
        double factor = 4 * s * s - 2;
        double even = weight;
        double odd = weight * s;
        double evenBefore = weight * factor / 2;
        double oddBefore = odd;
        for (int m = 0; m < N; m += 2) {
            moments[m] += even;
            moments[m + 1] += odd;
            double nextEven = factor * even - evenBefore;
            double nextOdd = factor * odd - oddBefore;
            evenBefore = even;
            oddBefore = odd;
            even = nextEven;
            odd = nextOdd;
        }
    }

    /** Ends the points of a stretch of one panel. */
    void flush(int panel) {
        for (int j = 0; j < N && !keepsPoints; j++) {
            shared[N * panel + j] += Vectors.dot(COEFFICIENTS[j], moments);
        }
        Arrays.fill(moments, 0);
    }

    Weights finish(double error) {
        return new Weights(
                shared,
                Arrays.stream(own).map(values -> Arrays.copyOf(values, count)).toArray(double[][]::new),
                error);
    }
}
