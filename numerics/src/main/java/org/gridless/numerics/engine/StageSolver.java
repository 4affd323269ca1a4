package org.gridless.numerics.engine;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.DiscreteEquations;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Newton;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.Csr;
import org.jspecify.annotations.Nullable;

/**
 * Solves the equations of an implicit stage, (M + α C) x + β r(t, x) = given, and keeps the Jacobian and its factors for
 * as long as they serve. A row of zeros in M is a constraint, which holds even for β = 0. Belongs to one thread.
 */
final class StageSolver {
    /** The most updates with a new Jacobian, and with an old one. */
    private static final int MAX_UPDATES = 25;

    private static final int MAX_STALE_UPDATES = 6;

    /** Step doubling, and a composition of steps, work with two lengths in turn. */
    private static final int KEPT_FACTORS = 2;

    /** Steps of one length differ by this share, from rounding. */
    private static final double SAME = 2e-9;

    final DiscreteEquations equations;
    final SolverContext solver;
    final Run run;
    private final Csr mass;
    private final Optional<Csr> damping;
    private final double tolerance;
    private final double[] massSizes;
    private final Deque<Factors> factors = new ArrayDeque<>();
    private UnaryOperator<double[]> last = UnaryOperator.identity();
    private @Nullable Csr jacobian;
    private double @Nullable [] residualAtZero;

    /** The inverse of M + α C + β J. */
    private record Factors(double alpha, double beta, UnaryOperator<double[]> inverse) {}

    /**
     * For the mass of the highest order in time.
     *
     * @param tolerance the error, relative to each field, at which Newton's method stops
     */
    StageSolver(DiscreteEquations equations, int timeOrder, SolverContext solver, double tolerance, Run run) {
        this.equations = equations;
        this.solver = solver;
        this.tolerance = tolerance;
        this.run = run;
        mass = Csr.of(equations
                .mass(timeOrder)
                .orElseThrow(() -> new InputException("time", "the equations have no time derivative")));
        damping = timeOrder == 2 ? equations.mass(1).map(Csr::of) : Optional.empty();
        massSizes = mass.rowSizes();
    }

    /** Whether the Jacobian is one matrix throughout. */
    boolean isFixed() {
        return equations.isLinear() && !equations.jacobianVaries();
    }

    boolean isConstrained() {
        return Arrays.stream(massSizes).anyMatch(size -> size == 0);
    }

    int unknowns() {
        return mass.columns();
    }

    /** (M + α C) x. */
    double[] mass(double alpha, double[] x) {
        double[] product = mass.times(x, run);
        addDamping(alpha, x, product);
        return product;
    }

    void addDamping(double factor, double[] x, double[] sum) {
        damping.filter(matrix -> factor != 0).ifPresent(matrix -> Vectors.add(factor, matrix.times(x, run), sum));
    }

    /** A constraint has no rate: an initial state that breaks it must not carry that into later steps. */
    double[] withoutConstraints(double[] rate) {
        Arrays.setAll(rate, i -> massSizes[i] == 0 ? 0 : rate[i]);
        return rate;
    }

    /** r(t, 0), not to be changed. */
    double[] residualAtZero(double time) {
        residualAtZero =
                residualAtZero == null || equations.residualVaries() ? equations.residualAtZero(time) : residualAtZero;
        return residualAtZero;
    }

    /** The Jacobian that is kept, or else that at a state. */
    Csr jacobian(double time, double[] u) {
        jacobian = jacobian == null ? Csr.of(equations.jacobian(time, u)) : jacobian;
        return jacobian;
    }

    private double[] rowFactors(double beta) {
        return Arrays.stream(massSizes)
                .map(size -> beta == 0 && size == 0 ? 1 : beta)
                .toArray();
    }

    /** The x of a stage; empty if it was not found. */
    Optional<double[]> solve(double time, double alpha, double beta, double[] given, double[] guess) {
        if (isFixed()) {
            double[] rightSide = given.clone();
            Vectors.add(-1, Vectors.times(rowFactors(beta), residualAtZero(time)), rightSide);
            return Double.isFinite(Vectors.largest(rightSide))
                    ? Optional.of(inverse(time, alpha, beta, guess).apply(rightSide))
                    : Optional.empty();
        }
        boolean stale = jacobian != null;
        Optional<double[]> solved = iterate(time, alpha, beta, given, guess, stale);
        return solved.isPresent() || !stale ? solved : iterate(time, alpha, beta, given, guess, false);
    }

    private Optional<double[]> iterate(
            double time, double alpha, double beta, double[] given, double[] guess, boolean stale) {
        double[] rowFactors = rowFactors(beta);
        Newton.Equations stage = new Newton.Equations() {
            @Override
            public double[] residual(double[] x) {
                double[] residual = mass(alpha, x);
                Vectors.add(1, Vectors.times(rowFactors, equations.residual(time, x)), residual);
                Vectors.add(-1, given, residual);
                return residual;
            }

            @Override
            public UnaryOperator<double[]> linearize(double[] x) {
                return inverse(time, alpha, beta, x);
            }

            @Override
            public FieldScales scales() {
                return solver.scales();
            }

            @Override
            public boolean renew() {
                forget();
                return !stale;
            }
        };
        Newton.Result result = new Newton(tolerance, stale ? MAX_STALE_UPDATES : MAX_UPDATES).correct(stage, guess);
        if (!result.converged()) {
            forget();
        }
        return result.converged() ? Optional.of(result.solution()) : Optional.empty();
    }

    void forget() {
        jacobian = null;
        factors.clear();
        last = UnaryOperator.identity();
    }

    /** Solves with the matrix of the last stage. */
    double[] solveAgain(double[] given) {
        return last.apply(given);
    }

    /** The inverse of M + α C + β J, with the Jacobian that is kept, or else that at a state. */
    UnaryOperator<double[]> inverse(double time, double alpha, double beta, double[] u) {
        Factors found = factors.stream()
                .filter(kept -> Math.abs(kept.alpha - alpha) <= SAME * Math.abs(alpha)
                        && Math.abs(kept.beta - beta) <= SAME * Math.abs(beta))
                .findFirst()
                .orElse(null);
        if (found == null) {
            if (factors.size() == KEPT_FACTORS) {
                factors.removeLast();
            }
            Csr inert = damping.map(matrix -> mass.plus(alpha, matrix, run)).orElse(mass);
            Csr matrix = beta != 0
                    ? inert.plus(beta, jacobian(time, u), run)
                    : isConstrained() ? inert.plus(1, jacobian(time, u).scaled(rowFactors(0)), run) : inert;
            found = new Factors(alpha, beta, solver.of(matrix));
        }
        factors.remove(found);
        factors.addFirst(found);
        last = found.inverse;
        return last;
    }
}
