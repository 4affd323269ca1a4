package org.gridless.numerics.sparse;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.parallel.Parallel;

/** A sparse Cholesky or LU factorization (Duff and Reid, 1983). LU pivots within a front only, so check its residuals. */
final class Multifrontal {
    private final Dissection plan;
    private final boolean symmetric;

    /** For each front: its pivot rows, the multipliers of its other rows, its row exchanges, and what it passes on. */
    private final double[][][] upper;

    private final double[][][] lower;
    private final int[][] swaps;
    private final double[][][] updates;
    private volatile boolean failed;

    private Multifrontal(Dissection plan, boolean symmetric) {
        this.plan = plan;
        this.symmetric = symmetric;
        upper = new double[plan.fronts.size()][][];
        lower = upper.clone();
        updates = upper.clone();
        swaps = new int[upper.length][];
    }

    /**
     * Factors a matrix: by Cholesky if it is symmetric and proves definite, and else by LU.
     *
     * @throws NotSolvedException if it is singular, or its factors would not fit in memory
     */
    static Multifrontal of(Csr matrix, Points positions, boolean symmetric, Run run) {
        Csr transposed = matrix.transposed();
        Dissection plan = new Dissection(matrix, transposed, positions);
        for (boolean cholesky : symmetric ? List.of(true, false) : List.of(false)) {
            Memory.require(
                    (cholesky ? 14 : 22) * plan.entries(),
                    "the direct solver's factors",
                    "Use the solver multigrid, or fewer nodes.");
            Multifrontal factors = new Multifrontal(plan, cholesky);
            for (int height = 0;
                    height <= plan.fronts.get(plan.fronts.size() - 1).height() && !factors.failed;
                    height++) {
                int level = height;
                int[] ready = IntStream.range(0, plan.fronts.size())
                        .filter(f -> plan.fronts.get(f).height() == level)
                        .toArray();
                Parallel.loop(
                        run,
                        "factoring",
                        ready.length,
                        () -> new int[matrix.rows()],
                        (slots, k) -> factors.factor(ready[k], matrix, transposed, slots, run));
            }
            if (!factors.failed) {
                return factors;
            }
        }
        throw LinearSolvers.singular();
    }

    /** Whether the matrix proved symmetric and positive definite. */
    boolean isDefinite() {
        return symmetric;
    }

    double[] solve(double[] b) {
        double[] x = new double[b.length];
        Arrays.setAll(x, r -> b[plan.order[r]]);
        double[] work = new double
                [plan.fronts.stream()
                        .mapToInt(front -> front.count() + front.border().length)
                        .max()
                        .orElse(0)];
        for (int f = 0; f < upper.length; f++) {
            Dissection.Front front = gather(f, x, work);
            forward(f, front.count(), work);
            System.arraycopy(work, 0, x, front.first(), front.count());
            for (int k = 0; k < front.border().length; k++) {
                x[front.border()[k]] = work[front.count() + k];
            }
        }
        for (int f = upper.length - 1; f >= 0; f--) {
            Dissection.Front front = gather(f, x, work);
            for (int k = front.count() - 1; k >= 0; k--) {
                double[] row = upper[f][k];
                work[k] = (work[k] - Vectors.dot(row, work, k + 1, row.length)) / row[k];
            }
            System.arraycopy(work, 0, x, front.first(), front.count());
        }
        double[] solution = new double[b.length];
        Arrays.setAll(solution, i -> x[plan.rank[i]]);
        return solution;
    }

    private Dissection.Front gather(int f, double[] x, double[] work) {
        Dissection.Front front = plan.fronts.get(f);
        System.arraycopy(x, front.first(), work, 0, front.count());
        for (int k = 0; k < front.border().length; k++) {
            work[front.count() + k] = x[front.border()[k]];
        }
        return front;
    }

    private void forward(int f, int count, double[] work) {
        if (symmetric) {
            for (int k = 0; k < count; k++) {
                Vectors.add(-work[k] / upper[f][k][k], upper[f][k], work, k + 1, upper[f][k].length);
            }
            return;
        }
        for (int k = 0; k < count; k++) {
            double swapped = work[swaps[f][k]];
            work[swaps[f][k]] = work[k];
            work[k] = swapped - Vectors.dot(upper[f][k], work, 0, k);
        }
        for (int k = 0; k < lower[f].length; k++) {
            work[count + k] -= Vectors.dot(lower[f][k], work, 0, count);
        }
    }

    private void factor(int f, Csr matrix, Csr transposed, int[] slots, Run run) {
        Dissection.Front front = plan.fronts.get(f);
        int count = front.count();
        int size = count + front.border().length;
        for (int k = 0; k < size; k++) {
            slots[k < count ? front.first() + k : front.border()[k - count]] = k;
        }
        double[][] rows = new double[size][size];
        for (int k = 0; k < count; k++) {
            int unknown = plan.order[front.first() + k];
            for (int e = matrix.start(unknown); e < matrix.start(unknown + 1); e++) {
                int rank = plan.rank[matrix.column(e)];
                if (rank >= front.first()) {
                    rows[k][slots[rank]] += matrix.re(e);
                }
            }
            for (int e = transposed.start(unknown); e < transposed.start(unknown + 1) && !symmetric; e++) {
                int rank = plan.rank[transposed.column(e)];
                if (rank >= front.first() + count) {
                    rows[slots[rank]][k] += transposed.re(e);
                }
            }
        }
        for (int child : front.children()) {
            int[] places = Arrays.stream(plan.fronts.get(child).border())
                    .map(rank -> slots[rank])
                    .toArray();
            int skipped = plan.fronts.get(child).count();
            for (int i = 0; i < places.length; i++) {
                double[] target = rows[places[i]];
                double[] update = updates[child][i];
                for (int j = symmetric ? i : 0; j < places.length; j++) {
                    target[places[j]] += update[skipped + j];
                }
            }
            updates[child] = new double[0][];
        }
        swaps[f] = new int[count];
        if (!FrontalMatrix.eliminate(rows, count, symmetric, swaps[f], run)) {
            failed = true;
        }
        upper[f] = Arrays.copyOf(rows, count);
        updates[f] = Arrays.copyOfRange(rows, count, size);
        lower[f] = symmetric
                ? new double[0][]
                : Arrays.stream(updates[f])
                        .map(row -> Arrays.copyOf(row, count))
                        .toArray(double[][]::new);
    }
}
