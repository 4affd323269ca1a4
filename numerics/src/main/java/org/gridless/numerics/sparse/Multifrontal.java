package org.gridless.numerics.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.sparse.EliminationTree.Front;
import org.gridless.numerics.sparse.EliminationTree.Task;

/** A sparse Cholesky or LU factorization (Duff and Reid, 1983). LU pivots within a front only, so check its residuals. */
final class Multifrontal {
    /** The rows of a front that one thread gathers at a time, and the right-hand sides that it solves for. */
    private static final int ROWS = 64;

    private static final int SIDES = 6;

    private final EliminationTree plan;
    private final boolean symmetric;

    /** For each front: its pivot rows, the multipliers of its other rows, its row exchanges, and what it passes on. */
    private final double[][][] own;

    private final double[][][] multipliers;
    private final int[][] swaps;
    private final double[][][] updates;

    /** The lowest rank of a pivot that failed. Fronts before it go on, so that it is the same in every run. */
    private final AtomicInteger failed = new AtomicInteger(Integer.MAX_VALUE);

    /** Where the entries of a matrix come from. */
    interface Entries {
        /**
         * Adds those in the rows and columns of a front's own unknowns; for Cholesky's method, of the lower triangle.
         *
         * @param slots the place in the front of each of its ranks
         */
        void addTo(Front front, int[] slots, double[][] rows);
    }

