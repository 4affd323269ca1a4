package org.gridless.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.linalg.ComplexSystem;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The vector kernels against the plain ones. */
class VectorKernelsTest {
    private final Kernels plain = Kernels.plain();
    private final Kernels vector = new VectorKernels();

    @Test
    void theyAreChosenWhereTheyAreWorthwhile() {
        assertThat(Kernels.best().name()).isEqualTo(VectorKernels.isWorthwhile() ? vector.name() : "plain");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 16, 21, 64})
    void solutionsAgree(int n) {
        ComplexSystem first = random(n);
        ComplexSystem second = random(n);

        assertThat(plain.solve(first) && vector.solve(second)).isTrue();

        for (int i = n * first.stride(); i < first.re().length; i++) {
            // Random matrices of these sizes have condition numbers of a few hundred.
            assertThat(second.re()[i]).isCloseTo(first.re()[i], within(1e-12));
            assertThat(second.im()[i]).isCloseTo(first.im()[i], within(1e-12));
        }
    }

    @Test
    void aSingularSystemIsReported() {
        assertThat(vector.solve(new ComplexSystem(5, 1))).isFalse();
    }

    @Test
    void productsAndAnglesAgree() {
        SplittableRandom random = new SplittableRandom(1);
        RealMatrix matrix = new RealMatrix(
                Stream.generate(() -> random.doubles(5).toArray()).limit(61).toArray(double[][]::new));
        double[] x = random.doubles(64, -1e12, 1e12).toArray();
        double[] y = random.doubles(64).toArray();
        double[][] out = new double[8][64];

        plain.multiply(matrix, x, y, out[0], out[1]);
        vector.multiply(matrix, x, y, out[2], out[3]);
        plain.cis(x, 16, out[4], out[5]);
        vector.cis(x, 16, out[6], out[7]);

        assertThat(out[2]).containsExactly(out[0], within(1e-3));
        assertThat(out[3]).containsExactly(out[1], within(1e-15));
        assertThat(out[6]).containsExactly(out[4], within(3e-16));
        assertThat(out[7]).containsExactly(out[5], within(3e-16));
    }

    private static ComplexSystem random(int n) {
        SplittableRandom random = new SplittableRandom(n);
        ComplexSystem system = new ComplexSystem(n, 3);
        for (int j = 0; j < system.width(); j++) {
            for (int i = 0; i < n; i++) {
                system.re()[j * system.stride() + i] = random.nextDouble(-1, 1);
                system.im()[j * system.stride() + i] = random.nextDouble(-1, 1);
            }
        }
        return system;
    }

    @ParameterizedTest
    @CsvSource({"3, 5, 7", "16, 16, 48", "131, 130, 77"})
    void productsOfBlocksAreTheirSums(int rows, int depth, int columns) {
        SplittableRandom random = new SplittableRandom(1);
        double[][] a = Stream.generate(() -> random.doubles(depth + 2).toArray())
                .limit(rows)
                .toArray(double[][]::new);
        double[][] b = Stream.generate(() -> random.doubles(columns + 4).toArray())
                .limit(depth)
                .toArray(double[][]::new);
        for (Kernels kernels : List.of(Kernels.plain(), new VectorKernels())) {
            double[][] c = new double[rows][columns + 4];
            kernels.addProduct(-1, a, 2, b, c, 3, columns + 3);

            for (int e = 0; e < rows * (columns + 4); e++) {
                int i = e % rows;
                int j = e / rows;
                double sum = IntStream.range(0, depth)
                        .mapToDouble(k -> a[i][k + 2] * b[k][j])
                        .sum();
                assertThat(c[i][j]).isCloseTo(j < 3 || j == columns + 3 ? 0 : -sum, within(1e-12));
            }
        }
    }

    @Test
    void onlyTheChosenEntriesOfAFlippedRunAreAdded() {
        double[] x = new SplittableRandom(1).doubles(100).toArray();
        for (int mask : new int[] {0, 3, 12, 24}) {
            for (int flips = 0; flips < 32; flips++) {
                int bits = mask & 0b10110;
                double[] pattern = IntStream.range(0, 32)
                        .mapToDouble(b -> (b & mask) == bits ? 1 : 0)
                        .toArray();
                double[][] sums = Stream.generate(pattern::clone).limit(4).toArray(double[][]::new);

                new VectorKernels().addWhere(mask, bits, 2, -3, x, 3, 50, flips, sums[0], sums[1]);
                Kernels.plain().addFlipped(2, -3, pattern, x, 3, 50, flips, sums[2], sums[3]);

                assertThat(sums[0]).containsExactly(sums[2], within(1e-14));
                assertThat(sums[1]).containsExactly(sums[3], within(1e-14));
            }
        }
    }

    @Test
    void aFlippedRunIsAddedAsByThePlainLoop() {
        SplittableRandom random = new SplittableRandom(1);
        double[] pattern = random.doubles(32).toArray();
        double[] x = random.doubles(100).toArray();
        for (int flips = 0; flips < pattern.length; flips++) {
            double[][] sums = Stream.generate(pattern::clone).limit(4).toArray(double[][]::new);

            new VectorKernels().addFlipped(2, -3, pattern, x, 3, 50, flips, sums[0], sums[1]);
            Kernels.plain().addFlipped(2, -3, pattern, x, 3, 50, flips, sums[2], sums[3]);

            assertThat(sums[0]).containsExactly(sums[2], within(1e-14));
            assertThat(sums[1]).containsExactly(sums[3], within(1e-14));
        }
    }
}
