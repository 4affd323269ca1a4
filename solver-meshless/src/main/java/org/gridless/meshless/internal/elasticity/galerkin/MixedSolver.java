package org.gridless.meshless.internal.elasticity.galerkin;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.meshless.internal.elasticity.ElasticScheme;
import org.gridless.numerics.galerkin.AssemblyContext;
import org.gridless.numerics.linalg.Gmres;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.Multigrid;

/**
 * Solves the statics of a nearly incompressible body with the tensions q as further unknowns, by GMRES on [A Dᵀ; D −1/W].
 * No large λ enters a sum, so a Poisson's ratio of 0.5 loses no digits. Belongs to one thread.
 */
final class MixedSolver {
    private static final int RESTART = 120;
    private static final int MAX_ITERATIONS = 3000;

    /** The residual that is aimed at, and the one that is accepted when rounding stops it short. */
    private static final double GOAL = 1e-10;

    private static final double ACCEPTED = 1e-5;

    private final CappedForm form;
    private final Csr matrix;
    private final VolumetricTerm volumetric;
    private final Run run;

    /** For each cell, the factors that make its equation and its unknown a force. */
    private final double[] onRows;

    private final double[] onTensions;
    private int iterations;

    MixedSolver(CappedForm form, Csr matrix, VolumetricTerm volumetric, Run run) {
        this.form = form;
        this.matrix = matrix;
        this.volumetric = volumetric;
        this.run = run;
        AssemblyContext context = form.context();
        onRows = new double[context.count()];
        onTensions = new double[context.count()];
        Arrays.setAll(onRows, i -> context.cell(i).surface() / softness(i));
        Arrays.setAll(onTensions, i -> 1 / context.cell(i).surface());
    }

    /** The flux that a unit tension makes in a cell, roughly: the Schur complement. */
    private double softness(int cell) {
        return form.context().cell(cell).volume() / form.moduli()[cell] + 1 / volumetric.weights[cell];
    }

    /** Preconditioned with the factors of A + Dᵀ W D, for the limited weights. */
    Optional<ElasticScheme.State> direct(GalerkinBody.Given given, LinearSolver.Prepared factors) {
        return solve(given, (forces, fluxes) -> {
            Vectors.add(1, volumetric.gradient.times(volumetric.tension(fluxes)), forces);
            double[] u = factors.solve(forces, 0.5);
            return new double[][] {u, volumetric.tension(volumetric.flux(u, Vectors.times(-1, fluxes)))};
        });
    }

    /** Preconditioned with a block triangle, and a cycle of multigrid for A. */
    Optional<ElasticScheme.State> iterative(GalerkinBody.Given given) {
        UnaryOperator<double[]> cycle = Multigrid.of(matrix, form.positions(), true, run);
        return solve(given, (forces, fluxes) -> {
            double[] q = IntStream.range(0, fluxes.length)
                    .mapToDouble(i -> -fluxes[i] / softness(i))
                    .toArray();
            Vectors.add(-1, volumetric.gradient.times(q), forces);
            return new double[][] {cycle.apply(forces), q};
        });
    }

    int iterations() {
        return iterations;
    }

    /** Empty if it does not converge. */
    private Optional<ElasticScheme.State> solve(
            GalerkinBody.Given given, BiFunction<double[], double[], double[][]> inverse) {
        requireFreeSurface();
        int n = matrix.rows();
        double[] load = given.forces().clone();
        Vectors.add(1, given.supports(), load);
        Gmres.Result result = new Gmres(GOAL, RESTART, MAX_ITERATIONS)
                .solve(
                        this::apply,
                        r -> {
                            double[][] x = inverse.apply(
                                    Arrays.copyOf(r, n),
                                    IntStream.range(0, onRows.length)
                                            .mapToDouble(i -> r[n + i] / onRows[i])
                                            .toArray());
                            return Vectors.joined(
                                    x[0],
                                    IntStream.range(0, onRows.length)
                                            .mapToDouble(i -> x[1][i] / onTensions[i])
                                            .toArray());
                        },
                        Vectors.joined(load, Vectors.times(-1, Vectors.times(onRows, given.outflow()))));
        if (result.residual() > ACCEPTED || Double.isNaN(result.residual())) {
            return Optional.empty();
        }
        iterations = result.iterations();
        double[] x = result.solution();
        return Optional.of(new ElasticScheme.State(
                0, Arrays.copyOf(x, n), Vectors.times(onTensions, Arrays.copyOfRange(x, n, x.length))));
    }

    private double[] apply(double[] x) {
        run.checkpoint("iterating", Double.NaN);
        double[] u = Arrays.copyOf(x, matrix.rows());
        double[] q = Vectors.times(onTensions, Arrays.copyOfRange(x, u.length, x.length));
        double[] forces = matrix.times(u, run);
        Vectors.add(1, volumetric.gradient.times(q), forces);
        double[] fluxes = volumetric.divergence.times(u);
        Arrays.setAll(fluxes, i -> onRows[i] * (fluxes[i] - q[i] / volumetric.weights[i]));
        return Vectors.joined(forces, fluxes);
    }

    /** In a piece that is incompressible and walled in, an even tension moves nothing. */
    private void requireFreeSurface() {
        AssemblyContext context = form.context();
        for (int[] piece : context.cells().pieces()) {
            boolean closed = Arrays.stream(piece)
                    .allMatch(i -> volumetric.weights[i] * context.cell(i).volume() > 1e10 * form.moduli()[i]
                            && context.cell(i).walls().stream()
                                    .allMatch(wall -> IntStream.range(0, context.dimension())
                                            .allMatch(c -> (form.body().outline.held(wall.label()) >> c & 1) != 0
                                                    || Math.abs(wall.normal()[c]) < 1e-6)));
            if (closed) {
                throw new NotSolvedException(
                        "there is no unique solution: the body is incompressible and walled in on all sides, so nothing sets its pressure",
                        "Leave part of its surface free, or take a poisson below 0.5.");
            }
        }
    }
}
