package org.gridless.numerics.hp;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Newton;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Solves steady equations with Lagrange multipliers, round after round of refinement. Newton's method starts from the last
 * round's solution. Where it fails, the data are applied in steps, which for a flow raises its Reynolds number. Belongs
 * to one solve.
 */
public final class SaddlePoint {
    /** Newton's tolerance: as a share of the answer's, at most, and on the way to the whole data. */
    private static final double SHARE = 1e-3;

    private static final double LOOSEST = 1e-6;
    private static final double ON_THE_WAY = 1e-2;

    private static final int MAX_JACOBIANS = 8;

    /** A residual below this share of its terms is rounding. */
    private static final double ROUNDING = 1e-13;

    /** A field is zero up to this multiple of the update that is left. */
    private static final double NOISE = 1e3;

    /** A step that needs more damping than this is better made with less of the data. */
    private static final double SHORTEST_STEP = 0.1;

    /** The data are raised by no less than this share of what has been reached, in so many attempts a round. */
    private static final double LEAST_RISE = 0.05;

    /** After a failure, this share of its rise is tried. */
    private static final double RETREAT = 0.25;

    private static final int MAX_ATTEMPTS = 24;

    /** So many rounds in a row may fail to reach more of the data. */
    private static final int PATIENCE = 6;

    /** After a few rounds short of the whole data, it gives up if the unknowns over the share reached exceed this. */
    private static final double AFFORDABLE = 60_000;

    private static final int FEW = 2;

    private final OptionalDouble mean;
    private final double tolerance;
    private final Run run;
    private @Nullable CellSet lastCells;
    private double[] last = {};
    private double reached;
    private double mostReached;
    private int stalled;
    private int unfinished;
    private int steps;

    /**
     * One round's solution.
     *
     * @param reached the share of the data for which it holds; below 1 it serves only to refine the cells
     * @param iterations the steps of Newton's method in all rounds so far
     */
    public record Result(double[] u, double reached, int iterations, CellErrors estimate) {}

    /** For a problem with this mean of its free multipliers, and this tolerance. */
    public SaddlePoint(OptionalDouble mean, double tolerance, Run run) {
        this.mean = mean;
        this.tolerance = tolerance;
        this.run = run;
    }

    /**
     * Solves the next round.
     *
     * @throws NotSolvedException if there is no unique solution, or none is found
     */
    public Result solve(HpEquations equations, FieldScales scales) {
        Loaded system = new Loaded(equations, new FreeMultipliers(equations, mean.isPresent()), scales);
        Optional<double[]> found = lastCells == null || equations.isLinear()
                ? Optional.empty()
                : system.solve(equations.cells().projection(lastCells, last, run), reached);
        last = found.orElseGet(() -> equations.start(0, 0));
        DoublePredicate attempt = share -> {
            Optional<double[]> next = system.solve(last, share);
            last = next.orElse(last);
            return next.isPresent();
        };
        if (equations.isLinear()) {
            reached = attempt.test(1) ? 1 : 0;
        } else if (found.isPresent()) {
            reached = raised(reached, 1, attempt);
        } else {
            // Data to which the last solution could not be carried are not reached from rest in one step either.
            reached = raised(0, reached == 0 ? 1 : RETREAT * reached, attempt);
        }
        requireProgress(equations);
        lastCells = equations.cells();
        return system.result(last);
    }

    /** The greatest share of the data that some attempts reach, from a share that is solved and with a first rise. */
    static double raised(double solved, double firstRise, DoublePredicate attempt) {
        double reached = solved;
        double rise = firstRise;
        for (int k = 0; k < MAX_ATTEMPTS && reached < 1 && rise >= LEAST_RISE * reached; k++) {
            double next = Math.min(1, reached + rise);
            if (attempt.test(next)) {
                rise = Math.max(2 * (next - reached), LEAST_RISE * next);
                reached = next;
            } else {
                rise = RETREAT * (next - reached);
            }
        }
        return reached;
    }

    private void requireProgress(HpEquations equations) {
        boolean gaining = reached > (1 + LEAST_RISE) * mostReached;
        stalled = reached == 1 || gaining ? 0 : stalled + 1;
        unfinished = reached == 1 ? 0 : unfinished + 1;
        mostReached = Math.max(mostReached, reached);
        if (equations.isLinear() && reached == 0) {
            throw new NotSolvedException(
                    "there is no unique solution: the discrete equations are singular",
                    "Check the boundary conditions.");
        } else if (reached == 0
                || stalled >= PATIENCE
                || (unfinished >= FEW && equations.cells().unknowns() > AFFORDABLE * reached)) {
            throw new NotSolvedException(
                    String.format(
                            Locale.ROOT,
                            "Newton's method found no steady solution beyond %.2g %% of the given values and loads, with %d unknowns",
                            100 * reached,
                            equations.cells().unknowns()),
                    "There may be none, or it needs too many cells; for a flow, lower the Reynolds number.");
        }
    }

