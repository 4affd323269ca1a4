package org.gridless.numerics.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.gridless.numerics.linalg.Vectors;
import org.junit.jupiter.api.Test;

/** The matrix is that of -u'' + u/100 on a line of points; each right-hand side is made from its solution. */
class DeflatedCgTest {
    private static final int SIZE = 2000;

    private final DeflatedCg solver = new DeflatedCg(DeflatedCgTest::times, double[]::clone, 1000);

    private static double[] times(double[] x) {
        double[] y = new double[SIZE];
        Arrays.setAll(y, i -> 2.01 * x[i] - (i > 0 ? x[i - 1] : 0) - (i + 1 < SIZE ? x[i + 1] : 0));
        return y;
    }

    private int steps(double[] exact, double tolerance) {
        double[] x = new double[SIZE];
        int steps = solver.solve(times(exact), x, tolerance);
        assertThat(x).containsExactly(exact, within(1e-6));
        return steps;
    }

    @Test
    void aCombinationOfEarlierLoadsNeedsNoStep() {
        SplittableRandom random = new SplittableRandom(1);
        double[] sum = new double[SIZE];
        for (int k = 1; k <= 3; k++) {
            double[] exact = random.doubles(SIZE).toArray();
            assertThat(steps(exact, 1e-11)).isGreaterThan(100);
            Vectors.add(k, exact, sum);
        }

        assertThat(steps(sum, 1e-10)).isZero();
    }
}
