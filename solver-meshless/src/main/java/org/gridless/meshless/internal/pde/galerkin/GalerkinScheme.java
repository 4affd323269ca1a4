package org.gridless.meshless.internal.pde.galerkin;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.pde.Model;
import org.gridless.meshless.internal.pde.Scheme;
import org.gridless.numerics.clip.Voronoi;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.galerkin.AssemblyContext;
import org.gridless.numerics.galerkin.FaceValues;
import org.gridless.numerics.galerkin.GalerkinProjection;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.jspecify.annotations.Nullable;

/** The interior-penalty equations on the cells' polynomials, lifted to the nodal values. Belongs to one thread. */
final class GalerkinScheme implements Scheme {
    /** The penalty is raised until the diffusion is definite, where a factorization to prove it costs little. */
    private static final int[] MAX_CHECKED = {100_000, 2500, 1200};

    private final Model model;
    private final Run run;
    private final GalerkinProjection lifting;
    private final int count;
    private final int size;
    private AssemblyContext setting;
    private double @Nullable [] diffusion;
    private double @Nullable [] weights;
    private @Nullable Csr mass;

    /** The Jacobian, if the check of the penalties happened to assemble it. */
    private @Nullable Csr stiffness;

    /** The faces' share of the Jacobian. Where it is fixed, it spares a march two thirds of each residual. */
    private @Nullable Csr faces;

    /** One thread's integrals, and two blocks. */
    private final class Work {
        final BodyIntegrals body = new BodyIntegrals(model, setting);
        final FaceIntegrals faces = new FaceIntegrals(model, setting);
        final double[][] own = lifting.block();
        final double[][] other = lifting.block();
    }

    GalerkinScheme(Model model, AssemblyContext first, Run run) {
        setting = first;
        this.model = model;
        this.run = run;
        lifting = new GalerkinProjection(first.fit(), 1, run);
        count = first.fit().cloud.count();
        size = first.fit().size;
    }

    /** Raises the penalties if the diffusion proves indefinite. Nodes of the generator need that less than others. */
    GalerkinScheme stabilized() {
        boolean generated = model.problem
                .nodes()
                .filter(set -> set instanceof NodeSet.Given || set instanceof NodeSet.Halton)
                .isEmpty();
        if (count > MAX_CHECKED[model.dimension - 1] * (generated ? 1 : 10)) {
            return this;
        }
        double time = model.problem.time().map(TimeSpan::from).orElse(0.0);
        for (int raises = 0; raises <= AssemblyContext.MAX_RAISES; raises++) {
            Csr matrix = assemble(moment(time, model.diffusionUsesUnknown ? start(time) : null, true), false);
            double[] sizes = matrix.rowSizes();
            // The shift lets a free constant pass, and a place without diffusion.
            Csr shifted = Csr.build(
                    count,
                    count,
                    () -> (row, out) -> {
                        out.add(1, matrix, row);
                        out.add(row, sizes[row] > 0 ? 1e-7 * sizes[row] : 1);
                    },
                    run);
            if (model.diffusionUsesUnknown
                    || !Double.isFinite(Vectors.largest(sizes))
                    || LinearSolvers.ifDefinite(shifted, positions(), run).isPresent()) {
                stiffness = model.isPlainDiffusion() ? matrix : null;
                return this;
            }
            setting = setting.stiffer();
        }
        throw new NotSolvedException(
                "the discrete diffusion is not definite on these nodes", "Use more even nodes, or lower the degree.");
    }

    @Override
    public NodeLayout layout() {
        return setting.cells().layout();
    }

    @Override
    public Voronoi cells() {
        return setting.cells().voronoi();
    }

    @Override
    public Points positions() {
        return layout().cloud().points;
    }

    @Override
    public boolean followsJumps() {
        return setting.followsJumps();
    }

    @Override
    public boolean isGalerkin() {
        return true;
    }

