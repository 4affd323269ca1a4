package org.gridless.integral.internal.engine;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.linalg.Newton;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Solves the algebraic system, directly if it is linear and else by Newton's method. Belongs to one thread. */
public final class Solver {
    /** A condition number above this is that of a singular operator, as far as double precision can tell. */
    public static final double SINGULAR = 1e13;

    private static final int MAX_JACOBIANS = 40;
    private static final double SMALLEST_FACTOR_STEP = 1.0 / 256;

    private final ResidualSystem system;
    private final Run run;
    private @Nullable Inverse inverse;
    private int steps;
    private double residual = Double.NaN;
    private double reached = Double.NaN;

    /** A solution of the system, with its last Jacobian. */
    public record Solved(
            ResidualSystem system, double[] unknowns, double[][] coefficients, Inverse inverse, int steps) {
        /** How the unknowns respond, to first order, to a change of the known coefficients. */
        public double[] responseTo(double[][] change, double scale) {
            double step = Double.POSITIVE_INFINITY;
            for (int s = 0; s < change.length; s++) {
                double size = Vectors.largest(change[s]);
                step = size > 0
                        ? Math.min(step, 1e-7 * Math.max(Vectors.largest(coefficients[s]), scale) / size)
                        : step;
            }
            if (!(Double.isFinite(step) && step > 0)) {
                return new double[unknowns.length];
            }
            double[][] moved = new double[change.length][];
            for (int s = 0; s < change.length; s++) {
                moved[s] = Vectors.times(step, change[s]);
                Vectors.add(1, coefficients[s], moved[s]);
            }
            double[] difference = system.residual(moved, 1);
            Vectors.add(-1, system.residual(coefficients, 1), difference);
            return Double.isFinite(Vectors.largest(difference))
                    ? Vectors.times(-1 / step, inverse.solve(difference))
                    : new double[unknowns.length];
        }
    }

    public Solver(ResidualSystem system, Run run) {
        this.system = system;
        this.run = run;
    }

    /**
     * Solves from one start; empty if Newton's method fails.
     *
     * @throws NotSolvedException if a linear system is singular
     */
    public Optional<Solved> from(double[] start, int maxJacobians) {
        return (system.model().isLinear() ? Optional.of(linear()) : newton(start, 1, maxJacobians)).map(this::solved);
    }

    public Optional<Solved> from(double[] start) {
        return from(start, MAX_JACOBIANS);
    }

    /**
     * Solves from the guess. Without one it tries 0, then the solution without the terms, and then continuation in a
     * factor on the terms.
     *
     * @param fit the unknowns that come close to some formulas of the point, one for each state
     */
    public Optional<Solved> fromScratch(Function<List<Expr>, double[]> fit) {
        Model model = system.model();
        if (!model.guess().isEmpty() && !model.isLinear()) {
            double[] start = fit.apply(model.guess());
            if (!Double.isFinite(Vectors.largest(start))) {
                throw new InputException("guess", "is not finite everywhere in the domain");
            }
            return from(start);
        }
        double[] zero = new double[system.space().unknowns()];
        Optional<Solved> direct = from(zero);
        if (direct.isPresent()) {
            return direct;
        }
        Layout layout = model.layout();
        double[] ones = fit.apply(IntStream.range(0, layout.states())
                .mapToObj(s -> model.graph().constant(layout.derivativeOf(s) == 0 ? 1 : 0))
                .toList());
        Optional<double[]> source = newton(zero, 0, MAX_JACOBIANS).or(() -> newton(ones, 0, MAX_JACOBIANS));
        return source.flatMap(this::from)
                .or(() -> source.flatMap(this::continued))
                .or(() -> from(ones));
    }

