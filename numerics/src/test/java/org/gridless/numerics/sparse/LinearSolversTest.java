package org.gridless.numerics.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.field.Points;
import org.gridless.numerics.parallel.Detached;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every solver recovers a known solution of a five-point operator. */
class LinearSolversTest {
    private static final int SIDE = 60;
    private static final Run RUN = new Detached();

    private static Csr operator(double drift, double shift) {
        return Csr.build(
                SIDE * SIDE,
                SIDE * SIDE,
                () -> (row, out) -> {
                    out.add(row, 4 + shift);
                    for (int step : new int[] {-1, 1, -SIDE, SIDE}) {
                        int other = row + step;
                        if (other >= 0
                                && other < SIDE * SIDE
                                && (Math.abs(step) == SIDE || other / SIDE == row / SIDE)) {
                            out.add(other, -1 + drift * Integer.signum(step));
                        }
                    }
                },
                RUN);
    }

    private static Points grid() {
        Points points = new Points(2);
        IntStream.range(0, SIDE * SIDE).forEach(k -> points.add(new double[] {k % SIDE, Math.floorDiv(k, SIDE)}));
        return points;
    }

    static Stream<Arguments> cases() {
        LinearSolvers.Preconditioner multigrid = LinearSolvers.Preconditioner.MULTIGRID;
        return Stream.of(
                Arguments.of(new LinearSolvers.Direct(), 0, 0, 0),
                Arguments.of(new LinearSolvers.Direct(), 0, -1.01, 0),
                Arguments.of(new LinearSolvers.Direct(), 9, 0, 0),
                Arguments.of(new LinearSolvers.WithMultigrid(), 0, 0, 30),
                Arguments.of(new LinearSolvers.WithMultigrid(), 0, -1.01, 0),
                Arguments.of(new LinearSolvers.Cg(LinearSolvers.Preconditioner.JACOBI, 999), 0, 0, 300),
                Arguments.of(new LinearSolvers.Bicgstab(multigrid, 99), 0.1, 0, 25),
                Arguments.of(new LinearSolvers.Restarted(multigrid, 99), 0.1, 0, 40));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void solves(LinearSolver solver, double drift, double shift, int mostIterations) {
        Csr matrix = operator(drift, shift);
        double[] x = new SplittableRandom(1).doubles(SIDE * SIDE).toArray();
        LinearSolver.Prepared prepared = solver.prepare(matrix, grid(), drift == 0, RUN);

        assertThat(prepared.solve(matrix.times(x), 1e-12)).containsExactly(x, within(1e-8));
        assertThat(prepared.iterations()).isLessThanOrEqualTo(mostIterations);
    }

    @Test
    void aSingularMatrixAndAStalledIterationAreRefused() {
        Csr resonant = operator(0, -4 + 4 * Math.cos(Math.PI / (SIDE + 1)));
        double[] ones = DoubleStream.generate(() -> 1).limit(SIDE * SIDE).toArray();

        assertThatThrownBy(() -> new LinearSolvers.Direct()
                        .prepare(resonant, grid(), true, RUN)
                        .solve(ones, 1e-10))
                .hasMessageContaining("singular");
        assertThatThrownBy(() -> new LinearSolvers.Cg(LinearSolvers.Preconditioner.JACOBI, 3)
                        .prepare(operator(0, 0), grid(), true, RUN)
                        .solve(ones, 1e-10))
                .hasMessageContaining("did not converge");
    }
}
