package org.gridless.meshless.internal.elasticity;

import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.discretization.DiscreteEquations;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.field.Points;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.Covering;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.sparse.Csr;

/**
 * A body on one set of nodes: the equations M u'' + C u' + K u = f, for a thickness of 1 and in the layout's coordinates. It
 * adds to the equations of the body's form what a nearly incompressible material needs, and the sums that are reported.
 * Belongs to one thread.
 */
public interface ElasticScheme extends DiscreteEquations {
    /** The equations of the form. */
    NodalEquations equations();

    SolverContext solver();

    /** K. */
    Csr stiffness();

    /** The solution of the static problem. */
    State equilibrium();

    /** The state of a moving body. */
    State state(double time, double[] u);

    /** The inverse of K + shift M, for a small shift that makes a free body's matrix regular. */
    Shifted shifted();

    /** The stress of a state, as {@link Stresses} lists it. */
    Stresses stress(State state);

    /** The kinetic and the strain energy together. */
    double energy(State state, double[] velocity);

    /** The work of the loads and the supports over a step. */
    double work(State before, State after);

    /** The loads times the displacement. */
    double compliance(State state);

    /** The forces of each boundary entry on the body. */
    BoundaryFlows reactions(State state);

    /** The force on the volume, node by node. */
    double[] bodyForces(double time);

    /** The same stiffness and its factors under a further one of the body's load cases. Only Galerkin's method on nodes takes several. */
    default ElasticScheme ofCase(int loadCase) {
        throw new UnsupportedOperationException("one load case at a time");
    }

    /** M; a row of zeros makes its equation a constraint. */
    default Csr mass() {
        return Csr.of(mass(2).orElseThrow());
    }

    @Override
    default Optional<Matrix> mass(int timeOrder) {
        return equations().mass(timeOrder);
    }

    @Override
    default Points positions() {
        return equations().positions();
    }

    @Override
    default int components() {
        return equations().components();
    }

    @Override
    default double[] residual(double time, double[] u) {
        double[] residual = residualAtZero(time);
        Vectors.add(1, stiffness().times(u), residual);
        return residual;
    }

    @Override
    double[] residualAtZero(double time);

    @Override
    default Csr jacobian(double time, double[] u) {
        return stiffness();
    }

    @Override
    default boolean isLinear() {
        return true;
    }

    @Override
    default boolean jacobianVaries() {
        return false;
    }

    @Override
    default boolean residualVaries() {
        return equations().residualVaries();
    }

    /**
     * The unknowns at a time.
     *
     * @param tension in each cell, the part of the mean stress that is kept apart from the strain; empty if none is
     */
    record State(double time, double[] u, double[] tension) {}

    /** A shift, and the inverse that goes with it. */
    record Shifted(double shift, UnaryOperator<double[]> inverse) {}

    /**
     * A shift below the square of the lowest frequency of any but a very slender body. Rigid motions amplify rounding by
     * its inverse, so a body that has some takes a tenth of what a free beam of its thickness would have.
     */
    static double smallShift(Body body, Covering cells) {
        NodeLayout layout = cells.layout();
        Materials materials = new Materials(body, layout.origin());
        materials.run(layout.cloud().points);
        double slowest = IntStream.range(0, layout.cloud().count())
                .mapToDouble(p -> materials.mu[p] / materials.density()[p])
                .min()
                .orElseThrow();
        Boundary boundary = layout.boundary();
        double size = boundary.bounds().size();
        double thickness = 2
                * boundary.volume()
                / boundary.facets().stream().mapToDouble(Facet::measure).sum();
        double share = Supports.freeMotions(cells).isEmpty() ? 0 : 10 * Math.pow(thickness / size, 2);
        return Math.max(1e-4, share) * slowest / (size * size);
    }
}
