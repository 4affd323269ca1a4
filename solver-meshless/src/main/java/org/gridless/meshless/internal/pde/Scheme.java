package org.gridless.meshless.internal.pde;

import java.util.Optional;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.clip.Voronoi;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.sparse.Csr;
import org.jspecify.annotations.Nullable;

/** A problem on one set of nodes: the equations M u' + residual(t, u) = 0. There may be more equations than unknowns. */
public interface Scheme {
    NodeLayout layout();

    /** Where each unknown lies, in the layout's coordinates. */
    Points positions();

    /** How many of the last unknowns lie at no node, but outside the domain. */
    default int ghosts() {
        return 0;
    }

    /** Whether its matrices are those of a Galerkin method: symmetric if the problem is, and well scaled. */
    boolean isGalerkin();

    /** False if a layer of the coefficients is known to be thinner than the cells. */
    default boolean followsJumps() {
        return true;
    }

    /** The residual; a null state stands for zero, and is cheaper. */
    double[] residual(double time, double @Nullable [] u);

    /** The residual's derivative by the unknowns. */
    Csr jacobian(double time, double @Nullable [] u);

    Csr mass();

    /** The unknowns of the initial state or the guess. */
    double[] start(double time);

    /** The weights that give the integral of a state. */
    double[] weights();

    /** The function with these unknowns, which must not change afterwards, in the layout's coordinates. */
    Field field(double[] u);

    /** For each node, the factor by which its spacing should shrink; empty if the scheme cannot tell. */
    default Optional<double[]> refinement(double[] u) {
        return Optional.empty();
    }

    /** The cells that cover the domain. */
    Voronoi cells();
}
