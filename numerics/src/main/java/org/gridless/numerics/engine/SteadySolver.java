package org.gridless.numerics.engine;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.discretization.DiscreteEquations;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Newton;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.Csr;

/**
 * Solves r(0, u) = 0: at once if it is linear, and else by Newton's method.
 *
 * @param inverses from a Jacobian to the map that solves with it
 */
public record SteadySolver(
        DiscreteEquations equations, Function<Csr, UnaryOperator<double[]>> inverses, FieldScales scales) {
    private static final double NEWTON_TOLERANCE = 1e-10;
    private static final int MAX_JACOBIANS = 50;

    /**
     * The solution.
     *
     * @param iterations the steps of Newton's method
     * @param inverse of the last Jacobian
     */
    public record Result(double[] u, int iterations, UnaryOperator<double[]> inverse) {}

    /**
     * Solves from a start; linear equations are cheapest from zero.
     *
     * @throws NotSolvedException if there is no solution near it
     */
    public Result solve(double[] start) {
        Result result = equations.isLinear() ? linear(start) : newton(start);
        scales.measureRounding(result.u, u -> equations.residual(0, u), result.inverse);
        return result;
    }

    private Result linear(double[] start) {
        Csr jacobian = Csr.of(equations.jacobian(0, start));
        double[] residual = Vectors.largest(start) == 0 ? equations.residualAtZero(0) : equations.residual(0, start);
        if (!Double.isFinite(Vectors.largest(residual))) {
            throw new InputException("reaction", "it, or a flux, is not finite on part of the domain");
        }
        UnaryOperator<double[]> inverse = inverses.apply(jacobian);
        double[] u = start.clone();
        Vectors.add(-1, inverse.apply(residual), u);
        return new Result(u, 1, inverse);
    }

    private Result newton(double[] start) {
        Linearized system = new Linearized(this);
        Newton newton = new Newton(NEWTON_TOLERANCE, MAX_JACOBIANS);
        Newton.Result result = newton.solve(system, start);
        if (!result.converged()) {
            result = afterFullStep(newton, system, start).orElse(result);
        }
        if (!result.converged()) {
            throw new NotSolvedException(
                    "Newton's method did not converge (" + result.steps() + " steps); there may be no solution",
                    "Give a guess nearer to it, or approach it in time.");
        }
        return new Result(result.solution(), result.steps(), system.inverse);
    }

    /**
     * A weak form's Jacobian leaves out how its boundary terms depend on the state, so it is exact only where the boundary
     * values are met. Damped steps may never get there, and one full step does.
     */
    private static Optional<Newton.Result> afterFullStep(Newton newton, Linearized system, double[] start) {
        try {
            double[] moved = start.clone();
            Vectors.add(-1, system.linearize(start).apply(system.residual(start)), moved);
            return Optional.of(newton.solve(system, moved)).filter(Newton.Result::converged);
        } catch (NotSolvedException | InputException outOfRange) {
            return Optional.empty();
        }
    }

    private static final class Linearized implements Newton.Equations {
        private final SteadySolver solver;
        private UnaryOperator<double[]> inverse = UnaryOperator.identity();

        Linearized(SteadySolver solver) {
            this.solver = solver;
        }

        @Override
        public double[] residual(double[] u) {
            return solver.equations.residual(0, u);
        }

        @Override
        public UnaryOperator<double[]> linearize(double[] u) {
            // The old factors are let go before the new ones are made.
            inverse = UnaryOperator.identity();
            try {
                inverse = solver.inverses.apply(Csr.of(solver.equations.jacobian(0, u)));
            } catch (NotSolvedException e) {
                throw e.shortage() == NotSolvedException.Shortage.MEMORY
                        ? e
                        : new NotSolvedException(
                                "Newton's method stopped: " + e.reason(), "Give another guess. " + e.advice());
            }
            return r -> inverse.apply(r);
        }

        @Override
        public FieldScales scales() {
            return solver.scales;
        }
    }
}
