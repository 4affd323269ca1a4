package org.gridless.numerics.sparse;

import java.util.Arrays;
import java.util.Optional;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;

/** A sparse Cholesky or LU factorization (Duff and Reid, 1983). LU pivots within a front only, so check its residuals. */
final class Multifrontal {
    private final Dissection plan;
    private final boolean symmetric;

    /** For each front: its pivot rows, the multipliers of its other rows, its row exchanges, and what it passes on. */
    private final double[][][] own;

    private final double[][][] multipliers;
    private final int[][] swaps;
    private final double[][][] updates;
    private volatile boolean failed;

    private Multifrontal(Dissection plan, boolean symmetric) {
        this.plan = plan;
        this.symmetric = symmetric;
        own = new double[plan.fronts.size()][][];
        multipliers = own.clone();
        updates = own.clone();
        swaps = new int[own.length][];
    }

    /**
     * Factors a matrix: by Cholesky if it is symmetric and proves definite, and else by LU.
     *
     * @throws NotSolvedException if it is singular, or its factors would not fit in memory
     */
    static Multifrontal of(Csr matrix, Dissection plan, boolean symmetric, Run run) {
        return (symmetric ? attempt(matrix, plan, true, run) : Optional.<Multifrontal>empty())
                .or(() -> attempt(matrix, plan, false, run))
                .orElseThrow(LinearSolvers::singular);
    }

    /** Factors by one of the two; empty if a pivot fails. */
    static Optional<Multifrontal> attempt(Csr matrix, Dissection plan, boolean cholesky, Run run) {
        Memory.require(
                (cholesky ? 12 : 22) * plan.entries(),
                "the direct solver's factors",
                "Use the solver multigrid, or fewer nodes.");
        Csr transposed = cholesky ? matrix : matrix.transposed();
        Multifrontal factors = new Multifrontal(plan, cholesky);
        for (int[] level : plan.levels()) {
            Parallel.loop(run, "factoring", level.length, () -> new int[matrix.rows()], (slots, k) -> {
                int last = level[k];
                for (int f = plan.firstOfTask(last); f <= last && !factors.failed; f++) {
                    run.checkpoint("factoring", Double.NaN);
                    factors.factor(f, matrix, transposed, slots, run);
                }
            });
        }
        return factors.failed ? Optional.empty() : Optional.of(factors);
    }

    double[] solve(double[] b) {
        double[] x = new double[b.length];
        Arrays.setAll(x, r -> b[plan.order[r]]);
        double[] work = new double[plan.largest];
        for (int f = 0; f < own.length; f++) {
            int[] ranks = gather(f, x, work);
            forward(f, ranks.length - own[f].length, work);
            for (int k = 0; k < ranks.length; k++) {
                x[ranks[k]] = work[k];
            }
        }
        for (int f = own.length - 1; f >= 0; f--) {
            int[] ranks = gather(f, x, work);
            int k = ranks.length - own[f].length;
            for (double[] row : own[f]) {
                work[k] = (work[k] - Vectors.dot(row, work, 0, k)) / row[k];
                x[ranks[k]] = work[k];
                k++;
            }
        }
        double[] solution = new double[b.length];
        Arrays.setAll(solution, i -> x[plan.rank[i]]);
        return solution;
    }

    private int[] gather(int f, double[] x, double[] work) {
        int[] ranks = plan.fronts.get(f).ranks();
        for (int k = 0; k < ranks.length; k++) {
            work[k] = x[ranks[k]];
        }
        return ranks;
    }

    private void forward(int f, int border, double[] work) {
        int size = border + own[f].length;
        for (int k = size - 1; k >= border; k--) {
            double[] row = own[f][k - border];
            if (symmetric) {
                Vectors.add(-work[k] / row[k], row, work, 0, k);
            } else {
                double swapped = work[swaps[f][k]];
                work[swaps[f][k]] = work[k];
                work[k] = swapped - Vectors.dot(row, work, k + 1, size);
            }
        }
        for (int k = 0; k < multipliers[f].length; k++) {
            Vectors.add(-work[border + k], multipliers[f][k], work);
        }
    }

    private void factor(int f, Csr matrix, Csr transposed, int[] slots, Run run) {
        Dissection.Front front = plan.fronts.get(f);
        int[] ranks = front.ranks();
        int border = ranks.length - front.count();
        for (int k = 0; k < ranks.length; k++) {
            slots[ranks[k]] = k;
        }
        FrontalMatrix dense = new FrontalMatrix(ranks.length, border, symmetric);
        double[][] rows = dense.rows;
        for (int k = border; k < ranks.length; k++) {
            int unknown = plan.order[ranks[k]];
            int least = symmetric ? ranks[k] : front.first();
            for (int e = matrix.start(unknown); e < matrix.start(unknown + 1); e++) {
                int rank = plan.rank[matrix.column(e)];
                if (rank >= least) {
                    rows[k][slots[rank]] += matrix.re(e);
                }
            }
            for (int e = transposed.start(unknown); e < transposed.start(unknown + 1) && !symmetric; e++) {
                int rank = plan.rank[transposed.column(e)];
                if (rank >= front.first() + front.count()) {
                    rows[slots[rank]][k] += transposed.re(e);
                }
            }
        }
        for (int child : front.children()) {
            inherit(child, slots, rows);
        }
        if (!dense.eliminate(run)) {
            failed = true;
        }
        swaps[f] = dense.swaps;
        own[f] = Arrays.copyOfRange(rows, border, ranks.length);
        updates[f] = Arrays.copyOf(rows, border);
        multipliers[f] = new double[symmetric ? 0 : front.count()][border];
        for (int i = 0; i < border; i++) {
            for (int k = 0; k < multipliers[f].length; k++) {
                multipliers[f][k][i] = rows[i][border + k];
            }
        }
    }

    private void inherit(int child, int[] slots, double[][] rows) {
        int[] ranks = plan.fronts.get(child).ranks();
        int[] places = new int[updates[child].length];
        Arrays.setAll(places, i -> slots[ranks[i]]);
        for (int i = 0; i < places.length; i++) {
            double[] target = rows[places[i]];
            double[] update = updates[child][i];
            for (int j = 0, end = symmetric ? i + 1 : places.length; j < end; j++) {
                target[places[j]] += update[j];
            }
        }
        updates[child] = new double[0][];
    }
}
