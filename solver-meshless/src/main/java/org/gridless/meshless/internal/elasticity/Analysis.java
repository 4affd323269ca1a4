package org.gridless.meshless.internal.elasticity;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.VoronoiCells;

/** A way to solve one static problem over and over, with the modulus scaled from place to place. Immutable. */
public interface Analysis {
    /**
     * Does the work that all designs share.
     *
     * @throws NotSolvedException if the body is not held
     */
    Prepared on(Body body, NodeLayout layout, Optional<LinearSolver> solver, Run run);

    /** The analysis on some nodes. Belongs to one thread. */
    interface Prepared {
        /** The cells of the nodes that carry the design. */
        VoronoiCells cells();

        /** Solves, for a density at each node and the factor that a density puts on the modulus. */
        Response solve(double[] densities, DoubleUnaryOperator modulus);

        /** The same where it need only steer the next design, and follows one that differs little. */
        default Response estimate(double[] densities, DoubleUnaryOperator modulus) {
            return solve(densities, modulus);
        }
    }

    /**
     * How a design bears its loads, for a thickness of 1.
     *
     * @param compliances of each load case, or the one of a problem without any
     * @param energies for each node, how fast their sum falls as the factor on its modulus rises
     */
    record Response(double[] compliances, double[] energies) {
        /** The sum over the load cases. */
        public double compliance() {
            return Arrays.stream(compliances).sum();
        }
    }
}
