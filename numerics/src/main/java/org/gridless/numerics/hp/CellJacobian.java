package org.gridless.numerics.hp;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.field.Points;
import org.gridless.numerics.sparse.BlockCholesky;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.jspecify.annotations.Nullable;

/** The last Jacobian on one set of cells with what was made of it, which all load cases share. Belongs to one thread. */
final class CellJacobian {
    private final CellSet cells;
    private final CellAssembly assembly;
    private final Run run;

    /** The Jacobian, if it never changes. */
    private @Nullable CellMatrix fixed;

    /** The last one that was handed out, and its factors: in whole, and below the highest degree. */
    private @Nullable CellMatrix last;

    private @Nullable Csr compressed;
    private BlockCholesky.@Nullable Factors factors;
    private BlockCholesky.@Nullable Factors lowerFactors;
    private Optional<FreeMotions> free = Optional.empty();

    /** All that on some bases, for equations with other loads. */
    record Matrices(
            List<Expansion> bases,
            @Nullable CellMatrix fixed,
            @Nullable CellMatrix last,
            @Nullable Csr compressed,
            BlockCholesky.@Nullable Factors factors,
            BlockCholesky.@Nullable Factors lowerFactors) {}

    CellJacobian(CellSet cells, CellAssembly assembly, Run run) {
        this.cells = cells;
        this.assembly = assembly;
        this.run = run;
    }

    /** The Jacobian at a time and a state. */
    CellMatrix at(double time, double[] state) {
        if (fixed != null) {
            return fixed;
        }
        CellMatrix matrix = assembly.jacobian(time, state);
        fixed = assembly.isFixed() ? matrix : null;
        return matrix;
    }

    /** The last one that was compressed or factored. */
    Optional<CellMatrix> last() {
        return Optional.ofNullable(last);
    }

    /** One in compressed rows. */
    Csr compressed(CellMatrix matrix) {
        remember(matrix);
        compressed = compressed != null ? compressed : matrix.compressed();
        return compressed;
    }

    /** Lets go of what was made of another Jacobian. */
    private void remember(CellMatrix matrix) {
        if (!matrix.equals(last)) {
            last = matrix;
            compressed = null;
            factors = null;
            lowerFactors = null;
        }
    }

    /** The motions that it leaves free, if they are taken out of all that is solved. */
    Optional<FreeMotions> free() {
        return free;
    }

    void remove(FreeMotions motions) {
        free = Optional.of(motions);
    }

    private CellMatrix regular(CellMatrix matrix) {
        return free.map(motions -> motions.held(matrix)).orElse(matrix);
    }

    /** The factors of a Jacobian. Those of the last one are kept, since the estimate needs them again. */
    BlockCholesky.Factors factors(CellMatrix matrix) {
        remember(matrix);
        factors = factors != null ? factors : regular(matrix).factor(cells.sizes(), run);
        return factors;
    }

    /** The factors of the part of a Jacobian that lies below the highest degree, which has these sizes. */
    BlockCholesky.Factors lowerFactors(CellMatrix matrix, int[] sizes) {
        BlockCholesky.Factors known = matrix.equals(last) ? lowerFactors : null;
        known = known != null ? known : regular(matrix).factor(sizes, run);
        lowerFactors = matrix.equals(last) ? known : lowerFactors;
        return known;
    }

    /** Solves with a Jacobian, among the functions without the free motions. */
    double[][] solve(CellMatrix matrix, double[][] sides) {
        if (free.isEmpty()) {
            return factors(matrix).solve(sides, run);
        }
        double[][] balanced = Arrays.stream(sides).map(free.get()::balanced).toArray(double[][]::new);
        return Arrays.stream(factors(matrix).solve(balanced, run))
                .map(free.get()::removedFrom)
                .toArray(double[][]::new);
    }

    /** The direct solver, which uses these factors for the last Jacobian. */
    LinearSolver solver() {
        return new LinearSolver() {
            @Override
            public Prepared prepare(Matrix matrix, Points positions, boolean isSymmetric, Run host) {
                CellMatrix blocks = last;
                return matrix == compressed && blocks != null
                        ? LinearSolvers.checked(Csr.of(matrix), factors(blocks)::solve, host)
                        : new LinearSolvers.Direct().prepare(matrix, positions, isSymmetric, host);
            }

            @Override
            public boolean isDirect() {
                return true;
            }
        };
    }

    Matrices matrices() {
        return new Matrices(cells.bases(), fixed, last, compressed, factors, lowerFactors);
    }

    /** Takes over the matrices of equations that differ in their loads alone, if they are of these bases. */
    void adopt(Matrices known) {
        if (known.bases.equals(cells.bases())) {
            fixed = known.fixed;
            last = known.last;
            compressed = known.compressed;
            factors = known.factors;
            lowerFactors = known.lowerFactors;
        }
    }

    /** Lets go of the matrices and their factors. */
    void release() {
        adopt(new Matrices(cells.bases(), null, null, null, null, null));
    }
}