    /** Why no solution was found. */
    public NotSolvedException failure(String where) {
        String size = Double.isFinite(residual)
                ? "the residual stays at " + Accuracy.show(residual)
                : "the residual is not finite";
        String factor = Double.isNaN(reached)
                ? ""
                : String.format(Locale.ROOT, ", and continuation reached %.3f times the terms", reached);
        return new NotSolvedException(
                "Newton did not converge" + where + ": " + size + factor,
                "There may be no solution; if there is one, give a guess near it.");
    }

    private Optional<Solved> continued(double[] start) {
        double[] z = start;
        reached = 0;
        for (double step = 0.25; step >= SMALLEST_FACTOR_STEP && reached < 1; ) {
            double factor = Math.min(1, reached + step);
            Optional<double[]> next = newton(z, factor, 8);
            step *= next.isPresent() ? 1.5 : 0.25;
            reached = next.isPresent() ? factor : reached;
            z = next.orElse(z);
        }
        return reached == 1 ? Optional.of(solved(z)) : Optional.empty();
    }

    private Solved solved(double[] z) {
        return new Solved(system, z, system.space().expand(z), Objects.requireNonNull(inverse), steps);
    }

    private double[] linear() {
        double[] z = new double[system.space().unknowns()];
        double[][] zero = system.space().expand(z);
        double[] r = system.residual(zero, 1);
        if (!Double.isFinite(Vectors.largest(r))) {
            system.discrete().requireFinite();
            throw new NotSolvedException("the terms are not finite", "Look for an overflow in an integrand.");
        }
        inverse = new Inverse(system.jacobian(zero, 1, run), run);
        if (inverse.condition() > SINGULAR) {
            throw new NotSolvedException(
                    "the operator is singular (condition number " + Accuracy.show(inverse.condition()) + "): "
                            + (system.model().canIterate() ? "1 is an eigenvalue of the terms, so " : "")
                            + (system.model().isFirstKind()
                                    ? "the equation does not determine its solution"
                                    : "there is no unique solution"),
                    system.model().isFirstKind()
                            ? "In the first kind, a kernel that is too smooth, or vanishes to all orders at xi = x, makes it ill-posed."
                            : "Change a parameter or a condition; the key eigenvalues shows the spectrum.");
        }
        Vectors.add(-1, inverse.solve(r), z);
        Vectors.add(-1, inverse.solve(system.residual(system.space().expand(z), 1)), z);
        steps = 1;
        return z;
    }

    private Optional<double[]> newton(double[] start, double factor, int maxJacobians) {
        Newton.Result result = new Newton(2e-15, maxJacobians).solve(new Scaled(factor), start);
        steps += result.steps();
        residual = factor == 1 && !(residual < result.residual()) && Double.isFinite(result.residual())
                ? result.residual()
                : residual;
        if (!Double.isFinite(result.residual())) {
            system.discrete().requireFinite();
        }
        return result.converged() ? Optional.of(result.solution()) : Optional.empty();
    }

    /** The system with a factor on its terms. */
    private final class Scaled implements Newton.Equations {
        private final double factor;

        Scaled(double factor) {
            this.factor = factor;
        }

        @Override
        public double[] residual(double[] z) {
            run.checkpoint("iterating", Double.NaN);
            return system.residual(system.space().expand(z), factor);
        }

        @Override
        public UnaryOperator<double[]> linearize(double[] z) {
            inverse = null;
            inverse = new Inverse(system.jacobian(system.space().expand(z), factor, run), run);
            return inverse::solve;
        }

        @Override
        public boolean isRounding(double[] z, double[] r, double update) {
            if (update <= 1e-11 || system.test() != null || r.length > z.length) {
                return update <= 1e-8;
            }
            double[][] coefficients = system.space().expand(z);
            Discrete discrete = system.discrete();
            double[] noise =
                    system.noise(coefficients, discrete.noise(coefficients, discrete.inputs(coefficients, factor)));
            double typical = Vectors.sumAbs(noise, 0, noise.length) / noise.length;
            return IntStream.range(0, r.length).allMatch(i -> Math.abs(r[i]) <= 100 * (noise[i] + typical));
        }
    }
}