    /** The equations with a share of their data: r(u) = (1 − share) r(0). */
    private final class Loaded implements Newton.Equations {
        private final HpEquations equations;
        private final FreeMultipliers free;
        private final FieldScales scales;
        /** Those by which Newton's method measures its updates. */
        private final FieldScales measured;

        private double share;
        private @Nullable CellMatrix jacobian;
        private double[] linearizedAt = {};

        Loaded(HpEquations equations, FreeMultipliers free, FieldScales scales) {
            this.equations = equations;
            this.free = free;
            this.scales = scales;
            // The multipliers follow from the other fields, and may be nothing but rounding.
            measured = FieldScales.of(equations, 0);
            IntStream.range(0, equations.components())
                    .filter(equations.form()::isMultiplier)
                    .forEach(c -> measured.noteRounding(measured.ofComponent(c), Double.POSITIVE_INFINITY));
        }

        Optional<double[]> solve(double[] start, double wanted) {
            share = wanted;
            double[] u = free.withMean(start, 0);
            double[] moved = u.clone();
            Vectors.add(-1, linearize(u).apply(residual(u)), moved);
            if (equations.isLinear()) {
                Vectors.add(-1, inverse(residual(moved)), moved);
            }
            if (isSolved(moved, residual(moved))) {
                steps++;
                return Optional.of(moved);
            }
            Newton.Result result = new Newton(
                            wanted < 1 ? ON_THE_WAY : Math.min(LOOSEST, SHARE * tolerance), MAX_JACOBIANS)
                    .solve(this, u);
            steps += result.steps();
            run.log(() -> String.format(
                    Locale.ROOT,
                    "Newton's method at %.3g of the data: %s after %d steps",
                    wanted,
                    result.converged() ? "converged" : "failed",
                    result.steps()));
            return Optional.of(result.solution()).filter(any -> result.converged());
        }

        Result result(double[] solution) {
            if (reached < 1) {
                share = reached;
                linearize(solution);
            }

            double[] left = residual(solution);
            equations.leave(left);
            double[] noise = equations.cells().largest(inverse(left), scales);
            IntStream.range(0, isSolved(solution, left) ? noise.length : 0)
                    .forEach(f -> scales.noteRounding(f, NOISE * noise[f]));
            double[] u = free.withMean(solution, mean.orElse(0));
            CellErrors estimate =
                    new CellErrors(equations, List.of(u), Objects.requireNonNull(jacobian), this::inverse, run);
            return new Result(u, reached, equations.isLinear() ? 1 : steps, estimate);
        }

        @Override
        public double[] residual(double[] u) {
            double[] residual = equations.residual(0, u);
            Vectors.add(share - 1, equations.residualAtZero(0), residual);
            return residual;
        }

        @Override
        public UnaryOperator<double[]> linearize(double[] u) {
            if (jacobian == null || !(equations.isLinear() || Arrays.equals(u, linearizedAt))) {
                linearizedAt = u.clone();
                jacobian = free.regular(equations.blocks(0, u));
            }
            return this::inverse;
        }

        private double[] inverse(double[] residual) {
            return inverse(new double[][] {residual})[0];
        }

        private double[][] inverse(double[][] residuals) {
            double[][] balanced = Arrays.stream(residuals).map(free::balanced).toArray(double[][]::new);
            return Arrays.stream(
                            equations.factors(Objects.requireNonNull(jacobian)).solve(balanced, run))
                    .map(response -> free.withMean(response, 0))
                    .toArray(double[][]::new);
        }

        @Override
        public FieldScales scales() {
            return measured;
        }

        /** By the backward error in each field's equations, against the terms of each cell with itself. */
        @Override
        public boolean isSolved(double[] u, double[] residual) {
            double[] left = scales.sizes(free.balanced(residual));
            double[] terms = scales.sizes(Objects.requireNonNull(jacobian).ownTerms(u));
            return IntStream.range(0, left.length).allMatch(f -> left[f] <= ROUNDING * terms[f]);
        }

        @Override
        public boolean isRounding(double[] u, double[] residual, double update) {
            return isSolved(u, residual) || Newton.Equations.super.isRounding(u, residual, update);
        }

        @Override
        public double shortestStep() {
            return SHORTEST_STEP;
        }
    }
}
