package org.gridless.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Products;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The vector tiles and the plain ones against the definition. */
class VectorProductsTest {
    @ParameterizedTest
    @CsvSource({"1, 1, 1", "4, 9, 8", "7, 20, 21", "5, 7, 61"})
    void scalarTilesGiveTheSameBits(int rows, int depth, int width) {
        SplittableRandom random = new SplittableRandom(1);
        double[] a = random.doubles((long) depth * rows).toArray();
        double[][] b = new double[depth][];
        Arrays.setAll(b, r -> random.doubles(Kernels.padded(width)).toArray());
        double[][] vector = new double[rows][Kernels.padded(width)];
        double[][] mixed = new double[rows][Kernels.padded(width)];
        Products turning = new VectorProducts(new ScalarStart(2L * rows * depth * width + 1));

        for (int k = 0; k < 3; k++) {
            new VectorProducts(new ScalarStart(0)).add(a, 0, rows, b, depth, vector, rows, width);
            turning.add(a, 0, rows, b, depth, mixed, rows, width);
        }

        for (int i = 0; i < rows; i++) {
            assertThat(Arrays.copyOf(mixed[i], width)).containsExactly(Arrays.copyOf(vector[i], width));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 1", "4, 9, 8", "7, 20, 21", "10, 0, 10", "5, 7, 61"})
    void bothAddTheProduct(int rows, int depth, int width) {
        SplittableRandom random = new SplittableRandom(1);
        int stride = rows + 2;
        double[] a = random.doubles(3L + depth * (long) stride).toArray();
        double[][] b = new double[depth][];
        Arrays.setAll(b, r -> random.doubles(Kernels.padded(width)).toArray());
        for (Products products :
                List.of(new VectorProducts(new ScalarStart(0)), Kernels.plain().products())) {
            double[][] c = new double[rows][Kernels.padded(width)];
            Arrays.stream(c).forEach(row -> Arrays.fill(row, 1));

            products.add(a, 3, stride, b, depth, c, rows, width);

            for (int e = 0; e < rows * width; e++) {
                int i = e / width;
                int j = e % width;
                assertThat(c[i][j])
                        .isCloseTo(
                                1
                                        + IntStream.range(0, depth)
                                                .mapToDouble(r -> a[3 + r * stride + i] * b[r][j])
                                                .sum(),
                                within(1e-14));
            }
        }
    }
}
