package org.gridless.numerics.galerkin;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.form.FaceTerms;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.numerics.region.CacheKeys;
import org.gridless.numerics.region.Loads;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.region.VoronoiCells;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.jspecify.annotations.Nullable;

/** The interior-penalty equations of a form on the cells' polynomials, lifted to the nodal values. Belongs to one thread. */
public final class GalerkinEquations implements NodalEquations {
    /** The penalties are raised at most this many times. */
    public static final int MAX_RAISES = 3;

    /** In each dimension, up to this many nodes a factorization to prove the diffusion definite costs little. */
    private static final int[] MAX_CHECKED = {100_000, 2500, 1200};

    /** A shift of this share of each row lets a free constant pass that proof. */
    private static final double SHIFT = 1e-7;

    private final Form form;
    private final FaceTerms terms;
    private final AssemblyContext context;
    private final GalerkinProjection projection;
    private final GalerkinMasses masses;
    private final Run run;
    private final int length;
    private @Nullable Penalties penalties;
    private double @Nullable [] sources;

    /** The Jacobian, if the check of the penalties happened to assemble it. */
    private @Nullable Csr stiffness;

    private @Nullable SplitResidual split;

    /** The blocks of the Jacobian on the cells' monomials, at a time and a state. Belongs to one thread. */
    public final class Blocks {
        private final CellIntegrals cells = new CellIntegrals(form, context);
        private final FaceIntegrals faces;
        private final WallIntegrals walls;
        private final double time;
        private final double @Nullable [] u;

        private Blocks(Penalties now, double time, double @Nullable [] u) {
            faces = new FaceIntegrals(form, terms, context, now);
            walls = new WallIntegrals(form, terms, context, now);
            this.time = time;
            this.u = u;
        }

        /** Adds the terms of a cell and its walls. */
        public void cell(int cell, double[][] out) {
            cells.jacobian(cell, time, u, 0, out);
            walls.jacobian(cell, time, u, out);
        }

        /** Adds the terms of a face, for the trial functions on its two sides. */
        public void face(int cell, int face, double[][] own, double[][] other) {
            faces.jacobian(cell, face, time, u, own, other);
        }
    }

    /** The equations with the penalties of a context. */
    public GalerkinEquations(Form form, AssemblyContext context, Run run) {
        this(form, context, new GalerkinProjection(context.fit(), form.components), run);
    }

    private GalerkinEquations(Form form, AssemblyContext context, GalerkinProjection projection, Run run) {
        this.form = form;
        this.context = context;
        this.projection = projection;
        this.run = run;
        terms = new FaceTerms(form);
        masses = new GalerkinMasses(form, context, projection, run);
        length = form.components * context.fit().size;
    }

    /** The equations of the same operator under other loads, which cost little until their Jacobian is asked for. */
    public GalerkinEquations withLoads(Form other) {
        GalerkinEquations loaded = new GalerkinEquations(other, context, projection, run);
        loaded.penalties = penalties;
        return loaded;
    }

    /** The same with four times the penalties. */
    public GalerkinEquations stiffer() {
        return new GalerkinEquations(form, context.stiffer(), projection, run);
    }

    /**
     * The same with penalties that make the diffusion definite at a time, where a proof is cheap.
     *
     * @param uneven whether the nodes are not the generator's, and so likelier to need it
     */
    public GalerkinEquations stabilized(double time, boolean uneven) {
        if (form.hasNonlinearDiffusion()
                || context.count() * form.components > MAX_CHECKED[form.dimension - 1] * (uneven ? 10 : 1)) {
            return this;
        }
        boolean plain = form.isPlainDiffusion();
        GalerkinEquations whole = this;
        for (int raises = 0; raises <= MAX_RAISES; raises++, whole = whole.stiffer()) {
            GalerkinEquations diffusion =
                    plain ? whole : new GalerkinEquations(form.diffusionAlone(), whole.context, projection, run);
            Csr matrix = diffusion.assemble(time, null, false);
            double[] sizes = matrix.rowSizes();
            double[] shifts = matrix.diagonal();
            Arrays.setAll(shifts, row -> sizes[row] > 0 ? SHIFT * Math.abs(shifts[row]) : 1);
            if (!Double.isFinite(Vectors.largest(sizes))
                    || LinearSolvers.ifDefinite(matrix.plusDiagonal(shifts, run), positions(), run)
                            .isPresent()) {
                whole.stiffness = plain ? matrix : null;
                return whole;
            }
        }
        throw new NotSolvedException(
                "the discrete diffusion is not definite on these nodes",
                form.components == 1
                        ? "Use more even nodes, or lower the degree."
                        : "Check that the coupling of the fluxes is weaker than each field's own diffusion; or use more even nodes.");
    }

    public AssemblyContext context() {
        return context;
    }

    public GalerkinProjection projection() {
        return projection;
    }

    /** The size of a component's diffusion in each cell, where it does not change. */
    public double[] moduli(int component) {
        return penalties(0, null).moduli(component);
    }

    @Override
    public Form form() {
        return form;
    }

    @Override
    public VoronoiCells cells() {
        return context.cells();
    }

    @Override
    public Points positions() {
        return layout().cloud().points;
    }

    @Override
    public boolean followsJumps() {
        return context.followsJumps();
    }

    @Override
    public boolean isGalerkin() {
        return true;
    }