    private Multifrontal(EliminationTree plan, boolean symmetric) {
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
    static Multifrontal of(Csr matrix, EliminationTree plan, boolean symmetric, Run run) {
        return (symmetric ? attempt(matrix, plan, true, run) : Optional.<Multifrontal>empty())
                .or(() -> attempt(matrix, plan, false, run))
                .orElseThrow(LinearSolvers::singular);
    }

    /** Factors by one of the two; empty if a pivot fails. */
    static Optional<Multifrontal> attempt(Csr matrix, EliminationTree plan, boolean cholesky, Run run) {
        Csr transposed = cholesky ? matrix : matrix.transposed();
        Entries entries = (front, slots, rows) -> {
            int[] ranks = front.ranks();
            for (int k = front.border(); k < ranks.length; k++) {
                int unknown = plan.order[ranks[k]];
                int least = cholesky ? ranks[k] : front.first();
                for (int e = matrix.start(unknown); e < matrix.start(unknown + 1); e++) {
                    int rank = plan.rank[matrix.column(e)];
                    if (rank >= least) {
                        rows[k][slots[rank]] += matrix.re(e);
                    }
                }
                for (int e = transposed.start(unknown); e < transposed.start(unknown + 1) && !cholesky; e++) {
                    int rank = plan.rank[transposed.column(e)];
                    if (rank >= front.first() + front.count()) {
                        rows[slots[rank]][k] += transposed.re(e);
                    }
                }
            }
        };
        return Optional.of(factor(entries, plan, cholesky, run))
                .filter(factors -> factors.failure().isEmpty());
    }

    /** Factors by one of the two, as far as the pivots allow. */
    static Multifrontal factor(Entries entries, EliminationTree plan, boolean cholesky, Run run) {
        Memory.require(
                (cholesky ? 1 : 2) * plan.bytes(),
                "the direct solver's factors",
                "Use the solver multigrid, or fewer nodes.");
        Multifrontal factors = new Multifrontal(plan, cholesky);
        for (List<Task> level : plan.levels) {
            Parallel.loop(run, "factoring", level.size(), () -> new int[plan.order.length], (slots, k) -> {
                Task task = level.get(k);
                for (int f = task.first();
                        f <= task.last() && plan.fronts.get(f).first() <= factors.failed.get();
                        f++) {
                    run.checkpoint("factoring", Double.NaN);
                    factors.eliminate(f, entries, slots, run);
                }
            });
        }
        return factors;
    }

    /** The unknown whose pivot failed. */
    OptionalInt failure() {
        return failed.get() < plan.order.length ? OptionalInt.of(plan.order[failed.get()]) : OptionalInt.empty();
    }

    double[] solve(double[] b) {
        return solveTogether(new double[][] {b})[0];
    }

    double[][] solve(double[][] sides, Run run) {
        double[][] solutions = new double[sides.length][];
        int groups = (sides.length + SIDES - 1) / SIDES;
        Parallel.loop(run, "solving", groups, group -> {
            int from = group * sides.length / groups;
            double[][] some = solveTogether(Arrays.copyOfRange(sides, from, (group + 1) * sides.length / groups));
            System.arraycopy(some, 0, solutions, from, some.length);
        });
        return solutions;
    }

    /** The right-hand sides share each load of the factors from memory. */
    private double[][] solveTogether(double[][] sides) {
        if (failure().isPresent()) {
            throw LinearSolvers.singular();
        }
        double[][] x = permuted(sides, plan.order);
        double[][] work = new double[sides.length][plan.largest];
        for (int f = 0; f < own.length; f++) {
            int[] ranks = gather(f, x, work);
            forward(f, ranks.length - own[f].length, work);
            scatter(ranks, 0, work, x);
        }
        for (int f = own.length - 1; f >= 0; f--) {
            int[] ranks = gather(f, x, work);
            Substitution.plain(own[f], ranks.length - own[f].length, work);
            scatter(ranks, ranks.length - own[f].length, work, x);
        }
        return permuted(x, plan.rank);
    }

    private static double[][] permuted(double[][] vectors, int[] sources) {
        double[][] result = new double[vectors.length][sources.length];
        for (int s = 0; s < vectors.length; s++) {
            for (int k = 0; k < sources.length; k++) {
                result[s][k] = vectors[s][sources[k]];
            }
        }
        return result;
    }

    private int[] gather(int f, double[][] x, double[][] work) {
        int[] ranks = plan.fronts.get(f).ranks();
        for (int s = 0; s < x.length; s++) {
            for (int k = 0; k < ranks.length; k++) {
                work[s][k] = x[s][ranks[k]];
            }
        }
        return ranks;
    }

    private static void scatter(int[] ranks, int from, double[][] work, double[][] x) {
        for (int s = 0; s < x.length; s++) {
            for (int k = from; k < ranks.length; k++) {
                x[s][ranks[k]] = work[s][k];
            }
        }
    }

    private void forward(int f, int border, double[][] work) {
        if (symmetric) {
            Substitution.transposed(own[f], border, work);
            return;
        }
        int size = border + own[f].length;
        for (int k = size - 1; k >= border; k--) {
            double[] row = own[f][k - border];
            for (double[] side : work) {
                double swapped = side[swaps[f][k]];
                side[swaps[f][k]] = side[k];
                side[k] = swapped - Vectors.dot(row, side, k + 1, size);
            }
        }
        for (int k = 0; k < multipliers[f].length; k++) {
            for (double[] side : work) {
                Vectors.add(-side[border + k], multipliers[f][k], side);
            }
        }
    }

    private void eliminate(int f, Entries entries, int[] slots, Run run) {
        Front front = plan.fronts.get(f);
        int[] ranks = front.ranks();
        int border = front.border();
        for (int k = 0; k < ranks.length; k++) {
            slots[ranks[k]] = k;
        }
        double[][] rows = inherit(front, slots, run);
        entries.addTo(front, slots, rows);
        FrontalMatrix dense = new FrontalMatrix(rows, border, symmetric);
        if (!dense.eliminate(run)) {
            failed.accumulateAndGet(ranks[dense.current], Math::min);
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

    /** The rows of a front, as the sum of its children's updates. */
    private double[][] inherit(Front front, int[] slots, Run run) {
        int size = front.ranks().length;
        List<Update> parts = new ArrayList<>();
        for (int child : front.children()) {
            parts.add(Update.of(updates[child], plan.fronts.get(child).ranks(), slots, size));
            updates[child] = new double[0][];
        }
        double[][] rows = new double[size][];
        Parallel.rows(run, "factoring", (size + ROWS - 1) / ROWS, (long) ROWS * size / 2, () -> parts, (all, group) -> {
            for (int i = group * ROWS; i < Math.min(size, (group + 1) * ROWS); i++) {
                rows[i] = new double[Kernels.padded(symmetric ? i + 1 : size)];
                for (Update part : all) {
                    part.addTo(i, rows[i], symmetric);
                }
            }
        });
        return rows;
    }

    /**
     * What a child passes to a front.
     *
     * @param places the front's row for each of the child's
     * @param sources the reverse, or -1
     * @param runs the child's rows at which the places jump, and then their number
     */
    private record Update(double[][] rows, int[] places, int[] sources, int[] runs) {
        static Update of(double[][] rows, int[] ranks, int[] slots, int size) {
            int[] places = new int[rows.length];
            int[] sources = new int[size];
            Arrays.fill(sources, -1);
            int[] runs = new int[rows.length + 1];
            int count = 0;
            for (int i = 0; i < places.length; i++) {
                places[i] = slots[ranks[i]];
                sources[places[i]] = i;
                if (i == 0 || places[i] != places[i - 1] + 1) {
                    runs[count++] = i;
                }
            }
            runs[count] = rows.length;
            return new Update(rows, places, sources, Arrays.copyOf(runs, count + 1));
        }

        void addTo(int place, double[] target, boolean lowerOnly) {
            int i = sources[place];
            int end = i < 0 || lowerOnly ? i + 1 : rows.length;
            for (int k = 0; runs[k] < end; k++) {
                BlockMatrix.addRun(1, rows[i], runs[k], target, places[runs[k]], Math.min(end, runs[k + 1]) - runs[k]);
            }
        }
    }
}
