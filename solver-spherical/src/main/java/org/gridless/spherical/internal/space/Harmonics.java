package org.gridless.spherical.internal.space;

import java.util.stream.IntStream;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFunction;

/**
 * A series of real spherical harmonics, each with the mean square 1. Those of degree l stand from l² on: order 0, then
 * the cosine and the sine of each order.
 */
public final class Harmonics {
    private static final int BATCH = 256;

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
            now[i] = factor * Math.pow(across[i], m);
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

    /** Series up to a degree, at any points. */
    public static SurfaceFunction.Sampler series(int top, double[][] coefficients) {
        return (points, run) -> {
            double[][] values = new double[coefficients.length][points.count()];
            Parallel.loop(run, "summing harmonics", (points.count() + BATCH - 1) / BATCH, b -> {
                double[][] x = Oriented.pick(
                        points.x(),
                        IntStream.range(b * BATCH, Math.min(points.count(), (b + 1) * BATCH))
                                .toArray());
                int count = x[0].length;
                double[] across = IntStream.range(0, count)
                        .mapToDouble(i -> Math.sqrt(x[0][i] * x[0][i] + x[1][i] * x[1][i]))
                        .toArray();
                double[] longitude = IntStream.range(0, count)
                        .mapToDouble(i -> Math.atan2(x[1][i], x[0][i]))
                        .toArray();
                for (int m = 0; m <= top; m++) {
                    int order = m;
                    double[][] sums = new double[2 * coefficients.length][count];
                    legendre(m, top, x[2], across, (l, p, previous) -> {
                        for (int k = 0; k < sums.length; k++) {
                            Vectors.add(coefficients[k / 2][index(l, order, k % 2 == 1)], p, sums[k]);
                        }
                    });
                    for (int i = 0; i < count; i++) {
                        double cos = Math.cos(m * longitude[i]);
                        double sin = Math.sin(m * longitude[i]);
                        for (int c = 0; c < coefficients.length; c++) {
                            values[c][b * BATCH + i] += cos * sums[2 * c][i] + sin * sums[2 * c + 1][i];
                        }
                    }
                }
            });
            return values;
        };
    }
}
