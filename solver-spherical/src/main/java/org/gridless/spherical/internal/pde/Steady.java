package org.gridless.spherical.internal.pde;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Newton;
import org.gridless.numerics.linalg.PowerMethod;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.gridless.spherical.internal.space.Dense;
import org.gridless.spherical.internal.space.Space;

/**
 * Solves a steady problem by Newton's method. Where a constant is free, −σ times the mean of the field is added to its
 * equation: that system is regular, and σ times the mean is then the part of the source that no solution balances.
 */
final class Steady {
    private static final int MAX_STEPS = 60;
    private static final double INCOMPATIBLE = 1e-3;
    private static final int MAX_STABILITY = 60_000;

    /** The residual that a linear solve within Newton's method aims at, and one that still serves. */
    private static final double INEXACT = 1e-6;

    private static final double ROUGH = 1e-3;

    /** The normal equations lose half of the digits. */
    private static final double LEAST_SQUARES = 1e-8;

    private final Discrete discrete;
    private final Terms terms;
    private final Space space;
    private final Linearization linearization;
    private final int[] free;
    private final List<double[]> constants;
    private final List<double[]> testedConstants;
    private final double goal;
    private int steps;

    Steady(Discrete discrete) {
        this.discrete = discrete;
        terms = discrete.terms;
        space = discrete.space;
        free = freeFields(terms);
        constants = free.length == 0 ? List.of() : space.constants();
        testedConstants = constants.stream().map(space::mass).toList();
        linearization = new Linearization(discrete);
        linearization.correct(this::deflate);
        goal = Math.max(space.roundingResidual(), Refinement.residual(terms.problem));
    }

    /** The fields whose constant is free; they need {@code mean}, and no other problem takes it. */
    static int[] freeFields(Terms terms) {
        int[] free = IntStream.range(0, terms.fields).filter(terms::isFree).toArray();
        if (free.length > 0 && terms.problem.mean().isEmpty()) {
            throw new NotSolvedException(
                    "the solution is not unique: no reaction depends on "
                            + terms.problem.fields().get(free[0]) + ", so that any constant may be added",
                    "Fix it, as with mean: 0.");
        }
        if (free.length == 0 && terms.problem.mean().isPresent()) {
            throw new InputException(
                    "mean", "the reaction or the boundary fixes the constant already; leave this key out");
        }
        return free;
    }

    private double level(double[] part, int piece) {
        return Vectors.dot(constants.get(piece), part) / Vectors.dot(constants.get(piece), constants.get(piece));
    }

    private void deflate(double[] c, double[] rate) {
        for (int f : free) {
            double[] part = discrete.split(c)[f];
            for (int piece = 0; piece < constants.size(); piece++) {
                double amount = discrete.slowest[f] * level(part, piece);
                for (int i = 0; i < part.length; i++) {
                    rate[f * part.length + i] -= amount * testedConstants.get(piece)[i];
                }
            }
        }
    }

    private double[] residual(double[] c) {
        double[] rate = discrete.rate(0, c, true);
        deflate(c, rate);
        return rate;
    }

