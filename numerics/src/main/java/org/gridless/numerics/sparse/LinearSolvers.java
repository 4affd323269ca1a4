package org.gridless.numerics.sparse;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.spi.Option;
import org.gridless.spi.Part;
import org.jspecify.annotations.Nullable;

/** The parts that the option {@code solver} names. */
public final class LinearSolvers {
    static final String PRECONDITIONER = "multigrid or jacobi.";
    static final String LIMIT = "The most iterations before a restart on the true residual.";

    private LinearSolvers() {}

    /** What an iterative solver is preconditioned with. */
    public enum Preconditioner {
        MULTIGRID,
        JACOBI
    }

    /** The solver {@code direct}. */
    @Part(name = "direct", doc = "Multifrontal Cholesky or LU after nested dissection, with iterative refinement.")
    public record Direct() implements LinearSolver {
        @Override
        public Prepared prepare(Matrix matrix, Points positions, boolean symmetric, Run run) {
            return forSeries().prepare(matrix, positions, symmetric, run);
        }

        @Override
        public boolean isDirect() {
            return true;
        }

        @Override
        public LinearSolver forSeries() {
            return new SamePattern();
        }
    }

    /** The direct solver for a series of matrices with one pattern, which is analyzed once. Belongs to one thread. */
    private static final class SamePattern implements LinearSolver {
        private @Nullable EliminationTree plan;

        @Override
        public Prepared prepare(Matrix matrix, Points positions, boolean symmetric, Run run) {
            Csr csr = Csr.of(matrix);
            plan = plan == null ? Dissection.tree(csr, positions, run) : plan;
            return refined(csr, Multifrontal.of(csr, plan, symmetric, run), run);
        }
    }

    /** The solver {@code multigrid}. */
    @Part(
            name = "multigrid",
            doc =
                    "Smoothed-aggregation multigrid inside CG, or BiCGStab if the matrix is not symmetric. Where that fails,"
                            + " as for waves or strong advection, it falls back on direct.")
    public record WithMultigrid() implements LinearSolver {
        @Override
        public Prepared prepare(Matrix matrix, Points positions, boolean symmetric, Run run) {
            return forSeries().prepare(matrix, positions, symmetric, run);
        }

        @Override
        public LinearSolver forSeries() {
            return new SamePositions();
        }
    }

    /** Multigrid for a series of matrices on the same positions, which are aggregated once. Belongs to one thread. */
    private static final class SamePositions implements LinearSolver {
        private static final int MAX_ITERATIONS = 150;

        private @Nullable Coarsening kept;

        @Override
        public Prepared prepare(Matrix matrix, Points positions, boolean symmetric, Run run) {
            Coarsening levels = kept == null ? new Coarsening(positions) : kept;
            kept = levels;
            return new Prepared() {
                private @Nullable Prepared current;
                private boolean direct;

                @Override
                public double[] solve(double[] rightSide, double tolerance) {
                    try {
                        if (current == null) {
                            Csr csr = Csr.of(matrix);
                            current = preconditioned(
                                    symmetric ? Krylov.CG : Krylov.BICGSTAB,
                                    csr,
                                    Multigrid.of(csr, levels, symmetric, run),
                                    MAX_ITERATIONS,
                                    run);
                        }
                        return current.solve(rightSide, tolerance);
                    } catch (NotSolvedException e) {
                        if (direct) {
                            throw e;
                        }
                        direct = true;
                        current = new Direct().prepare(matrix, positions, symmetric, run);
                        return current.solve(rightSide, tolerance);
                    }
                }

                @Override
                public int iterations() {
                    return current == null ? 0 : current.iterations();
                }
            };
        }
    }

    /** The solver {@code cg}. */
    @Part(name = "cg", doc = "Preconditioned conjugate gradients, for symmetric positive definite matrices.")
    public record Cg(
            @Option(doc = PRECONDITIONER, byDefault = "multigrid")
            Preconditioner preconditioner,

            @Option(doc = LIMIT, byDefault = "2000") int maxIterations)
            implements LinearSolver {
        @Override
        public Prepared prepare(Matrix matrix, Points positions, boolean symmetric, Run run) {
            if (!symmetric) {
                throw new InputException(
                        "method.solver", "cg needs a symmetric matrix, and this one is not; use bicgstab or gmres");
            }
            return iterative(Krylov.CG, preconditioner, maxIterations).prepare(matrix, positions, true, run);
        }
    }

