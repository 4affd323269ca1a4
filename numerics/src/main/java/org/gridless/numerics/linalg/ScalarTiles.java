package org.gridless.numerics.linalg;

/** Products in tiles of two rows by four columns, whose eight independent sums keep the processor's adders busy. */
public final class ScalarTiles {
    private ScalarTiles() {}

    /**
     * As {@link Products#add}.
     *
     * @param fused whether to round as vector tiles do, bit for bit; this is very slow on a processor without FMA
     */
    public static void add(
            boolean fused,
            double[] a,
            int start,
            int stride,
            double[][] b,
            int depth,
            double[][] c,
            int rows,
            int width) {
        for (int i = 0; i < rows; i += 2) {
            // An odd last row is done twice over, with the same result.
            int next = Math.min(i + 1, rows - 1);
            for (int j = 0; j < width; j += 4) {
                twoByFour(fused, a, start + i, next - i, stride, b, depth, c[i], c[next], j);
            }
        }
    }

    private static void twoByFour(
            boolean fused,
            double[] a,
            int start,
            int gap,
            int stride,
            double[][] b,
            int depth,
            double[] first,
            double[] second,
            int j) {
        double p0 = first[j];
        double p1 = first[j + 1];
        double p2 = first[j + 2];
        double p3 = first[j + 3];
        double q0 = second[j];
        double q1 = second[j + 1];
        double q2 = second[j + 2];
        double q3 = second[j + 3];
        for (int r = 0, e = start; r < depth; r++, e += stride) {
            double[] row = b[r];
            double f = a[e];
            double g = a[e + gap];
            double b0 = row[j];
            double b1 = row[j + 1];
            double b2 = row[j + 2];
            double b3 = row[j + 3];
            p0 = plus(fused, b0, f, p0);
            p1 = plus(fused, b1, f, p1);
            p2 = plus(fused, b2, f, p2);
            p3 = plus(fused, b3, f, p3);
            q0 = plus(fused, b0, g, q0);
            q1 = plus(fused, b1, g, q1);
            q2 = plus(fused, b2, g, q2);
            q3 = plus(fused, b3, g, q3);
        }
        first[j] = p0;
        first[j + 1] = p1;
        first[j + 2] = p2;
        first[j + 3] = p3;
        second[j] = q0;
        second[j + 1] = q1;
        second[j + 2] = q2;
        second[j + 3] = q3;
    }

    private static double plus(boolean fused, double x, double y, double sum) {
        return fused ? Math.fma(x, y, sum) : x * y + sum;
    }
}
