package org.gridless.meshless.internal.elasticity;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Evolution;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.linalg.PowerMethod;
import org.gridless.numerics.sparse.Csr;

/** A scheme as the time steppers see it: the state is the displacements, and then the velocities. Belongs to one thread. */
final class Vibration implements Evolution, Evolution.Motion {
    private static final int KEPT_FACTORS = 2;

    private final ElasticScheme scheme;
    private final Optional<Csr> damping;
    private final double[] massSizes;
    private final Run run;
    private final Deque<Factors> factors = new ArrayDeque<>();

    /** The inverse of M + onDamping C + onStiffness K. */
    private record Factors(double onDamping, double onStiffness, UnaryOperator<double[]> inverse) {}

    Vibration(ElasticScheme scheme, Body body, Run run) {
        this.scheme = scheme;
        this.run = run;
        damping = body.isDamped() ? Optional.of(scheme.damping()) : Optional.empty();
        massSizes = scheme.mass().rowSizes();
    }

    /** The first half of a state. */
    static double[] displacements(double[] state) {
        return Arrays.copyOf(state, state.length / 2);
    }

    /** The second half. */
    static double[] velocities(double[] state) {
        return Arrays.copyOfRange(state, state.length / 2, state.length);
    }

    @Override
    public Optional<Motion> motion() {
        return Optional.of(this);
    }

    @Override
    public boolean isConstrained() {
        return Arrays.stream(massSizes).anyMatch(size -> size == 0);
    }

    @Override
    public double[] acceleration(double time, double[] u, double[] v, double onDamping, double onStiffness) {
        return inverse(onDamping, onStiffness).apply(unbalanced(time, u, v));
    }

    @Override
    public double fastest() {
        UnaryOperator<double[]> inverse = inverse(0, 0);
        // The power method falls short of it.
        return 1.05 * Math.sqrt(dominant(x -> inverse.apply(scheme.stiffness().times(x, run)), 40));
    }

    /** The lowest angular frequency, roughly; 0 if the body is free. */
    double slowest() {
        if (!Supports.freeMotions(scheme.cells()).isEmpty()) {
            return 0;
        }
        ElasticScheme.Shifted shifted = scheme.shifted();
        return Math.sqrt(1 / dominant(x -> shifted.inverse().apply(scheme.mass().times(x, run)), 5));
    }

    private double dominant(UnaryOperator<double[]> operator, int steps) {
        return PowerMethod.spectralRadius(operator, massSizes.length, steps);
    }

    @Override
    public double[] mass(double[] state) {
        return Vectors.joined(displacements(state), scheme.mass().times(velocities(state), run));
    }

    /** A constraint has no rate: an initial state that breaks it must not carry that into later steps. */
    @Override
    public double[] rate(double time, double[] state) {
        double[] forces = unbalanced(time, displacements(state), velocities(state));
        Arrays.setAll(forces, i -> massSizes[i] == 0 ? 0 : forces[i]);
        return Vectors.joined(velocities(state), forces);
    }

    @Override
    public Optional<double[]> implicit(double time, double gamma, double[] given, double[] guess) {
        if (gamma == 0 && isConstrained()) {
            throw new InputException(
                    "method.stepper", "an explicit stepper needs the method direct-galerkin; use newmark");
        }
        return Optional.of(solve(gamma, given, scheme.load(time)));
    }

    @Override
    public double[] filter(double[] given) {
        return solve(factors.getFirst().onDamping(), given, new double[massSizes.length]);
    }

    private double[] solve(double gamma, double[] given, double[] load) {
        double[] u = displacements(given);
        double[] rightSide = velocities(given);
        Vectors.add(gamma, load, rightSide);
        Vectors.add(-gamma, scheme.stiffness().times(u, run), rightSide);
        double[] v = inverse(gamma, gamma * gamma).apply(rightSide);
        Vectors.add(gamma, v, u);
        return Vectors.joined(u, v);
    }

    private double[] unbalanced(double time, double[] u, double[] v) {
        double[] forces = scheme.load(time).clone();
        Vectors.add(-1, scheme.stiffness().times(u, run), forces);
        damping.ifPresent(matrix -> Vectors.add(-1, matrix.times(v, run), forces));
        return forces;
    }

    private UnaryOperator<double[]> inverse(double onDamping, double onStiffness) {
        // Steps of one length differ by rounding.
        Factors found = factors.stream()
                .filter(kept -> Math.abs(kept.onDamping() - onDamping) <= 1e-9 * onDamping
                        && Math.abs(kept.onStiffness() - onStiffness) <= 2e-9 * onStiffness)
                .findFirst()
                .orElse(null);
        if (found == null) {
            if (factors.size() == KEPT_FACTORS) {
                factors.removeLast();
            }
            Csr inert = damping.map(matrix -> scheme.mass().plus(onDamping, matrix, run))
                    .orElseGet(scheme::mass);
            found = new Factors(
                    onDamping,
                    onStiffness,
                    scheme.inverter().of(onStiffness == 0 ? inert : inert.plus(onStiffness, scheme.stiffness(), run)));
        }
        factors.remove(found);
        factors.addFirst(found);
        return found.inverse();
    }
}
