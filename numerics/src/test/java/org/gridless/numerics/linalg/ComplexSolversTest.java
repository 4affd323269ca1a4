package org.gridless.numerics.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.gridless.api.Complex;
import org.junit.jupiter.api.Test;

/** Each complex solver recovers a known solution from its right-hand side. */
class ComplexSolversTest {
    private static final int N = 17;

    private final SplittableRandom random = new SplittableRandom(4);
    private final ComplexMatrix a = new ComplexMatrix(N, N);
    private final ComplexMatrix b = new ComplexMatrix(N, 1);

    /** A band with zeros on its diagonal, so that rows must be exchanged. */
    ComplexSolversTest() {
        for (int i = 0; i < N; i++) {
            for (int j = Math.max(0, i - 2); j < Math.min(N, i + 4); j++) {
                a.set(i, j, i == j ? Complex.ZERO : new Complex(random.nextDouble(-1, 1), random.nextDouble(-1, 1)));
                b.add(i, 0, a.get(i, j).times(new Complex(j, 1)));
            }
        }
    }

    private static void assertSolution(IntFunction<Complex> x) {
        for (int j = 0; j < N; j++) {
            assertThat(x.apply(j).minus(new Complex(j, 1)).abs()).isLessThan(1e-11);
        }
    }

    @Test
    void elimination() {
        ComplexSystem system = new ComplexSystem(N, 1);
        for (int j = 0; j <= N; j++) {
            System.arraycopy(j < N ? a.re(j) : b.re(0), 0, system.re(), j * system.stride(), N);
            System.arraycopy(j < N ? a.im(j) : b.im(0), 0, system.im(), j * system.stride(), N);
        }

        assertThat(Kernels.plain().solve(system)).isTrue();
        assertSolution(j -> new Complex(system.re()[N * system.stride() + j], system.im()[N * system.stride() + j]));
        assertThat(Kernels.plain().solve(new ComplexSystem(2, 1))).isFalse();
    }

    @Test
    void bandedElimination() {
        BandedMatrix band = new BandedMatrix(N, 2, 3);
        for (int i = 0; i < N; i++) {
            for (int j = Math.max(0, i - 2); j < Math.min(N, i + 4); j++) {
                band.add(i, j, a.re(j)[i], a.im(j)[i]);
            }
        }

        assertThat(band.solve(b)).isTrue();
        assertSolution(j -> b.get(j, 0));
    }

    @Test
    void leastSquares() {
        ComplexMatrix bySvd = LeastSquares.bySvd(a, b, 1e-15);
        ComplexMatrix byQr = LeastSquares.byPivotedQr(a, b, 1e-15);

        assertSolution(j -> bySvd.get(j, 0));
        assertSolution(j -> byQr.get(j, 0));
    }

    @Test
    void truncationHandlesEqualColumns() {
        ComplexMatrix twins = new ComplexMatrix(3, 2);
        ComplexMatrix side = new ComplexMatrix(3, 1);
        for (int i = 0; i < 3; i++) {
            twins.set(i, 0, new Complex(1, i));
            twins.set(i, 1, new Complex(1, i));
            side.set(i, 0, new Complex(2, 2 * i));
        }

        assertThat(LeastSquares.bySvd(twins, side, 1e-14)
                        .get(1, 0)
                        .minus(Complex.ONE)
                        .abs())
                .isLessThan(1e-14);
        assertThat(LeastSquares.byPivotedQr(twins, side, 1e-14)
                        .get(0, 0)
                        .minus(Complex.of(2))
                        .abs())
                .isLessThan(1e-14);
    }
}
