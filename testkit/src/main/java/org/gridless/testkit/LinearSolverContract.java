package org.gridless.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.field.Points;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.sparse.CsrBuilder;
import org.junit.jupiter.api.Test;

/** What every {@link LinearSolver} must do. */
public abstract class LinearSolverContract {
    private static final int SIDE = 40;
    private static final double TOLERANCE = 1e-9;

    /** For subclasses. */
    protected LinearSolverContract() {}

    /** The solver under test. */
    protected abstract LinearSolver solver();

    /** Whether it takes matrices that are not symmetric; true by default. If not, it must refuse them or be right. */
    protected boolean takesAnyMatrix() {
        return true;
    }

    /** It solves Poisson's equation to the tolerance, for several right-hand sides in turn. */
    @Test
    public void itSolvesASymmetricSystem() {
        requireSolves(matrix(0, false), true);
    }

    /** So it does with advection. */
    @Test
    public void itSolvesOrRefusesAnUnsymmetricSystem() {
        try {
            requireSolves(matrix(0.4, false), false);
        } catch (InputException | NotSolvedException refusal) {
            assertThat(takesAnyMatrix())
                    .as("takesAnyMatrix(), though it refused: %s", refusal.getMessage())
                    .isFalse();
        }
    }

    /** Equations that have no solution are refused, not answered. */
    @Test
    public void itRefusesAnInconsistentSystem() {
        double[] ones = new double[SIDE * SIDE];
        Arrays.fill(ones, 1);
        assertThatThrownBy(() -> prepare(matrix(0, true), true).solve(ones, TOLERANCE), "a source in a closed box")
                .isInstanceOf(NotSolvedException.class);
    }

    private void requireSolves(Matrix matrix, boolean symmetric) {
        LinearSolver.Prepared prepared = prepare(matrix, symmetric);
        for (double scale : new double[] {1, 1e-12, 0, 1e9}) {
            double[] rightSide = new SplittableRandom(Double.hashCode(scale))
                    .doubles(matrix.rows(), -1, 1)
                    .map(v -> scale * v)
                    .toArray();
            double[] given = rightSide.clone();
            double[] x = prepared.solve(given, TOLERANCE);
            double[] product = new double[x.length];
            Arrays.setAll(
                    product,
                    i -> IntStream.range(matrix.start(i), matrix.start(i + 1))
                            .mapToDouble(e -> matrix.re(e) * x[matrix.column(e)])
                            .sum());
            // The interface names no norm, and the usual ones differ by less than this factor here.
            assertThat(Checks.distance(product, rightSide))
                    .as("the residual for a right-hand side of size %s", scale)
                    .isLessThanOrEqualTo(4 * TOLERANCE * Checks.norm(rightSide));
            assertThat(given).as("the right-hand side afterwards").isEqualTo(rightSide);
        }
        assertThat(prepared.iterations()).as("iterations()").isNotNegative();
    }

    private LinearSolver.Prepared prepare(Matrix matrix, boolean symmetric) {
        Points positions = new Points(2);
        IntStream.range(0, SIDE * SIDE).forEach(i -> positions.add(i % SIDE, Math.floorDiv(i, SIDE)));
        return solver().prepare(matrix, positions, symmetric, new Detached());
    }

    /** Five-point differences on a square, whose edge is held at zero or insulated. */
    private static Matrix matrix(double advection, boolean insulated) {
        CsrBuilder builder = new CsrBuilder();
        for (int i = 0; i < SIDE * SIDE; i++) {
            for (int[] step : new int[][] {{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
                int x = i % SIDE + step[0];
                int y = i / SIDE + step[1];
                boolean inside = Math.min(x, y) >= 0 && Math.max(x, y) < SIDE;
                builder.add(i, i, inside || !insulated ? 1 : 0, 0);
                if (inside) {
                    builder.add(i, y * SIDE + x, advection * step[0] - 1, 0);
                }
            }
        }
        return builder.build(SIDE * SIDE, SIDE * SIDE);
    }
}