    /** The solver {@code bicgstab}. */
    @Part(name = "bicgstab", doc = "Preconditioned BiCGStab (van der Vorst, 1992).")
    public record Bicgstab(
            @Option(doc = PRECONDITIONER, byDefault = "multigrid")
            Preconditioner preconditioner,

            @Option(doc = LIMIT, byDefault = "2000") int maxIterations)
            implements LinearSolver {
        @Override
        public Prepared prepare(Matrix matrix, Points positions, boolean symmetric, Run run) {
            return iterative(Krylov.BICGSTAB, preconditioner, maxIterations).prepare(matrix, positions, symmetric, run);
        }
    }

    /** The solver {@code gmres}. */
    @Part(name = "gmres", doc = "Preconditioned GMRES (Saad and Schultz, 1986), restarted every 50 steps.")
    public record Restarted(
            @Option(doc = PRECONDITIONER, byDefault = "multigrid")
            Preconditioner preconditioner,

            @Option(doc = LIMIT, byDefault = "2000") int maxIterations)
            implements LinearSolver {
        @Override
        public Prepared prepare(Matrix matrix, Points positions, boolean symmetric, Run run) {
            return iterative(Krylov.GMRES, preconditioner, maxIterations).prepare(matrix, positions, symmetric, run);
        }
    }

    /** The direct solver of a symmetric matrix, if its Cholesky factorization proves it positive definite. */
    public static Optional<LinearSolver.Prepared> ifDefinite(Csr matrix, Points positions, Run run) {
        return SolveCache.of(run)
                .next(
                        () -> List.of("Cholesky factors", CachedSolvers.key(matrix)),
                        () -> Multifrontal.attempt(matrix, Dissection.tree(matrix, positions, run), true, run)
                                .map(factors -> refined(matrix, factors, run)));
    }

    private static LinearSolver.Prepared refined(Csr matrix, Multifrontal factors, Run run) {
        return checked(matrix, factors::solve, run);
    }

    /** A direct solver from what solves with a matrix's factors. */
    public static LinearSolver.Prepared checked(Csr matrix, UnaryOperator<double[]> factors, Run run) {
        return new CheckedSolver(
                matrix,
                CheckedSolver.Rounds.FACTORED,
                (b, x, tolerance) -> {
                    Vectors.add(1, factors.apply(b), x);
                    return 0;
                },
                LinearSolvers::singular,
                run);
    }

    static NotSolvedException singular() {
        return new NotSolvedException(
                "the discrete equations are singular to working precision, so there is no unique solution",
                "Check that each field has an equation, that the conditions hold each field in every part of the domain, and that no reaction is at a resonance.");
    }

    private static LinearSolver iterative(Krylov method, Preconditioner preconditioner, int limit) {
        if (limit < 1) {
            throw new InputException("method.solver.max-iterations", "must be positive, not " + limit);
        }
        return (matrix, positions, symmetric, run) -> {
            Csr csr = Csr.of(matrix);
            UnaryOperator<double[]> inverse = preconditioner == Preconditioner.MULTIGRID
                    ? Multigrid.of(csr, positions, symmetric, run)
                    : jacobi(csr.diagonal());
            return preconditioned(method, csr, inverse, limit, run);
        };
    }

    private static LinearSolver.Prepared preconditioned(
            Krylov method, Csr matrix, UnaryOperator<double[]> inverse, int limit, Run run) {
        UnaryOperator<double[]> operator = x -> {
            run.checkpoint("iterating", Double.NaN);
            return matrix.times(x, run);
        };
        boolean manyLoads = method == Krylov.CG
                && SolveCache.of(run).isLasting()
                && Memory.shortage(2.0 * Double.BYTES * DeflatedCg.MAX_KEPT * matrix.rows(), "")
                        .isEmpty();
        return new CheckedSolver(
                matrix,
                CheckedSolver.Rounds.ITERATIVE,
                manyLoads
                        ? new DeflatedCg(operator, inverse, limit)
                        : (b, x, tolerance) -> method.solve(operator, inverse, b, x, tolerance, limit),
                () -> new NotSolvedException(
                        "the iterative solver " + method.name().toLowerCase(Locale.ROOT) + " did not converge",
                        "Use the solver direct."),
                run);
    }

    private static UnaryOperator<double[]> jacobi(double[] diagonal) {
        return r -> IntStream.range(0, r.length)
                .mapToDouble(i -> r[i] / diagonal[i])
                .toArray();
    }
}
