package org.gridless.numerics.sparse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Lazy;
import org.jspecify.annotations.Nullable;

/**
 * Conjugate gradients for a series of slowly changing positive definite matrices, where a rough correction of the last
 * solution suffices (Amir, Aage and Lazarov, 2014). The tolerance is on the norm of the energy, which falls long before
 * the residual does, and the coarse levels serve several matrices. Belongs to one thread.
 */
public final class SeriesMultigrid implements LinearSolver {
    /** The error in energy is estimated by what so many steps gain (Strakoš and Tichý, 2002). */
    private static final int DELAY = 3;

    /** New coarse levels cost about this many iterations, and are made once the old ones have wasted as many. */
    private static final int SETUP = 8;

    /** They serve no more solves than these in any case. */
    private static final int MAX_AGE = 8;

    private static final int MAX_ITERATIONS = 150;

    private @Nullable Coarsening levels;
    private Optional<Multigrid.Correction> correction = Optional.empty();

    /** Since the coarse levels were made: the solves, the iterations of the first, and those beyond that number. */
    private int age;

    private int fresh;
    private int wasted;

    @Override
    public Prepared prepare(Matrix matrix, Points positions, boolean symmetric, Run run) {
        Csr csr = Csr.of(matrix);
        levels = levels == null ? new Coarsening(positions) : levels;
        if (correction.isEmpty() || wasted >= SETUP || age >= MAX_AGE) {
            correction = Optional.of(Multigrid.correction(csr, levels, true, run));
            age = 0;
            wasted = 0;
        }
        Multigrid cycle = new Multigrid(csr, correction, run);
        Lazy<Prepared> direct = new Lazy<>(() -> new LinearSolvers.Direct().prepare(csr, positions, true, run));
        age++;
        return new Prepared() {
            private int steps;

            @Override
            public double[] solve(double[] rightSide, double tolerance) {
                double[] x = new double[rightSide.length];
                List<Double> gains = new ArrayList<>();
                steps = Krylov.conjugate(
                        vector -> {
                            run.checkpoint("iterating", Double.NaN);
                            return csr.times(vector, run);
                        },
                        cycle,
                        rightSide.clone(),
                        x,
                        (residual, gain) ->
                                gains.add(gain) && (Vectors.norm(residual) == 0 || isSettled(gains, tolerance)),
                        MAX_ITERATIONS);
                fresh = age == 1 ? steps : fresh;
                wasted += Math.max(0, steps - fresh);
                return steps < MAX_ITERATIONS ? x : direct.get().solve(rightSide, tolerance * tolerance);
            }

            @Override
            public int iterations() {
                return steps;
            }
        };
    }

    private static boolean isSettled(List<Double> gains, double tolerance) {
        return gains.size() > DELAY + 1
                && sum(gains.subList(gains.size() - DELAY, gains.size())) <= tolerance * tolerance * sum(gains);
    }

    private static double sum(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).sum();
    }
}
