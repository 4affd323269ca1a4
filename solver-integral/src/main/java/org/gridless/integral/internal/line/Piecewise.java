package org.gridless.integral.internal.line;

/** The states of a solution, by their values at the Gauss points of a mesh. Immutable. */
record Piecewise(Mesh mesh, double[][] states) {
    /** A state at a point; beyond the mesh, its value at the end. */
    double at(int state, double x) {
        return mesh.interpolate(states[state], x);
    }
}