    private Penalties penalties(double time, double @Nullable [] u) {
        if (penalties == null || form.flux.varies() || form.hasNonlinearDiffusion()) {
            penalties = new Penalties(form, context, time, u, run);
        }
        return penalties;
    }

    /** Gives each thread its blocks, at a time and a state; null stands for zero. */
    public Supplier<Blocks> blocks(double time, double @Nullable [] u) {
        Penalties now = penalties(time, u);
        return () -> new Blocks(now, time, u);
    }

    @Override
    public double[] residual(double time, double[] u) {
        if (terms.fixed && form.variables.inTime()) {
            Supplier<Blocks> fixed = blocks(time, null);
            split = split == null
                    ? new SplitResidual(this, () -> fixed.get().walls, assemble(time, u, true), time, run)
                    : split;
            return split.at(time, u);
        }
        return context.lifted(
                form.components,
                blocks(time, u),
                (work, cell) -> {
                    double[] out = inside(work, cell, true);
                    work.walls.residual(cell, time, u, out, out);
                    return out;
                },
                run);
    }

    private double[] inside(Blocks work, int cell, boolean withFaces) {
        double[] out = new double[length];
        work.cells.residual(cell, work.time, work.u, out);
        for (int face = 0; withFaces && face < context.cell(cell).neighbors().length; face++) {
            work.faces.residual(cell, face, work.time, work.u, out);
        }
        return out;
    }

    @Override
    public double[] residualAtZero(double time) {
        return loads(time).residual();
    }

    /** What is given at a time. The arrays must not be changed. */
    public Loads loads(double time) {
        Supplier<Blocks> workspaces = blocks(time, null);
        if (sources == null || form.sink.varies() || form.flux.varies()) {
            sources = form.sink.homogeneous && form.flux.homogeneous
                    ? new double[form.components * context.count()]
                    : Vectors.times(
                            -1,
                            context.lifted(
                                    form.components,
                                    workspaces,
                                    (work, cell) -> inside(work, cell, !form.flux.homogeneous),
                                    run));
        }
        double[] inflows = new double[sources.length];
        double[] values = new double[sources.length];
        double energy = 0;
        WallIntegrals walls = workspaces.get().walls;
        for (int cell = 0; cell < context.count(); cell++) {
            if (!context.cell(cell).walls().isEmpty()) {
                double[] ofInflows = new double[length];
                double[] ofValues = new double[length];
                energy += walls.residual(cell, time, null, ofInflows, ofValues);
                context.fit().lift(cell, ofInflows, (unknown, weight) -> inflows[unknown] -= weight);
                context.fit().lift(cell, ofValues, (unknown, weight) -> values[unknown] -= weight);
            }
        }
        return new Loads(time, sources, inflows, values, energy);
    }

    @Override
    public Csr jacobian(double time, double[] u) {
        return stiffness != null ? stiffness : assemble(time, form.linear ? null : u, false);
    }

    /** The Jacobian; or only its terms with a gradient or a jump of the unknown, without the walls. */
    private Csr assemble(double time, double @Nullable [] u, boolean interiorOnly) {
        return u != null || form.jacobianVaries || !CacheKeys.isComparable(form)
                ? assembled(time, u, interiorOnly)
                : SolveCache.of(run)
                        .next(
                                () -> List.of("matrix", CacheKeys.matrix(form), context.penalty(), interiorOnly),
                                () -> assembled(time, null, interiorOnly));
    }

    private Csr assembled(double time, double @Nullable [] u, boolean interiorOnly) {
        Supplier<Blocks> workspaces = blocks(time, u);
        return projection.matrix(
                () -> {
                    Blocks work = workspaces.get();
                    double[][] own = projection.block();
                    double[][] other = projection.block();
                    return (cell, out) -> {
                        GalerkinProjection.cleared(own);
                        if (interiorOnly) {
                            work.cells.jacobian(cell, time, u, 1, own);
                        } else {
                            work.cell(cell, own);
                        }
                        int[] neighbors = context.cell(cell).neighbors();
                        for (int face = 0; face < neighbors.length; face++) {
                            work.face(cell, face, own, GalerkinProjection.cleared(other));
                            out.add(neighbors[face], other);
                        }
                        out.add(cell, own);
                    };
                },
                run);
    }

    @Override
    public Optional<Matrix> mass(int timeOrder) {
        return form.mass(timeOrder).isZero() ? Optional.empty() : Optional.of(masses.mass(timeOrder));
    }

    @Override
    public Csr unitMass() {
        return masses.unit();
    }

    /** In time the projection, which keeps the heat or the momentum of rough data; for Newton's start, the nodal values. */
    @Override
    public double[] start(int order, double time) {
        return form.variables.inTime() ? masses.projected(form.start(order), time) : sampledStart(order, time);
    }

    @Override
    public double[] weights() {
        return masses.weights();
    }

    @Override
    public Field field(double[] u) {
        return context.fit().field(u);
    }

    @Override
    public BoundaryFlows flows(double time, double[] u) {
        BoundaryFlows flows = new BoundaryFlows(form);
        WallIntegrals walls = blocks(time, u).get().walls;
        IntStream.range(0, context.count()).forEach(cell -> walls.addFlows(cell, time, u, flows));
        return flows;
    }

    @Override
    public Optional<double[]> refinement(List<double[]> states) {
        return Optional.of(JumpIndicator.refinement(context, states, run));
    }
}
