package org.gridless.meshless.internal.interpolation;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.linalg.Householder;
import org.gridless.numerics.linalg.Vectors;

/** A linear function that is taken out of the data before kriging, so that it carries on beyond them. */
record Trend(double[] origin, double[] slope) {
    /** By dimension: the cells along each axis whose means are fitted, so that neither noise nor clusters count. */
    private static final int[] CELLS = {12, 5, 3};

    /** A trend is clear if it explains this share of the variance of those means, adjusted for their number. */
    private static final double CLEAR = 0.8;

    static Trend none(Sites sites) {
        return new Trend(sites.middle(), new double[sites.dimension()]);
    }

    /** The plane that the data clearly follow, or else none. */
    static Trend of(Sites sites) {
        int d = sites.dimension();
        int side = CELLS[d - 1];
        double[][] sums = new double[(int) Math.pow(side, d)][d + 2];
        for (int p = 0; p < sites.count(); p++) {
            double[] row = new double[d + 2];
            int cell = 0;
            for (int a = 0; a < d; a++) {
                row[1 + a] =
                        (sites.axes()[a][p] - sites.box().min(a)) / sites.box().side(a);
                cell = side * cell + Math.min(side - 1, (int) (side * row[1 + a]));
            }
            row[0] = 1;
            row[d + 1] = sites.values()[p];
            Vectors.add(1, row, sums[cell]);
        }
        double[][] means = Vectors.transposed(Stream.of(sums)
                .filter(sum -> sum[0] > 0)
                .map(sum -> Vectors.times(1 / sum[0], sum))
                .toArray(double[][]::new));
        int n = means[0].length;
        if (n <= d + 1) {
            return none(sites);
        }
        Householder qr = new Householder();
        double[][] columns = qr.reset(n, d + 1);
        IntStream.rangeClosed(0, d).forEach(k -> System.arraycopy(means[k], 0, columns[k], 0, n));
        qr.factor();
        double[] f = means[d + 1];
        qr.applyTransposed(f);
        double unexplained = Vectors.dot(f, f, d + 1, n) / (n - d - 1);
        if (!(qr.pivotRatio() > 1e-2 && unexplained < (1 - CLEAR) * Vectors.dot(f, f, 1, n) / (n - 1))) {
            return none(sites);
        }
        qr.solve(f);
        return new Trend(
                sites.middle(),
                IntStream.range(0, d)
                        .mapToDouble(a -> f[1 + a] / sites.box().side(a))
                        .toArray());
    }

    /** The sites with what this leaves of their values. */
    Sites residuals(Sites sites) {
        return sites.withValues(IntStream.range(0, sites.count())
                .mapToDouble(p -> sites.values()[p] - at(sites.point(p)))
                .toArray());
    }

    void addTo(double[] point, int order, double[] jet) {
        jet[0] += at(point);
        for (int a = 0; a < point.length && order > 0; a++) {
            jet[1 + a] += slope[a];
        }
    }

    private double at(double[] point) {
        double sum = 0;
        for (int a = 0; a < point.length; a++) {
            sum += slope[a] * (point[a] - origin[a]);
        }
        return sum;
    }
}
