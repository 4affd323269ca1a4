package org.gridless.meshless.internal.elasticity.galerkin;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.elasticity.Analysis;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.meshless.internal.elasticity.Supports;
import org.gridless.numerics.galerkin.AssemblyContext;
import org.gridless.numerics.galerkin.GalerkinEquations;
import org.gridless.numerics.galerkin.GalerkinProjection;
import org.gridless.numerics.galerkin.ReconstructionBasis;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.VoronoiCells;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.gridless.numerics.sparse.Memory;
import org.gridless.numerics.sparse.SeriesMultigrid;
import org.gridless.spi.Part;

/** The analysis {@code direct-galerkin}. */
@Part(
        name = "direct-galerkin",
        doc = "The default method of elasticity at degree 1, with one modulus for each cell and exact sensitivities.")
public record GalerkinAnalysis() implements Analysis {
    /** In 2D and 3D, from this many nodes on multigrid from the last solution beats a factorization. */
    private static final int[] MULTIGRID_PAYS = {15_000, 1000};

    /** The shares of the last solution's error that a solve leaves, and an estimate; its compliance errs by the square. */
    private static final double ACCURATE = 1e-3;

    private static final double ROUGH = 0.25;

    /** The same for a single design, which starts from zero. */
    private static final double SINGLE = 0.02;

    /** In 2D and 3D. A single design, whose blocks are not kept, takes a third. */
    private static final double[] BYTES_A_NODE = {12e3, 90e3};

    /** A residual below this share of the loads needs no correction. */
    private static final double ROUNDING = 1e-7;

    @Override
    public Prepared on(Body body, NodeLayout layout, Optional<LinearSolver> solver, Run run) {
        return prepared(body, layout, solver, true, run);
    }

    /**
     * The compliance of each load case for a single design, and a thickness of 1.
     *
     * @param moduli from some nodes, in the user's coordinates, to the factors on the modulus there
     */
    public static double[] compliances(Body body, NodeLayout layout, Function<Points, double[]> moduli, Run run) {
        Blocks once = prepared(body, layout, Optional.empty(), false, run);
        return once.compliances(moduli.apply(once.cells().layout().userNodes().points()), SINGLE);
    }

    /** @param series whether many designs follow, so that the blocks are worth their memory */
    private static Blocks prepared(
            Body body, NodeLayout layout, Optional<LinearSolver> solver, boolean series, Run run) {
        Memory.require(
                layout.cloud().count() * BYTES_A_NODE[body.dimension - 2] / (series ? 1 : 3),
                layout.cloud().count() + " nodes",
                "Use fewer.");
        AssemblyContext context = AssemblyContext.of(
                layout, new ReconstructionBasis(OptionalInt.of(1)), body.dimension, new GaussLegendre(), run);
        Supports.requireHeld(context.cells());
        CappedForm form = CappedForm.of(body, context, run);
        boolean direct = solver.map(LinearSolver::isDirect)
                .orElse(context.count() <= MULTIGRID_PAYS[body.dimension - 2] || form.isSplit());
        for (int raises = 0; raises <= GalerkinEquations.MAX_RAISES; raises++, form = form.stiffer()) {
            Blocks blocks = new Blocks(
                    form,
                    solver.orElse(direct ? new LinearSolvers.Direct() : new SeriesMultigrid())
                            .forSeries(),
                    // The other solvers measure the residual, which says little of the energy.
                    solver.isEmpty() && !direct ? ROUGH : ACCURATE,
                    series,
                    run);
            if (!direct
                    || LinearSolvers.ifDefinite(
                                    blocks.matrix(DoubleStream.generate(() -> 1)
                                            .limit(context.count())
                                            .toArray()),
                                    form.positions(),
                                    run)
                            .isPresent()) {
                return blocks;
            }
        }
        throw GalerkinBody.indefinite();
    }

    /** The blocks for a unit modulus. A cell's count by its modulus, and a face's by the harmonic mean of its two cells'. */
    private static final class Blocks implements Prepared {
        private final CappedForm form;
        private final AssemblyContext context;
        private final LinearSolver solver;
        private final double rough;
        private final Run run;
        private final GalerkinProjection projection;
        private final Optional<VolumetricTerm> volumetric;
        /** The load of each case, and its last solution. */
        private final List<double[]> loads;

        private final List<double[]> solutions;

        /** The rows, and the columns, of a block. */
        private final int size;

        /** For each cell, in one array, row after row: its own block, and then two for each face. Empty unless kept. */
        private final double[][] blocks;

        /** @param rough the tolerance of an estimate */
        Blocks(CappedForm form, LinearSolver solver, double rough, boolean kept, Run run) {
            this.rough = rough;
            this.form = form;
            this.solver = solver;
            this.run = run;
            context = form.context();
            projection = form.equations().projection();
            volumetric = form.isSplit() ? Optional.of(new VolumetricTerm(form, run)) : Optional.empty();
            loads = form.equations().form().cases().stream()
                    .map(loaded ->
                            Vectors.times(-1, form.equations().withLoads(loaded).residualAtZero(0)))
                    .toList();
            solutions = loads.stream().map(load -> new double[load.length]).toList();
            size = context.dimension() * context.fit().size;
            blocks = new double[kept ? context.count() : 0][];
            Parallel.loop(
                    run,
                    "assembling",
                    blocks.length,
                    form.equations().blocks(0, null),
                    (work, cell) -> blocks[cell] = integrated(work, cell));
        }

