package org.gridless.spherical.internal.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.gridless.api.Run;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.sparse.Csr;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SweepsTest {
    /** (4 − A) x = 2 on a ring where A adds the two neighbors has the solution 1, and Jacobi's method halves its error. */
    @ParameterizedTest
    @ValueSource(ints = {10, 130_001})
    void theyConvergeInOnePartOrSeveral(int n) {
        Run run = new Detached();
        Csr ring = Csr.build(
                n,
                n,
                () -> (i, out) -> {
                    out.add((i + 1) % n, 1);
                    out.add((i + n - 1) % n, 1);
                },
                run);
        Sweeps sweeps = new Sweeps(ring, ring.diagonal(), Dense.filled(n, 4), run);
        double[] b = Dense.filled(n, 2);
        double[] x = new double[n];

        for (int k = 0; k < 20; k++) {
            x = sweeps.sweep(b, x, k % 2 == 0);
        }

        assertThat(Vectors.largest(sweeps.residual(b, x))).isLessThan(6.0 / (1 << 20));
        assertThat(x[n / 2]).isCloseTo(1, within(1.0 / (1 << 20)));
    }
}
