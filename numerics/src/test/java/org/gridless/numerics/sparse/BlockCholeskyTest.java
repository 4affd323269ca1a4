package org.gridless.numerics.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.parallel.Detached;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random blocks on grids of cells, against products with a dense copy. */
class BlockCholeskyTest {
    private static final Run RUN = new Detached();

    private record Sample(BlockMatrix blocks, double[][] dense) {
        void add(int row, int column, int width, double[] entries, boolean mirror) {
            blocks.add(row, column, entries);
            for (int e = 0; e < entries.length; e++) {
                int i = blocks.offset(row) + e / width;
                int j = blocks.offset(column) + e % width;
                dense[i][j] += entries[e];
                dense[j][i] += mirror ? entries[e] : 0;
            }
        }

        double[] times(double[] x) {
            return Arrays.stream(dense)
                    .mapToDouble(row -> IntStream.range(0, x.length)
                            .mapToDouble(j -> row[j] * x[j])
                            .sum())
                    .toArray();
        }
    }

    /** An unsymmetric one has its large entries off the diagonal, so that it needs pivoting. */
    private static Sample sample(int side, int count, int largest, boolean symmetric) {
        SplittableRandom random = new SplittableRandom(count);
        int[] sizes = random.ints(count, count > 1 ? 0 : 1, largest + 1).toArray();
        BlockMatrix blocks = symmetric ? BlockMatrix.symmetric(sizes) : new BlockMatrix(sizes);
        Sample sample = new Sample(blocks, new double[blocks.size()][blocks.size()]);
        for (int b = 0; b < count; b++) {
            int n = sizes[b];
            double[] own = new double[n * n];
            for (int i = 0; i < n; i++) {
                own[i * n + (symmetric ? i : n - 1 - i)] = 6.0 * largest;
            }
            sample.add(b, b, n, own, false);
            for (int other : new int[] {b + 1, b - side, b + side * side}) {
                if (other >= 0 && other < count) {
                    sample.add(
                            b,
                            other,
                            sizes[other],
                            random.doubles((long) n * sizes[other], -1, 1).toArray(),
                            symmetric);
                }
            }
        }
        return sample;
    }

    @ParameterizedTest
    @CsvSource({"1,1,9,true", "3,27,70,true", "3,27,70,false", "20,300,4,true", "6,200,5,false"})
    void recoversKnownSolutions(int side, int count, int largest, boolean symmetric) {
        Sample sample = sample(side, count, largest, symmetric);
        BlockMatrix matrix = sample.blocks();
        double[][] x = new double[5][];
        Arrays.setAll(x, k -> new SplittableRandom(k).doubles(matrix.size()).toArray());
        double[][] sides = Arrays.stream(x).map(sample::times).toArray(double[][]::new);
        BlockCholesky plan = BlockCholesky.analyze(matrix, RUN);

        double[][] solved = (symmetric ? plan.factor(matrix, RUN) : plan.factorLu(matrix, RUN)).solve(sides, RUN);

        assertThat(matrix.multiply(x[0])).containsExactly(sides[0], within(1e-10));
        assertThat(plan.factorLu(matrix, RUN).solve(sides[0])).containsExactly(x[0], within(1e-12));
        for (int k = 0; k < x.length; k++) {
            assertThat(solved[k]).containsExactly(x[k], within(1e-12));
        }
    }

    @Test
    void namesTheBlockThatIsNotDefinite() {
        BlockMatrix matrix = new BlockMatrix(new int[] {1, 2, 1});
        matrix.add(0, 0, new double[] {1});
        matrix.add(1, 1, new double[] {1, 2, 2, 1});
        matrix.add(2, 2, new double[] {1});
        BlockCholesky plan = BlockCholesky.analyze(matrix, RUN);
        BlockCholesky.Factors factors = plan.factor(matrix, RUN);

        assertThat(factors.failedBlock()).hasValue(1);
        assertThatThrownBy(() -> factors.solve(new double[4])).isInstanceOf(NotSolvedException.class);
        assertThat(plan.factorLu(matrix, RUN).failedBlock()).isEmpty();
        matrix.add(0, 2, new double[] {1});
        assertThatThrownBy(() -> plan.factor(matrix, RUN)).hasMessageContaining("other blocks");
    }

    @Test
    void aStarIsEliminatedWithoutFill() {
        int[] sizes = new int[101];
        Arrays.fill(sizes, 60);
        int[][] neighbors = new int[101][0];
        neighbors[0] = IntStream.rangeClosed(1, 100).toArray();

        // A ray takes (1/3 + 1 + 1) n³; with the center first, all would fill.
        assertThat(BlockCholesky.analyze(sizes, neighbors, RUN).flops() / (60 * 60 * 60))
                .isCloseTo(100 * 7 / 3.0 + 1 / 3.0, within(1e-9));
    }

    @Test
    void theDirectSolverFindsTheBlocksOfCompressedRows() {
        Sample sample = sample(3, 27, 20, true);
        int n = sample.dense().length;
        int[] owners = IntStream.range(0, n).map(sample.blocks()::blockOf).toArray();
        Csr matrix = Csr.build(
                n,
                n,
                () -> (row, out) -> IntStream.range(0, n)
                        .filter(j -> sample.dense()[row][j] != 0 || owners[j] == owners[row])
                        .forEach(j -> out.add(j, sample.dense()[row][j])),
                RUN);
        double[] x = new SplittableRandom(1).doubles(n).toArray();
        Points anywhere = new Points(3);
        anywhere.add(new double[3]);

        assertThat(Dissection.tree(matrix, anywhere, RUN).largest).isLessThan(n);
        assertThat(new LinearSolvers.Direct()
                        .prepare(matrix, anywhere, true, RUN)
                        .solve(sample.times(x), 1e-13))
                .containsExactly(x, within(1e-11));
    }
}
