package org.gridless.numerics.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CholeskyTest {
    /** The matrix min(i, j) + 1 has a factor of ones, so that forward substitution takes differences. */
    @ParameterizedTest
    @ValueSource(ints = {1, 7, 101})
    void forwardSubstitutionIsRightForFewVectorsAndForMany(int count) {
        int n = 11;
        double[][] rows = new double[n][n];
        for (double[] row : rows) {
            Arrays.setAll(row, j -> j + 1);
        }
        double[][] vectors = new double[count][n];
        for (int k = 0; k < count; k++) {
            int shift = k;
            Arrays.setAll(vectors[k], i -> Math.sin(i + shift));
        }

        assertThat(Cholesky.factor(rows, 0, n, share -> {})).isTrue();
        Cholesky.forward(rows, 0, n, vectors, count);

        for (int k = 0; k < count; k++) {
            for (int i = 1; i < n; i++) {
                assertThat(vectors[k][i]).isCloseTo(Math.sin(i + k) - Math.sin(i + k - 1), within(1e-14));
            }
        }
    }
}
