package org.gridless.meshless.internal.elasticity.galerkin;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.field.Field;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.meshless.internal.elasticity.ElasticScheme;
import org.gridless.meshless.internal.elasticity.Stresses;
import org.gridless.meshless.internal.elasticity.Supports;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.galerkin.AssemblyContext;
import org.gridless.numerics.galerkin.FaceValues;
import org.gridless.numerics.galerkin.GalerkinProjection;
import org.gridless.numerics.region.VoronoiCells;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.jspecify.annotations.Nullable;

/** The interior-penalty equations of elasticity on the cells' polynomials, lifted to the nodes. Belongs to one thread. */
final class GalerkinBody implements ElasticScheme {
    /** In 2D and 3D, from this many nodes on multigrid beats a factorization: for one solve, for one with swelling, and for many. */
    private static final int[] ONE_SOLVE = {25_000, 2500};

    private static final int[] ONE_MIXED_SOLVE = {75_000, 3500};
    private static final int[] MANY_SOLVES = {100_000, 8000};

    private final Body body;
    private final AssemblyContext setting;
    private final Run run;
    private final int d;
    private final boolean direct;
    private final SolverContext inverter;
    private final Optional<VolumetricTerm> swelling;
    private final double shift;
    private final Deque<LoadIntegrals.Given> recent = new ArrayDeque<>();
    private ElasticForm form;

    /** The matrix without the swelling, and with it. */
    private Csr shear;

    private @Nullable Csr stiffness;
    private @Nullable Csr mass;
    private @Nullable LoadIntegrals loads;
    private double @Nullable [] inside;

    /** Of the shifted matrix, if the solver is direct. */
    private Optional<LinearSolver.Prepared> factors = Optional.empty();

    GalerkinBody(Body body, AssemblyContext setting, Optional<LinearSolver> chosen, Run run) {
        this.body = body;
        this.setting = setting;
        this.run = run;
        d = body.dimension;
        if (body.problem.isStatic()) {
            Supports.requireHeld(setting.cells());
        }
        form = ElasticForm.of(body, setting, run);
        swelling = form.isSplit() ? Optional.of(new VolumetricTerm(form, run)) : Optional.empty();
        boolean small = body.problem.isStatic()
                ? setting.count() <= (form.isSplit() ? ONE_MIXED_SOLVE : ONE_SOLVE)[d - 2]
                : form.isSplit() || setting.count() <= MANY_SOLVES[d - 2];
        LinearSolver solver = chosen.orElse(small ? new LinearSolvers.Direct() : new LinearSolvers.WithMultigrid());
        direct = solver instanceof LinearSolvers.Direct;
        inverter = new SolverContext(
                form.positions(), SolverContext.Matrices.SYMMETRIC, solver, body.problem.tolerance(), run);
        shift = body.problem.isStatic() ? 0 : ElasticScheme.smallShift(body, setting.cells());
        shear = assemble(form, run);
        for (int raises = 0; direct; raises++) {
            factors = LinearSolvers.ifDefinite(shiftedMatrix(), form.positions(), run);
            if (factors.isPresent()) {
                break;
            }
            if (raises == AssemblyContext.MAX_RAISES) {
                throw indefinite();
            }
            form = form.stiffer();
            shear = assemble(form, run);
            stiffness = null;
        }
    }

    static NotSolvedException indefinite() {
        return new NotSolvedException(
                "the stiffness is not definite to working precision: the nodes are too uneven, or the body too slender or too weakly held",
                "Use more even nodes, lower the degree, or check the supports.");
    }

    private static Csr assemble(ElasticForm form, Run run) {
        GalerkinProjection lifting =
                new GalerkinProjection(form.setting().fit(), form.setting().dimension(), run);
        return lifting.matrix(
                () -> {
                    ElasticBlocks blocks = new ElasticBlocks(form);
                    double[][] own = lifting.block();
                    double[][] other = lifting.block();
                    return (cell, out) -> {
                        blocks.cell(cell, GalerkinProjection.cleared(own));
                        int[] neighbors = form.setting().cell(cell).neighbors();
                        for (int face = 0; face < neighbors.length; face++) {
                            blocks.face(cell, face, own, GalerkinProjection.cleared(other));
                            out.add(neighbors[face], other);
                        }
                        out.add(cell, own);
                    };
                },
                run);
    }

    /** The components do not couple, so one is assembled and repeated. */
    private Csr inertia(boolean damping) {
        GalerkinProjection lifting = new GalerkinProjection(setting.fit(), 1, run);
        Csr one = lifting.matrix(
                () -> {
                    ElasticBlocks blocks = new ElasticBlocks(form);
                    double[][] block = lifting.block();
                    return (cell, out) -> {
                        blocks.inertia(cell, damping, GalerkinProjection.cleared(block));
                        out.add(cell, block);
                    };
                },
                run);
        return Csr.build(
                d * one.rows(),
                d * one.rows(),
                () -> (row, out) -> {
                    for (int e = one.start(row / d); e < one.start(row / d + 1); e++) {
                        out.add(one.column(e) * d + row % d, one.re(e));
                    }
                },
                run);
    }

    private Csr shiftedMatrix() {
        return shift == 0 ? stiffness() : stiffness().plus(shift, mass(), run);
    }

