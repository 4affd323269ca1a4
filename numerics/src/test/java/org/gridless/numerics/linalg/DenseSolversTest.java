package org.gridless.numerics.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DenseSolversTest {
    private static double[][] random(int n, double diagonal) {
        SplittableRandom random = new SplittableRandom(n);
        double[][] a = new double[n][];
        Arrays.setAll(a, i -> random.doubles(n, -1, 1).toArray());
        IntStream.range(0, n).forEach(i -> a[i][i] = diagonal);
        return a;
    }

    private static double[] times(double[][] a, double[] x) {
        return Arrays.stream(a).mapToDouble(row -> Vectors.dot(row, x)).toArray();
    }

    /** A zero diagonal forces pivoting; the sizes straddle the block. */
    @ParameterizedTest
    @ValueSource(ints = {2, 31, 32, 33, 67, 150})
    void eliminationSolvesWithTheMatrixAndItsTranspose(int n) {
        double[][] a = random(n, 0);
        double[] b = new SplittableRandom(1).doubles(n).toArray();
        DenseLu lu = new DenseLu(random(n, 0));
        double[] back = new double[n];
        double[] y = lu.solveTransposed(b);
        IntStream.range(0, n).forEach(i -> Vectors.add(y[i], a[i], back));

        assertThat(times(a, lu.solve(b))).containsExactly(b, within(1e-11));
        assertThat(back).containsExactly(b, within(1e-11));
    }

    @Test
    void eliminationNoticesAZeroPivot() {
        assertThat(new DenseLu(new double[][] {{1, 2}, {2, 4}}).isSingular()).isTrue();
    }

    @Test
    void gmresRestartsAndUsesItsPreconditioner() {
        double[][] a = random(80, 12);
        double[] b = new SplittableRandom(1).doubles(80).toArray();
        Gmres gmres = new Gmres(1e-12, 5, 200);

        assertThat(times(a, gmres.solve(v -> times(a, v), b).solution())).containsExactly(b, within(1e-11));
        assertThat(gmres.solve(v -> times(a, v), new DenseLu(random(80, 12))::solve, b)
                        .iterations())
                .isOne();
        assertThat(gmres.solve(v -> new double[80], b).converged()).isFalse();
    }

    private static Newton.Result newton(DoubleUnaryOperator f, DoubleUnaryOperator slope) {
        Newton.Equations equation = new Newton.Equations() {
            @Override
            public double[] residual(double[] z) {
                return new double[] {f.applyAsDouble(z[0])};
            }

            @Override
            public UnaryOperator<double[]> linearize(double[] z) {
                return r -> new double[] {r[0] / slope.applyAsDouble(z[0])};
            }
        };
        return new Newton(1e-15, 30).solve(equation, new double[] {10});
    }

    /** Full steps diverge on the arctangent from so far out. */
    @Test
    void dampingWidensTheReachOfNewtonAndFailureIsReported() {
        assertThat(newton(x -> Math.atan(x - 1), x -> 1 / (1 + (x - 1) * (x - 1)))
                        .solution()[0])
                .isCloseTo(1, within(1e-15));
        assertThat(newton(x -> x * x + 1, x -> 2 * x).converged()).isFalse();
    }

    @Test
    void manyRightSidesAreSolvedAsEachAlone() {
        SplittableRandom random = new SplittableRandom(1);
        DenseLu lu = new DenseLu(Stream.generate(() -> random.doubles(75, -1, 1).toArray())
                .limit(75)
                .toArray(double[][]::new));
        double[][] b =
                Stream.generate(() -> random.doubles(3).toArray()).limit(75).toArray(double[][]::new);
        double[] alone = lu.solve(Stream.of(b).mapToDouble(row -> row[2]).toArray());

        assertThat(Stream.of(lu.solve(b)).mapToDouble(row -> row[2]).toArray()).containsExactly(alone, within(1e-10));
    }
}
