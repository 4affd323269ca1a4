package org.gridless.numerics.sparse;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.field.Points;
import org.gridless.numerics.parallel.SolveCache;
import org.jspecify.annotations.Nullable;

/** Prepares a solver, or takes from the run's {@link SolveCache} the one that was prepared for an equal matrix. */
public final class CachedSolvers {
    private CachedSolvers() {}

    /** As {@link LinearSolver#prepare}. */
    public static LinearSolver.Prepared prepare(
            LinearSolver solver, Csr matrix, Points positions, boolean symmetric, Run run) {
        return SolveCache.of(run)
                .next(
                        () -> List.of("solver", solver, symmetric, key(matrix)),
                        () -> solver.prepare(matrix, positions, symmetric, run));
    }

    static Object key(Csr matrix) {
        return new Entries(matrix);
    }

    /** Equal for equal matrices, and at once for the same one. */
    private record Entries(Csr matrix) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Entries entries
                    && Arrays.equals(matrix.starts(), entries.matrix.starts())
                    && Arrays.equals(matrix.indices(), entries.matrix.indices())
                    && Arrays.equals(matrix.values(), entries.matrix.values());
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(matrix.starts());
        }
    }
}