    @Override
    public double[] residual(double time, double @Nullable [] u) {
        FaceIntegrals.Moment now = moment(time, u, false);
        boolean byMatrix = model.fluxIsFixed && model.problem.time().isPresent();
        double[] residual = lifted((work, cell) -> {
            double[] out = new double[size];
            work.body.residual(cell, time, u, out);
            for (int face = 0;
                    u != null && !byMatrix && face < setting.cell(cell).neighbors().length;
                    face++) {
                work.faces.face(cell, face, now, out, work.own, work.other);
            }
            work.faces.walls(cell, now, out, work.own);
            return out;
        });
        if (u != null && byMatrix) {
            faces = faces == null ? assemble(now, true) : faces;
            faces.addDifferences(u, residual, run);
        }
        return residual;
    }

    @Override
    public Csr jacobian(double time, double @Nullable [] u) {
        return stiffness != null ? stiffness : assemble(moment(time, u, false), false);
    }

    @Override
    public Csr mass() {
        if (mass == null) {
            mass = lifting.matrix(
                    () -> {
                        Work work = new Work();
                        return (cell, out) -> {
                            work.body.mass(cell, GalerkinProjection.cleared(work.own));
                            out.add(cell, work.own);
                        };
                    },
                    run);
        }
        return mass;
    }

    /** In time the L² projection, which keeps the integral of rough data; for Newton's start, the nodal values. */
    @Override
    public double[] start(double time) {
        if (model.problem.time().isEmpty()) {
            Sampler guess = setting.sampler(model.start);
            guess.run(positions(), time, null, null);
            return Arrays.copyOf(guess.get(0), count);
        }
        LinearSolver solver = count < 5000
                ? new LinearSolvers.Direct()
                : new LinearSolvers.Cg(LinearSolvers.Preconditioner.JACOBI, 5000);
        return solver.prepare(mass(), positions(), true, run)
                .solve(lifted((work, cell) -> work.body.tested(cell, time, true)), 1e-13);
    }

    @Override
    public double[] weights() {
        weights = weights == null ? lifted((work, cell) -> work.body.tested(cell, 0, false)) : weights;
        return weights;
    }

    @Override
    public Field field(double[] u) {
        return setting.fit().field(u);
    }

    @Override
    public Optional<double[]> refinement(double[] u) {
        return Optional.of(FaceValues.refinement(setting, List.of(u), run));
    }

    private Csr assemble(FaceIntegrals.Moment now, boolean facesOnly) {
        return lifting.matrix(
                () -> {
                    Work work = new Work();
                    return (cell, out) -> {
                        GalerkinProjection.cleared(work.own);
                        if (!facesOnly) {
                            work.body.jacobian(cell, now.time(), now.u(), now.diffusionOnly(), work.own);
                            work.faces.walls(cell, now, null, work.own);
                        }
                        int[] neighbors = setting.cell(cell).neighbors();
                        for (int face = 0; face < neighbors.length; face++) {
                            work.faces.face(cell, face, now, null, work.own, GalerkinProjection.cleared(work.other));
                            out.add(neighbors[face], work.other);
                        }
                        out.add(cell, work.own);
                    };
                },
                run);
    }

    private FaceIntegrals.Moment moment(double time, double @Nullable [] u, boolean diffusionOnly) {
        if (diffusion == null || model.operatorVaries || model.diffusionUsesUnknown) {
            double[] largest = new double[count];
            if (model.hasConstantDiffusion()) {
                Arrays.fill(largest, new Work().body.largestDiffusion(0, time, null));
            } else {
                Parallel.loop(
                        run,
                        "assembling",
                        count,
                        Work::new,
                        (work, cell) -> largest[cell] = work.body.largestDiffusion(cell, time, u));
            }
            diffusion = largest;
        }
        return new FaceIntegrals.Moment(time, u, diffusion, diffusionOnly);
    }

    private double[] lifted(BiFunction<Work, Integer, double[]> onCell) {
        return setting.lifted(1, Work::new, onCell, run);
    }
}
