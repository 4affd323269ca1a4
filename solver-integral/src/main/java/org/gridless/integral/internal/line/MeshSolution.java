package org.gridless.integral.internal.line;

import java.util.List;

/**
 * A solution on a whole mesh, with its estimates.
 *
 * @param cause what limits the accuracy
 */
record MeshSolution(
        Piecewise solution,
        List<PanelErrors.Panel> panels,
        double scale,
        double error,
        String cause,
        double condition,
        int steps) {
    /** The cause, if it is a panel that could not be resolved. */
    static String unresolved(Mesh mesh, int panel) {
        return "the solution is not resolved near x = " + (float) (mesh.left(panel) + mesh.width(panel) / 2);
    }
}
