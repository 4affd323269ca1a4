package org.gridless.api.discretization;

import java.util.List;
import java.util.OptionalInt;

/** Cells that cover a domain, one around each node. Immutable. */
public interface Cells {
    /** The number of cells. */
    int count();

    /** The cell of a node; any {@link Integrator} gives a rule on it. */
    Region cell(int node);

    /** The flat faces of a cell: those toward its neighbors, and then those in the boundary. */
    List<Face> faces(int node);

    /** A flat face of a cell. */
    interface Face {
        /** The face itself; any {@link Integrator} gives a rule on it. */
        Region region();

        /** The unit normal that points out of the cell, as a new array. */
        double[] normal();

        /** The cell on its other side; empty on the boundary. */
        OptionalInt neighbor();
    }
}
