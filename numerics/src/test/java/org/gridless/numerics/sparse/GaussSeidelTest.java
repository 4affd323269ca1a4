package org.gridless.numerics.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.parallel.PostSolveRun;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A band matrix that is large enough to be swept in segments. */
class GaussSeidelTest {
    private static final int ROWS = 8000;
    private static final int BAND = 20;

    private static GaussSeidel sweeps(Csr matrix, Run run) {
        return new GaussSeidel(matrix, matrix.diagonal(), run);
    }

    private static Csr band(int stride) {
        return Csr.build(
                ROWS,
                ROWS,
                () -> (row, out) -> {
                    for (int k = -BAND; k <= BAND; k++) {
                        out.add(Math.floorMod(row + k * stride, ROWS), k == 0 ? 2.5 * BAND : -1);
                    }
                },
                new Detached());
    }

    private static double[] cycle(GaussSeidel sweeps, double[] b) {
        double[] x = sweeps.forward(b);
        sweeps.backward(b, x);
        return x;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 37, 199})
    void sweepsAreSymmetricKnowTheirResidualAndDoNotDependOnTheThreads(int stride) {
        Csr matrix = band(stride);
        GaussSeidel sweeps = sweeps(matrix, new PostSolveRun(ForkJoinPool.commonPool()));
        double[] a = new SplittableRandom(1).doubles(ROWS).toArray();
        double[] b = new SplittableRandom(2).doubles(ROWS).toArray();

        double[] x = sweeps.forward(b);
        double[] sum = sweeps.residual(x);
        Vectors.add(1, matrix.times(x), sum);

        assertThat(matrix.isLarge()).isTrue();
        assertThat(sum).containsExactly(b, within(1e-13));
        assertThat(Vectors.dot(a, cycle(sweeps, b))).isCloseTo(Vectors.dot(b, cycle(sweeps, a)), within(1e-11));
        assertThat(cycle(sweeps, b)).isEqualTo(cycle(sweeps(band(stride), new Detached()), b));
    }
}