        private double[] integrated(GalerkinEquations.Blocks work, int cell) {
            double[][][] own = Stream.generate(projection::block)
                    .limit(1 + 2L * context.cell(cell).neighbors().length)
                    .toArray(double[][][]::new);
            work.cell(cell, own[0]);
            for (int face = 0; 2 * face + 1 < own.length; face++) {
                work.face(cell, face, own[2 * face + 1], own[2 * face + 2]);
            }
            double[] entries = new double[own.length * size * size];
            for (int row = 0; row < own.length * size; row++) {
                System.arraycopy(own[row / size][row % size], 0, entries, row * size, size);
            }
            return entries;
        }

        @Override
        public VoronoiCells cells() {
            return context.cells();
        }

        Csr matrix(double[] moduli) {
            Supplier<GalerkinEquations.Blocks> workspaces = form.equations().blocks(0, null);
            Csr matrix = projection.matrix(
                    () -> {
                        GalerkinEquations.Blocks work = workspaces.get();
                        double[][] own = projection.block();
                        double[][] other = projection.block();
                        return (cell, out) -> {
                            double[] entries = blocks.length > 0 ? blocks[cell] : integrated(work, cell);
                            add(moduli[cell], entries, 0, GalerkinProjection.cleared(own));
                            int[] neighbors = context.cell(cell).neighbors();
                            for (int face = 0; face < neighbors.length; face++) {
                                double mean = 2 / (1 / moduli[cell] + 1 / moduli[neighbors[face]]);
                                add(mean, entries, 2 * face + 1, own);
                                add(mean, entries, 2 * face + 2, GalerkinProjection.cleared(other));
                                out.add(neighbors[face], other);
                            }
                            out.add(cell, own);
                        };
                    },
                    run);
            return volumetric
                    .map(part -> part.addedTo(matrix, Vectors.times(moduli, part.limited), run))
                    .orElse(matrix);
        }

        private void add(double factor, double[] entries, int block, double[][] out) {
            for (int l = 0, at = block * size * size; l < size; l++, at += size) {
                double[] row = out[l];
                for (int k = 0; k < size; k++) {
                    row[k] += factor * entries[at + k];
                }
            }
        }

        @Override
        public Response solve(double[] densities, DoubleUnaryOperator modulus) {
            return solve(densities, modulus, ACCURATE);
        }

        @Override
        public Response estimate(double[] densities, DoubleUnaryOperator modulus) {
            return solve(densities, modulus, rough);
        }

        private Response solve(double[] densities, DoubleUnaryOperator modulus, double tolerance) {
            double[] moduli = Arrays.stream(densities).map(modulus).toArray();
            double[] compliances = compliances(moduli, tolerance);
            double[] energies = new double[moduli.length];
            solutions.forEach(u -> Vectors.add(1, energies(moduli, u), energies));
            return new Response(compliances, energies);
        }

        private double[] compliances(double[] moduli, double tolerance) {
            Csr matrix = matrix(moduli);
            LinearSolver.Prepared inverse = solver.prepare(matrix, form.positions(), true, run);
            double[] compliances = new double[loads.size()];
            for (int k = 0; k < compliances.length; k++) {
                compliances[k] = improve(solutions.get(k), matrix, inverse, loads.get(k), tolerance);
            }
            return compliances;
        }

        /**
         * Corrects the best multiple of the last solution, and returns the compliance in its stationary form, whose error
         * is the square of the solution's.
         */
        private double improve(double[] u, Csr matrix, LinearSolver.Prepared inverse, double[] load, double tolerance) {
            double[] forces = matrix.times(u, run);
            double energy = Vectors.dot(u, forces);
            double factor = energy > 0 ? Vectors.dot(load, u) / energy : 0;
            Arrays.setAll(u, i -> factor * u[i]);
            double[] residual = load.clone();
            Vectors.add(-factor, forces, residual);
            double compliance = Vectors.dot(load, u);
            if (Vectors.norm(residual) > ROUNDING * Vectors.norm(load)) {
                double[] correction = inverse.solve(residual, tolerance);
                compliance += Vectors.dot(residual, correction);
                Vectors.add(1, correction, u);
            }
            return compliance;
        }

        private double[] energies(double[] moduli, double[] u) {
            double[][] coefficients = new double[moduli.length][size];
            for (int e = 0; e < u.length; e++) {
                int component = e % context.dimension();
                context.fit()
                        .coefficients(
                                e / context.dimension(),
                                u,
                                component,
                                coefficients[e / context.dimension()],
                                component * context.fit().size);
            }
            double[] energies = volumetric
                    .map(part -> part.divergence.times(u))
                    .map(flux -> Vectors.times(flux, volumetric.orElseThrow().tension(flux)))
                    .orElse(new double[moduli.length]);
            double[][] halves = new double[moduli.length][];
            Parallel.loop(run, "assembling", moduli.length, cell -> {
                double[] own = coefficients[cell];
                energies[cell] += product(own, blocks[cell], 0, own);
                int[] neighbors = context.cell(cell).neighbors();
                halves[cell] = new double[neighbors.length];
                Arrays.setAll(
                        halves[cell],
                        face -> product(own, blocks[cell], 2 * face + 1, own)
                                + product(coefficients[neighbors[face]], blocks[cell], 2 * face + 2, own));
            });
            for (int cell = 0; cell < moduli.length; cell++) {
                for (int face = 0; face < halves[cell].length; face++) {
                    int other = context.cell(cell).neighbors()[face];
                    double share = moduli[other] / (moduli[cell] + moduli[other]);
                    energies[cell] += 2 * share * share * halves[cell][face];
                    energies[other] += 2 * (1 - share) * (1 - share) * halves[cell][face];
                }
            }
            return energies;
        }

        private double product(double[] trial, double[] entries, int block, double[] test) {
            double sum = 0;
            for (int l = 0, at = block * size * size; l < size; l++, at += size) {
                double row = 0;
                for (int k = 0; k < size; k++) {
                    row += test[k] * entries[at + k];
                }
                sum += trial[l] * row;
            }
            return sum;
        }
    }
}
