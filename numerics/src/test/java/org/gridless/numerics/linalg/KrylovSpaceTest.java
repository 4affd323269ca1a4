package org.gridless.numerics.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KrylovSpaceTest {
    private static final int LENGTH = 40;

    /** A few hundred roundings of numbers below 10. */
    private static final double ROUNDING = 1e-13;

    /** A diagonal operator of low rank exhausts the space early, and the last sizes span everything. */
    @ParameterizedTest
    @CsvSource({"40, 17, false", "4, 17, false", "0, 9, false", "40, 40, false", "6, 11, true", "40, 20, true"})
    void theBasisIsOrthonormalAndTheColumnsGiveTheImages(int rank, int size, boolean complex) {
        double[] diagonal = IntStream.range(0, LENGTH)
                .mapToDouble(i -> i < rank ? Math.sqrt(1 + (i >> 1)) : 0)
                .toArray();
        UnaryOperator<double[]> timesI = x -> IntStream.range(0, LENGTH)
                .mapToDouble(i -> i % 2 == 0 ? -x[i + 1] : x[i - 1])
                .toArray();
        KrylovSpace space = new KrylovSpace(
                vectors -> Arrays.stream(vectors)
                        .map(x -> Vectors.times(diagonal, x))
                        .toArray(double[][]::new),
                LENGTH,
                3,
                UnaryOperator.identity(),
                complex ? Optional.of(timesI) : Optional.empty());

        space.grow(size / 2);
        space.grow(size);

        double[][] basis = space.basis();
        int parts = complex ? 2 : 1;
        assertThat(basis.length).isEqualTo(Math.min(LENGTH, parts * (size + 3)));
        for (int i = 0; i < basis.length; i++) {
            for (int j = 0; j <= i; j++) {
                assertThat(Vectors.dot(basis[i], basis[j])).isCloseTo(i == j ? 1 : 0, within(ROUNDING));
            }
        }
        for (int k = 0; k < size; k++) {
            assertThat(Vectors.combination(space.column(k), basis))
                    .containsExactly(Vectors.times(diagonal, basis[parts * k]), within(ROUNDING));
        }
    }
}