    Outcome solve(boolean reportStability) {
        double[] start = discrete.start();
        boolean overtested = space.isOvertested();
        if (overtested && (free.length > 0 || terms.fields > 1)) {
            throw new InputException("method.overtest", "takes one field, with a reaction that fixes its constant");
        }
        double[] c = terms.linear && !overtested ? linear(start.length) : newton(start);
        int linearIterations = linearization.mostIterations();
        if (terms.linear) {
            (overtested ? new Steady(discrete.rival()) : this).requireRegular();
        } else {
            discrete.checkFronts(0, c);
        }
        Map<String, Double> diagnostics = new LinkedHashMap<>();
        if (reportStability && terms.fields == 1 && free.length == 0 && space.size() <= MAX_STABILITY) {
            matrix(c)
                    .ifPresent(matrix -> diagnostics.put(
                            "stability", Math.sqrt(PowerMethod.spectralRadius(normalInverse(matrix), c.length, 15))));
        }
        double[][] parts = discrete.split(c);
        for (int f : free) {
            double size = Dense.mean(discrete.load(c, f)) + discrete.inflow(c, f);
            for (int piece = 0; piece < constants.size(); piece++) {
                double left = discrete.slowest[f] * level(parts[f], piece);
                if (Math.abs(left) > INCOMPATIBLE * size) {
                    throw new NotSolvedException(
                            "the source is not compatible: its mean" + (constants.size() > 1 ? " on one piece" : "")
                                    + " is " + (float) left + ", and a steady state needs 0",
                            "Subtract that mean from it, or add a reaction. If its true mean is 0, this method needs more nodes, or a smoother diffusion.");
                }
                diagnostics.merge("source_mean", left, (a, b) -> Math.abs(a) > Math.abs(b) ? a : b);
                double[] w =
                        constants.size() == 1 ? space.weights() : Vectors.times(space.weights(), constants.get(piece));
                Vectors.add(
                        terms.problem.mean().orElseThrow()
                                - Vectors.dot(w, parts[f]) / Vectors.dot(w, constants.get(piece)),
                        constants.get(piece),
                        parts[f]);
            }
        }
        return new Outcome(
                Discrete.join(parts),
                steps,
                linearIterations,
                0,
                new double[terms.fields],
                List.of(),
                diagnostics,
                new double[terms.fields]);
    }

    private double[] linear(int unknowns) {
        double[] zero = new double[unknowns];
        linearization.set(0, 0, discrete.slopes(0, zero), zero);
        steps = 1;
        double[] c = linearization
                .solve(residual(zero), goal, Math.max(1e-7, 10 * goal))
                .orElseThrow(Steady::singular);
        discrete.scales.measureRounding(c, this::residual, linearization.inverse(ROUGH, 1));
        return c;
    }

    private double[] newton(double[] start) {
        double first = Vectors.norm(residual(start));
        Newton.Result result = new Newton(space.isOvertested() ? LEAST_SQUARES : 10 * goal, MAX_STEPS)
                .solve(
                        new Newton.Equations() {
                            @Override
                            public double[] residual(double[] c) {
                                return Vectors.times(-1, Steady.this.residual(c));
                            }

                            @Override
                            public UnaryOperator<double[]> linearize(double[] c) {
                                return space.isOvertested() ? leastSquares(c) : inverse(c, first);
                            }

                            @Override
                            public FieldScales scales() {
                                return discrete.scales;
                            }

                            /** Toward the solution 0, no update is ever small beside the iterate. */
                            @Override
                            public boolean isSolved(double[] c, double[] r) {
                                double[] before = discrete.scales.sizes(start);
                                double[] now = discrete.scales.sizes(c);
                                return Vectors.norm(r) <= 1e-14 * first
                                        && IntStream.range(0, now.length).allMatch(f -> now[f] <= 1e-4 * before[f]);
                            }

                            @Override
                            public double shortestStep() {
                                return 1e-12;
                            }
                        },
                        start);
        steps = result.steps();
        if (!result.converged()) {
            throw diverged();
        }
        discrete.scales.measureRounding(result.solution(), this::residual, linearization.inverse(ROUGH, 1));
        return result.solution();
    }

    /** A Jacobian such as that of −u³ at 0 is singular; a shift that vanishes with the residual gets past it. */
    private UnaryOperator<double[]> inverse(double[] c, double firstResidual) {
        double[][][] slopes = discrete.slopes(0, c);
        double shift = IntStream.range(0, terms.fields)
                .filter(f -> !terms.isFree(f) && Vectors.largest(slopes[f][f]) < 1e-3 * discrete.slowest[f])
                .mapToDouble(f -> discrete.slowest[f])
                .max()
                .orElse(0);
        linearization.set(
                0, shift > 0 && firstResidual > 0 ? shift * Vectors.norm(residual(c)) / firstResidual : 0, slopes, c);
        return linearization.inverse(INEXACT, ROUGH);
    }

