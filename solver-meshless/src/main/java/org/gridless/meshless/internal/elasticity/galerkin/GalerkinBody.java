package org.gridless.meshless.internal.elasticity.galerkin;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.field.Field;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.meshless.internal.elasticity.ElasticScheme;
import org.gridless.meshless.internal.elasticity.MethodKeys;
import org.gridless.meshless.internal.elasticity.Stresses;
import org.gridless.meshless.internal.elasticity.Supports;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.galerkin.AssemblyContext;
import org.gridless.numerics.galerkin.GalerkinEquations;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.hp.CutCellMethod;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.Loads;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.jspecify.annotations.Nullable;

/** A body by Galerkin's method, with the volumetric term of a nearly incompressible material kept apart. Belongs to one thread. */
public final class GalerkinBody implements ElasticScheme {
    /** In 2D and 3D, from this many nodes on multigrid beats a factorization: for one solve, for one with a volumetric term, and for many. */
    private static final int[] ONE_SOLVE = {25_000, 2500};

    private static final int[] ONE_MIXED_SOLVE = {75_000, 3500};
    private static final int[] MANY_SOLVES = {100_000, 8000};

    /** A step asks for the loads at the times of its two ends over and over, so this many are kept. */
    private static final int KEPT_LOADS = 3;

    private final Body body;
    private final Run run;
    private final boolean direct;
    private final SolverContext solver;
    private final Optional<VolumetricTerm> volumetric;
    private final double shift;
    private final Deque<Given> recent = new ArrayDeque<>();
    private CappedForm form;

    /** The matrix without the volumetric term, and with it. */
    private Csr shear;

    private @Nullable Csr stiffness;

    /** Of the shifted matrix, if the solver is direct. */
    private Optional<LinearSolver.Prepared> factors = Optional.empty();

    /**
     * What is given at one time.
     *
     * @param forces the functional of the forces and tractions
     * @param outflow for each cell, the flux of the prescribed displacements through its walls; empty without a volumetric term
     */
    record Given(Loads loads, double[] forces, double[] outflow) {
        /** The functional of the prescribed displacements. */
        double[] supports() {
            return loads.values();
        }
    }

    /** Assembles the stiffness, and for a direct solver raises the penalties until it proves definite. */
    public GalerkinBody(Body body, AssemblyContext context, Optional<LinearSolver> chosen, Run run) {
        this.body = body;
        this.run = run;
        int d = body.dimension;
        if (body.problem.isStatic()) {
            Supports.requireHeld(context.cells());
        }
        form = CappedForm.of(body, context, run);
        InputException.require(
                !form.isSplit() || body.cases().stream().noneMatch(Body::isHeated),
                MethodKeys.temperature(body.problem).orElse(""),
                CutCellMethod.NEEDED + " in a nearly incompressible material");
        volumetric = form.isSplit() ? Optional.of(new VolumetricTerm(form, run)) : Optional.empty();
        boolean once = body.problem.isStatic() && body.cases().size() == 1;
        int most = (once ? form.isSplit() ? ONE_MIXED_SOLVE : ONE_SOLVE : MANY_SOLVES)[d - 2];
        boolean small = context.count() <= most || (form.isSplit() && !body.problem.isStatic());
        LinearSolver linear = chosen.orElse(small ? new LinearSolvers.Direct() : new LinearSolvers.WithMultigrid());
        direct = linear.isDirect();
        solver = new SolverContext(
                form.positions(),
                SolverContext.Matrices.SYMMETRIC,
                linear,
                FieldScales.single(),
                body.problem.tolerance(),
                run);
        shift = body.problem.isStatic() ? 0 : ElasticScheme.smallShift(body, context.cells());
        shear = form.equations().jacobian(0, new double[0]);
        for (int raises = 0; direct; raises++) {
            factors = LinearSolvers.ifDefinite(shiftedMatrix(), form.positions(), run);
            if (factors.isPresent()) {
                break;
            }
            if (raises == GalerkinEquations.MAX_RAISES) {
                throw indefinite();
            }
            form = form.stiffer();
            shear = form.equations().jacobian(0, new double[0]);
            stiffness = null;
        }
    }

    private GalerkinBody(GalerkinBody first, int loadCase) {
        body = first.body.cases().get(loadCase);
        form = new CappedForm(
                body,
                first.form
                        .equations()
                        .withLoads(first.form.equations().form().cases().get(loadCase)),
                first.form.cap());
        run = first.run;
        direct = first.direct;
        solver = first.solver;
        volumetric = first.volumetric;
        shift = first.shift;
        shear = first.shear;
        stiffness = first.stiffness;
        factors = first.factors;
    }

    @Override
    public ElasticScheme ofCase(int loadCase) {
        return new GalerkinBody(this, loadCase);
    }

