package org.gridless.numerics.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.gridless.api.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HermitianEigenTest {
    @ParameterizedTest
    @CsvSource({"1, 1", "2, 2", "7, 7", "40, 40", "130, 2", "5, 0"})
    void rebuildsTheMatrixFromOrthonormalVectors(int n, int rank) {
        SplittableRandom random = new SplittableRandom(n);
        ComplexMatrix root = new ComplexMatrix(n, rank);
        for (int c = 0; c < rank; c++) {
            Arrays.setAll(root.re(c), i -> random.nextDouble(-1, 1));
            Arrays.setAll(root.im(c), i -> random.nextDouble(-1, 1));
        }
        Supplier<ComplexMatrix> matrix =
                () -> rank == 0 ? new ComplexMatrix(n, n) : ComplexProducts.times(root, ComplexProducts.adjoint(root));
        HermitianEigen eigen = HermitianEigen.of(matrix.get(), share -> {});

        ComplexMatrix image = ComplexProducts.times(matrix.get(), eigen.vectors());
        ComplexMatrix gram = ComplexProducts.times(ComplexProducts.adjoint(eigen.vectors()), eigen.vectors());
        assertThat(eigen.values()).isSorted();
        for (int c = 0; c < n; c++) {
            for (int i = 0; i < n; i++) {
                assertThat(image.get(i, c)
                                .minus(eigen.vectors().get(i, c).times(eigen.values()[c]))
                                .abs())
                        .isLessThan(1e-14 * n);
                assertThat(gram.get(i, c).minus(Complex.of(i == c ? 1 : 0)).abs())
                        .isLessThan(1e-14);
            }
        }
    }
}