    /** Minus the Jacobian of a single field, if it is sparse. */
    private Optional<Csr> matrix(double[] c) {
        return discrete.operator(0, 0).sparse(Vectors.times(-1, discrete.slopes(0, c)[0][0]));
    }

    private UnaryOperator<double[]> leastSquares(double[] c) {
        Csr matrix = matrix(c).orElseThrow();
        Csr transposed = matrix.transposed();
        UnaryOperator<double[]> inverse = normalInverse(matrix);
        return r -> inverse.apply(transposed.times(r));
    }

    /** Solves with the product of a matrix's transpose and itself. */
    private UnaryOperator<double[]> normalInverse(Csr matrix) {
        LinearSolver.Prepared prepared = new LinearSolvers.Direct()
                .prepare(matrix.transposed().times(matrix, discrete.run), space.nodes(), true, discrete.run);
        return b -> prepared.solve(b, LEAST_SQUARES);
    }

    /** Refuses a resonance: an eigenvalue so near 0 that rounding, or the discretization, decides its size. */
    private void requireRegular() {
        double[][][] slopes = discrete.slopes(0, new double[terms.fields * space.size()]);
        if (terms.fields == 1 && (free.length > 0 || Arrays.stream(slopes[0][0]).allMatch(slope -> slope < 0))) {
            return;
        }
        double growth = Stream.of(slopes)
                .flatMap(Stream::of)
                .mapToDouble(Vectors::largest)
                .max()
                .orElse(0);
        double scale = Math.max(growth, Vectors.largest(discrete.slowest));
        double own = leastEigenvalue(growth);
        if (!(own > 1e-9 * scale)
                || (own < 0.02 * scale
                        && !(Math.abs(new Steady(discrete.rival()).leastEigenvalue(growth) - own) <= 0.1 * own))) {
            throw singular();
        }
    }

    /** Its modulus, by inverse iteration from plane waves that are the same in every space. */
    private double leastEigenvalue(double growth) {
        SplittableRandom random = new SplittableRandom(1);
        double[][] start = new double[terms.fields][];
        for (int f = 0; f < terms.fields; f++) {
            double wavenumber = Math.sqrt((growth + 4 * discrete.slowest[f]) / discrete.diffusivity[f]);
            double[][] waves = Stream.generate(() -> random.doubles(4, -1, 1).toArray())
                    .limit(12)
                    .toArray(double[][]::new);
            start[f] = space.fit(points -> IntStream.range(0, points.count())
                    .mapToDouble(i -> Stream.of(waves)
                            .mapToDouble(k -> Math.cos(3 * k[3]
                                    + (Double.isFinite(wavenumber) ? wavenumber * Vectors.dot(points.point(i), k) : 0)))
                            .sum())
                    .toArray());
        }
        double[] x = Discrete.join(start);
        linearization.set(0, 0, discrete.slopes(0, new double[x.length]), new double[x.length]);
        for (int round = 0; round < 4; round++) {
            x = linearization
                    .solve(Discrete.join(discrete.each(Vectors.times(1 / Vectors.norm(x), x), space::mass)), 1e-7, 1e-5)
                    .orElseThrow(Steady::singular);
        }
        return 1 / Vectors.norm(x);
    }

    private static NotSolvedException singular() {
        return new NotSolvedException(
                "the equations are singular, or too near it for these nodes: the reaction may be in resonance with an eigenvalue of the surface",
                "Change the reaction, or use more nodes.");
    }

    private static NotSolvedException diverged() {
        return new NotSolvedException(
                "Newton's method did not converge; there may be no solution",
                "Give a guess nearer to one, or follow the problem in time.");
    }
}