    @Override
    public VoronoiCells cells() {
        return setting.cells();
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
    public SolverContext inverter() {
        return inverter;
    }

    @Override
    public Csr stiffness() {
        stiffness = stiffness != null
                ? stiffness
                : swelling.map(part -> part.addedTo(shear, part.limited, run)).orElse(shear);
        return stiffness;
    }

    @Override
    public Csr mass() {
        mass = mass == null ? inertia(false) : mass;
        return mass;
    }

    @Override
    public Csr damping() {
        return inertia(true);
    }

    private LoadIntegrals loads() {
        loads = loads == null ? new LoadIntegrals(form) : loads;
        return loads;
    }

    private double[] inside(double time) {
        if (inside == null || body.varies(body.force)) {
            inside = body.hasForce()
                    ? LoadIntegrals.tested(form, body.forceGroup, false, time, run)
                    : new double[d * setting.count()];
        }
        return inside;
    }

    /** A step asks for the times at its two ends over and over. */
    private LoadIntegrals.Given given(double time) {
        for (LoadIntegrals.Given known : recent) {
            if (Math.abs(known.time() - time) <= 4 * Math.ulp(time) || !body.loadVaries()) {
                return known;
            }
        }
        if (recent.size() == 3) {
            recent.removeLast();
        }
        recent.addFirst(loads().given(time, inside(time)));
        return recent.getFirst();
    }

    @Override
    public double[] load(double time) {
        LoadIntegrals.Given given = given(time);
        double[] load = given.forces().clone();
        Vectors.add(1, given.supports(), load);
        swelling.ifPresent(part -> Vectors.add(-1, part.gradient.times(part.tension(given.outflow())), load));
        return load;
    }

    @Override
    public State equilibrium() {
        if (swelling.isEmpty()) {
            return state(0, shifted().inverse().apply(load(0)));
        }
        MixedSolver mixed = new MixedSolver(form, shear, swelling.get(), run);
        Optional<State> iterated = direct ? Optional.empty() : mixed.iterative(given(0));
        inverter.count(iterated.isPresent() ? mixed.iterations() : 0);
        return iterated.or(() -> factors.or(() -> LinearSolvers.ifDefinite(stiffness(), form.positions(), run))
                        .flatMap(known -> mixed.direct(given(0), known)))
                .orElseThrow(() -> new NotSolvedException(
                        "the equations of the nearly incompressible body were not solved", "Lower poisson a little."));
    }

    /** A mode has no time, and no displacement of its supports. */
    @Override
    public State state(double time, double[] u) {
        return new State(
                time,
                u,
                swelling.map(part -> part.tension(
                                Double.isNaN(time)
                                        ? part.divergence.times(u)
                                        : part.flux(u, given(time).outflow())))
                        .orElse(new double[0]));
    }

    @Override
    public Shifted shifted() {
        if (factors.isEmpty()) {
            return new Shifted(shift, inverter.of(shiftedMatrix()));
        }
        UnaryOperator<double[]> inverse = inverter.counted(factors.get());
        return new Shifted(shift, forces -> {
            try {
                return inverse.apply(forces);
            } catch (NotSolvedException e) {
                // Supports or the shift are known to hold it, so only rounding can defeat its factors.
                throw new NotSolvedException(
                        "rounding swamps the stiffness: the body is too slender, or its materials too unlike, for double precision",
                        "Use fewer nodes or a lower degree, or model a shorter part.");
            }
        });
    }

    /** The projection under the mass, which keeps the momentum of rough data. */
    @Override
    public double[] start(Sampler.Group components, double time) {
        double[] tested = LoadIntegrals.tested(form, components, true, time, run);
        return Vectors.largest(tested) == 0 ? tested : inverter.of(mass()).apply(tested);
    }

    @Override
    public Field field(double[] u) {
        return setting.fit().field(u);
    }

    @Override
    public Stresses stress(State state) {
        return new Stresses(
                body,
                setting.cells().layout().origin(),
                field(state.u()),
                form.cap(),
                form.isSplit() ? field(state.tension()) : Field.constant(0));
    }

    @Override
    public double energy(State state, double[] velocity) {
        LoadIntegrals.Given given = given(state.time());
        double[] u = state.u();
        double swollen = swelling.map(part -> Vectors.dot(state.tension(), part.flux(u, given.outflow())))
                .orElse(0.0);
        double squares =
                Vectors.dot(velocity, mass().times(velocity, run)) + Vectors.dot(u, shear.times(u, run)) + swollen;
        return squares / 2 - Vectors.dot(given.supports(), u) + given.offset();
    }

    @Override
    public double work(State before, State after) {
        LoadIntegrals.Given first = given(before.time());
        LoadIntegrals.Given second = given(after.time());
        double twice = 2 * (second.offset() - first.offset());
        for (int i = 0; i < after.u().length; i++) {
            twice += (first.forces()[i] + second.forces()[i]) * (after.u()[i] - before.u()[i]);
            twice -= (second.supports()[i] - first.supports()[i]) * (after.u()[i] + before.u()[i]);
        }
        for (int i = 0; i < after.tension().length; i++) {
            twice += (second.outflow()[i] - first.outflow()[i]) * (after.tension()[i] + before.tension()[i]);
        }
        return twice / 2;
    }

    @Override
    public double compliance(State state) {
        return Vectors.dot(given(state.time()).forces(), state.u());
    }

    @Override
    public Forces forces(State state) {
        Forces forces = new Forces(body);
        loads().addForces(state, forces);
        double[] onVolume = inside(state.time());
        IntStream.range(0, onVolume.length).forEach(i -> forces.addInside(i % d, onVolume[i]));
        return forces;
    }

    @Override
    public Optional<double[]> refinement(List<double[]> states) {
        return Optional.of(FaceValues.refinement(setting, states, run));
    }
}
