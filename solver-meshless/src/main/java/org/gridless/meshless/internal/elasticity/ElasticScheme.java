package org.gridless.meshless.internal.elasticity;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.field.Field;
import org.gridless.numerics.clip.Boundary;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.VoronoiCells;
import org.gridless.numerics.sparse.Csr;

/**
 * A body on one set of nodes: the equations M u'' + C u' + K u = f, for a thickness of 1 and in the layout's
 * coordinates. The components of a node stand together. Belongs to one thread.
 */
public interface ElasticScheme {
    VoronoiCells cells();

    /** Whether its matrices are symmetric and definite, so that it keeps the energy. */
    boolean isGalerkin();

    /** False if a layer of the coefficients is known to be thinner than the cells. */
    default boolean followsJumps() {
        return true;
    }

    SolverContext inverter();

    Csr stiffness();

    /** M; a row of zeros makes its equation a constraint. */
    Csr mass();

    Csr damping();

    /** f, which must not be changed. */
    double[] load(double time);

    /** The solution of the static problem. */
    State equilibrium();

    /** The state of a moving body. */
    State state(double time, double[] u);

    /** The inverse of K + shift M, for a small shift that makes a free body's matrix regular. */
    Shifted shifted();

    /** The unknowns of an initial displacement or velocity. */
    double[] start(Sampler.Group components, double time);

    /** The function with these unknowns, which must not change afterwards. */
    Field field(double[] u);

    /** The stress of a state, as {@link Stresses} lists it. */
    Stresses stress(State state);

    /** The kinetic and the strain energy together. */
    double energy(State state, double[] velocity);

    /** The work of the loads and the supports over a step. */
    double work(State before, State after);

    /** The loads times the displacement. */
    double compliance(State state);

    Forces forces(State state);

    /** For each node, the factor by which its spacing should shrink for some states; empty if it cannot tell. */
    default Optional<double[]> refinement(List<double[]> states) {
        return Optional.empty();
    }

    /**
     * The unknowns at a time.
     *
     * @param tension in each cell, the part of the mean stress that is kept apart from the strain; empty if none is
     */
    record State(double time, double[] u, double[] tension) {}

    /** A shift, and the inverse that goes with it. */
    record Shifted(double shift, UnaryOperator<double[]> inverse) {}

    /** The total forces on a body: of each boundary entry, of the rest of the boundary, and last of its volume. */
    final class Forces {
        final double[][] totals;

        /** The sum of the moduli of all that was added. */
        double size;

        public Forces(Body body) {
            totals = new double[body.conditions.size() + 1][body.dimension];
        }

        /** Adds a force on the facets with a label. */
        public void add(int label, int component, double force) {
            totals[label][component] += force;
            size += Math.abs(force);
        }

        /** Adds a force on the volume. */
        public void addInside(int component, double force) {
            add(totals.length - 1, component, force);
        }

        /** The length of their sum, over half their size. */
        double imbalance() {
            double[] sum = new double[totals[0].length];
            Arrays.stream(totals).forEach(total -> Vectors.add(1, total, sum));
            return size > 0 ? 2 * Vectors.norm(sum) / size : 0;
        }
    }

    /**
     * A shift below the square of the lowest frequency of any but a very slender body. Rigid motions amplify rounding by
     * its inverse, so a body that has some takes a tenth of what a free beam of its thickness would have.
     */
    static double smallShift(Body body, VoronoiCells cells) {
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
