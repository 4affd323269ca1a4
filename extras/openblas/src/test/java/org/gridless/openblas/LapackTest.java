package org.gridless.openblas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.numerics.dense.Factorizations;
import org.gridless.numerics.linalg.Cholesky;
import org.gridless.numerics.linalg.ComplexFactorizations;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.ComplexProducts;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.linalg.HermitianEigen;
import org.gridless.numerics.linalg.LeastSquares;
import org.gridless.numerics.linalg.Spectrum;
import org.gridless.numerics.linalg.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each routine is called as the families call it, with the service and without. */
class LapackTest {
    private static final int LU = Factorizations.LARGE_LU + 3;
    private static final int CHOLESKY = Factorizations.LARGE_CHOLESKY + 3;
    private static final int SYMMETRIC = Factorizations.LARGE_SYMMETRIC + 3;
    private static final int HERMITIAN = ComplexFactorizations.LARGE_HERMITIAN + 3;
    private static final int SINGULAR = ComplexFactorizations.LARGE_SINGULAR + 3;

    /** The results agree to rounding, but not bit for bit: that shows that the service did the work. */
    private static void assertAllSameToRounding(Supplier<List<double[]>> results) {
        List<double[]> fast = results.get();
        System.setProperty("gridless.openblas", "off");
        try {
            assertThat(fast)
                    .zipSatisfy(
                            results.get(),
                            (one, plain) -> assertThat(one)
                                    .isNotEqualTo(plain)
                                    .containsExactly(plain, within(1e-10 * Vectors.largest(plain))));
        } finally {
            System.clearProperty("gridless.openblas");
        }
    }

    private static void assertSameToRounding(Supplier<double[]> result) {
        assertAllSameToRounding(() -> List.of(result.get()));
    }

    private static double[][] random(int rows, int columns, double diagonal) {
        SplittableRandom random = new SplittableRandom(rows + columns);
        double[][] a = new double[rows][];
        Arrays.setAll(a, i -> random.doubles(columns, -1, 1).toArray());
        IntStream.range(0, Math.min(rows, columns)).forEach(i -> a[i][i] += diagonal);
        return a;
    }

    private static ComplexMatrix complex(int rows, int columns) {
        double[][] parts = random(2 * columns, rows, 0);
        ComplexMatrix a = new ComplexMatrix(rows, columns);
        for (int c = 0; c < columns; c++) {
            System.arraycopy(parts[2 * c], 0, a.re(c), 0, rows);
            System.arraycopy(parts[2 * c + 1], 0, a.im(c), 0, rows);
        }
        return a;
    }

    @Test
    void luSolvesBothWays() {
        double[] side = random(1, LU, 0)[0];
        Supplier<List<double[]>> solutions = () -> {
            DenseLu lu = new DenseLu(random(LU, LU, 0));
            return List.of(lu.solve(side), lu.solveTransposed(side));
        };

        assertAllSameToRounding(solutions);
    }

    @Test
    void choleskyFactorsAnInnerBlock() {
        assertSameToRounding(() -> {
            double[][] a = random(CHOLESKY, CHOLESKY, 70);
            double[] x = random(1, CHOLESKY, 0)[0];
            assertThat(Cholesky.factor(a, 2, CHOLESKY, share -> {})).isTrue();
            Cholesky.forward(a, 2, CHOLESKY, x);
            Cholesky.backward(a, 2, CHOLESKY, x);
            return x;
        });
    }

    @Test
    void singularAndIndefiniteMatricesAreStillReported() {
        double[][] infinite = random(LU, LU, 0);
        infinite[3][0] = Double.POSITIVE_INFINITY;

        assertThat(new DenseLu(new double[LU][LU]).isSingular()).isTrue();
        assertThat(new DenseLu(infinite).isSingular()).isTrue();
        assertThat(Cholesky.factor(random(CHOLESKY, CHOLESKY, 0), 0, CHOLESKY, share -> {}))
                .isFalse();
    }

    @Test
    void theSpectrumComesWithTheComponentsOfAVector() {
        assertSameToRounding(() -> {
            double[][] vectors = random(1, SYMMETRIC, 0);
            double[] values = Spectrum.of(random(SYMMETRIC, SYMMETRIC, 0), SYMMETRIC - 1, vectors, share -> {});
            return IntStream.range(0, values.length)
                    .mapToDouble(k -> values[k] * vectors[0][k] * vectors[0][k])
                    .sorted()
                    .toArray();
        });
    }

    @Test
    void hermitianEigenvectorsAgreeUpToTheirPhases() {
        ComplexMatrix root = complex(HERMITIAN, HERMITIAN);
        assertSameToRounding(() -> {
            HermitianEigen eigen =
                    HermitianEigen.of(ComplexProducts.times(root, ComplexProducts.adjoint(root)), share -> {});
            return IntStream.range(0, HERMITIAN)
                    .mapToDouble(k -> eigen.values()[k]
                            * eigen.vectors()
                                    .get(0, k)
                                    .times(eigen.vectors().get(1, k).conjugate())
                                    .im())
                    .toArray();
        });
    }

    @ParameterizedTest
    @CsvSource({"9, 0, 0", "0, 9, 0.3"})
    void leastSquaresDropTheSameSingularValues(int moreRows, int moreColumns, double cut) {
        ComplexMatrix a = complex(SINGULAR + moreRows, SINGULAR + moreColumns);
        assertSameToRounding(() -> LeastSquares.singularValues(a));
        assertSameToRounding(
                () -> LeastSquares.bySvd(a, complex(a.rows(), 2), cut).im(1));
    }
}
