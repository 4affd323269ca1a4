package org.gridless.numerics.sparse;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.List;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.field.Points;
import org.gridless.numerics.parallel.SolveCache;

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

    static List<?> key(Csr matrix) {
        return List.of(
                IntBuffer.wrap(matrix.starts()), IntBuffer.wrap(matrix.indices()), DoubleBuffer.wrap(matrix.values()));
    }
}
