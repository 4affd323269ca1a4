package org.gridless.numerics.engine;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.DiscreteEquations;
import org.gridless.api.discretization.Evolution;
import org.gridless.numerics.linalg.PowerMethod;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.Csr;

/**
 * The equations M u'' + C u' + r(t, u) = 0, as the time steppers see them: the state is u, and then u'. Belongs to one
 * thread.
 */
public final class SecondOrderEvolution implements Evolution, Evolution.Motion {
    private static final int POWER_STEPS = 40;

    /** The power method falls short of the highest frequency by up to this factor. */
    private static final double SHORTFALL = 1.05;

    /** The error that Newton's method may leave in u. The velocity is a difference of those, so it must be small. */
    private static final double NEWTON_TOLERANCE = 1e-11;

    private final StageSolver stages;
    private final double startTime;
    private final double[] start;
    private double lastGamma;

    /** The start is where the highest frequency is measured, for steppers that need it. */
    public SecondOrderEvolution(
            DiscreteEquations equations, SolverContext solver, double startTime, double[] start, Run run) {
        stages = new StageSolver(equations, 2, solver, NEWTON_TOLERANCE, run);
        this.startTime = startTime;
        this.start = displacements(start);
    }

    /** The first half of a state. */
    public static double[] displacements(double[] state) {
        return Arrays.copyOf(state, state.length / 2);
    }

    /** The second half. */
    public static double[] velocities(double[] state) {
        return Arrays.copyOfRange(state, state.length / 2, state.length);
    }

    @Override
    public Optional<Motion> motion() {
        return Optional.of(this);
    }

    @Override
    public boolean isConstrained() {
        return stages.isConstrained();
    }

    /** Entries are NaN if nonlinear equations were not solved. */
    @Override
    public double[] acceleration(double time, double[] u, double[] v, double onDamping, double onStiffness) {
        if (stages.isFixed() || onStiffness == 0) {
            double[] forces = forces(time, u, v);
            return Double.isFinite(Vectors.largest(forces))
                    ? stages.inverse(time, onDamping, onStiffness, u).apply(forces)
                    : forces;
        }
        // The unknown is the new displacement, u + onStiffness a.
        double[] given = stages.mass(onDamping, u);
        stages.addDamping(-onStiffness, v, given);
        return stages.solve(time, onDamping, onStiffness, given, u)
                .map(next -> quotient(next, u, onStiffness))
                .orElseGet(() -> Vectors.times(Double.NaN, u));
    }

    private static double[] quotient(double[] next, double[] u, double step) {
        Vectors.add(-1, u, next);
        return Vectors.times(1 / step, next);
    }

    @Override
    public double fastest() {
        UnaryOperator<double[]> inverse = stages.inverse(startTime, 0, 0, start);
        Csr stiffness = stages.jacobian(startTime, start);
        return SHORTFALL
                * Math.sqrt(PowerMethod.spectralRadius(
                        x -> inverse.apply(stiffness.times(x, stages.run)), stages.unknowns(), POWER_STEPS));
    }

    /** The larger of the frequencies that the two halves of a state have, by their Rayleigh quotients; 0 for a state at rest. */
    public double mainFrequency(double[] state) {
        Csr stiffness = stages.jacobian(startTime, start);
        return Math.sqrt(Stream.of(displacements(state), velocities(state))
                .mapToDouble(x -> Math.abs(Vectors.dot(x, stiffness.times(x)) / Vectors.dot(x, stages.mass(0, x))))
                .filter(Double::isFinite)
                .max()
                .orElse(0));
    }

    @Override
    public double[] mass(double[] state) {
        return Vectors.joined(displacements(state), stages.mass(0, velocities(state)));
    }

    @Override
    public double[] rate(double time, double[] state) {
        return Vectors.joined(
                velocities(state), stages.withoutConstraints(forces(time, displacements(state), velocities(state))));
    }

    @Override
    public Optional<double[]> implicit(double time, double gamma, double[] given, double[] guess) {
        InputException.require(
                gamma != 0 || !isConstrained(),
                "method.stepper",
                "an explicit stepper needs the method direct-galerkin, and inertia in every field; use newmark");
        lastGamma = gamma;
        double[] u = Arrays.copyOf(given, stages.unknowns());
        double[] momentum = Arrays.copyOfRange(given, u.length, given.length);
        if (stages.isFixed() || gamma == 0) {
            Vectors.add(-gamma, gamma == 0 ? momentum : residual(time, u), momentum);
            return Double.isFinite(Vectors.largest(momentum))
                    ? Optional.of(advanced(
                            u,
                            gamma,
                            stages.inverse(time, gamma, gamma * gamma, u).apply(momentum)))
                    : Optional.empty();
        }
        double[] rightSide = stages.mass(gamma, u);
        Vectors.add(gamma, momentum, rightSide);
        return stages.solve(time, gamma, gamma * gamma, rightSide, displacements(advanced(u, gamma, velocities(guess))))
                .map(next -> advanced(u, gamma, quotient(next, u, gamma)));
    }

    private static double[] advanced(double[] u, double gamma, double[] v) {
        double[] state = Vectors.joined(u, v);
        Vectors.add(gamma, v, state, 0, u.length);
        return state;
    }

    @Override
    public double[] filter(double[] given) {
        double[] u = Arrays.copyOf(given, stages.unknowns());
        double[] momentum = Arrays.copyOfRange(given, u.length, given.length);
        Vectors.add(-lastGamma, stages.jacobian(startTime, start).times(u, stages.run), momentum);
        return advanced(u, lastGamma, stages.solveAgain(momentum));
    }

    /** The change of u that some forces cause within the last stage, over the square of its length. */
    public double[] response(double[] forces) {
        return stages.solveAgain(forces);
    }

    private double[] residual(double time, double[] u) {
        if (!stages.isFixed()) {
            return stages.equations.residual(time, u);
        }
        double[] residual = stages.jacobian(time, u).times(u, stages.run);
        Vectors.add(1, stages.residualAtZero(time), residual);
        return residual;
    }

    private double[] forces(double time, double[] u, double[] v) {
        double[] forces = Vectors.times(-1, residual(time, u));
        stages.addDamping(-1, v, forces);
        return forces;
    }
}
