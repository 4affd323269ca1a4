package org.gridless.numerics.engine;

import java.util.Optional;
import java.util.function.Supplier;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.DiscreteEquations;
import org.gridless.api.discretization.Evolution;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.time.DifferenceSplit;

/** The equations M u' + r(t, u) = 0, as the time steppers see them. Belongs to one thread. */
public final class FirstOrderEvolution implements Evolution {
    private final StageSolver stages;
    private final Supplier<Optional<Evolution>> withoutReaction;

    /**
     * Prepares the stages.
     *
     * @param tolerance the error, relative to each field, that Newton's method may leave in a stage
     * @param withoutReaction the same equations without their reaction, for steppers that take it out; empty if there is none
     */
    public FirstOrderEvolution(
            DiscreteEquations equations,
            SolverContext solver,
            double tolerance,
            Supplier<Optional<Evolution>> withoutReaction,
            Run run) {
        stages = new StageSolver(equations, 1, solver, tolerance, run);
        this.withoutReaction = withoutReaction;
    }

    @Override
    public Optional<Split> split(boolean linearToo) {
        InputException.require(
                !stages.solver.isLocal(),
                "method.stepper",
                "this stepper needs the method direct-galerkin; use sdirk4 or bdf4");
        return stages.equations.isLinear() && !linearToo
                ? Optional.empty()
                : withoutReaction.get().map(rest -> new DifferenceSplit(this, rest));
    }

    @Override
    public double[] mass(double[] u) {
        return stages.mass(0, u);
    }

    @Override
    public double[] rate(double time, double[] u) {
        return stages.withoutConstraints(Vectors.times(-1, stages.equations.residual(time, u)));
    }

    @Override
    public Optional<double[]> implicit(double time, double gamma, double[] given, double[] guess) {
        InputException.require(
                gamma != 0 || !stages.solver.isLocal(),
                "method.stepper",
                "an explicit stepper needs the method direct-galerkin; use sdirk4");
        return stages.solve(time, 0, gamma, given, guess);
    }

    @Override
    public double[] filter(double[] given) {
        return stages.solveAgain(given);
    }
}
