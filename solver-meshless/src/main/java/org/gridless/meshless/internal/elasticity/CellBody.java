package org.gridless.meshless.internal.elasticity;

import org.gridless.api.Run;
import org.gridless.api.field.Field;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.hp.HpEquations;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.Loads;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.jspecify.annotations.Nullable;

/** A body on cut cells. Belongs to one thread. */
final class CellBody implements ElasticScheme {
    private final Body body;
    private final HpEquations equations;
    private final SolverContext solver;
    private final Run run;

    /** The static solution on the flat facets, whose forces balance to rounding. */
    private double @Nullable [] balanced;

    CellBody(Body body, HpEquations equations, Run run) {
        this.body = body;
        this.equations = equations;
        this.run = run;
        solver = new SolverContext(
                equations.positions(),
                SolverContext.Matrices.SYMMETRIC,
                new LinearSolvers.Direct(),
                FieldScales.single(),
                body.problem.tolerance(),
                run);
    }

    @Override
    public NodalEquations equations() {
        return equations;
    }

    @Override
    public SolverContext solver() {
        return solver;
    }

    @Override
    public Csr stiffness() {
        return equations.jacobian(0, new double[0]);
    }

    @Override
    public State equilibrium() {

        balanced = equations.solve(Vectors.times(-1, residualAtZero(0)));
        return state(0, equations.smoothed(balanced));
    }

    @Override
    public State state(double time, double[] u) {
        return new State(time, u, new double[0]);
    }

    double shift() {
        return ElasticScheme.smallShift(body, equations.cells());
    }

    @Override
    public Shifted shifted() {
        return new Shifted(shift(), equations.inverse(shift(), 2));
    }

    @Override
    public Stresses stress(State state) {
        return stress(equations.field(state.u()));
    }

    Stresses stress(Field displacement) {
        return new Stresses(body, equations.layout(), displacement, Materials.INCOMPRESSIBLE, Field.constant(0));
    }

    @Override
    public double energy(State state, double[] velocity) {
        Loads loads = equations.loads(state.time());
        double[] u = state.u();
        double squares = Vectors.dot(velocity, mass().times(velocity, run))
                + Vectors.dot(u, stiffness().times(u, run));
        return squares / 2 - Vectors.dot(loads.values(), u) + loads.energy();
    }

    @Override
    public double work(State before, State after) {
        return equations.loads(before.time()).work(before.u(), equations.loads(after.time()), after.u());
    }

    @Override
    public double compliance(State state) {
        return Vectors.dot(equations.loads(state.time()).forces(), balanced != null ? balanced : state.u());
    }

    @Override
    public BoundaryFlows reactions(State state) {
        return equations.flows(state.time(), balanced != null ? balanced : state.u());
    }

    @Override
    public double[] bodyForces(double time) {
        double[] sources = equations.loads(time).sources();
        return equations.cells().testedWithConstants(sources);
    }

    @Override
    public double[] residualAtZero(double time) {
        return equations.residualAtZero(time);
    }
}
