package org.gridless.numerics.sparse;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.SolveCache;

/** Repeats an inner solver on the true residual until that is small enough. Belongs to one thread. */
final class CheckedSolver implements LinearSolver.Prepared {

    /** Once rounding stops it: the residual, or the last correction, that is accepted. */
    private static final double TRUSTED = 1e-4;

    private final Csr matrix;
    private final Rounds rounds;
    private final Inner inner;
    private final Supplier<NotSolvedException> failure;
    private final Run run;
    private final double[] rowSizes;
    private int iterations;

    /** The problem whose iterations those are, where a cache keeps this solver for several. */
    private int problem;

    /** A solver that may fall short. */
    interface Inner {
        /** Adds to x, which is zero, and returns the number of iterations. */
        int solve(double[] b, double[] x, double tolerance);
    }

    /** How many rounds may follow the first, and the share of the residual that each may leave. */
    record Rounds(int most, double share) {
        /** Each aims at the whole tolerance. */
        static final Rounds ITERATIVE = new Rounds(5, 1e-2);

        /** Each is cheap, and may gain less. */
        static final Rounds FACTORED = new Rounds(15, 0.1);
    }

    CheckedSolver(Csr matrix, Rounds rounds, Inner inner, Supplier<NotSolvedException> failure, Run run) {
        this.rounds = rounds;
        this.matrix = matrix;
        this.inner = inner;
        this.failure = failure;
        this.run = run;
        rowSizes = matrix.rowSizes();
    }

    @Override
    public double[] solve(double[] rightSide, double tolerance) {
        double size = Vectors.norm(rightSide);
        double[] x = new double[rightSide.length];
        double[] residual = rightSide;
        double left = size;
        int steps = 0;
        for (int round = 0; left > tolerance * size; round++) {
            double[] correction = new double[x.length];
            // Scaling to a unit right-hand side keeps inner products clear of overflow and underflow.
            steps += inner.solve(Vectors.times(1 / left, residual), correction, tolerance * size / left);
            Vectors.add(left, correction, x);
            residual = rightSide.clone();
            Vectors.add(-1, matrix.times(x, run), residual);
            double before = left;
            left = Vectors.norm(residual);
            double rounding = 4
                    * Math.ulp(1.0)
                    * Vectors.norm(IntStream.range(0, x.length)
                            .mapToDouble(i -> rowSizes[i] * x[i])
                            .toArray());
            // In a slender body rounding leaves a large residual too; but unlike a singular one's, it barely moves x.
            boolean settled = round > 0 && before * Vectors.norm(correction) <= TRUSTED * Vectors.norm(x);
            if (left <= rounding && (left <= TRUSTED * size || settled)) {
                break;
            }
            boolean gaining = left < rounds.share() * before || (left <= rounding && round < 2);
            if (!(left <= tolerance * size) && (round == rounds.most() || !gaining)) {
                throw failure.get();
            }
        }
        iterations = problem == SolveCache.of(run).solves() ? Math.max(iterations, steps) : steps;
        problem = SolveCache.of(run).solves();
        return x;
    }

    @Override
    public int iterations() {
        return iterations;
    }
}