    static NotSolvedException indefinite() {
        return new NotSolvedException(
                "the stiffness is not definite to working precision: the nodes are too uneven, or the body too slender or too weakly held",
                "Use more even nodes, lower the degree, or check the supports.");
    }

    private Csr shiftedMatrix() {
        return shift == 0 ? stiffness() : stiffness().plus(shift, mass(), run);
    }

    @Override
    public NodalEquations equations() {
        return form.equations();
    }

    @Override
    public SolverContext solver() {
        return solver;
    }

    @Override
    public Csr stiffness() {
        stiffness = stiffness != null
                ? stiffness
                : volumetric.map(part -> part.addedTo(shear, part.limited, run)).orElse(shear);
        return stiffness;
    }

    private Given given(double time) {
        for (Given known : recent) {
            if (Math.abs(known.loads.time() - time) <= 4 * Math.ulp(time) || !residualVaries()) {
                return known;
            }
        }
        if (recent.size() == KEPT_LOADS) {
            recent.removeLast();
        }
        Loads loads = form.equations().loads(time);
        double[] forces = loads.forces();
        recent.addFirst(new Given(loads, forces, form.isSplit() ? VolumetricTerm.outflow(form, time) : new double[0]));
        return recent.getFirst();
    }

    @Override
    public double[] residualAtZero(double time) {
        Given given = given(time);
        double[] residual = Vectors.times(-1, given.forces);
        Vectors.add(-1, given.supports(), residual);
        volumetric.ifPresent(part -> Vectors.add(1, part.gradient.times(part.tension(given.outflow)), residual));
        return residual;
    }

    @Override
    public State equilibrium() {
        if (volumetric.isEmpty()) {
            return state(0, shifted().inverse().apply(Vectors.times(-1, residualAtZero(0))));
        }
        MixedSolver mixed = new MixedSolver(form, shear, volumetric.get(), run);
        Optional<State> iterated = direct ? Optional.empty() : mixed.iterative(given(0));
        solver.count(iterated.isPresent() ? mixed.iterations() : 0);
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
                volumetric
                        .map(part -> part.tension(
                                Double.isNaN(time) ? part.divergence.times(u) : part.flux(u, given(time).outflow)))
                        .orElse(new double[0]));
    }

    @Override
    public Shifted shifted() {
        if (factors.isEmpty()) {
            return new Shifted(shift, solver.of(shiftedMatrix()));
        }
        UnaryOperator<double[]> inverse = solver.counted(factors.get());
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

    @Override
    public Stresses stress(State state) {
        return new Stresses(
                body,
                equations().layout(),
                equations().field(state.u()),
                form.cap(),
                form.isSplit() ? equations().field(state.tension()) : Field.constant(0));
    }

    @Override
    public double energy(State state, double[] velocity) {
        Given given = given(state.time());
        double[] u = state.u();
        double compressed = volumetric
                .map(part -> Vectors.dot(state.tension(), part.flux(u, given.outflow)))
                .orElse(0.0);
        double squares =
                Vectors.dot(velocity, mass().times(velocity, run)) + Vectors.dot(u, shear.times(u, run)) + compressed;
        return squares / 2 - Vectors.dot(given.supports(), u) + given.loads.energy();
    }

    @Override
    public double work(State before, State after) {
        Given first = given(before.time());
        Given second = given(after.time());
        double twice = 2 * first.loads.work(before.u(), second.loads, after.u());
        for (int i = 0; i < after.tension().length; i++) {
            twice += (second.outflow[i] - first.outflow[i]) * (after.tension()[i] + before.tension()[i]);
        }
        return twice / 2;
    }

    @Override
    public double compliance(State state) {
        // The equations count the thermal strain among their sources.
        double[] forces = body.isHeated()
                ? form.equations()
                        .withLoads(body.unheated(equations().layout().boundary(), form.cap()))
                        .loads(0)
                        .forces()
                : given(state.time()).forces;
        return Vectors.dot(forces, state.u());
    }

    @Override
    public BoundaryFlows reactions(State state) {
        BoundaryFlows reactions = equations().flows(state.time(), state.u());
        for (int cell = 0; cell < state.tension().length; cell++) {
            for (Facet wall : form.context().cell(cell).walls()) {
                double[] center = wall.centerOfArea();
                for (int c = 0; c < body.dimension; c++) {
                    boolean held = equations().form().holds(wall.label(), c);
                    reactions.add(
                            wall.label(),
                            c,
                            held ? state.tension()[cell] * wall.normal()[c] * wall.measure() : 0,
                            center);
                }
            }
        }
        return reactions;
    }

    @Override
    public double[] bodyForces(double time) {
        return given(time).loads.sources();
    }
}
