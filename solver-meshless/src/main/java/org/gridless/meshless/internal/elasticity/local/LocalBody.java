package org.gridless.meshless.internal.elasticity.local;

import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.meshless.internal.elasticity.ElasticScheme;
import org.gridless.meshless.internal.elasticity.Materials;
import org.gridless.meshless.internal.elasticity.Stresses;
import org.gridless.meshless.internal.elasticity.Supports;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.local.LocalEquations;
import org.gridless.numerics.local.LocalMethod;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.jspecify.annotations.Nullable;

/** A body with any basis and any local test. Belongs to one thread. */
public final class LocalBody implements ElasticScheme {
    /** The basis of Mirzaei (2015). */
    public static final String MLS = "{name: mls, degree: 2, support: 4, weight: {name: gaussian, shape: 4}}";

    /** Above this λ over μ the stresses of these methods suffer, and above the other they are worthless. */
    private static final double LOCKING = 10;

    private static final double LOCKED = 1e6;

    private final Body body;
    private final LocalEquations equations;
    private final SolverContext solver;
    private final Run run;
    private final LocalSums sums;
    private @Nullable Csr stiffness;

    /** Without a solver, it takes multigrid for statics in three dimensions, and else the direct one. */
    public LocalBody(Body body, NodeLayout layout, LocalMethod method, Optional<LinearSolver> chosen, Run run) {
        this.body = body;
        this.run = run;
        Points nodes = layout.cloud().points;
        double ratio = new Materials(body, layout.origin()).greatestRatio(nodes);
        InputException.require(
                ratio <= LOCKED, "material.poisson", "is too near 0.5 for this method; use direct-galerkin");
        if (ratio > LOCKING) {
            run.warn("this method locks as poisson nears 0.5, and may be far off; direct-galerkin does not");
        }
        equations = method.equations(body.form(layout.boundary(), Materials.INCOMPRESSIBLE), layout, run);
        if (body.problem.isStatic()) {
            Supports.requireHeld(equations.cells());
        }
        boolean iterative = body.dimension == 3 && body.problem.isStatic();
        solver = new SolverContext(
                nodes,
                SolverContext.Matrices.LOCAL,
                chosen.orElse(iterative ? new LinearSolvers.WithMultigrid() : new LinearSolvers.Direct()),
                FieldScales.single(),
                body.problem.tolerance(),
                run);
        sums = new LocalSums(body, equations, run);
    }

    LocalSums sums() {
        return sums;
    }

    @Override
    public LocalEquations equations() {
        return equations;
    }

    @Override
    public SolverContext solver() {
        return solver;
    }

    @Override
    public Csr stiffness() {
        stiffness = stiffness == null ? equations.jacobian(0, new double[0]) : stiffness;
        return stiffness;
    }

    @Override
    public double[] residualAtZero(double time) {
        return equations.residualAtZero(time);
    }

    @Override
    public State equilibrium() {
        return state(0, solver.of(stiffness()).apply(Vectors.times(-1, residualAtZero(0))));
    }

    @Override
    public State state(double time, double[] u) {
        return new State(time, u, new double[0]);
    }

    @Override
    public Shifted shifted() {
        double shift = ElasticScheme.smallShift(body, equations.cells());
        return new Shifted(shift, solver.of(stiffness().plus(shift, mass(), run)));
    }

    @Override
    public Stresses stress(State state) {
        return new Stresses(
                body, equations.layout(), equations.field(state.u()), Materials.INCOMPRESSIBLE, Field.constant(0));
    }

    @Override
    public double energy(State state, double[] velocity) {
        return sums.energy(state.u(), velocity);
    }

    @Override
    public double work(State before, State after) {
        return sums.work(before, after);
    }

    @Override
    public double compliance(State state) {
        return sums.compliance(state);
    }

    @Override
    public BoundaryFlows reactions(State state) {
        return equations.flows(state.time(), state.u());
    }

    @Override
    public double[] bodyForces(double time) {
        return sums.bodyForces(time);
    }
}
