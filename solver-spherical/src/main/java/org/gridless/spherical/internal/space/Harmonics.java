package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFunction;

/**
 * A series of real spherical harmonics, each with the mean square 1. Those of degree l stand from l² on: order 0, then
 * the cosine and the sine of each order.
 */
public final class Harmonics {
    private static final int BATCH = 128;

    /** Points whose latitudes differ by rounding alone are on one ring. */
    private static final double SAME = 5e-16;

    /** A start below this never grows to matter, and would pass through slow subnormal numbers. */
    private static final double NEGLIGIBLE = 1e-200;

    private Harmonics() {}

    /** Hears of the Legendre functions of one order, by rising degree. The arrays are reused. */
    interface Listener {
        void accept(int degree, double[] values, double[] previous);
    }

    static int index(int degree, int order, boolean sine) {
        return degree * degree + (order == 0 ? 0 : 2 * order - (sine ? 0 : 1));
    }

    /** The normalized Legendre functions of one order, by their three-term recurrence. */
    static void legendre(int m, int top, double[] z, double[] across, Listener listener) {
        double factor = m == 0 ? 1 : Math.sqrt(2);
        for (int k = 1; k <= m; k++) {
            factor *= Math.sqrt((2.0 * k + 1) / (2 * k));
        }
        double[] now = new double[z.length];
        double[] before = new double[z.length];
        for (int i = 0; i < z.length; i++) {
            double power = Math.pow(across[i], m);
            now[i] = power < NEGLIGIBLE ? 0 : factor * power;
        }
        for (int l = m; l <= top; l++) {
            listener.accept(l, now, before);
            double a = Math.sqrt((4.0 * (l + 1) * (l + 1) - 1) / ((l + 1.0) * (l + 1) - m * m));
            double b = l == m ? 0 : Math.sqrt((1.0 * l * l - m * m) / (4.0 * l * l - 1));
            double[] next = before;
            for (int i = 0; i < z.length; i++) {
                next[i] = a * (z[i] * now[i] - b * next[i]);
            }
            before = now;
            now = next;
        }
    }

    /** Series up to a degree, at any points. Those that follow each other on a ring share their Legendre functions. */
    public static SurfaceFunction.Sampler series(int top, double[][] coefficients) {
        return (points, run) -> {
            double[][] x = points.x();
            double[] across = IntStream.range(0, points.count())
                    .mapToDouble(i -> Math.sqrt(x[0][i] * x[0][i] + x[1][i] * x[1][i]))
                    .toArray();
            int[] starts = ringStarts(x[2], across);
            double[][] values = new double[coefficients.length][points.count()];
            Parallel.loop(run, "summing harmonics", (starts.length + BATCH - 2) / BATCH, b -> {
                int[] own = Arrays.copyOfRange(starts, b * BATCH, Math.min(starts.length, (b + 1) * BATCH + 1));
                double[][] rings = Oriented.pick(new double[][] {x[2], across}, Arrays.copyOf(own, own.length - 1));
                int from = own[0];
                double[] longitude = IntStream.range(from, own[own.length - 1])
                        .mapToDouble(i -> Math.atan2(x[1][i], x[0][i]))
                        .toArray();
                double[][] turn = {
                    Arrays.stream(longitude).map(Math::cos).toArray(),
                    Arrays.stream(longitude).map(Math::sin).toArray()
                };
                double[] cos = Dense.filled(longitude.length, 1);
                double[] sin = new double[longitude.length];
                for (int m = 0; m <= top; m++) {
                    double[][] sums = sumsOfOrder(m, top, coefficients, rings);
                    for (int k = 0; k < sums.length; k += 2) {
                        for (int r = 0; r < rings[0].length; r++) {
                            for (int i = own[r]; i < own[r + 1]; i++) {
                                values[k / 2][i] += cos[i - from] * sums[k][r] + sin[i - from] * sums[k + 1][r];
                            }
                        }
                    }
                    for (int i = 0; i < cos.length; i++) {
                        double next = cos[i] * turn[0][i] - sin[i] * turn[1][i];
                        sin[i] = cos[i] * turn[1][i] + sin[i] * turn[0][i];
                        cos[i] = next;
                    }
                }
            });
            return values;
        };
    }

    /** Where each ring begins among the points, and then their end. */
    private static int[] ringStarts(double[] z, double[] across) {
        IntStream.Builder starts = IntStream.builder();
        for (int i = 0, first = 0; i <= z.length; i++) {
            if (i == 0
                    || i == z.length
                    || Math.abs(z[i] - z[first]) > SAME
                    || Math.abs(across[i] - across[first]) > SAME) {
                first = i;
                starts.add(i);
            }
        }
        return starts.build().toArray();
    }

    /** For each series, the factors of the cosine and of the sine of one order, on rings given by height and radius. */
    private static double[][] sumsOfOrder(int m, int top, double[][] coefficients, double[][] rings) {
        double[][] sums = new double[2 * coefficients.length][rings[0].length];
        legendre(m, top, rings[0], rings[1], (l, p, previous) -> {
            for (int k = 0; k < sums.length; k++) {
                Vectors.add(coefficients[k / 2][index(l, m, k % 2 == 1)], p, sums[k]);
            }
        });
        return sums;
    }
}
