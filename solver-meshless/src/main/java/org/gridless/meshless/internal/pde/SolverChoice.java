package org.gridless.meshless.internal.pde;

import java.util.Optional;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.pde.Pde;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.sparse.LinearSolvers;
import org.gridless.numerics.sparse.Memory;

/** The linear solver for a problem's equations: the one that was named, or the faster one for their size and kind. */
record SolverChoice(Pde problem, Optional<LinearSolver> named, Run run) {
    /** In each dimension, from this many nodes on multigrid beats a factorization: for one solve of a diffusion problem, and for others. */
    private static final int[] MULTIGRID_PAYS = {Integer.MAX_VALUE, 30_000, 3000};

    private static final int[] MULTIGRID_PAYS_AT_LAST = {Integer.MAX_VALUE, 50_000, 10_000};

    /** In each dimension, up to this many unknowns a factorization pays for a prepared problem; and its bytes for each. */
    private static final int[] MANY_LOADS = {Integer.MAX_VALUE, 200_000, 25_000};

    private static final double[] FACTOR_BYTES = {100, 1e4, 8e4};

    private boolean isFactoredForManyLoads(NodalEquations equations) {
        int unknowns = equations.positions().count() * equations.components();
        int d = equations.form().dimension;
        return SolveCache.of(run).isLasting()
                && unknowns <= MANY_LOADS[d - 1]
                && Memory.shortage(unknowns * FACTOR_BYTES[d - 1], "").isEmpty();
    }

    SolverContext of(NodalEquations equations) {
        Form form = equations.form();
        boolean diffusive =
                equations.isGalerkin() && problem.time().isEmpty() && !form.hasTransport() && !form.reacts();
        // Multigrid seldom converges for complex equations, and eigenvalues need many solves.
        boolean direct = form.variables.parts() == 2
                || problem.eigenvalues().isPresent()
                || isFactoredForManyLoads(equations)
                || equations.positions().count()
                        <= (diffusive ? MULTIGRID_PAYS : MULTIGRID_PAYS_AT_LAST)[form.dimension - 1];
        return new SolverContext(
                equations.positions(),
                !equations.isGalerkin()
                        ? SolverContext.Matrices.LOCAL
                        : equations.isSymmetric() ? SolverContext.Matrices.SYMMETRIC : SolverContext.Matrices.GALERKIN,
                named.or(equations::solver)
                        .orElse(direct ? new LinearSolvers.Direct() : new LinearSolvers.WithMultigrid()),
                FieldScales.of(equations, equations.ghosts()),
                problem.tolerance(),
                run);
    }
}
