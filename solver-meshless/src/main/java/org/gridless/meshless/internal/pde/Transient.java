package org.gridless.meshless.internal.pde;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Evolution;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.time.DifferenceSplit;
import org.jspecify.annotations.Nullable;

/** A scheme as the time steppers see it. Factorizations are kept for as long as they serve. Belongs to one thread. */
final class Transient implements Evolution {
    private static final int MAX_SWEEPS = 25;

    /** Step doubling works with two lengths in turn. */
    private static final int KEPT_FACTORS = 2;

    private final Scheme scheme;
    private final Model model;
    private final SolverContext inverter;
    private final Run run;
    /** The error, relative to the state, at which Newton's method stops. */
    private final double settled;

    private final Csr mass;
    private final double[] massSizes;
    private final Deque<Shifted> factors = new ArrayDeque<>();
    private @Nullable Supplier<Evolution> withoutReaction;
    private @Nullable Csr jacobian;
    private double @Nullable [] load;

    /** The inverse of M + gamma J. */
    private record Shifted(double gamma, UnaryOperator<double[]> inverse) {}

    Transient(Scheme scheme, Model model, SolverContext inverter, double tolerance, Run run) {
        settled = Math.max(1e-13, Math.min(0.05 * tolerance, 3e-3 * Math.min(model.problem.tolerance(), 1e-4)));
        this.scheme = scheme;
        this.model = model;
        this.inverter = inverter;
        this.run = run;
        mass = scheme.mass();
        massSizes = mass.rowSizes();
    }

    /** Lets steppers take the reaction out, given the equations without it. */
    Transient splitBy(Supplier<Evolution> rest) {
        withoutReaction = rest;
        return this;
    }

    @Override
    public Optional<Split> split(boolean linearToo) {
        if (!scheme.isGalerkin()) {
            throw new InputException(
                    "method.stepper", "this stepper needs the method direct-galerkin; use sdirk4 or bdf4");
        }
        return withoutReaction == null || !model.reactsToUnknown || (model.linear && !linearToo)
                ? Optional.empty()
                : Optional.of(new DifferenceSplit(this, withoutReaction.get()));
    }

    /** The factor on each row's residual. In a solve with the mass alone, the constraints must still hold. */
    private double[] factors(double gamma) {
        return Arrays.stream(massSizes)
                .map(size -> gamma == 0 && size == 0 ? 1 : gamma)
                .toArray();
    }

    private double[] weighted(double gamma, double[] residual) {
        double[] products = factors(gamma);
        Arrays.setAll(products, i -> products[i] * residual[i]);
        return products;
    }

    @Override
    public double[] mass(double[] u) {
        return mass.times(u, run);
    }

    /** A constraint has no rate: an initial state that breaks it must not carry that into later steps. */
    @Override
    public double[] rate(double time, double[] u) {
        double[] residual = scheme.residual(time, u);
        Arrays.setAll(residual, i -> massSizes[i] == 0 ? 0 : -residual[i]);
        return residual;
    }

    @Override
    public Optional<double[]> implicit(double time, double gamma, double[] given, double[] guess) {
        if (gamma == 0 && !scheme.isGalerkin()) {
            throw new InputException(
                    "method.stepper", "an explicit stepper needs the method direct-galerkin; use sdirk4");
        }
        if (model.linear && !model.operatorVaries) {
            load = load == null || model.loadVaries ? scheme.residual(time, null) : load;
            double[] rightSide = given.clone();
            Vectors.add(-1, weighted(gamma, load), rightSide);
            return Double.isFinite(Vectors.largest(rightSide))
                    ? Optional.of(inverse(time, gamma, null).apply(rightSide))
                    : Optional.empty();
        }
        boolean fresh = jacobian == null;
        Optional<double[]> solved = iterate(time, gamma, given, guess, fresh ? MAX_SWEEPS : 6);
        if (solved.isPresent() || fresh) {
            return solved;
        }
        return iterate(time, gamma, given, guess, MAX_SWEEPS);
    }

    @Override
    public double[] filter(double[] given) {
        return factors.getFirst().inverse().apply(given);
    }

    /** Newton's method with an old Jacobian, which is renewed when the updates shrink slowly, and dropped on failure. */
    private Optional<double[]> iterate(double time, double gamma, double[] given, double[] guess, int sweeps) {
        double[] u = guess.clone();
        double earlier = Double.POSITIVE_INFINITY;
        for (int sweep = 0; sweep < sweeps; sweep++) {
            double[] residual = mass(u);
            Vectors.add(1, weighted(gamma, scheme.residual(time, u)), residual);
            Vectors.add(-1, given, residual);
            if (!Double.isFinite(Vectors.largest(residual))) {
                break;
            }
            double[] update = inverse(time, gamma, u).apply(residual);
            Vectors.add(-1, update, u);
            double size = Vectors.largest(update);
            double ratio = size / earlier;
            double left = sweep == 0 || ratio > 0.5 ? size : size * ratio / (1 - ratio);
            if (left <= settled * Vectors.largest(u)) {
                return Optional.of(u);
            }
            if (!(ratio < 2) || (ratio > 0.3 && sweeps < MAX_SWEEPS)) {
                break;
            }
            if (ratio > 0.3) {
                forget();
            }
            earlier = size;
        }
        forget();
        return Optional.empty();
    }

    private void forget() {
        jacobian = null;
        factors.clear();
    }

    private UnaryOperator<double[]> inverse(double time, double gamma, double @Nullable [] u) {
        // Steps of one length differ by rounding.
        Shifted found = factors.stream()
                .filter(kept -> Math.abs(kept.gamma() - gamma) <= 1e-10 * gamma)
                .findFirst()
                .orElse(null);
        if (found == null) {
            jacobian = jacobian == null ? scheme.jacobian(time, u) : jacobian;
            if (factors.size() == KEPT_FACTORS) {
                factors.removeLast();
            }
            found = new Shifted(
                    gamma,
                    inverter.of(
                            gamma == 0
                                    ? mass.plus(1, jacobian.scaled(factors(0)), run)
                                    : mass.plus(gamma, jacobian, run)));
        }
        factors.remove(found);
        factors.addFirst(found);
        return found.inverse();
    }
}
